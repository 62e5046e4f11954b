package energy.ballast.control;

import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Decision;
import energy.ballast.model.Reason;

/**
 * A battery's power on its way through the rules: the range that is left, the value within it, and the rule that last
 * moved it. A later rule can only narrow the range, so it never undoes an earlier one.
 */
record Setpoint(double lowestKw, double highestKw, double powerKw, Reason reason) {
    /** Devices take tens of watts; finer values upset some of them. */
    private static final double STEPS_PER_KW = 100;

    private static final double DUST_KW = 1e-6;

    static Setpoint wanted(double powerKw, Reason reason) {
        return new Setpoint(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, powerKw, reason);
    }

    /** Keeps to a rule's range, or as near to it as the earlier rules allow. */
    Setpoint narrowed(double lowKw, double highKw, Reason rule) {
        return new Setpoint(clamp(lowKw), clamp(highKw), powerKw, reason).movedTo(powerKw, rule);
    }

    Setpoint movedTo(double targetKw, Reason rule) {
        double movedKw = clamp(targetKw);
        return new Setpoint(
                lowestKw, highestKw, movedKw, Math.abs(movedKw - powerKw) * STEPS_PER_KW < 0.5 ? reason : rule);
    }

    /** The command, rounded towards zero unless that would leave the range. */
    Decision<BatteryCommand> decision() {
        double roundedKw = (long) ((powerKw + Math.copySign(DUST_KW, powerKw)) * STEPS_PER_KW) / STEPS_PER_KW;
        double commandKw = Math.abs(clamp(roundedKw) - roundedKw) > DUST_KW ? powerKw : roundedKw;
        return new Decision<>(BatteryCommand.atPower(commandKw), commandKw, reason);
    }

    private double clamp(double valueKw) {
        return Math.max(lowestKw, Math.min(highestKw, valueKw));
    }
}
