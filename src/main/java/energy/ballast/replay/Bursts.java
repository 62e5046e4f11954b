package energy.ballast.replay;

import energy.ballast.model.Internal;
import energy.ballast.model.Timeline;
import java.time.Duration;
import java.time.Instant;
import java.util.SplittableRandom;

/** Spreads the hot water of a long interval into the few minutes that a tap would have run. Every run places them alike. */
@Internal
public final class Bursts {
    private static final long SLOT_SECONDS = 300;

    /** A quarter-hour is as short as a shower already. */
    private static final long LONGEST_KEPT_SECONDS = 900;

    /** Nine litres a minute at the usable temperature. */
    private static final double TAP_KW = 17;

    private Bursts() {}

    /** The draw at a time, or zero where nothing is known of it. */
    public static double kw(String home, Timeline hotWaterKw, Instant time) {
        Timeline rest = hotWaterKw.since(time);
        return rest.isEmpty() || rest.get(0).start().isAfter(time) ? 0 : kw(home, rest.get(0), time);
    }

    /** The draw at a time within an interval, whose mean it keeps. */
    public static double kw(String home, Timeline.Interval interval, Instant time) {
        long seconds = Duration.between(interval.start(), interval.end()).toSeconds();
        if (seconds <= LONGEST_KEPT_SECONDS || seconds % SLOT_SECONDS != 0 || interval.value() <= 0) {
            return interval.value();
        }
        long slots = seconds / SLOT_SECONDS;
        long running = Math.min(slots, (long) Math.ceil(slots * interval.value() / TAP_KW));
        long first = new SplittableRandom(
                        31L * home.hashCode() + interval.start().getEpochSecond())
                .nextLong(slots - running + 1);
        long slot = Duration.between(interval.start(), time).toSeconds() / SLOT_SECONDS;
        return slot >= first && slot < first + running ? interval.value() * slots / running : 0;
    }
}
