package energy.ballast.gateway;

import energy.ballast.device.Timing;
import energy.ballast.model.TimeSource;
import java.time.Duration;

/**
 * How a gateway keeps time.
 *
 * @param tick the time from one tick to the next, on the clock of {@code timing}
 * @param simulated whether that clock is a simulation's, which then drives the gateway through {@link Gateway#step}
 */
public record Pace(Timing timing, Duration tick, boolean simulated) {
    public static Pace realTime() {
        return new Pace(Timing.standard(TimeSource.system()), Duration.ofSeconds(10), false);
    }

    TimeSource clock() {
        return timing.clock();
    }
}
