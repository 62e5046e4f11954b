package energy.ballast.control;

import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The start of a run whose battery an earlier one left forced. It is pending from the first tick, and is released at a moment
 * that control does not learn, so its reading and the meter's may be from either side of that.
 */
final class Takeover {
    /** A battery that takes no command for so long is not about to change, and the home's other devices need its load. */
    private static final Duration LONGEST = Duration.ofMinutes(15);

    private @Nullable Duration began;
    private @Nullable Duration hidesUntil;
    private boolean over;

    void observe(Duration uptime, boolean pending) {
        began = Objects.requireNonNullElse(began, uptime);
        over |= !pending || uptime.minus(began).compareTo(LONGEST) >= 0;
        hidesUntil = over ? hidesUntil : uptime.plus(RecentPowers.LAG);
    }

    /** Whether a reading from that uptime may show what the earlier run commanded. */
    boolean hides(Duration readAt) {
        return hidesUntil != null && readAt.compareTo(hidesUntil) < 0;
    }
}
