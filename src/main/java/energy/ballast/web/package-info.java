/** The read-only status page, with the health route and the metrics. */
@NullMarked
package energy.ballast.web;

import org.jspecify.annotations.NullMarked;
