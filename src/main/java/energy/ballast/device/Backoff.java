package energy.ballast.device;

import energy.ballast.model.Internal;
import energy.ballast.model.TimeSource;
import java.time.Duration;

/** Waits longer after each failure in a row. The first is forgiven. Thread-safe. */
@Internal
public final class Backoff {
    /** A device that keeps refusing may still store a part of each attempt, so it is spared the longest. */
    public static final Waits AFTER_REFUSAL = new Waits(Duration.ofSeconds(5), 2, Duration.ofMinutes(15));

    /** How the wait grows. What counts its own failures, in a file or in real time, needs only this. */
    @Internal
    public record Waits(Duration first, double growth, Duration longest) {
        /** The wait after so many failures in a row, of which there may be none. */
        public Duration after(int failures) {
            return failures <= 0
                    ? Duration.ZERO
                    : Duration.ofMillis((long)
                            Math.min((double) longest.toMillis(), first.toMillis() * Math.pow(growth, failures - 1)));
        }
    }

    private final Waits waits;
    private final TimeSource clock;
    private int failures;
    private Duration until = Duration.ZERO;

    public Backoff(Waits waits, TimeSource clock) {
        this.waits = waits;
        this.clock = clock;
    }

    public synchronized void failed() {
        until = clock.uptime().plus(waits.after(failures++));
    }

    public synchronized void clear() {
        failures = 0;
    }

    /** Whether there has been more than one failure in a row. */
    public synchronized boolean failing() {
        return failures > 1;
    }

    public synchronized boolean waiting() {
        return failing() && clock.uptime().compareTo(until) < 0;
    }
}
