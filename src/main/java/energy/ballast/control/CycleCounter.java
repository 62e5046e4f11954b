package energy.ballast.control;

import energy.ballast.model.Ageing;
import energy.ballast.model.Cycle;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.Rainflow;
import energy.ballast.model.Series;
import java.time.Instant;
import java.util.Arrays;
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

    /**
     * The cycle that has its bottom at a turn. By swing, it costs both halves of what it adds to the rainflow count, since
     * the charging that undoes it is not booked.
     */
    static Cycle cycle(HomeMemory.Turn bottom, Series swingsPercent, String home, Ageing ageing, boolean bySwing) {
        Cycle byDepth = bottom.cycle(home, ageing);
        if (swingsPercent.size() == 0) {
            return byDepth;
        }
        Rainflow count = count(swingsPercent, ageing);
        double before = count.cost();
        count.add(bottom.socPercent() / 100);
        return new Cycle(
                bottom.time(),
                home,
                byDepth.depth(),
                bySwing ? 2 * (count.cost() - before) : byDepth.cost(),
                (swingsPercent.last() - bottom.socPercent()) / 100);
    }

    /** The turning points whose loops are still open after one more. */
    static Series openAfter(Series swingsPercent, HomeMemory.Turn turn, Ageing ageing) {
        Rainflow count = count(swingsPercent, ageing);
        count.add(turn.socPercent() / 100);
        return count.openTurns().map(level -> 100 * level);
    }

    private static Rainflow count(Series swingsPercent, Ageing ageing) {
        Rainflow count = new Rainflow(ageing);
        Arrays.stream(swingsPercent.toArray()).forEach(percent -> count.add(percent / 100));
        return count;
    }
}
