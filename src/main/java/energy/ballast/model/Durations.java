package energy.ballast.model;

import java.time.Duration;
import java.time.Instant;

/** Converts between durations and the hours that energy is counted in. */
@Internal
public final class Durations {
    /** What meters bill and markets trade by. */
    public static final Duration QUARTER = Duration.ofMinutes(Tariff.QUARTER_MINUTES);

    public static final double QUARTER_HOURS = Tariff.QUARTER_MINUTES / 60.0;

    private static final double MILLIS_PER_HOUR = 3_600_000;

    private Durations() {}

    public static double hours(Duration duration) {
        return duration.toMillis() / MILLIS_PER_HOUR;
    }

    public static double hours(Instant from, Instant to) {
        return (to.toEpochMilli() - from.toEpochMilli()) / MILLIS_PER_HOUR;
    }

    /** The start of the quarter-hour that holds a time, which is the same in every zone. */
    public static Instant quarterStart(Instant time) {
        return Instant.ofEpochSecond(Math.floorDiv(time.getEpochSecond(), QUARTER.toSeconds()) * QUARTER.toSeconds());
    }

    public static Instant quarterEnd(Instant time) {
        return quarterStart(time).plus(QUARTER);
    }
}
