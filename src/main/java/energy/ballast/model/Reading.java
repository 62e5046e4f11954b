package energy.ballast.model;

import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a device reported, and when. A quantity that it did not give is null, never zero. */
public sealed interface Reading {
    /** The {@link TimeSource#uptime()} at which the reading arrived. */
    Duration uptime();

    /**
     * A battery; {@code pvKw} is the production that a hybrid inverter sees, and {@code reservePercent} what it keeps by itself.
     * {@code working} is null unless it is several, of which only those with these ratings can be counted on.
     */
    record OfBattery(
            Duration uptime,
            @Nullable Double socPercent,
            @Nullable Double powerKw,
            @Nullable Double pvKw,
            @Nullable Double reservePercent,
            @Nullable Battery working)
            implements Reading {
        @Internal
        public OfBattery(
                Duration uptime,
                @Nullable Double socPercent,
                @Nullable Double powerKw,
                @Nullable Double pvKw,
                @Nullable Double reservePercent) {
            this(uptime, socPercent, powerKw, pvKw, reservePercent, null);
        }

        /** What there is to command of a battery that is rated so. */
        @Internal
        public Battery available(Battery rated) {
            return Objects.requireNonNullElse(working, rated).withReserve(reservePercent);
        }

        public OfBattery(
                Duration uptime, @Nullable Double socPercent, @Nullable Double powerKw, @Nullable Double pvKw) {
            this(uptime, socPercent, powerKw, pvKw, null);
        }
    }

    /** A home's grid meter; {@code pvKw} is there if the same device knows it. */
    record OfMeter(
            Duration uptime,
            @Nullable Double gridKw,
            @Nullable Double pvKw) implements Reading {}

    /** A PV inverter's production, after any limit. */
    @Internal
    record OfPv(Duration uptime, @Nullable Double pvKw) implements Reading {}

    /** A water heater, as old as its temperature; {@code on} is the state of its relay or element, and {@code secondC} a second probe's. */
    record OfHeater(
            Duration uptime,
            @Nullable Double temperatureC,
            @Nullable Double powerKw,
            @Nullable Boolean on,
            @Nullable Double secondC)
            implements Reading {
        public OfHeater(
                Duration uptime, @Nullable Double temperatureC, @Nullable Double powerKw, @Nullable Boolean on) {
            this(uptime, temperatureC, powerKw, on, null);
        }
    }
}
