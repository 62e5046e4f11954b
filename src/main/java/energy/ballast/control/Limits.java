package energy.ballast.control;

import energy.ballast.model.Reason;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;

/**
 * Keeps the measured exchange within a limit: one home's fuse, or the site's connection. Charging gives way first, then
 * heating, and only then does a battery discharge that was not meant to.
 */
final class Limits {
    private static final double DUST_KW = 1e-9;

    private Limits() {}

    static void enforce(List<HomeDraft> homes, double importLimitKw, double exportLimitKw, Reason rule) {
        double withoutHeatersKw = sum(homes, home -> home.baseKw() + home.batteryKw());
        double worstKw = withoutHeatersKw
                + sum(homes, home -> home.heaterAtMostKw() + home.view().batteryShortfallKw());
        if (worstKw > importLimitKw) {
            shedHeaters(homes, worstKw - importLimitKw - room(homes, Limits::stopCharging), rule);
        }
        double overKw = withoutHeatersKw + sum(homes, HomeDraft::heaterAtMostKw) - importLimitKw;
        // A heater that does not report may be about to start, or be in the load and about to stop. Such a guess is
        // reason to move a battery towards rest, but not beyond.
        double assumedKw = sum(homes, HomeDraft::heaterAssumedKw);
        double underKw = -exportLimitKw - withoutHeatersKw + assumedKw;
        if (overKw > DUST_KW) {
            double leftKw = share(homes, overKw, Limits::stopCharging, rule);
            share(homes, leftKw - assumedKw, Setpoint::lowestKw, rule);
        } else if (underKw > DUST_KW) {
            // Heaters may draw nothing or all that they can. Where both limits cannot hold, the import limit does.
            double leftKw = share(homes, Math.min(underKw, -overKw), Limits::stopDischarging, rule);
            share(homes, leftKw - assumedKw, Setpoint::highestKw, rule);
        }
    }

    /** Moves every battery the same share of its way to {@code goal}, and returns what is left of {@code amountKw}. */
    private static double share(List<HomeDraft> homes, double amountKw, ToDoubleFunction<Setpoint> goal, Reason rule) {
        double roomKw = room(homes, goal);
        if (amountKw <= DUST_KW || roomKw <= DUST_KW) {
            return amountKw;
        }
        double share = Math.min(1, amountKw / roomKw);
        for (HomeDraft home : homes) {
            Setpoint setpoint = home.adjustable();
            if (setpoint != null) {
                home.adjust(setpoint.movedTo(
                        setpoint.powerKw() + share * (goal.applyAsDouble(setpoint) - setpoint.powerKw()), rule));
            }
        }
        return amountKw - share * roomKw;
    }

    private static double sum(List<HomeDraft> homes, ToDoubleFunction<HomeDraft> powerKw) {
        double sumKw = 0;
        for (HomeDraft home : homes) {
            sumKw += powerKw.applyAsDouble(home);
        }
        return sumKw;
    }

    private static double room(List<HomeDraft> homes, ToDoubleFunction<Setpoint> goal) {
        return sum(homes, home -> {
            Setpoint setpoint = home.adjustable();
            return setpoint == null ? 0 : Math.abs(goal.applyAsDouble(setpoint) - setpoint.powerKw());
        });
    }

    /** Planned heating goes before that for comfort, and a heater about to start before one that is running. */
    private static void shedHeaters(List<HomeDraft> homes, double amountKw, Reason rule) {
        double leftKw = amountKw;
        for (HomeDraft home : homes.stream()
                .filter(HomeDraft::heaterCanBeShed)
                .sorted(Comparator.comparing(HomeDraft::heatsForComfort)
                        .thenComparingDouble(
                                home -> Objects.requireNonNullElse(home.view().heaterKw(), 0.0)))
                .toList()) {
            if (leftKw > DUST_KW) {
                leftKw -= home.heaterAtMostKw() - home.heaterDefiantKw();
                home.shedHeater(rule);
            }
        }
    }

    private static double stopCharging(Setpoint setpoint) {
        return Math.min(setpoint.powerKw(), Math.max(0, setpoint.lowestKw()));
    }

    private static double stopDischarging(Setpoint setpoint) {
        return Math.max(setpoint.powerKw(), Math.min(0, setpoint.highestKw()));
    }
}
