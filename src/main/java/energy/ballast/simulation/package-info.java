/** Simulated devices on loopback, the demo, and the backtest. */
@NullMarked
package energy.ballast.simulation;

import org.jspecify.annotations.NullMarked;
