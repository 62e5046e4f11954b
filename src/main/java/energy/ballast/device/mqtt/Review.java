package energy.ballast.device.mqtt;

import energy.ballast.model.TimeSource;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** When to read a relay's settings again, since its owner may change them at any time. Thread-safe. */
final class Review {
    private static final Duration INTERVAL = Duration.ofMinutes(10);

    private final TimeSource clock;
    private @Nullable Duration madeAt;

    Review(TimeSource clock) {
        this.clock = clock;
    }

    /** True once in each interval. */
    synchronized boolean due() {
        boolean due = madeAt == null || clock.uptime().minus(madeAt).compareTo(INTERVAL) >= 0;
        if (due) {
            madeAt = clock.uptime();
        }
        return due;
    }
}
