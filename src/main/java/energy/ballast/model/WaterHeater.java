package energy.ballast.model;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A tank and how it is controlled.
 *
 * @param thermostatC what the tank's own thermostat holds when it is left alone
 * @param hygiene null if the cycle is turned off
 */
public record WaterHeater(
        Tank tank,
        Kind kind,
        double thermostatC,
        Duration minOn,
        Duration minOff,
        @Nullable Hygiene hygiene) {
    /** A relay gates the supply; a thermostat takes a temperature. */
    public enum Kind {
        RELAY,
        THERMOSTAT
    }

    /** The tank is to be at {@code temperatureC} or above for an unbroken {@code hold}, once in {@code every}. */
    public record Hygiene(double temperatureC, Duration hold, Duration every) {
        public static final Hygiene DEFAULT = new Hygiene(60, Duration.ofHours(1), Duration.ofDays(7));
    }
}
