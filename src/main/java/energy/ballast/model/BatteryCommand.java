package energy.ballast.model;

/**
 * What a battery is told to do: a window of power, inside which its inverter regulates the home's meter towards zero.
 * {@code powerKw} is positive when charging, negative when discharging, and zero for an intent that takes no power.
 */
public record BatteryCommand(Intent intent, double powerKw) {
    public static final BatteryCommand RELEASE = new BatteryCommand(Intent.RELEASE, 0);
    public static final BatteryCommand HOLD = new BatteryCommand(Intent.HOLD, 0);
    public static final BatteryCommand FREEZE = new BatteryCommand(Intent.FREEZE, 0);
    public static final BatteryCommand NO_CHARGE = new BatteryCommand(Intent.NO_CHARGE, 0);

    /** The shapes of window that inverters have. */
    public enum Intent {
        /** The device's own self-consumption. */
        RELEASE,
        /** It stores a surplus, and does not discharge. */
        HOLD,
        /** It does not move. */
        FREEZE,
        CHARGE,
        DISCHARGE,
        /** It serves the home, and does not charge. */
        NO_CHARGE,
        /** It charges at the power, and faster if there is more surplus. */
        CHARGE_AT_LEAST,
        /** It discharges at the power, and faster if the home needs more. */
        DISCHARGE_AT_LEAST
    }

    public static BatteryCommand atPower(double powerKw) {
        return powerKw == 0 ? FREEZE : new BatteryCommand(powerKw > 0 ? Intent.CHARGE : Intent.DISCHARGE, powerKw);
    }

    public boolean forced() {
        return intent != Intent.RELEASE;
    }

    /** The window's lower edge, which is infinite where only the device bounds it. */
    public double lowestKw() {
        return switch (intent) {
            case RELEASE, NO_CHARGE, DISCHARGE_AT_LEAST -> Double.NEGATIVE_INFINITY;
            case HOLD, FREEZE, CHARGE, DISCHARGE, CHARGE_AT_LEAST -> powerKw;
        };
    }

    /** The window's upper edge, likewise. */
    public double highestKw() {
        return switch (intent) {
            case RELEASE, HOLD, CHARGE_AT_LEAST -> Double.POSITIVE_INFINITY;
            case NO_CHARGE, FREEZE, CHARGE, DISCHARGE, DISCHARGE_AT_LEAST -> powerKw;
        };
    }

    /** The power that it brings about, ratings aside, while the rest of the home has {@code surplusKw} to spare. */
    public double powerAt(double surplusKw) {
        return Math.max(lowestKw(), Math.min(highestKw(), surplusKw));
    }
}
