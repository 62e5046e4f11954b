package energy.ballast.control;

import energy.ballast.control.Draft.Guess;
import energy.ballast.control.HomeDraft.Store;
import energy.ballast.model.Reason;
import energy.ballast.model.Site;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Keeps the measured exchange within a limit: one home's own, or the site's connection. Charging gives way first, then
 * the switched loads, and only then does a store discharge that was not meant to.
 */
final class Limits {
    private static final double DUST_KW = 1e-9;
    private static final double NONE = Double.POSITIVE_INFINITY;

    private Limits() {}

    /** A home's contract and its fuse. */
    static void keepToOwn(HomeDraft draft) {
        List<HomeDraft> alone = List.of(draft);
        Site.Home home = draft.context().view().home();
        enforce(alone, home.contract().importLimitKw(), NONE, Reason.GRID_LIMIT);
        // PV keeps to a contract's export limit by itself or is curtailed, so a store need only not add to it.
        share(
                alone,
                Guess.LEAST,
                -home.contract().exportLimitKw() - draft.exchangeKw(Guess.LEAST),
                Limits::stopDischarging,
                Reason.EXPORT_LIMIT);
        if (home.fuseKw() != null) {
            enforce(alone, home.fuseKw(), home.fuseKw(), Reason.FUSE_LIMIT);
        }
        // The site's limit comes next, and must not push a store through the home's own.
        for (Store store : HomeDraft.stores(alone, Guess.MOST)) {
            double highestKw = Math.max(store.powerKw(), home.importLimitKw() - store.othersKw());
            store.draft().adjust(store.setpoint().guarded(-NONE, highestKw));
        }
        for (Store store : HomeDraft.stores(alone, Guess.LEAST)) {
            double lowestKw = -home.exportLimitKw() - store.othersKw() + draft.sum(Draft::assumedKw);
            store.draft().adjust(store.setpoint().guarded(Math.min(store.powerKw(), lowestKw), NONE));
        }
    }

    static void enforce(List<HomeDraft> homes, double importLimitKw, double exportLimitKw, Reason rule) {
        double worstKw = sum(homes, home -> home.exchangeKw(Guess.MOST) + home.sum(Draft::shortfallKw));
        if (worstKw > importLimitKw) {
            shed(
                    homes,
                    worstKw - importLimitKw - room(HomeDraft.stores(homes, Guess.MOST), Limits::stopCharging),
                    rule);
        }
        double overKw = sum(homes, home -> home.exchangeKw(Guess.MOST)) - importLimitKw;
        // A load that does not report may be about to start, or be in the base load and about to stop. Such a guess is
        // reason to move a store towards rest, but not beyond.
        double assumedKw = sum(homes, home -> home.sum(Draft::assumedKw));
        double underKw = -exportLimitKw - sum(homes, home -> home.exchangeKw(Guess.LEAST)) + assumedKw;
        if (overKw > DUST_KW) {
            double leftKw = share(homes, Guess.MOST, overKw, Limits::stopCharging, rule);
            share(
                    homes,
                    Guess.MOST,
                    leftKw - assumedKw,
                    store -> store.setpoint().lowestKw(),
                    rule);
        } else if (underKw > DUST_KW) {
            // Loads may draw nothing or all that they can. Where both limits cannot hold, the import limit does.
            double leftKw = share(homes, Guess.LEAST, Math.min(underKw, -overKw), Limits::stopDischarging, rule);
            double likelyKw = -exportLimitKw - sum(homes, home -> home.exchangeKw(Guess.LIKELY));
            share(
                    homes,
                    Guess.LIKELY,
                    Math.min(leftKw - assumedKw, likelyKw),
                    store -> store.setpoint().highestKw(),
                    rule);
        }
    }

    /** Gives each home that can curtail its present export, and an equal part of what the site has left or is over by. */
    static void shareExport(List<HomeDraft> homes, double exportLimitKw) {
        List<HomeDraft> able = homes.stream()
                .filter(home -> home.context().view().home().curtailable())
                .toList();
        double leftKw = able.isEmpty() ? 0 : exportLimitKw + sum(homes, home -> home.exchangeKw(Guess.LIKELY));
        for (HomeDraft home : able) {
            double exportKw = leftKw / able.size() - home.exchangeKw(Guess.LIKELY);
            HomeDraft.all(List.of(home), Draft.Curtailable.class).forEach(source -> source.capExport(exportKw));
        }
    }

    /** Moves every store the same share of its way to {@code goal}, and returns what is left of {@code amountKw}. */
    private static double share(
            List<HomeDraft> homes, Guess guess, double amountKw, ToDoubleFunction<Store> goal, Reason rule) {
        List<Store> stores = amountKw <= DUST_KW ? List.of() : HomeDraft.stores(homes, guess);
        double roomKw = room(stores, goal);
        if (roomKw <= DUST_KW) {
            return amountKw;
        }
        double share = Math.min(1, amountKw / roomKw);
        for (Store store : stores) {
            store.moveTo(store.powerKw() + share * (goal.applyAsDouble(store) - store.powerKw()), rule);
        }
        return amountKw - share * roomKw;
    }

    private static <T> double sum(List<T> parts, ToDoubleFunction<T> powerKw) {
        double sumKw = 0;
        for (T part : parts) {
            sumKw += powerKw.applyAsDouble(part);
        }
        return sumKw;
    }

    private static double room(List<Store> stores, ToDoubleFunction<Store> goal) {
        return sum(stores, store -> Math.abs(goal.applyAsDouble(store) - store.powerKw()));
    }

    /** Planned use goes before that for comfort, and a load about to start before one that is running. */
    private static void shed(List<HomeDraft> homes, double amountKw, Reason rule) {
        double leftKw = amountKw;
        for (Draft.Switched load : HomeDraft.all(homes, Draft.Switched.class).stream()
                .filter(Draft.Switched::canBeShed)
                .sorted(Comparator.comparing(Draft.Switched::isUrgent).thenComparingDouble(Draft.Switched::presentKw))
                .toList()) {
            if (leftKw > DUST_KW) {
                leftKw -= load.shed(rule);
            }
        }
    }

    private static double stopCharging(Store store) {
        return Math.min(store.powerKw(), Math.max(0, store.setpoint().lowestKw()));
    }

    private static double stopDischarging(Store store) {
        return Math.max(store.powerKw(), Math.min(0, store.setpoint().highestKw()));
    }
}
