package energy.ballast.control;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Durations;
import energy.ballast.model.GridLimits;
import energy.ballast.model.Internal;
import energy.ballast.model.Reading;
import energy.ballast.policy.Policies;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The frozen inputs of one decision.
 *
 * @param length how long the commands will stand before the next tick
 * @param plan the plan in force, if there is one
 * @param homes in the order of the site's homes
 * @param policies what the homes that pay at their own meters act on
 */
public record Tick(
        Instant now,
        Duration uptime,
        Duration length,
        boolean clockTrusted,
        @Nullable ActivePlan plan,
        List<Home> homes,
        Policies policies,
        GridLimits limits) {
    /** A tick without policies, in which every home follows the plan. */
    public Tick(
            Instant now,
            Duration uptime,
            Duration length,
            boolean clockTrusted,
            @Nullable ActivePlan plan,
            List<Home> homes) {
        this(now, uptime, length, clockTrusted, plan, homes, Policies.NONE);
    }

    @Internal
    public Tick(
            Instant now,
            Duration uptime,
            Duration length,
            boolean clockTrusted,
            @Nullable ActivePlan plan,
            List<Home> homes,
            Policies policies) {
        this(now, uptime, length, clockTrusted, plan, homes, policies, GridLimits.NONE);
    }

    /** What the gateway may do with a device. */
    public enum Access {
        NONE,
        READ,
        /** It is controlled, but has not taken its last command: the write failed, or waits to spare its flash. */
        CONTROL_PENDING,
        CONTROL;

        public boolean controls() {
            return this == CONTROL || this == CONTROL_PENDING;
        }
    }

    /** One home's readings, each null unless it is fresh, and what operators have asked of it. */
    public record Home(
            Reading.@Nullable OfBattery battery,
            Reading.@Nullable OfHeater heater,
            Reading.@Nullable OfMeter meter,
            Access batteryAccess,
            Access heaterAccess,
            Overrides overrides,
            Set<BatteryCommand.Intent> batteryModes,
            Reading.@Nullable OfPv pv,
            Access pvAccess) {
        private static final Set<BatteryCommand.Intent> EVERY_MODE = Set.of(BatteryCommand.Intent.values());

        /** A home without a PV inverter of its own, whose battery has every mode. */
        public Home(
                Reading.@Nullable OfBattery battery,
                Reading.@Nullable OfHeater heater,
                Reading.@Nullable OfMeter meter,
                Access batteryAccess,
                Access heaterAccess,
                Overrides overrides) {
            this(battery, heater, meter, batteryAccess, heaterAccess, overrides, EVERY_MODE, null, Access.NONE);
        }

        /** A home under full control, which no operator has touched. */
        public static Home of(
                Reading.@Nullable OfBattery battery,
                Reading.@Nullable OfHeater heater,
                Reading.@Nullable OfMeter meter) {
            return new Home(battery, heater, meter, Access.CONTROL, Access.CONTROL, Overrides.NONE);
        }
    }

    /**
     * The operator commands that have not expired.
     *
     * @param awayUntil when the household is back, if it has said so since the start. Control remembers it
     */
    public record Overrides(
            boolean paused,
            @Nullable Double batteryKw,
            boolean boost,
            @Nullable Instant awayUntil) {
        public Overrides(boolean paused, @Nullable Double batteryKw, boolean boost) {
            this(paused, batteryKw, boost, null);
        }

        public static final Overrides NONE = new Overrides(false, null, false);
    }

    double hours() {
        return Durations.hours(length);
    }
}
