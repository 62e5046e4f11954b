/** Reports as single HTML files that open offline and print well. */
@NullMarked
package energy.ballast.web.report;

import org.jspecify.annotations.NullMarked;
