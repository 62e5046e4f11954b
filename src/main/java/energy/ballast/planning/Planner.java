package energy.ballast.planning;

import energy.ballast.model.Budget;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Finds the cheapest plan for a case, with a lower bound that proves it. There is always a plan. */
public final class Planner {
    /** The most rounds spent on finding which rules must give way. */
    private static final int LENIENT_ROUNDS = 600;

    /** The least violation is sought to within this much of an end level. */
    private static final double LENIENT_KWH = 2e-5;

    /** Eased rules bind in nearly every step, so another price budget moves their last plan little, and slowly. */
    private static final int STRAINED_ROUNDS = 4;

    /** Among this many homes, a slight change of price shifts so much energy that the first steps are kept short. */
    private static final int FLEET_HOMES = 40;

    private static final double FLEET_RADIUS = 0.125;

    /** Homes are dear to price, so a large fleet starts from the prices that suit a sample of them. */
    private static final int SAMPLE_ONE_IN = 10;

    private static final int SAMPLE_ROUNDS = 60;

    private Planner() {}

    /**
     * When to stop.
     *
     * @param gap the share of the cost by which a plan may exceed its bound. An amount of ten times the share, and at
     *     most 0.01, is allowed too
     * @param deadline the time after which the best plan so far is returned, or null for none
     * @param threads the most threads to use. The plan does not depend on it
     * @param maxRounds the most master problems to solve, and rounds of the homes' own searches: a limit that, unlike
     *     time, gives the same plan on every run. One round gives a home that stands alone its optimum if it wears by
     *     swing and never sells for more than it buys. If it does, one round is within cents and a proof can take thousands
     */
    public record Options(double gap, @Nullable Duration deadline, int threads, long maxRounds) {
        public static final Options DEFAULT =
                new Options(1e-3, null, Runtime.getRuntime().availableProcessors(), 100_000);

        public Options {
            if (!(gap >= 0 && gap <= 1) || threads < 1 || maxRounds < 0) {
                throw new IllegalArgumentException("the gap must be 0 to 1, threads at least 1, and rounds at least 0");
            }
        }

        public Options withGap(double share) {
            return new Options(share, deadline, threads, maxRounds);
        }

        public Options withDeadline(Duration limit) {
            return new Options(gap, limit, threads, maxRounds);
        }

        public Options withThreads(int count) {
            return new Options(gap, deadline, count, maxRounds);
        }

        public Options withMaxRounds(long count) {
            return new Options(gap, deadline, threads, count);
        }
    }

    /**
     * Solves related cases one after another, each starting from what the last one found. The same cases in the same
     * order give the same plans. Not for use by two threads at once.
     */
    public static final class Sequence {
        private final Options options;
        private @Nullable WarmStart last;
        private @Nullable Strain strain;

        /** What the last case had to give way by. A price budget binds no rule, so it holds for any other. */
        private record Strain(PlanningCase rules, Candidate least, WarmStart start) {}

        public Sequence(Options options) {
            this.options = options;
        }

        public Plan solve(PlanningCase source) {
            Effort effort = new Effort(options);
            Gap gap = Gap.of(options.gap(), source);
            Problem problem = Problem.of(source);
            Search search = strain != null && strain.rules().equals(rules(source))
                    ? cheapest(source, problem, strain.least(), strain.start(), gap, effort.part(STRAINED_ROUNDS))
                    : fromFirmRules(source, problem, gap, effort);
            return new PlanBuilder(source, problem, search.best())
                    .build(search.bound(), source.billedByHome() ? search.sitePrices() : null, gap, effort);
        }

        private Search fromFirmRules(PlanningCase source, Problem problem, Gap gap, Effort effort) {
            Search search = start(source, problem, last, gap, effort).run();
            last = search.best().feasible() ? new WarmStart(source.time(), problem, search) : null;
            // A home's first answer takes no rounds, so its rules give way in their order however few are left.
            boolean homeFails = search.best().cost() == Double.POSITIVE_INFINITY;
            if (search.best().feasible() || (homeFails ? effort.outOfTime() : effort.spent())) {
                return search;
            }
            Candidate least = leastViolation(problem, search.best(), effort);
            return cheapest(source, problem, least, strain == null ? null : strain.start(), gap, effort);
        }

        /** The cheapest plan for which no rule gives way by more than for {@code least}. */
        private Search cheapest(
                PlanningCase source,
                Problem problem,
                Candidate least,
                @Nullable WarmStart from,
                Gap gap,
                Effort effort) {
            Problem eased = problem.easedFor(least);
            Search search = start(source, eased, from, gap, effort);
            search.offer(eased.following(least::levelKwh));
            strain = new Strain(rules(source), least, new WarmStart(source.time(), eased, search.run()));
            return search;
        }

        private static PlanningCase rules(PlanningCase source) {
            Budget budget = source.budget();
            return budget == null ? source : source.withBudget(new Budget(0, budget.netLoad(), budget.hotWater()));
        }
    }

    /** Solves the case by branch and price. */
    public static Plan solve(PlanningCase source, Options options) {
        return new Sequence(options).solve(source);
    }

    /**
     * Hands the whole MILP to ojAlgo's branch and bound instead, as a cross-check for small cases. If ojAlgo has nothing by
     * the deadline, the plan is the one from which the usual search would start. A violation must never be larger than it
     * need be, so where rules give way, ojAlgo's plan counts only if it is finished and the usual search does no better.
     */
    public static Plan solveWholeModel(PlanningCase source, Options options) {
        Effort effort = new Effort(options);
        Gap gap = Gap.of(options.gap(), source);
        Problem problem = Problem.of(source);
        Search first = start(problem, gap, new Effort(options.withMaxRounds(0))).run();
        Plan usual = solve(source, first.best().feasible() ? options.withMaxRounds(0) : options);
        MilpSolver.Found answer = MilpSolver.solve(source, gap, effort);
        boolean proved = answer != null && Double.isFinite(answer.bound());
        Candidate best = answer == null ? first.best() : problem.lenient().followingHomes(answer.courses());
        double bound = answer != null && proved ? answer.bound() : first.root().bound();
        Plan whole = new PlanBuilder(source, problem, best).build(bound, null, gap, effort);
        return whole.status() != Plan.Status.RELAXED || (proved && !MilpSolver.givesWayMore(whole, usual))
                ? whole
                : usual;
    }

    private static Search start(
            PlanningCase source, Problem problem, @Nullable WarmStart from, Gap gap, Effort effort) {
        return from == null ? start(problem, gap, effort) : from.search(source.time(), problem, gap, effort);
    }

    private static Search start(Problem problem, Gap gap, Effort effort) {
        ExchangeCost site = problem.site();
        double[] multipliers = site.multipliersAt(site.loadKwh);
        long homes =
                problem.stores().stream().filter(HomeModel.class::isInstance).count();
        if (homes >= SAMPLE_ONE_IN * FLEET_HOMES) {
            Gap share = new Gap(gap.relative(), gap.absolute(), Math.max(1, gap.bills() / SAMPLE_ONE_IN));
            Search sample = start(problem.sample(SAMPLE_ONE_IN), share, effort.part(SAMPLE_ROUNDS))
                    .run();
            multipliers = sample.best().feasible() ? sample.root().multipliers() : multipliers;
        }
        TrustRegion region = new TrustRegion(site, multipliers);
        region.scale(homes >= FLEET_HOMES ? FLEET_RADIUS : 1);
        return new Search(problem, gap, effort, region);
    }

    /** A plan for which the rules give way as little as they can. */
    private static Candidate leastViolation(Problem problem, Candidate closest, Effort effort) {
        Problem lenient = problem.lenient();
        ExchangeCost site = lenient.site();
        // The multipliers must rise from prices to penalties, which takes most of the rounds in a box of the usual
        // size.
        TrustRegion region = new TrustRegion(site, site.multipliersAt(site.loadKwh));
        region.scale(problem.leniency().limit() / site.priceScale);
        Gap gap = new Gap(0, LENIENT_KWH * problem.leniency().end(), 1);
        Search least = new Search(lenient, gap, effort.part(LENIENT_ROUNDS), region);
        least.offer(lenient.following(closest::levelKwh));
        return least.run().best();
    }
}
