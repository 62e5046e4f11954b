package energy.ballast.device.coap;

import energy.ballast.model.TimeSource;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Tells whether one quantity's SenML records are too old, also where the device's clock is wrong. */
final class RecordAge {
    /** SenML times from here on are seconds since 1970, and those below count from now. */
    private static final double ABSOLUTE_FROM = 1 << 28;

    private final TimeSource clock;
    private final Duration maxAge;
    private double lastTime = Double.POSITIVE_INFINITY;
    private @Nullable Duration advancedAt;

    RecordAge(TimeSource clock, Duration maxAge) {
        this.clock = clock;
        this.maxAge = maxAge;
    }

    synchronized boolean tooOld(double time) {
        if (time < ABSOLUTE_FROM) {
            return -time > maxAge.toSeconds();
        }
        if (time > lastTime) {
            advancedAt = clock.uptime();
        }
        lastTime = time;
        boolean advancing =
                advancedAt != null && clock.uptime().minus(advancedAt).compareTo(maxAge) <= 0;
        return !advancing && clock.now().getEpochSecond() - time > maxAge.toSeconds();
    }
}
