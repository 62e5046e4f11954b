package energy.ballast.control;

import energy.ballast.model.Reason;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/**
 * Takes up the forecast's error, so that the measured exchange stays in the plan's {@link Corridor}. Batteries go first,
 * and never turn, because a turn would cost a cycle. Heaters take what is left, in whole elements.
 */
final class Balancing {
    private static final double AT_ZERO_KW = 0.01;

    /** A smaller correction is not worth a write. */
    private static final double DEAD_BAND_KW = 0.05;

    private Balancing() {}

    static void apply(List<HomeDraft> homes, PlanStep step) {
        Corridor corridor = Corridor.of(step);
        if (Double.isInfinite(corridor.lowestKw()) && Double.isInfinite(corridor.highestKw())) {
            return;
        }
        double changeKw = corridor.correctionKw(exchangeKw(homes));
        switchHeaters(homes, Math.signum(changeKw) * Math.max(0, Math.abs(changeKw) - roomKw(homes, changeKw)));
        shiftBatteries(homes, corridor.correctionKw(exchangeKw(homes)));
    }

    private static double exchangeKw(List<HomeDraft> homes) {
        double exchangeKw = 0;
        for (HomeDraft home : homes) {
            exchangeKw += home.baseKw() + home.batteryKw() + home.heaterLikelyKw();
        }
        return exchangeKw;
    }

    /** Heaters that were switched already stay so if they can. Then the coldest start first, and the hottest wait first. */
    private static void switchHeaters(List<HomeDraft> homes, double changeKw) {
        double leftKw = changeKw;
        List<HomeDraft> free = new ArrayList<>();
        for (HomeDraft home : homes) {
            if (home.heaterMaySwitch()) {
                free.add(home);
            } else {
                leftKw -= home.keepHeaterAsBalanced();
            }
        }
        if (changeKw * leftKw <= 0) {
            return;
        }
        boolean on = changeKw > 0;
        free.sort(Comparator.comparing((HomeDraft home) -> !home.view().heaterWasBoundBy(Reason.BALANCING))
                .thenComparingDouble(home ->
                        (on ? 1 : -1) * Objects.requireNonNull(home.view().temperatureC())));
        for (HomeDraft home : free) {
            if (leftKw * Math.signum(changeKw)
                    > Objects.requireNonNull(home.view().home().waterHeater())
                                    .tank()
                                    .powerKw()
                            / 2) {
                leftKw -= home.balanceHeater(on);
            }
        }
    }

    private static void shiftBatteries(List<HomeDraft> homes, double changeKw) {
        double roomKw = roomKw(homes, changeKw);
        double share = roomKw == 0 ? 0 : Math.min(1, Math.abs(changeKw) / roomKw);
        for (HomeDraft home : homes) {
            Setpoint setpoint = home.adjustable();
            if (setpoint != null && share > 0 && roomKw(home, changeKw) != 0) {
                double targetKw = setpoint.powerKw() + share * roomKw(home, changeKw);
                Double lastKw = home.view().lastBatteryKw();
                boolean near = lastKw != null && lastKw * targetKw > 0 && Math.abs(targetKw - lastKw) < DEAD_BAND_KW;
                home.adjust(setpoint.movedTo(lastKw != null && near ? lastKw : targetKw, Reason.BALANCING));
            }
        }
    }

    private static double roomKw(List<HomeDraft> homes, double changeKw) {
        double roomKw = 0;
        for (HomeDraft home : homes) {
            roomKw += Math.abs(roomKw(home, changeKw));
        }
        return roomKw;
    }

    /** How far a battery can move in the direction of {@code changeKw} without turning. */
    private static double roomKw(HomeDraft home, double changeKw) {
        Setpoint setpoint = home.adjustable();
        if (setpoint == null || changeKw == 0 || setpoint.reason() == Reason.OVERRIDE) {
            return 0;
        }
        double powerKw = setpoint.powerKw();
        if (Math.abs(powerKw) < AT_ZERO_KW) {
            return changeKw > 0 && home.batteryMayCharge() ? setpoint.highestKw() - powerKw : 0;
        }
        if (powerKw * changeKw < 0) {
            return -powerKw;
        }
        return (changeKw > 0 ? setpoint.highestKw() : setpoint.lowestKw()) - powerKw;
    }
}
