package energy.ballast.control;

import energy.ballast.control.Draft.Guess;
import energy.ballast.control.HomeDraft.Store;
import energy.ballast.model.PlanStep;
import energy.ballast.model.Reason;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Takes up the forecast's error, so that the measured exchange stays in the plan's {@link Corridor}. Stores that follow the
 * plan go first, and never turn, because a turn would cost a cycle. Switched loads take what is left, each whole.
 */
final class Balancing {
    private static final double AT_ZERO_KW = 0.01;

    /** A smaller correction is not worth a write. */
    private static final double DEAD_BAND_KW = 0.05;

    private Balancing() {}

    /** For a site that pays for all its homes together. */
    static void apply(List<HomeDraft> homes, PlanStep step) {
        Corridor corridor = Corridor.of(step.price(), step.exchangeKw());
        if (corridor.isOpen()) {
            return;
        }
        double changeKw = corridor.correctionKw(exchangeKw(homes));
        double roomKw = roomKw(HomeDraft.stores(homes, Guess.LIKELY), changeKw);
        switchLoads(homes, Math.signum(changeKw) * Math.max(0, Math.abs(changeKw) - roomKw));
        shift(HomeDraft.stores(homes, Guess.LIKELY), corridor.correctionKw(exchangeKw(homes)));
    }

    private static double exchangeKw(List<HomeDraft> homes) {
        double exchangeKw = 0;
        for (HomeDraft home : homes) {
            exchangeKw += home.exchangeKw(Guess.LIKELY);
        }
        return exchangeKw;
    }

    /** Loads that were switched already stay so if they can. Then the emptiest start first, and the fullest wait first. */
    private static void switchLoads(List<HomeDraft> homes, double changeKw) {
        double leftKw = changeKw;
        List<Draft.Switched> free = new ArrayList<>();
        for (Draft.Switched load : HomeDraft.all(homes, Draft.Switched.class)) {
            if (load.maySwitch()) {
                free.add(load);
            } else {
                leftKw -= load.keepAsBalanced();
            }
        }
        if (changeKw * leftKw <= 0) {
            return;
        }
        boolean on = changeKw > 0;
        free.sort(Comparator.comparing((Draft.Switched load) -> !load.wasBalanced())
                .thenComparingDouble(load -> (on ? 1 : -1) * load.fullness()));
        for (Draft.Switched load : free) {
            if (leftKw * Math.signum(changeKw) > load.ratedKw() / 2) {
                leftKw -= load.balance(on);
            }
        }
    }

    private static void shift(List<Store> stores, double changeKw) {
        double roomKw = roomKw(stores, changeKw);
        double share = roomKw == 0 ? 0 : Math.min(1, Math.abs(changeKw) / roomKw);
        for (Store store : stores) {
            if (share > 0 && roomKw(store, changeKw) != 0) {
                double targetKw = store.powerKw() + share * roomKw(store, changeKw);
                Double lastKw = store.draft().lastKw();
                boolean near = lastKw != null && lastKw * targetKw > 0 && Math.abs(targetKw - lastKw) < DEAD_BAND_KW;
                store.moveTo(lastKw != null && near ? lastKw : targetKw, Reason.BALANCING);
            }
        }
    }

    private static double roomKw(List<Store> stores, double changeKw) {
        double roomKw = 0;
        for (Store store : stores) {
            roomKw += Math.abs(roomKw(store, changeKw));
        }
        return roomKw;
    }

    /** How far a store can move in the direction of {@code changeKw} without turning. */
    private static double roomKw(Store store, double changeKw) {
        Setpoint setpoint = store.setpoint();
        if (changeKw == 0 || setpoint.reason() == Reason.OVERRIDE) {
            return 0;
        }
        double powerKw = store.powerKw();
        if (Math.abs(powerKw) < AT_ZERO_KW) {
            return changeKw > 0 && store.draft().mayStoreSurplus() ? setpoint.highestKw() - powerKw : 0;
        }
        if (powerKw * changeKw < 0) {
            return -powerKw;
        }
        return (changeKw > 0 ? setpoint.highestKw() : setpoint.lowestKw()) - powerKw;
    }
}
