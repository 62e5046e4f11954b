package energy.ballast.scheduling;

import energy.ballast.control.HygieneCycle;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.Series;
import energy.ballast.model.Tank;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.WaterHeater;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The levels of a plan, both included, at which a tank is to be hot for its hygiene cycle. */
record HygieneWindow(int firstLevel, int lastLevel) {
    /** A cycle that is due this soon after a horizon is done within it: the next plan might have only dear hours left. */
    private static final Duration LOOK_AHEAD = Duration.ofHours(18);

    /** Control takes over about this long before the cycle is due, whatever the price. */
    private static final Duration SPARE = Duration.ofHours(3);

    /** A hold that was last seen longer ago may have been broken. */
    private static final Duration FRESH = Duration.ofMinutes(10);

    /** The cheapest window that ends in good time, or else the earliest; none if the cycle is not this plan's concern. */
    static Optional<HygieneWindow> place(
            WaterHeater heater,
            HomeMemory memory,
            Instant now,
            TimeGrid grid,
            IntPredicate canBeHot,
            Series importPrice) {
        WaterHeater.Hygiene hygiene = heater.hygiene();
        Instant dueAt = memory.hygieneDueAt();
        if (hygiene == null || dueAt == null || !isNear(dueAt, hygiene, now, grid)) {
            return Optional.empty();
        }
        Instant hotSince = memory.hotSince();
        if (hotSince != null
                && memory.hotSeenAt() != null
                && !memory.hotSeenAt().plus(FRESH).isBefore(now)) {
            int lastLevel = TimeGrid.between(grid.start(), hotSince.plus(hygiene.hold()), grid.stepMinutes())
                    .steps();
            return lastLevel > 0
                    ? Optional.of(new HygieneWindow(0, Math.min(grid.steps(), lastLevel)))
                    : Optional.empty();
        }
        if (now.isBefore(dueAt) && !dueAt.isAfter(grid.start())) {
            return Optional.empty();
        }
        int holdSteps = TimeGrid.between(now, now.plus(hygiene.hold()), grid.stepMinutes())
                .steps();
        List<HygieneWindow> possible = IntStream.rangeClosed(1, grid.steps() - holdSteps)
                .mapToObj(first -> new HygieneWindow(first, first + holdSteps))
                .filter(window -> IntStream.rangeClosed(window.firstLevel, window.lastLevel)
                        .allMatch(canBeHot))
                .toList();
        Tank tank = heater.tank();
        double heatingKwh = tank.storedKwh(HygieneCycle.targetC(hygiene)) - tank.minKwh();
        int heatingSteps = (int) Math.max(1, Math.ceil(heatingKwh / tank.powerKw() / grid.stepHours()));
        return possible.stream()
                .filter(window -> !grid.startOf(window.lastLevel).plus(SPARE).isAfter(dueAt))
                .min(Comparator.comparingDouble(window -> window.price(importPrice, heatingSteps)))
                .or(() -> possible.stream().findFirst());
    }

    private static boolean isNear(Instant dueAt, WaterHeater.Hygiene hygiene, Instant now, TimeGrid grid) {
        boolean justDone =
                dueAt.isAfter(now.plus(hygiene.every().multipliedBy(3).dividedBy(4)));
        return dueAt.isBefore(justDone ? grid.end() : grid.end().plus(LOOK_AHEAD));
    }

    /** Nearly all the energy goes into the climb before the hold. */
    private double price(Series importPrice, int heatingSteps) {
        return importPrice
                .slice(Math.max(0, firstLevel - heatingSteps), firstLevel)
                .mean();
    }
}
