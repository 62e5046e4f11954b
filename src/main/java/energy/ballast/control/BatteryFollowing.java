package energy.ballast.control;

import energy.ballast.model.Battery;
import org.jspecify.annotations.Nullable;

/** Holds what a battery does against what it was told and what it reports. */
final class BatteryFollowing {
    private static final double PATIENCE_HOURS = 5 / 60.0;
    private static final double WINDOW_HOURS = 0.25;
    private static final double LONGEST_WINDOW_HOURS = 1;
    private static final double RESTING_KW = 0.1;
    /** A released battery may never move enough to clear itself, so after this long it is tried again. */
    private static final double RETRY_HOURS = 24;

    private static final double TOLERANCE_KW = 0.3;
    private static final double TOLERANCE_SHARE = 0.25;
    /** A change of charge that rounding cannot explain. */
    private static final double CLEAR_CHANGE_PERCENT = 2;
    /** Batteries taper of their own accord above and below these. */
    private static final double TAPER_ABOVE_PERCENT = BatteryView.TAPER_PERCENT;

    private static final double TAPER_BELOW_PERCENT = 10;

    private final Battery battery;
    private double astrayHours;
    private @Nullable Double windowStartPercent;
    private double windowHours;
    private double windowPercent;
    private double reversedHours;
    private boolean chargeAstray;

    BatteryFollowing(Battery battery) {
        this.battery = battery;
    }

    /** Takes the readings after {@code hours} at {@code setpointKw}, which is null for a released battery. */
    void observe(double hours, @Nullable Double socPercent, @Nullable Double powerKw, @Nullable Double setpointKw) {
        if (socPercent == null) {
            windowStartPercent = null;
            astrayHours = 0;
            chargeAstray = false;
            return;
        }
        boolean mayTaper = setpointKw != null
                && (setpointKw > 0
                        ? socPercent > TAPER_ABOVE_PERCENT
                        : setpointKw < 0 && socPercent < TAPER_BELOW_PERCENT);
        Double expectedKw = mayTaper ? null : setpointKw;
        boolean astray = expectedKw != null
                && powerKw != null
                && Math.abs(powerKw - expectedKw) > Math.max(TOLERANCE_KW, TOLERANCE_SHARE * Math.abs(expectedKw));
        astrayHours = astray ? astrayHours + hours : 0;
        chargeAstray &= expectedKw != null && powerKw == null;
        followCharge(hours, socPercent, powerKw != null ? powerKw : expectedKw, powerKw != null);
    }

    /** Compares the change of charge with the reported power or, where there is none, with the commanded one. */
    private void followCharge(double hours, double socPercent, @Nullable Double powerKw, boolean reported) {
        reversedHours = Math.max(0, reversedHours - hours);
        // Over a longer time, or at rest, the battery's own drain would pass for a movement.
        if (windowStartPercent != null
                && powerKw != null
                && Math.abs(powerKw) >= RESTING_KW
                && windowHours < LONGEST_WINDOW_HOURS) {
            windowHours += hours;
            windowPercent += battery.socPercent(hours * battery.storedKw(powerKw));
            double changePercent = socPercent - windowStartPercent;
            boolean telling = Math.abs(windowPercent) >= (reported ? 1 : 3) * CLEAR_CHANGE_PERCENT;
            if (windowHours < WINDOW_HOURS - 1e-9 || !telling) {
                return;
            }
            if (!reported) {
                chargeAstray = changePercent / windowPercent < TOLERANCE_SHARE;
            } else if (Math.abs(changePercent) >= CLEAR_CHANGE_PERCENT) {
                reversedHours = changePercent * windowPercent < 0 ? RETRY_HOURS : 0;
            }
        }
        windowStartPercent = socPercent;
        windowHours = 0;
        windowPercent = 0;
    }

    boolean notFollowing() {
        return astrayHours >= PATIENCE_HOURS - 1e-9 || chargeAstray;
    }

    boolean signReversed() {
        return reversedHours > 0;
    }
}
