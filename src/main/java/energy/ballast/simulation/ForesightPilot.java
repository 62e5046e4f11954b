package energy.ballast.simulation;

import energy.ballast.forecast.Forecast;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.Draw;
import energy.ballast.model.DrawOutlook;
import energy.ballast.model.GridLimits;
import energy.ballast.model.History;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Quotes;
import energy.ballast.model.Site;
import energy.ballast.model.Tariff;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import energy.ballast.policy.Policies;
import energy.ballast.replay.Recording;
import energy.ballast.replay.ReplayedSite;
import energy.ballast.replay.SimulatedHome;
import energy.ballast.replay.SimulatedTank;
import energy.ballast.scheduling.Agenda;
import energy.ballast.scheduling.Cases;
import energy.ballast.scheduling.Lookahead;
import energy.ballast.scheduling.Situation;
import energy.ballast.scheduling.Solver;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The benchmark. Each midnight it solves the next three days as they will happen, and the devices follow the first
 * exactly. It needs no hot water reserve and is excused the hygiene cycle, so nothing holds it back that it could avoid.
 * A household's devices act on a policy that knows each quarter-hour, which a plan's steps would average away.
 */
final class ForesightPilot implements Pilot {
    private static final int DAYS_AHEAD = 3;

    private final Site site;
    private final Recording recording;
    private final TimeGrid period;
    private final Quotes quotes;
    private final Solver solver;
    private Policies policies = Policies.NONE;
    private @Nullable ActivePlan plan;
    private Score.Plans plans = Score.Plans.NONE;

    ForesightPilot(Site site, Recording recording, Quotes quotes, TimeGrid period, Solver solver) {
        this.quotes = quotes;
        this.site = site;
        this.recording = recording;
        this.period = period;
        this.solver = solver;
    }

    @Override
    public void beginDay(LocalDate day, ReplayedSite replayed) {
        Instant start =
                period.startOf(period.stepAt(day.atStartOfDay(site.zone()).toInstant()));
        Instant end = day.plusDays(DAYS_AHEAD).atStartOfDay(site.zone()).toInstant();
        TimeGrid grid = TimeGrid.between(start, end.isBefore(period.end()) ? end : period.end(), period.stepMinutes());
        PlanningCase problem = Cases.plain(site, grid, truth(grid), quotes, replayed.states());
        plan = new ActivePlan(start, problem, solver.solve(problem));
        plans = plans.with(plan.plan());
        if (site.billedByHome()) {
            TimeGrid quarters = TimeGrid.between(start, grid.end(), Tariff.QUARTER_MINUTES);
            Situation known = new Situation(
                    start,
                    History.EMPTY,
                    quotes.spot(),
                    Weather.NONE,
                    replayed.states(),
                    Agenda.EMPTY.with(plan),
                    quotes.bySupplier(),
                    GridLimits.NONE);
            Instant midnight = day.plusDays(1).atStartOfDay(site.zone()).toInstant();
            Map<String, DrawOutlook> draws =
                    site.homes().stream().collect(Collectors.toMap(Site.Home::id, this::knownDraws));
            policies = new Policies(
                    start,
                    new Lookahead(site, known, quarters, truth(quarters), draws).policies(midnight),
                    Set.of(),
                    draws);
        }
    }

    @Override
    public void steer(Instant now, ReplayedSite replayed) {
        replayed.obey(replayed.decide(now, plan, policies), false);
        if (site.billedByHome()) {
            return;
        }
        ActivePlan today = Objects.requireNonNull(plan);
        int step = today.time().stepAt(now);
        for (int index = 0; index < site.homes().size(); index++) {
            SimulatedHome home = replayed.homes().get(index);
            Plan.Home planned = today.plan().homes().get(index);
            if (planned.battery() != null) {
                double powerKw = planned.battery().powerKw().get(step);
                Objects.requireNonNull(home.battery()).confine(powerKw, powerKw);
            }
            PlanningCase.TankStore store =
                    today.planningCase().homes().get(index).waterHeater();
            if (planned.waterHeater() != null && store != null) {
                SimulatedTank tank = Objects.requireNonNull(home.tank());
                tank.supply(true);
                tank.setThermostat(store.tank().maxC());
                tank.throttle(planned.waterHeater().powerKw().get(step));
            }
        }
    }

    @Override
    public double bidKwh(Instant start) {
        ActivePlan today = Objects.requireNonNull(plan);
        return today.plan().bidKwh().get(today.time().stepAt(start));
    }

    @Override
    public Score.Plans plans() {
        return plans;
    }

    private DrawOutlook knownDraws(Site.Home home) {
        Timeline hotWaterKw = recording.history().home(home.id()).hotWaterKw();
        return (start, minutes) -> List.of(
                new Draw(1, minutes / 60.0 * Recording.mean(hotWaterKw, start, start.plusSeconds(60L * minutes))));
    }

    private Forecast truth(TimeGrid grid) {
        return new Forecast(
                Quantiles.exactly(recording.netLoadKw(grid)),
                site.homes().stream().map(home -> truth(home, grid)).toList());
    }

    private Forecast.Home truth(Site.Home home, TimeGrid grid) {
        History.Home past = recording.history().home(home.id());
        Function<Timeline, Quantiles> known = quantity -> Quantiles.exactly(Recording.means(quantity, grid));
        return new Forecast.Home(
                home.id(), known.apply(past.loadKw()), known.apply(past.pvKw()), known.apply(past.hotWaterKw()), false);
    }
}
