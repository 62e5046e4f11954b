package energy.ballast.device.modbus;

import energy.ballast.model.BatteryCommand.Intent;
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
 * @param percentOf the register that holds the power of 100 percent
 * @param powerStepW powers are rounded down to a multiple of this
 * @param requires what the device must report before it is forced
 */
public record Control(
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
    /** One request, to adjacent registers in order of address. */
    public record Step(List<Write> writes) {}

    /** A register receives {@code factor} times its source. */
    public record Write(Register register, Source source, double factor) {}

    /** The values that a register may have, and what to tell the installer if it has another. */
    public record Requirement(Register register, List<Double> values, String otherwise) {}

    /** Where a written value comes from. Powers are in W. */
    public enum Source {
        /** One, so that the factor is the value. */
        CONSTANT,
        /** The size of the commanded power. */
        POWER,
        /** The same in percent of {@code percentOf}. */
        PERCENT,
        MAX_CHARGE,
        MAX_DISCHARGE,
        /** The lease in seconds. */
        LEASE,
        /** The import at which the battery has the commanded power; see {@link MeterLoop}. */
        GRID_SETPOINT,
        /** The PV power that the home has to spare. */
        SURPLUS;

        /** Whether it moves with the meter, and so is written anew at every tick. */
        boolean live() {
            return this == GRID_SETPOINT || this == SURPLUS;
        }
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

    List<Write> allWrites() {
        return Arrays.stream(Intent.values())
                .flatMap(intent -> writesOf(intent).stream())
                .toList();
    }
}
