package energy.ballast.device.heater;

import energy.ballast.model.TimeSource;
import java.time.Duration;
import java.util.Collections;
import java.util.List;

/**
 * Limits how often a heater is taken over again after a release. A probe with a loose wire would otherwise have it
 * released and forced at every other tick, which wears out its relay and its flash within weeks. Not thread-safe.
 */
final class ReleaseAllowance {
    static final String SPENT =
            "it was released too often, as with a loose probe, and is left to its thermostat for a while";
    private static final int BURST = 10;
    private static final Duration REFILL = Duration.ofMinutes(15);

    private final TimeSource clock;
    private Duration fullAt;

    ReleaseAllowance(TimeSource clock) {
        this.clock = clock;
        fullAt = clock.uptime();
    }

    void spend() {
        fullAt = Collections.max(List.of(fullAt, clock.uptime())).plus(REFILL);
    }

    boolean isSpent() {
        return fullAt.minus(clock.uptime()).compareTo(REFILL.multipliedBy(BURST - 1)) > 0;
    }
}
