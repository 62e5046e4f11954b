package energy.ballast.control;

import energy.ballast.model.Reason;

/**
 * A store's power on its way through the rules: a window from {@code fromKw} to {@code toKw} in which it regulates its
 * home's meter, the range that is left for later rules to move it in, and the rule that last moved it. A later rule can only
 * narrow that range, so it never undoes an earlier one. A plain setpoint is a window without width.
 */
record Setpoint(double lowestKw, double highestKw, double fromKw, double toKw, Reason reason) {
    /** Devices take tens of watts; finer values upset some of them. */
    private static final double STEPS_PER_KW = 100;

    private static final double DUST_KW = 1e-6;

    static Setpoint exactly(double powerKw, Reason reason) {
        return within(powerKw, powerKw, reason);
    }

    static Setpoint within(double fromKw, double toKw, Reason reason) {
        return new Setpoint(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, fromKw, toKw, reason);
    }

    /** The power while the rest of the home draws {@code othersKw}. */
    double powerKw(double othersKw) {
        return Math.max(fromKw, Math.min(toKw, -othersKw)) + 0.0;
    }

    /** Keeps to a rule's range, or as near to it as the earlier rules allow. */
    Setpoint narrowed(double lowKw, double highKw, Reason rule, double othersKw) {
        Setpoint bound = guarded(lowKw, highKw);
        return bound.changed(bound.clamp(fromKw), bound.clamp(toKw), rule, othersKw);
    }

    /** Leaves the window as it is, and later rules no more than the given range to move it in. */
    Setpoint guarded(double lowKw, double highKw) {
        return new Setpoint(clamp(lowKw), clamp(highKw), fromKw, toKw, reason);
    }

    /** Pushes the window just so far that it gives {@code targetKw}. */
    Setpoint movedTo(double targetKw, Reason rule, double othersKw) {
        double movedKw = clamp(targetKw);
        double powerKw = powerKw(othersKw);
        if (movedKw == powerKw) {
            return this;
        }
        return movedKw < powerKw
                ? changed(Math.min(fromKw, movedKw), movedKw, rule, othersKw)
                : changed(movedKw, Math.max(toKw, movedKw), rule, othersKw);
    }

    /** A power for a command: rounded towards zero, unless that would leave the range. */
    double rounded(double powerKw) {
        double roundedKw = (long) ((powerKw + Math.copySign(DUST_KW, powerKw)) * STEPS_PER_KW) / STEPS_PER_KW;
        return Math.abs(clamp(roundedKw) - roundedKw) > DUST_KW ? powerKw : roundedKw;
    }

    private Setpoint changed(double newFromKw, double newToKw, Reason rule, double othersKw) {
        double movedKw = Math.max(newFromKw, Math.min(newToKw, -othersKw));
        boolean noticed = Math.abs(movedKw - powerKw(othersKw)) * STEPS_PER_KW >= 0.5;
        return new Setpoint(lowestKw, highestKw, newFromKw, newToKw, noticed ? rule : reason);
    }

    private double clamp(double valueKw) {
        return Math.max(lowestKw, Math.min(highestKw, valueKw));
    }
}
