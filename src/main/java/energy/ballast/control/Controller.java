package energy.ballast.control;

import energy.ballast.model.Reason;
import energy.ballast.model.Site;
import java.util.ArrayList;
import java.util.List;

/** The decision of one tick: a pure function of readings, plan and time. */
final class Controller {
    private Controller() {}

    static List<Outcome.Commands> decide(Site site, Tick tick, List<HomeView> views) {
        PlanStep step = PlanStep.at(tick);
        List<HomeDraft> homes = new ArrayList<>(views.size());
        for (HomeView view : views) {
            homes.add(new HomeDraft(
                    view, step == null ? null : step.home(view.home().id(), homes.size()), homes.size(), tick));
        }
        if (step != null) {
            Balancing.apply(homes, step);
        }
        homes.forEach(Controller::keepToFuse);
        Limits.enforce(homes, site.grid().importLimitKw(), site.grid().exportLimitKw(), Reason.GRID_LIMIT);
        return homes.stream().map(HomeDraft::commands).toList();
    }

    private static void keepToFuse(HomeDraft home) {
        Double fuseKw = home.view().home().fuseKw();
        if (fuseKw == null) {
            return;
        }
        Limits.enforce(List.of(home), fuseKw, fuseKw, Reason.FUSE_LIMIT);
        Setpoint setpoint = home.adjustable();
        if (setpoint != null) {
            // The site's limit comes next, and must not push this battery through the fuse.
            double highestKw = Math.max(setpoint.powerKw(), fuseKw - home.baseKw() - home.heaterAtMostKw());
            home.adjust(setpoint.narrowed(
                    Math.min(setpoint.powerKw(), -fuseKw - home.baseKw() + home.heaterAssumedKw()),
                    highestKw,
                    Reason.FUSE_LIMIT));
        }
    }
}
