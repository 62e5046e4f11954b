package energy.ballast.control;

import energy.ballast.model.Ageing;
import energy.ballast.model.Cycle;
import energy.ballast.model.HomeMemory;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Counts cycles from measured state of charge as the planner does: one at the bottom of each run of discharging. */
final class CycleCounter {
    /** A turn must exceed this, so that a reading which flickers by a point either way is no cycle. */
    private static final double DEAD_BAND_PERCENT = 2;

    private CycleCounter() {}

    static HomeMemory.Turn next(HomeMemory.@Nullable Turn turn, double socPercent, Instant now) {
        if (turn == null) {
            return new HomeMemory.Turn(false, socPercent, now);
        }
        double onwardPercent = turn.discharging() ? turn.socPercent() - socPercent : socPercent - turn.socPercent();
        if (onwardPercent > 0) {
            return new HomeMemory.Turn(turn.discharging(), socPercent, now);
        }
        return -onwardPercent > DEAD_BAND_PERCENT ? new HomeMemory.Turn(!turn.discharging(), socPercent, now) : turn;
    }

    /** The cycle that a change of turn completes, if any. */
    static Optional<Cycle> completed(
            HomeMemory.@Nullable Turn before, HomeMemory.Turn after, String home, Ageing ageing) {
        if (before == null || !before.discharging() || after.discharging()) {
            return Optional.empty();
        }
        return Optional.of(before.cycle(home, ageing));
    }
}
