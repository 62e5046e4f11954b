package energy.ballast.control;

import energy.ballast.model.Durations;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.Reason;
import energy.ballast.model.WaterHeater;
import java.time.Duration;
import java.time.Instant;

/** Confirms the hygiene cycle from measured temperature, and says when it can no longer be left to the plan. */
public final class HygieneCycle {
    /** Heating aims this far above the required temperature, so that a thermostat's swing does not break the hold. */
    private static final double MARGIN_C = 2;
    /** The longest time without a reading, a restart included, over which the hold still counts as unbroken. */
    private static final Duration LONGEST_GAP = Duration.ofMinutes(10);
    /** Time for one more attempt, should a draw break the first. */
    private static final double SPARE_HOURS = 2;
    /** A hold that has begun is seen through if the cycle is due within this time. */
    private static final double WORTH_FINISHING_HOURS = 24;

    /** A cycle counts for a return if it ends within this time of it. */
    static final Duration BEFORE_RETURN = Duration.ofHours(24);

    private HygieneCycle() {}

    /** The temperature to heat to. */
    public static double targetC(WaterHeater.Hygiene hygiene) {
        return hygiene.temperatureC() + MARGIN_C;
    }

    static HomeMemory observe(HomeMemory memory, WaterHeater.Hygiene hygiene, double temperatureC, Instant now) {
        Instant latestDue = now.plus(hygiene.every());
        Instant dueAt = memory.hygieneDueAt() == null || memory.hygieneDueAt().isAfter(latestDue)
                ? latestDue
                : memory.hygieneDueAt();
        Instant backAt = memory.awayUntil();
        // Water that has stood lukewarm is treated just before the return, and not while nobody is there to use it.
        boolean treated = backAt != null
                && memory.hygieneDoneAt() != null
                && memory.hygieneDoneAt().plus(BEFORE_RETURN).isAfter(backAt);
        dueAt = backAt != null && !treated ? backAt : dueAt;
        if (temperatureC < hygiene.temperatureC()) {
            return memory.withHygiene(memory.hygieneDoneAt(), dueAt, null, null);
        }
        Instant seenAt = memory.hotSeenAt();
        boolean unbroken = seenAt != null
                && !seenAt.isAfter(now)
                && !seenAt.plus(LONGEST_GAP).isBefore(now);
        Instant hotSince = unbroken && memory.hotSince() != null ? memory.hotSince() : now;
        boolean done = !hotSince.plus(hygiene.hold()).isAfter(now);
        return memory.withHygiene(done ? now : memory.hygieneDoneAt(), done ? latestDue : dueAt, hotSince, now);
    }

    static boolean mustRun(WaterHeater.Hygiene hygiene, HeaterView view, HomeMemory memory, Instant now) {
        Instant dueAt = memory.hygieneDueAt();
        Double temperatureC = view.bottomC();
        if (dueAt == null || temperatureC == null || now.equals(memory.hygieneDoneAt())) {
            return false;
        }
        double hoursLeft = Durations.hours(now, dueAt);
        boolean begun = memory.hotSince() != null || view.wasBoundBy(Reason.HYGIENE);

        double heatingHours = view.heater().tank().heatingHours(temperatureC, targetC(hygiene));
        return (begun && hoursLeft <= Math.min(WORTH_FINISHING_HOURS, Durations.hours(hygiene.every()) / 2))
                || hoursLeft <= heatingHours + Durations.hours(hygiene.hold()) + SPARE_HOURS;
    }
}
