package energy.ballast.scheduling;

import energy.ballast.model.Battery;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Series;
import energy.ballast.model.TimeGrid;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Places the full charge that a battery's cells need now and then. */
final class FullCharge {
    /** One that is due this soon after a horizon is done within it: the next plan might have only dear hours left. */
    private static final Duration LOOK_AHEAD = Duration.ofHours(12);

    /** One that is late still waits this long for a cheap time. */
    private static final Duration GRACE = Duration.ofHours(12);

    private FullCharge() {}

    /** The floor that makes the battery full at the cheapest time, or null if that is not this horizon's concern. */
    static @Nullable Series floorKwh(Battery battery, double startKwh, PlanningCase.Home inCase, Horizon.Home home) {
        Duration every = battery.rules().fullChargeEvery();
        Instant fullAt = home.state().memory().fullAt();
        TimeGrid grid = home.grid();
        if (every == null
                || fullAt == null
                || !fullAt.plus(every).isBefore(grid.end().plus(LOOK_AHEAD))) {
            return null;
        }
        Instant dueAt = fullAt.plus(every);
        double[] reachKwh = BatteryKind.reachKwh(battery, startKwh, inCase, grid);
        // A charge in the first half of the interval would only bring the next one forward.
        Instant earliest = fullAt.plus(every.dividedBy(2));
        int[] possible = IntStream.rangeClosed(1, grid.steps())
                .filter(level -> reachKwh[level] >= battery.maxKwh()
                        && grid.startOf(level).isAfter(earliest))
                .toArray();
        if (possible.length == 0) {
            return null;
        }
        Instant latest = grid.startOf(possible[0]).isAfter(dueAt) ? dueAt.plus(GRACE) : dueAt;
        int chargingSteps = (int) Math.ceil(
                (battery.maxKwh() - battery.minKwh()) / battery.storedKw(battery.chargeKw()) / grid.stepHours());
        Series price = home.likelyPrice();
        int full = Arrays.stream(possible)
                .filter(level -> !grid.startOf(level).isAfter(latest))
                .boxed()
                // Of equal times the last, so that the battery does not stand full for longer than it must.
                .min(Comparator.comparingDouble((Integer level) ->
                        price.slice(Math.max(0, level - chargingSteps), level).mean() - 1e-9 * level))
                .orElse(possible[0]);
        return Series.generate(grid.steps() + 1, level -> level == full ? battery.maxKwh() : battery.minKwh());
    }
}
