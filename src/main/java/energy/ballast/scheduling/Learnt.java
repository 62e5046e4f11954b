package energy.ballast.scheduling;

import energy.ballast.forecast.Forecaster;
import energy.ballast.model.History;
import java.time.Duration;
import java.time.Instant;

/** Something that was learnt from a history up to a time, and how much of that history there was. */
record Learnt<T>(T lesson, Instant until, long values) {
    /** Values that come late, as inferred draws do, add less than this share. */
    private static final double USUAL_GROWTH = 0.05;

    static <T> Learnt<T> from(History history, Instant until, T lesson) {
        return new Learnt<>(lesson, until, size(history, until));
    }

    /** Whether much more is now known of that same time: the database has been imported into, or could not be read before. */
    boolean isOutdatedBy(History history) {
        return size(history, until) > (1 + USUAL_GROWTH) * values;
    }

    private static long size(History history, Instant until) {
        return history.before(until)
                .since(until.minus(Duration.ofDays(Forecaster.HISTORY_DAYS)))
                .size();
    }
}
