package energy.ballast.model;

import java.time.Duration;
import java.time.Instant;

/** The injected clock. {@link #now()} can step either way; {@link #uptime()} cannot, so timeouts use it. */
public interface TimeSource {
    Instant now();

    /** Time since an arbitrary origin. */
    Duration uptime();

    static TimeSource system() {
        long origin = System.nanoTime();
        return new TimeSource() {
            @Override
            public Instant now() {
                return Instant.now();
            }

            @Override
            public Duration uptime() {
                return Duration.ofNanos(System.nanoTime() - origin);
            }
        };
    }
}
