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

/** The levels that a battery must reach whatever that earns: a backup reserve that it is short of, and the full charge that its cells need. */
final class BatteryFloor {
    /** One that is due this soon after a horizon is done within it: the next plan might have only dear hours left. */
    private static final Duration LOOK_AHEAD = Duration.ofHours(12);

    /** One that is late still waits this long for a cheap time. */
    private static final Duration GRACE = Duration.ofHours(12);

    /** A battery that rests on its own reserve drifts this far below it. */
    static final double SHORT_PERCENT = 2;

    private static final double WAITING_PER_HOUR = 0.05;

    private BatteryFloor() {}

    /** Null if neither is this horizon's concern. */
    static @Nullable Series floorKwh(Battery battery, double startKwh, PlanningCase.Home inCase, Horizon.Home home) {
        return startKwh < battery.minKwh() - battery.storedKwh(SHORT_PERCENT)
                ? refill(battery, startKwh, inCase, home)
                : fullCharge(battery, startKwh, inCase, home);
    }

    /** A reserve is of no use while it is missing, so each hour of waiting must save a share of the usual price. */
    private static @Nullable Series refill(
            Battery battery, double startKwh, PlanningCase.Home inCase, Horizon.Home home) {
        TimeGrid grid = home.grid();
        // Only a floor above the band's bottom binds a battery that starts below it.
        double aimKwh = battery.minKwh() + battery.storedKwh(SHORT_PERCENT) / 10;
        double[] reachKwh = BatteryKind.reachKwh(battery, startKwh, inCase, grid, home::siteShareKw);
        int[] possible = IntStream.rangeClosed(1, grid.steps())
                .filter(level -> reachKwh[level] >= aimKwh)
                .toArray();
        Series price = home.likelyPrice();
        double waitingPerStep =
                WAITING_PER_HOUR * grid.stepHours() * price.map(Math::abs).mean();
        return Arrays.stream(possible)
                .boxed()
                .min(Comparator.comparingDouble((Integer level) ->
                        price.slice(level - possible[0], level).mean() + waitingPerStep * level))
                .map(refilled ->
                        Series.generate(grid.steps() + 1, level -> level >= refilled ? aimKwh : battery.minKwh()))
                .orElse(null);
    }

    /** The floor that makes the battery full at the cheapest time. */
    private static @Nullable Series fullCharge(
            Battery battery, double startKwh, PlanningCase.Home inCase, Horizon.Home home) {
        Duration every = battery.rules().fullChargeEvery();
        Instant fullAt = home.state().memory().fullAt();
        TimeGrid grid = home.grid();
        if (every == null
                || fullAt == null
                || !fullAt.plus(every).isBefore(grid.end().plus(LOOK_AHEAD))) {
            return null;
        }
        Instant dueAt = fullAt.plus(every);
        double[] reachKwh = BatteryKind.reachKwh(battery, startKwh, inCase, grid, home::siteShareKw);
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
