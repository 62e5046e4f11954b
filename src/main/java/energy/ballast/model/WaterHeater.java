package energy.ballast.model;

import java.time.Duration;
import java.util.Objects;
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
        @Nullable Hygiene hygiene,
        Setup setup) {
    public WaterHeater(
            Tank tank, Kind kind, double thermostatC, Duration minOn, Duration minOff, @Nullable Hygiene hygiene) {
        this(tank, kind, thermostatC, minOn, minOff, hygiene, Setup.USUAL);
    }

    /** Where the probes sit, in percent of the tank's height, and how much the household minds a cold shower. */
    @Internal
    public record Setup(double probePercent, @Nullable Double secondProbePercent, Comfort comfort) {
        public static final Setup USUAL = new Setup(15, null, Comfort.NORMAL);

        private static final double BLIND_FACTOR = 1.25;

        /** Without a probe in its upper half, a tank cannot be seen running out, and must keep more for the same comfort. */
        public double unmetPrices() {
            boolean blind = Math.max(probePercent, Objects.requireNonNullElse(secondProbePercent, 0.0)) < 50;
            return comfort.unmetPrices * (blind ? BLIND_FACTOR : 1);
        }
    }

    /** What a kWh that is missing at the tap is taken to cost, in usual prices. */
    @Internal
    public enum Comfort {
        ECONOMY(6),
        NORMAL(12),
        HIGH(48);

        private final double unmetPrices;

        Comfort(double unmetPrices) {
            this.unmetPrices = unmetPrices;
        }
    }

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
