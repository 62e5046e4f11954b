/** Ballast run against simulated homes: in real time, as the demo, and as the backtest. */
@NullMarked
package energy.ballast.simulation;

import org.jspecify.annotations.NullMarked;
