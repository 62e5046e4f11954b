package energy.ballast.device;

import energy.ballast.model.TimeSource;
import java.time.Duration;

/**
 * The times that drivers keep to.
 *
 * @param clock ages, leases, renewals and back-off run on its uptime, which is fast in a simulation
 * @param lease how long a forced command outlives the gateway, where the device has a timeout; 15 minutes at most
 * @param ioTimeout how long to wait for a reply, in real time
 */
public record Timing(TimeSource clock, Duration lease, Duration ioTimeout) {
    public static Timing standard(TimeSource clock) {
        return new Timing(clock, Duration.ofMinutes(10), Duration.ofSeconds(3));
    }
}
