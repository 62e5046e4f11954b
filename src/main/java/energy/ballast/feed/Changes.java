package energy.ballast.feed;

import energy.ballast.model.Timeline;
import java.util.OptionalDouble;

/** Keeps the database from being written with what it has already. */
final class Changes {
    private static final double SAME = 1e-9;

    private Changes() {}

    /** The intervals of {@code fresh} that {@code known} lacks or has another value for. */
    static Timeline between(Timeline known, Timeline fresh) {
        return Timeline.of(fresh.intervals().stream()
                .filter(interval -> {
                    OptionalDouble value = known.mean(interval.start(), interval.end());
                    return value.isEmpty() || Math.abs(value.getAsDouble() - interval.value()) > SAME;
                })
                .toList());
    }
}
