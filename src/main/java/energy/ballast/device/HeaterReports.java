package energy.ballast.device;

import energy.ballast.format.Range;
import energy.ballast.model.Internal;
import energy.ballast.model.Reading;
import energy.ballast.model.TimeSource;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What one water heater has last said, asked or not, with implausible values as gaps. Thread-safe. */
public final class HeaterReports {
    private static final double MAX_WATER_C = 110;
    private static final double MAX_POWER_W = 100_000;
    /** A DS18B20 probe gives exactly this after a dip in its supply. */
    private static final double PROBE_RESET_C = 85;

    private static final double CREDIBLE_RISE_C = 3;

    private final TimeSource clock;
    private final Duration maxAge;
    private final HeaterCondition condition = new HeaterCondition();
    private @Nullable Duration temperatureAt;
    private @Nullable Double temperatureC;
    private Duration secondAt = Duration.ZERO;
    private @Nullable Double secondC;
    private Duration powerAt = Duration.ZERO;
    private @Nullable Double powerKw;
    private @Nullable Boolean on;
    private @Nullable Double setpointC;
    private @Nullable String fault;
    private long temperatures;
    private long drops;

    public HeaterReports(TimeSource clock, Duration maxAge) {
        this.clock = clock;
        this.maxAge = maxAge;
    }

    public static @Nullable Double celsius(@Nullable Double fahrenheit) {
        return fahrenheit == null ? null : (fahrenheit - 32) / 1.8;
    }

    /** Zero and below are what failed probes and unset variables give; a tank's water is never that cold. */
    public static @Nullable Double plausibleC(@Nullable Double celsius) {
        return celsius != null && celsius > 0 && celsius <= MAX_WATER_C ? celsius : null;
    }

    /** A temperature that was measured just now; null if the device sent something else in its place. */
    public synchronized void temperature(@Nullable Double celsius) {
        boolean reset = celsius != null
                && celsius == PROBE_RESET_C
                && (temperatureC == null || temperatureC < PROBE_RESET_C - CREDIBLE_RISE_C);
        Double credible = reset ? null : plausibleC(celsius);
        if (credible == null) {
            gap(
                    celsius == null
                            ? "its temperature is not a number"
                            : "its temperature of " + Range.show(celsius) + " °C is not credible");
        } else {
            temperatureAt = clock.uptime();
            temperatureC = credible;
            fault = null;
            temperatures++;
        }
    }

    /** The same of a second probe. It only adds to the first, so its failure is a gap and no fault. */
    public synchronized void secondTemperature(@Nullable Double celsius) {
        secondC = celsius != null && celsius == PROBE_RESET_C ? null : plausibleC(celsius);
        secondAt = clock.uptime();
    }

    /** A report that should have held the temperature, and did not. */
    public synchronized void gap(String cause) {
        temperatureAt = clock.uptime();
        temperatureC = null;
        fault = cause;
    }

    public synchronized void power(@Nullable Double watts) {
        // Meters drift a few watts below zero; a clamp that is fitted backwards is no measurement.
        powerKw = watts != null && watts > -50 && watts <= MAX_POWER_W ? Math.max(0, watts) / 1000 : null;
        powerAt = clock.uptime();
    }

    /** The state of the relay, or null if it may have changed unseen. A power measured before a change is dropped. */
    public synchronized void relay(@Nullable Boolean state) {
        if (on != null && !on.equals(state)) {
            powerKw = null;
        }
        if (Objects.equals(on, true) && Objects.equals(state, false)) {
            drops++;
        }
        on = state;
    }

    public synchronized void setpoint(@Nullable Double celsius) {
        setpointC = plausibleC(celsius);
    }

    /** Stands until the next good temperature. */
    public synchronized void fail(String cause) {
        fault = cause;
    }

    public synchronized Optional<Reading.OfHeater> latest() {
        if (temperatureAt == null) {
            return Optional.empty();
        }
        boolean powerFresh = clock.uptime().minus(powerAt).compareTo(maxAge) <= 0;
        return Optional.of(new Reading.OfHeater(
                temperatureAt,
                temperatureC,
                powerFresh ? powerKw : null,
                on,
                clock.uptime().minus(secondAt).compareTo(maxAge) <= 0 ? secondC : null));
    }

    public synchronized Optional<String> fault() {
        return Optional.ofNullable(fault);
    }

    public synchronized @Nullable Boolean on() {
        return on;
    }

    public synchronized @Nullable Double setpointC() {
        return setpointC;
    }

    /** How many good temperatures have come. It rises while the device is alive. */
    public synchronized long temperatures() {
        return temperatures;
    }

    /** How often the relay was seen to go from on to off, without a restart in between. */
    @Internal
    public synchronized long drops() {
        return drops;
    }

    @Internal
    public HeaterCondition condition() {
        return condition;
    }
}
