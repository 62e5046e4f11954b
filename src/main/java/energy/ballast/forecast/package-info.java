/** From history to quantiles: load, PV and hot water for each home, and the site's net load. */
@NullMarked
package energy.ballast.forecast;

import org.jspecify.annotations.NullMarked;
