/** The daemon that plans and bids for a fleet of gateways. */
@NullMarked
package energy.ballast.aggregator;

import org.jspecify.annotations.NullMarked;
