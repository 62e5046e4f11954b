/** The messages between gateways and their aggregator. No I/O. */
@NullMarked
package energy.ballast.fleet;

import org.jspecify.annotations.NullMarked;
