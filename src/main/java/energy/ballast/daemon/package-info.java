/** What a gateway and an aggregator both need to run for months: the tick, the planning thread, feeds and alarms. */
@NullMarked
package energy.ballast.daemon;

import org.jspecify.annotations.NullMarked;
