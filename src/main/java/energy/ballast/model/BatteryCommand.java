package energy.ballast.model;

/** What a battery is told to do. {@code powerKw} is positive when charging, negative when discharging, else zero. */
public record BatteryCommand(Intent intent, double powerKw) {
    public static final BatteryCommand RELEASE = new BatteryCommand(Intent.RELEASE, 0);
    public static final BatteryCommand HOLD = new BatteryCommand(Intent.HOLD, 0);
    public static final BatteryCommand FREEZE = new BatteryCommand(Intent.FREEZE, 0);

    /** Release is the device's own self-consumption. Hold forbids discharging; freeze forbids both directions. */
    public enum Intent {
        RELEASE,
        HOLD,
        FREEZE,
        CHARGE,
        DISCHARGE
    }

    public static BatteryCommand atPower(double powerKw) {
        return powerKw == 0 ? FREEZE : new BatteryCommand(powerKw > 0 ? Intent.CHARGE : Intent.DISCHARGE, powerKw);
    }

    public boolean forced() {
        return intent != Intent.RELEASE;
    }
}
