package energy.ballast.scheduling;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.Budget;
import energy.ballast.model.Internal;
import energy.ballast.model.Market;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.Tariff;
import energy.ballast.model.TimeGrid;
import energy.ballast.planning.PlanCheck;
import energy.ballast.policy.Policies;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Makes a site's plans. It keeps no state but what the forecasts have learnt: the caller adds each plan that it returns
 * to an {@link Agenda}, and hands that back in the next {@link Situation}.
 */
public final class Scheduler {
    /** A re-plan that is later into a step than this share of it begins with the next, where whole steps of power fit. */
    private static final double ON_TIME_SHARE = 0.2;

    /** Policies are made anew after this long, and last three times as long, so that a slow plan leaves no gap. */
    private static final Duration POLICY_AGE = Duration.ofHours(1);

    /** Fixed prices are known for ever. A re-plan takes in tomorrow's from about the time that a market publishes its own. */
    private static final Duration LONGEST_FIXED = Duration.ofHours(35);

    private final Site site;
    private final PlanningPolicy policy;
    private final OwnHomes own;
    private final CaseSource source;
    private final Solver solver;

    public Scheduler(Site site, PlanningPolicy policy) {
        this(
                site,
                policy,
                new Forecasts(site, policy, 1),
                Solver.of(policy, Runtime.getRuntime().availableProcessors()));
    }

    public Scheduler(Site site, PlanningPolicy policy, Forecasts forecasts, Solver solver) {
        this(site, policy, forecasts, solver, null);
    }

    /** With cases from elsewhere, unless {@code source} is null. */
    @Internal
    public Scheduler(
            Site site, PlanningPolicy policy, Forecasts forecasts, Solver solver, @Nullable CaseSource source) {
        this.site = site;
        this.policy = policy;
        own = new OwnHomes(site, forecasts);
        this.source = source == null ? own : source;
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

    /** Whether the policies are from an earlier hour, or from a time that the clock has gone back behind. */
    @Internal
    public boolean policiesAreDue(Policies policies, Instant now) {
        return now.isBefore(policies.madeAt())
                || TimeGrid.stepStart(now, site.zone(), (int) POLICY_AGE.toMinutes())
                        .isAfter(policies.madeAt());
    }

    /** What the homes are to act on besides the situation's plans. Make it anew after every plan, and whenever it is due. */
    @Internal
    public Policies policies(Situation situation) {
        Instant now = situation.now();
        Set<String> unpriced = site.homes().stream()
                .filter(home -> HomePrices.neverKnown(site, home, situation.quotes()))
                .map(Site.Home::id)
                .collect(Collectors.toSet());
        if (!site.billedByHome()) {
            return new Policies(now, Map.of(), unpriced, own.habits(situation).draws());
        }
        Lookahead ahead =
                own.lookahead(situation, horizon(stepStart(now), situation).end());
        return new Policies(
                now,
                ahead.policies(now.plus(POLICY_AGE.multipliedBy(3))),
                unpriced,
                own.habits(situation).draws());
    }

    /** The site's part of a fleet's case. The fleet's limits are the aggregator's to add. */
    @Internal
    public PlanningCase offer(TimeGrid grid, Situation situation) {
        PlanningCase problem = own.problem(grid, situation);
        return problem.billedByHome() ? own.endedByPolicy(problem, situation) : problem;
    }

    private ActivePlan restOfToday(Situation situation) throws PlanningFailedException {
        Instant now = situation.now();
        TimeGrid grid = TimeGrid.between(stepStart(now), midnight(now, 1), policy.stepMinutes());
        PlanningCase problem = problem(grid, situation);
        problem =
                problem.billedByHome() ? source.endedByPolicy(problem, situation) : EndLevels.inherited(null, problem);
        return checked(problem.withBudget(policy.budget()), now);
    }

    private Optional<ActivePlan> nextDay(Situation situation) throws PlanningFailedException {
        Instant now = situation.now();
        if (situation.agenda().hasPlanStartingAt(midnight(now, 1))) {
            return Optional.empty();
        }
        PlanningCase day =
                problem(TimeGrid.between(midnight(now, 1), midnight(now, 2), policy.stepMinutes()), situation);
        day = day.billedByHome()
                ? source.endedByPolicy(day, situation)
                : EndLevels.asIn(
                        checked(EndLevels.twice(EndLevels.inherited(null, day)), now)
                                .plan(),
                        day);
        return Optional.of(checked(
                day.withBudget(policy.budget() == null && hasRisk(day) ? solver.budget(day) : policy.budget()), now));
    }

    /** A household alone, without a bid to keep, has nothing for a budget to protect: its policy meets the load as it comes. */
    private boolean hasRisk(PlanningCase day) {
        return !day.billedByHome()
                || day.homes().size() > 1
                || policy.settlement() == PlanningPolicy.Settlement.COMMITTED;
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
        PlanningCase problem = problem(horizon(start, situation), situation);
        boolean leftOut = leavesOut(inForce.get(), situation.homes());
        boolean further = problem.billedByHome()
                && (leftOut || problem.time().end().isAfter(last.time().end()));
        problem = further ? source.endedByPolicy(problem, situation) : EndLevels.inherited(last, problem);
        ActivePlan fresh = checked(problem.withBudget(budget), now);
        return leftOut || CarryingOn.isWorseThan(fresh, agenda) ? Optional.of(fresh) : Optional.empty();
    }

    /** As far as prices are known or plans reach, but not past tomorrow. */
    private TimeGrid horizon(Instant start, Situation situation) {
        TimeGrid longest = TimeGrid.between(start, midnight(situation.now(), 2), policy.stepMinutes());
        SortedSet<Integer> estimated =
                HomePrices.over(longest, site.zone(), situation.quotes()).estimated(site);
        int priced = estimated.isEmpty() ? longest.steps() : estimated.first();
        boolean fixed = HomePrices.tariffs(site).flatMap(Tariff::allTerms).allMatch(terms -> terms.spot() == 0);
        if (fixed && start.plus(LONGEST_FIXED).isBefore(longest.end())) {
            priced = TimeGrid.between(start, midnight(situation.now(), 1), policy.stepMinutes())
                    .steps();
        }
        int planned = TimeGrid.between(start, situation.agenda().plannedUntil(start), policy.stepMinutes())
                .steps();
        return new TimeGrid(start, policy.stepMinutes(), Math.min(longest.steps(), Math.max(priced, planned)));
    }

    private PlanningCase problem(TimeGrid grid, Situation situation) {
        PlanningCase problem = source.problem(grid, situation);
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
        return problem.withMarket(problem.market().settledOn(imbalance, committedKwh));
    }

    /** Whether a plan lacks a device that has a reading, or was made for other ratings or another meter than the site now states. */
    private boolean leavesOut(ActivePlan plan, Map<String, HomeState> states) {
        for (int index = 0; index < site.homes().size(); index++) {
            Site.Home home = site.homes().get(index);
            HomeState state = states.getOrDefault(home.id(), HomeState.UNKNOWN);
            int at = plan.indexOf(home.id(), index);
            PlanningCase.Home inCase =
                    at < 0 ? null : plan.planningCase().homes().get(at);
            if (DeviceKind.all().stream().anyMatch(kind -> kind.isLeftOut(home, state, inCase))
                    || (inCase != null && (inCase.connection().tariff() != null) != site.billedByHome())) {
                return true;
            }
        }
        return false;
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
