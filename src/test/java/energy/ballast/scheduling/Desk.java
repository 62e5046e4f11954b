package energy.ballast.scheduling;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.History;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Site;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A gateway's planning side, whose knowledge a test sets by hand between runs. */
final class Desk {
    History history = History.EMPTY;
    Timeline prices = Sites.daily("2026-01-01", "2026-01-13", Sites::price);

    @Nullable
    Double batteryKwh = 5.0;

    @Nullable
    Double tankKwh = Sites.TANK.storedKwh(60);

    HomeMemory tankMemory = HomeMemory.EMPTY;
    Agenda agenda = Agenda.EMPTY;
    final Scheduler scheduler;
    private final Site site;

    Desk(PlanningPolicy policy) {
        this(Sites.site(Sites.TANK), policy, Solver.of(policy, 1));
    }

    Desk(Site site, PlanningPolicy policy, Solver solver) {
        this.site = site;
        scheduler = new Scheduler(site, policy, new Forecasts(site, policy, 1), solver);
    }

    Optional<ActivePlan> run(Job job, Instant now) throws PlanningFailedException {
        Optional<ActivePlan> plan =
                scheduler.run(job, new Situation(now, history, prices, Weather.NONE, states(), agenda));
        agenda = plan.map(agenda::with).orElse(agenda);
        return plan;
    }

    ActivePlan plan(Job job, String localTime) throws PlanningFailedException {
        return run(job, Sites.at(localTime)).orElseThrow();
    }

    Optional<Job> overdue(Instant now) {
        return scheduler.overdue(now, agenda, states());
    }

    /** Puts both stores where the plan in force expects them. */
    void followUntil(String localTime) {
        batteryKwh = HomeState.assumed(site.homes().get(0), agenda, Sites.at(localTime))
                .batteryKwh();
        tankKwh = HomeState.assumed(site.homes().get(1), agenda, Sites.at(localTime))
                .tankKwh();
    }

    static Plan.Schedule battery(ActivePlan plan) {
        return plan.plan().homes().get(0).battery();
    }

    static Plan.Schedule heater(ActivePlan plan) {
        return plan.plan().homes().get(1).waterHeater();
    }

    static PlanningCase.TankStore tank(ActivePlan plan) {
        return plan.planningCase().homes().get(1).waterHeater();
    }

    private Map<String, HomeState> states() {
        return Map.of(
                "a", new HomeState(batteryKwh, null, HomeMemory.EMPTY), "b", new HomeState(null, tankKwh, tankMemory));
    }
}
