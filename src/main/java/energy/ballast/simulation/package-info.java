/** Physical models, the servers that expose them, and the backtest. */
@NullMarked
package energy.ballast.simulation;

import org.jspecify.annotations.NullMarked;
