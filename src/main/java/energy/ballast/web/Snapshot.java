package energy.ballast.web;

import energy.ballast.model.Site;
import energy.ballast.model.SiteStatus;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What one request sees of the daemon. {@code status} is null before the first tick. */
record Snapshot(
        Site site,
        boolean simulated,
        boolean actions,
        @Nullable SiteStatus status,
        Health health) {
    private static final Duration STALLED_AFTER = Duration.ofMinutes(1);

    enum State {
        STARTING,
        OK,
        DEGRADED,
        STALLED
    }

    State state() {
        if (status == null) {
            return State.STARTING;
        }
        if (health.sinceLastTick().compareTo(STALLED_AFTER) > 0) {
            return State.STALLED;
        }
        return status.alarms().isEmpty() ? State.OK : State.DEGRADED;
    }

    /** Whether the daemon is dispatching, with alarms or without. */
    boolean ticking() {
        return state() == State.OK || state() == State.DEGRADED;
    }

    static double seconds(Duration duration) {
        return duration.toNanos() / 1e9;
    }
}
