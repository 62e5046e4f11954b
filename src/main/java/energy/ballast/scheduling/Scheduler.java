package energy.ballast.scheduling;

import energy.ballast.forecast.Forecast;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.Budget;
import energy.ballast.model.Market;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.Tank;
import energy.ballast.model.TimeGrid;
import energy.ballast.planning.PlanCheck;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Makes a site's plans. It keeps no state but what the forecasts have learnt: the caller adds each plan that it returns
 * to an {@link Agenda}, and hands that back in the next {@link Situation}.
 */
public final class Scheduler {
    /** A re-plan that is later into a step than this share of it begins with the next, where whole steps of power fit. */
    private static final double ON_TIME_SHARE = 0.2;

    private final Site site;
    private final PlanningPolicy policy;
    private final Forecasts forecasts;
    private final Solver solver;

    public Scheduler(Site site, PlanningPolicy policy) {
        this(
                site,
                policy,
                new Forecasts(site, policy, 1),
                Solver.of(policy, Runtime.getRuntime().availableProcessors()));
    }

    public Scheduler(Site site, PlanningPolicy policy, Forecasts forecasts, Solver solver) {
        this.site = site;
        this.policy = policy;
        this.forecasts = forecasts;
        this.solver = solver;
    }

    /**
     * The run that cannot wait: no plan is in force, the planning time has passed without a plan for tomorrow, or a store
     * has a reading but no schedule. It is cheap enough to ask at every tick.
     */
    public Optional<Job> overdue(Instant now, Agenda agenda, Map<String, HomeState> homes) {
        if (agenda.inForce(now).isEmpty()) {
            return Optional.of(Job.REST_OF_TODAY);
        }
        LocalDate today = LocalDate.ofInstant(now, site.zone());
        if (!now.isBefore(today.atTime(policy.at()).atZone(site.zone()).toInstant())
                && !agenda.hasPlanStartingAt(midnight(now, 1))) {
            return Optional.of(Job.NEXT_DAY);
        }
        return replanStart(now)
                .flatMap(agenda::inForce)
                .filter(plan -> leavesOut(plan, homes))
                .map(plan -> Job.REPLAN);
    }

    /** Whether a time for a regular re-plan has come since {@code last}. They are counted from local midnight. */
    public boolean replanIsDue(Instant last, Instant now) {
        Duration every = policy.replanEvery();
        if (every == null) {
            return false;
        }
        long minutes = Math.min(24 * 60, every.toMinutes());
        int wholeSteps = (int) Math.max(1, (minutes + policy.stepMinutes() - 1) / policy.stepMinutes());
        return TimeGrid.stepStart(now, site.zone(), wholeSteps * policy.stepMinutes())
                .isAfter(last);
    }

    /** The job's checked plan; none if tomorrow has its plan already, or if a re-plan would gain next to nothing. */
    public Optional<ActivePlan> run(Job job, Situation situation) throws PlanningFailedException {
        try {
            return switch (job) {
                case REST_OF_TODAY -> Optional.of(restOfToday(situation));
                case NEXT_DAY -> nextDay(situation);
                case REPLAN -> replan(situation);
            };
        } catch (RuntimeException failure) {
            throw new PlanningFailedException("Planning failed: " + failure, failure);
        }
    }

    private ActivePlan restOfToday(Situation situation) throws PlanningFailedException {
        Instant now = situation.now();
        TimeGrid grid = TimeGrid.between(stepStart(now), midnight(now, 1), policy.stepMinutes());
        return checked(EndLevels.inherited(null, problem(grid, situation)).withBudget(policy.budget()), now);
    }

    private Optional<ActivePlan> nextDay(Situation situation) throws PlanningFailedException {
        Instant now = situation.now();
        if (situation.agenda().hasPlanStartingAt(midnight(now, 1))) {
            return Optional.empty();
        }
        PlanningCase day =
                problem(TimeGrid.between(midnight(now, 1), midnight(now, 2), policy.stepMinutes()), situation);
        day = EndLevels.asIn(
                checked(EndLevels.twice(EndLevels.inherited(null, day)), now).plan(), day);
        return Optional.of(
                checked(day.withBudget(policy.budget() == null ? solver.budget(day) : policy.budget()), now));
    }

    private Optional<ActivePlan> replan(Situation situation) throws PlanningFailedException {
        Instant now = situation.now();
        Agenda agenda = situation.agenda();
        Optional<ActivePlan> inForce = replanStart(now).flatMap(agenda::inForce);
        if (inForce.isEmpty()) {
            return Optional.empty();
        }
        Instant start = replanStart(now).orElseThrow();
        PlanningCase last = agenda.inForce(agenda.plannedUntil(start).minusSeconds(1))
                .orElseThrow()
                .planningCase();
        Budget budget = policy.budget() == null ? inForce.get().planningCase().budget() : policy.budget();
        PlanningCase problem = EndLevels.inherited(last, problem(horizon(start, situation), situation))
                .withBudget(budget);
        ActivePlan fresh = checked(problem, now);
        boolean needed = leavesOut(inForce.get(), situation.homes()) || CarryingOn.isWorseThan(fresh, agenda);
        return needed ? Optional.of(fresh) : Optional.empty();
    }

    /** As far as prices are known or plans reach, but not past tomorrow. */
    private TimeGrid horizon(Instant start, Situation situation) {
        TimeGrid longest = TimeGrid.between(start, midnight(situation.now(), 2), policy.stepMinutes());
        long priced = Arrays.stream(situation.prices().resample(longest, 1))
                .takeWhile(Double::isFinite)
                .count();
        int planned = TimeGrid.between(start, situation.agenda().plannedUntil(start), policy.stepMinutes())
                .steps();
        return new TimeGrid(start, policy.stepMinutes(), (int) Math.min(longest.steps(), Math.max(priced, planned)));
    }

    private PlanningCase problem(TimeGrid grid, Situation situation) {
        Forecast forecast = forecasts.predict(situation.history(), situation.weather(), situation.now(), grid);
        PlanningCase problem = new Cases(site, grid, forecast, situation.prices())
                .withReserves(situation, Projection.at(grid.start(), site, situation));
        if (policy.settlement() == PlanningPolicy.Settlement.COMMITTED) {
            return settledOn(problem, null, situation.agenda().committedKwh(grid));
        }
        Series free = Series.constant(grid.steps(), 0);
        return settledOn(problem, new Market.Imbalance(free, free), null);
    }

    private ActivePlan checked(PlanningCase problem, Instant now) throws PlanningFailedException {
        Plan plan = solver.solve(problem);
        List<String> faults = PlanCheck.faults(problem, plan);
        if (!faults.isEmpty()) {
            throw new PlanningFailedException(
                    "The check rejected the plan from " + problem.time().start() + ": " + faults.get(0)
                            + (faults.size() > 1 ? ", and " + (faults.size() - 1) + " more" : ""));
        }
        // The stored case carries the commitment, for control and for later re-plans. A plan that keeps its bid pays no
        // imbalance.
        boolean commits = policy.settlement() == PlanningPolicy.Settlement.COMMITTED
                && problem.market().committedKwh() == null;
        return new ActivePlan(now, commits ? settledOn(problem, null, plan.bidKwh()) : problem, plan);
    }

    private static PlanningCase settledOn(
            PlanningCase problem, Market.@Nullable Imbalance imbalance, @Nullable Series committedKwh) {
        Market market = problem.market();
        return problem.withMarket(new Market(
                market.price(),
                market.importLimitKw(),
                market.exportLimitKw(),
                market.importFee(),
                imbalance,
                committedKwh));
    }

    /** Whether a store with a reading has no schedule in a plan, or one for other ratings than the site now states. */
    private boolean leavesOut(ActivePlan plan, Map<String, HomeState> states) {
        Map<String, PlanningCase.Home> planned = new HashMap<>();
        plan.planningCase().homes().forEach(home -> planned.put(home.id(), home));
        for (Site.Home home : site.homes()) {
            HomeState state = states.getOrDefault(home.id(), HomeState.UNKNOWN);
            PlanningCase.Home inCase = planned.get(home.id());
            PlanningCase.BatteryStore battery = inCase == null ? null : inCase.battery();
            PlanningCase.TankStore tank = inCase == null ? null : inCase.waterHeater();
            if (home.battery() != null
                    && state.batteryKwh() != null
                    && (battery == null || !battery.battery().equals(home.battery()))) {
                return true;
            }
            if (home.waterHeater() != null
                    && state.tankKwh() != null
                    && (tank == null
                            || !sameRatings(tank.tank(), home.waterHeater().tank()))) {
                return true;
            }
        }
        return false;
    }

    private static boolean sameRatings(Tank one, Tank other) {
        return one.powerKw() == other.powerKw()
                && one.minKwh() == other.minKwh()
                && one.capacitanceKwhPerC() == other.capacitanceKwhPerC();
    }

    /** Where a re-plan begins; nowhere late in the day's last step, since tomorrow is the nightly run's. */
    private Optional<Instant> replanStart(Instant now) {
        Instant start = stepStart(now);
        boolean onTime = Duration.between(start, now).toSeconds() <= ON_TIME_SHARE * 60 * policy.stepMinutes();
        return Optional.of(onTime ? start : start.plusSeconds(60L * policy.stepMinutes()))
                .filter(time -> time.isBefore(midnight(now, 1)));
    }

    private Instant stepStart(Instant now) {
        return TimeGrid.stepStart(now, site.zone(), policy.stepMinutes());
    }

    private Instant midnight(Instant now, int daysAhead) {
        return LocalDate.ofInstant(now, site.zone())
                .plusDays(daysAhead)
                .atStartOfDay(site.zone())
                .toInstant();
    }
}
