package energy.ballast.control;

import java.time.Duration;
import java.time.Instant;

/** Converts between durations and the hours that energy is counted in. */
final class Durations {
    private static final double MILLIS_PER_HOUR = 3_600_000;

    private Durations() {}

    static double hours(Duration duration) {
        return duration.toMillis() / MILLIS_PER_HOUR;
    }

    static double hours(Instant from, Instant to) {
        return (to.toEpochMilli() - from.toEpochMilli()) / MILLIS_PER_HOUR;
    }
}
