package energy.ballast.control;

import energy.ballast.control.Draft.Guess;
import energy.ballast.model.Decision;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Price;
import energy.ballast.model.PvCommand;
import energy.ballast.model.Reason;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One PV inverter's rules. It decides last, and gives up only what no load or store of its home can take. */
final class PvDraft implements Draft.Curtailable {
    /** A limit is set when the export comes this near to it, and lifted when the sun falls twice as far short of it. */
    private static final double NEAR_KW = 0.25;

    private static final double STEPS_PER_KW = 100;

    /** A limit stays while it is this near to the one that is wanted. */
    private static final double STAYS_KW = 0.06;

    private final PvWatch.PvView view;
    private final HomeContext home;
    private final List<Draft> others;
    private double siteExportKw = Double.POSITIVE_INFINITY;

    PvDraft(PvWatch.PvView view, HomeContext home, List<Draft> others) {
        this.view = view;
        this.home = home;
        this.others = others;
    }

    /** What it gives is in the base load already, and a limit is not counted on before it shows there. */
    @Override
    public double powerKw(Guess guess, double othersKw) {
        return 0;
    }

    @Override
    public void capExport(double exportKw) {
        siteExportKw = exportKw;
    }

    @Override
    public void conclude(Verdict verdict, double othersKw) {
        Reason release = releaseReason();
        Decision<PvCommand> decision =
                release == null ? decide(Objects.requireNonNull(view.powerKw()), othersKw) : released(release);
        verdict.add(decision, new HomeStatus.PvStatus(view.powerKw(), decision.setpointKw(), decision.reason()));
    }

    private @Nullable Reason releaseReason() {
        Reason common =
                view.pv().curtail() ? home.releaseReason(home.view().input().pvAccess()) : Reason.MONITOR_ONLY;
        if (common != null) {
            return common;
        }
        if (view.powerKw() == null) {
            return Reason.STALE_READING;
        }
        return home.view().gridKw() == null ? Reason.STALE_METER : home.meterFault();
    }

    private Decision<PvCommand> decide(double pvKw, double exchangeKw) {
        Price price = price();
        double ownLimitKw = home.view().home().exportLimitKw();
        if (price != null && price.buy() < 0) {
            double importKw = Math.min(
                    home.site().importLimitKw(home.view().home()),
                    home.outlook() == null
                            ? Double.POSITIVE_INFINITY
                            : home.outlook().terms().freeKw());
            return limited(
                    pvKw + exchangeKw - importKw - (view.pv().hybrid() ? storesKw(exchangeKw) : 0),
                    0,
                    Reason.NEGATIVE_PRICE);
        }
        boolean unpaid = price != null && price.sell() < 0;
        double exportKw = unpaid ? 0 : Math.max(0, Math.min(ownLimitKw, siteExportKw));
        double slackKw = view.last().forced() ? 2 * NEAR_KW : NEAR_KW;
        boolean settling = view.last().forced() && !view.settled();
        boolean needed = unpaid
                || (settling && Double.isFinite(exportKw))
                || (pvKw > 0 && exportKw + exchangeKw < slackKw)
                || (view.last().forced() && home.view().production().atLimit() && Double.isFinite(exportKw));
        if (!needed) {
            return released(Reason.UNLIMITED);
        }
        double storesKw = view.pv().hybrid() ? -storesKw(exchangeKw) : roomKw();
        Reason reason =
                unpaid ? Reason.NEGATIVE_PRICE : siteExportKw < ownLimitKw ? Reason.GRID_LIMIT : Reason.EXPORT_LIMIT;
        return limited(pvKw + exchangeKw + exportKw + storesKw, exportKw, reason);
    }

    /** An estimated price is reason enough, but the guess of a site that has never had one is never negative. */
    private @Nullable Price price() {
        if (home.outlook() != null) {
            return home.outlook().terms().price();
        }
        return home.planned() == null ? null : home.planned().price();
    }

    /** What the home's stores take of an exchange. */
    private double storesKw(double exchangeKw) {
        return exchangeKw
                - home.exchangeKw(
                        Guess.LIKELY,
                        others.stream()
                                .filter(other -> !(other instanceof Adjustable))
                                .toList());
    }

    /** What they would take besides, if the sun gave it. Without that room they would never see a surplus. */
    private double roomKw() {
        double roomKw = 0;
        double exchangeKw = home.baseKw(others);
        for (Draft other : others) {
            double powerKw = other.powerKw(Guess.LIKELY, exchangeKw);
            roomKw += other instanceof Adjustable store ? store.roomKw(exchangeKw) : 0;
            exchangeKw += powerKw;
        }
        return roomKw;
    }

    /**
     * The output is kept just under the export limit, but never under what the home uses: its battery would make up the
     * difference, and so burn energy while the sun goes to waste.
     */
    private Decision<PvCommand> limited(double outputKw, double exportKw, Reason reason) {
        double leastKw = outputKw - Math.min(exportKw, STAYS_KW + 1 / STEPS_PER_KW) + 0.5 / STEPS_PER_KW;
        // Meter and inverter show a new limit at different times, and until both do their sum is a load that never was.
        double lastKw = view.last().outputKw();
        double keptKw = view.last().forced() && !view.settled() ? lastKw : outputKw <= 0 ? 0 : steady(leastKw, lastKw);
        PvCommand command = new PvCommand(
                keptKw,
                Math.min(exportKw, steady(exportKw - STAYS_KW, view.last().exportKw())));
        return new Decision<>(command, command.outputKw(), reason);
    }

    private static double steady(double leastKw, double lastKw) {
        boolean stays = lastKw >= leastKw && lastKw <= leastKw + STAYS_KW;
        return stays ? lastKw : Math.ceil(Math.max(0, leastKw + STAYS_KW / 3) * STEPS_PER_KW) / STEPS_PER_KW;
    }

    private static Decision<PvCommand> released(Reason reason) {
        return new Decision<>(PvCommand.RELEASE, null, reason);
    }
}
