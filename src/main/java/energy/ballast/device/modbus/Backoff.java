package energy.ballast.device.modbus;

import energy.ballast.model.TimeSource;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Waits longer after each failure in a row. The first is forgiven. */
final class Backoff {
    private static final Duration FIRST = Duration.ofSeconds(5);

    private final TimeSource clock;
    private final Duration longest;
    private @Nullable Duration nextWait;
    private Duration until = Duration.ZERO;

    Backoff(TimeSource clock, Duration longest) {
        this.clock = clock;
        this.longest = longest;
    }

    synchronized void failed() {
        until = clock.uptime().plus(nextWait == null ? Duration.ZERO : nextWait);
        nextWait = nextWait == null ? FIRST : Collections.min(List.of(nextWait.multipliedBy(2), longest));
    }

    synchronized void succeeded() {
        nextWait = null;
    }

    /** Whether there has been more than one failure in a row. */
    synchronized boolean failing() {
        return nextWait != null && !nextWait.equals(FIRST);
    }

    synchronized boolean waiting() {
        return failing() && clock.uptime().compareTo(until) < 0;
    }
}
