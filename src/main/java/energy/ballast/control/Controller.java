package energy.ballast.control;

import energy.ballast.model.PlanStep;
import energy.ballast.model.Reason;
import energy.ballast.model.Site;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** The decision of one tick: a pure function of readings, plan, policies and time. */
final class Controller {
    private Controller() {}

    static List<Verdict> decide(Site site, Tick tick, List<HomeView> views) {
        PlanStep step = PlanStep.at(tick.plan(), tick.now());
        List<HomeDraft> homes = new ArrayList<>(views.size());
        for (HomeView view : views) {
            homes.add(new HomeDraft(HomeContext.of(site, homes.size(), view, tick, step)));
        }
        if (step != null && !step.active().planningCase().billedByHome()) {
            Balancing.apply(homes, step);
        }
        homes.forEach(Limits::keepToOwn);
        double baseKw = homes.stream().mapToDouble(HomeDraft::baseKw).sum();
        Instant next = tick.now().plus(tick.length());
        double exportKw = Math.min(site.grid().exportLimitKw(), tick.limits().exportKw(tick.now(), next, baseKw));
        Limits.enforce(
                homes,
                Math.min(site.grid().importLimitKw(), tick.limits().importKw(tick.now(), next, baseKw)),
                exportKw,
                Reason.GRID_LIMIT);
        Limits.shareExport(homes, exportKw);
        return homes.stream().map(HomeDraft::conclude).toList();
    }
}
