package energy.ballast.control;

import energy.ballast.model.Reason;
import java.util.List;

/**
 * Under an import fee the first imported kWh costs more than the last exported one earns, so a plan means its exchange
 * to stay on one side of zero. Batteries take up the forecast's error to keep it there. Each stays in its planned
 * direction, because a turn would cost a cycle.
 */
final class Balancing {
    private static final double AT_ZERO_KW = 0.01;
    /** A smaller correction is not worth a write. */
    private static final double DEAD_BAND_KW = 0.05;

    private Balancing() {}

    static void apply(List<HomeDraft> homes, PlanStep step) {
        if (step.market().importFee().get(step.index()) <= 0) {
            return;
        }
        double exchangeKw = 0;
        for (HomeDraft home : homes) {
            exchangeKw += home.baseKw() + home.batteryKw() + home.heaterLikelyKw();
        }
        boolean unplanned = exchangeKw > 0 ? step.exchangeKw() <= AT_ZERO_KW : step.exchangeKw() >= -AT_ZERO_KW;
        if (unplanned) {
            shift(homes, -exchangeKw);
        }
    }

    private static void shift(List<HomeDraft> homes, double changeKw) {
        double roomKw = 0;
        for (HomeDraft home : homes) {
            Setpoint setpoint = home.adjustable();
            roomKw += setpoint == null ? 0 : Math.abs(roomKw(setpoint, changeKw));
        }
        double share = roomKw == 0 ? 0 : Math.min(1, Math.abs(changeKw) / roomKw);
        for (HomeDraft home : homes) {
            Setpoint setpoint = home.adjustable();
            if (setpoint != null && roomKw(setpoint, changeKw) != 0) {
                double targetKw = setpoint.powerKw() + share * roomKw(setpoint, changeKw);
                Double lastKw = home.view().lastBatteryKw();
                boolean near = lastKw != null && lastKw * targetKw > 0 && Math.abs(targetKw - lastKw) < DEAD_BAND_KW;
                home.adjust(setpoint.movedTo(lastKw != null && near ? lastKw : targetKw, Reason.BALANCING));
            }
        }
    }

    /** How far a battery can move in the direction of {@code changeKw} without turning. */
    private static double roomKw(Setpoint setpoint, double changeKw) {
        double powerKw = setpoint.powerKw();
        if (setpoint.reason() == Reason.OVERRIDE || Math.abs(powerKw) < AT_ZERO_KW) {
            return 0;
        }
        if (powerKw * changeKw < 0) {
            return -powerKw;
        }
        return (changeKw > 0 ? setpoint.highestKw() : setpoint.lowestKw()) - powerKw;
    }
}
