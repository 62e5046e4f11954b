/** When to plan, which case to solve, and which plan is in force. The daemon and the backtest share it. No I/O. */
@NullMarked
package energy.ballast.scheduling;

import org.jspecify.annotations.NullMarked;
