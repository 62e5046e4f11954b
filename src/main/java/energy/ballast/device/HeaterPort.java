package energy.ballast.device;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/**
 * One kind of water heater's protocol, with no policy. No method blocks. A future completes on the device's answer, or
 * fails with a {@link HeaterFault} within the I/O timeout of each of its requests. One refresh and one write at a time
 * may be under way.
 */
public sealed interface HeaterPort {
    /** Asks for a report, where the device can be asked. */
    CompletableFuture<?> refresh();

    /** The least time between two refreshes. */
    default Duration refreshInterval() {
        return Duration.ofSeconds(5);
    }

    /** A relay in the supply. */
    non-sealed interface Relay extends HeaterPort {
        CompletableFuture<?> switchOn();

        /** Where the device has a timer, it switches on again by itself once the lease has run out. */
        CompletableFuture<?> switchOff();

        /** Switches on, and restores whatever was changed to get a timer. */
        default CompletableFuture<?> release() {
            return switchOn();
        }

        /** As {@link #release()}, but a relay that has cut out is not switched on. */
        default CompletableFuture<?> release(boolean on) {
            return on ? release() : CompletableFuture.completedFuture(null);
        }

        /** Brings what is known of its own protection up to date, before it is switched. */
        default CompletableFuture<?> checkProtection() {
            return CompletableFuture.completedFuture(null);
        }
    }

    /** A thermostat. */
    non-sealed interface Thermostat extends HeaterPort {
        /** A thermostat may round a setpoint to a whole degree. */
        double ROUNDING_C = 0.6;

        CompletableFuture<Double> readSetpoint();

        CompletableFuture<?> writeSetpoint(double celsius);
    }
}
