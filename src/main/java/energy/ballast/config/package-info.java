/** The site file, as validated records. */
@NullMarked
package energy.ballast.config;

import org.jspecify.annotations.NullMarked;
