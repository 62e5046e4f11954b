package energy.ballast.control;

import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Reason;
import energy.ballast.model.Series;
import energy.ballast.policy.Choice;
import energy.ballast.policy.Terms;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Turns what a battery's energy is worth into a window of power. Held against the price of import, that worth gives the
 * window's lower edge; against the price of export, its upper one. Only where a limit, a peak or netting bends the bill does
 * the measured load have a say.
 */
final class PolicyWindow {
    /** A smaller move is within the rounding of a state of charge, and starts nothing. */
    private static final double LEAST_MOVE_PERCENT = 1;

    /** A forced power stays while it would miss its aim by less than this. */
    private static final double KEPT_WITHIN_PERCENT = 1.5;

    /** PV that stands at a limit is taken to have this share of the battery's rating to spare, until the limit lets go. */
    private static final double PROBE_SHARE = 0.1;

    private static final double DUST_KW = 1e-3;
    private static final double OPEN = Double.POSITIVE_INFINITY;

    private final Battery battery;
    private final HomeContext.Outlook outlook;
    private final Tick tick;
    private final Choice choice;
    private final BatteryCommand last;
    private final double probeKw;
    private final double netKw;
    private final double pvKw;

    PolicyWindow(BatteryView view, HomeContext home, HomeContext.Outlook outlook, double othersKw) {
        this.outlook = outlook;
        battery = view.battery();
        tick = home.tick();
        last = view.lastCommand();
        choice = view.choice(home, outlook);
        probeKw = PROBE_SHARE * battery.chargeKw();
        Production production = home.view().production();
        double hiddenKw = home.view().isCurtailed() ? probeKw : 0;
        netKw = othersKw - hiddenKw;
        pvKw = Objects.requireNonNullElse(production.pvKw(), 0.0) + hiddenKw;
    }

    Setpoint decide() {
        double fromKw = choice.whileImportingKw();
        double toKw = choice.whileExportingKw();
        double bestKw = choice.bestKw(netKw, pvKw);
        boolean committed = false;
        if (fromKw > toKw) {
            // Selling pays more than buying, so one of the two must be chosen, and kept to the step's end.
            committed = last.powerKw() != 0
                    && !tick.now().isBefore(outlook.step().start().plus(tick.length()));
            boolean imports = committed ? last.powerKw() > 0 : netKw + bestKw > 0;
            fromKw = imports ? fromKw : -OPEN;
            toKw = imports ? OPEN : toKw;
        }
        double plainKw = Math.max(fromKw, Math.min(toKw, -netKw));
        if (choice.beats(bestKw, plainKw, netKw, pvKw)
                && !(committed && bestKw * last.powerKw() < 0 && bend(plainKw) == null)) {
            return bent(bestKw, plainKw);
        }
        Series expectedKw = outlook.step().netKw();
        fromKw = edge(fromKw, last.lowestKw(), netKw, expectedKw.last());
        toKw = -edge(-toKw, -last.highestKw(), -netKw, -expectedKw.get(0));
        // A power that was kept must not raise the peak.
        fromKw = Math.min(fromKw, Math.max(Math.max(0, plainKw), choice.terms().freeKw() - netKw));
        return window(fromKw, toKw, null);
    }

    /**
     * A lower edge as it is sent; an upper one is its mirror image. An edge below zero is an amount of energy that may be
     * spent, so it is open until that is gone, and the inverter needs no write when the load changes.
     */
    private double edge(double wantedKw, double lastKw, double loadKw, double mostExpectedKw) {
        double kwh = Math.abs(wantedKw) * choice.hours();
        boolean wasOpen = lastKw < 0;
        if (wantedKw > 0 && last.powerKw() != 0 && lastKw > 0) {
            boolean near = Math.abs(lastKw - wantedKw) * choice.hours() <= battery.storedKwh(KEPT_WITHIN_PERCENT);
            return near ? lastKw : wantedKw;
        }
        if (wantedKw > 0 && kwh >= battery.storedKwh(LEAST_MOVE_PERCENT)) {
            return wantedKw;
        }
        double neededKwh = Math.max(loadKw * tick.hours() / 2, wasOpen ? 0 : battery.storedKwh(LEAST_MOVE_PERCENT));
        boolean spends = wantedKw < 0 && kwh > neededKwh;
        boolean pointless = mostExpectedKw < 0 && (wasOpen ? loadKw < 0 : loadKw < -probeKw);
        return spends || pointless ? -OPEN : 0;
    }

    /** The window for a power that the two prices alone do not explain. It stays while it errs a little to the safe side. */
    private Setpoint bent(double bestKw, double plainKw) {
        double beyondKw = Math.signum(bestKw - plainKw) * (last.powerKw() - bestKw);
        double powerKw = last.powerKw() * bestKw > 0 && beyondKw >= 0 && beyondKw <= probeKw ? last.powerKw() : bestKw;
        if (Math.abs(netKw + bestKw) < DUST_KW) {
            return window(-OPEN, OPEN, null);
        }
        return netKw + bestKw > 0 ? window(powerKw, OPEN, bend(plainKw)) : window(-OPEN, powerKw, bend(plainKw));
    }

    /** What a power would run into, if anything. */
    private @Nullable Reason bend(double powerKw) {
        Terms terms = choice.terms();
        Double inverterKw = battery.rules().inverterKw();
        if (netKw + powerKw > Math.min(terms.importLimitKw(), terms.freeKw())) {
            return terms.freeKw() < terms.importLimitKw() ? Reason.PEAK_CHARGE : Reason.FUSE_LIMIT;
        }
        boolean clipped = inverterKw != null && pvKw - powerKw > inverterKw;
        return clipped || netKw + powerKw < -terms.exportLimitKw() ? Reason.EXPORT_LIMIT : null;
    }

    private Setpoint window(double fromKw, double toKw, @Nullable Reason cause) {
        return Setpoint.within(Math.min(fromKw, toKw), toKw, cause != null ? cause : reason(fromKw, toKw));
    }

    private Reason reason(double fromKw, double toKw) {
        if (fromKw > -OPEN && outlook.policy().fillsUp(tick.now())) {
            return Reason.FULL_CHARGE;
        }
        if (fromKw > 0 || toKw < 0) {
            return fromKw > 0 ? Reason.CHEAP_IMPORT : Reason.DEAR_EXPORT;
        }
        if (fromKw > -OPEN && (toKw == OPEN || netKw >= 0)) {
            return Reason.KEEPING_ENERGY;
        }
        return toKw < OPEN ? Reason.KEEPING_ROOM : Reason.SELF_CONSUMPTION;
    }
}
