package energy.ballast.device.modbus;

import energy.ballast.model.BatteryCommand.Intent;
import energy.ballast.model.Internal;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How a battery is commanded.
 *
 * @param steps the requests that make up each intent, in order; release is always there
 * @param expiring the intents that the device ends by itself when the gateway falls silent
 * @param fixedTimeout after how long it does so, or null if that is the lease that the steps write
 * @param renew the registers whose writing restarts that timeout
 * @param renewEvery how often a forced command is checked and renewed, at the least
 * @param changeEvery the sustained rate of changes, where they wear the device
 * @param references the first of these to have a value holds the power of 100 percent
 * @param powerStepW powers are rounded down to a multiple of this
 * @param requires what the device must report before it is forced
 * @param daylight null unless a forced power throttles its PV
 */
public record Control(
        Map<Intent, List<Step>> steps,
        Set<Intent> expiring,
        @Nullable Duration fixedTimeout,
        Set<Register> renew,
        Duration renewEvery,
        Duration changeEvery,
        List<Register> references,
        double powerStepW,
        List<Requirement> requires,
        boolean unconfirmed,
        @Nullable Daylight daylight) {
    public Control(
            Map<Intent, List<Step>> steps,
            Set<Intent> expiring,
            @Nullable Duration fixedTimeout,
            Set<Register> renew,
            Duration renewEvery,
            Duration changeEvery,
            @Nullable Register percentOf,
            double powerStepW,
            List<Requirement> requires,
            boolean unconfirmed) {
        this(
                steps,
                expiring,
                fixedTimeout,
                renew,
                renewEvery,
                changeEvery,
                percentOf == null ? List.of() : List.of(percentOf),
                powerStepW,
                requires,
                unconfirmed,
                null);
    }

    /** Registers that show light on the panels even while PV is throttled, by being {@code above} a value. */
    @Internal
    public record Daylight(List<Register> registers, double above) {
        boolean in(RegisterSnapshot seen) {
            return registers.stream().map(seen::value).anyMatch(value -> value != null && value > above);
        }
    }

    /** One request, to adjacent registers in order of address. */
    public record Step(List<Write> writes) {}

    /** A register receives {@code factor} times its source; {@code copyOf} is null unless that is a copy. */
    public record Write(
            Register register,
            Source source,
            double factor,
            @Nullable Register copyOf) {
        public Write(Register register, Source source, double factor) {
            this(register, source, factor, null);
        }
    }

    /** The values that a register may have, and what to tell the installer if it has another. */
    public record Requirement(Register register, List<Double> values, String otherwise) {}

    /** Where a written value comes from. Powers are in W. */
    public enum Source {
        /** One, so that the factor is the value. */
        CONSTANT,
        /** The size of the commanded power. */
        POWER,
        /** The same in percent of the reference. */
        PERCENT,
        MAX_CHARGE,
        MAX_DISCHARGE,
        /** The lease in seconds. */
        LEASE,
        /** The import at which the battery keeps to its window; see {@link MeterLoop}. */
        GRID_SETPOINT,
        /** The PV power that the home has to spare. */
        SURPLUS,
        /** The power inside the window that is nearest to serving the home, positive when charging. */
        BATTERY_SETPOINT,
        /** The inverter's AC output at which the battery has that power: PV less it. */
        OUTPUT_SETPOINT,
        /** What another register holds, or zero if that has no value. */
        COPY;

        /** Whether it moves with the meter, and so is written anew at every tick. */
        boolean live() {
            return this == GRID_SETPOINT || this == SURPLUS || this == BATTERY_SETPOINT || this == OUTPUT_SETPOINT;
        }
    }

    /** The first of the references. */
    public @Nullable Register percentOf() {
        return references.isEmpty() ? null : references.get(0);
    }

    public List<Step> stepsOf(Intent intent) {
        return steps.getOrDefault(intent, List.of());
    }

    public List<Write> writesOf(Intent intent) {
        return stepsOf(intent).stream().flatMap(step -> step.writes().stream()).toList();
    }

    /** The forced intents that last until they are released, however long the gateway is gone. */
    public List<Intent> lasting() {
        return Arrays.stream(Intent.values())
                .filter(intent -> intent != Intent.RELEASE && steps.containsKey(intent) && !expiring.contains(intent))
                .toList();
    }

    /** The step whose registers tell whether this one is to be written: itself, unless it goes with the next. */
    Step deciding(Intent intent, Step step) {
        List<Step> all = stepsOf(intent);
        return step.writes().get(0).register().is(Register.Trait.WITH_NEXT)
                ? deciding(intent, all.get(all.indexOf(step) + 1))
                : step;
    }

    /** Whether some intent writes just that value to the register. */
    boolean writes(Register register, double value) {
        return allWrites().stream()
                .anyMatch(write -> write.register().equals(register)
                        && write.source() == Source.CONSTANT
                        && write.factor() == value);
    }

    List<Write> allWrites() {
        return Arrays.stream(Intent.values())
                .flatMap(intent -> writesOf(intent).stream())
                .toList();
    }
}
