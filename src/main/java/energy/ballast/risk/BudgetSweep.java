package energy.ballast.risk;

import energy.ballast.model.Budget;
import energy.ballast.model.PlanningCase;
import energy.ballast.planning.Planner;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The paper's 180 budgets, each planned and then settled on the same scenarios (section 4.3).
 *
 * @param candidates in the order of {@link #BUDGETS}; fewer than those if the deadline came first
 */
public record BudgetSweep(Outcome deterministic, List<Candidate> candidates) {
    /** By rising price budget, then net load, then hot water. */
    public static final List<Budget> BUDGETS = IntStream.range(0, 180)
            .mapToObj(index ->
                    new Budget(6 * Math.floorDiv(index, 36), Math.floorDiv(index % 36, 6) / 5.0, index % 6 / 5.0))
            .toList();

    /** One budget, and how its plan fared. */
    public record Candidate(Budget budget, Outcome outcome) {}

    public BudgetSweep {
        candidates = List.copyOf(candidates);
    }

    /**
     * The budget for a nightly run. The deadline in {@code options} is for the whole sweep. Homes with tariffs gain too
     * little from a budget to pay for 180 plans, so theirs is found by a descent from no budget at all.
     */
    public static Budget choose(PlanningCase problem, double riskAversion, Sampling sampling, Planner.Options options) {
        if (!problem.billedByHome()) {
            return run(problem, sampling, options, () -> {}).pick(riskAversion).budget();
        }
        Trials trials = new Trials(problem, sampling, options);
        int best = 0;
        double least = trials.outcome(BUDGETS.get(best)).score(riskAversion);
        for (int before = -1; before != best; ) {
            before = best;
            for (int stride : new int[] {1, 6, 36, -1, -6, -36}) {
                while (isNeighbour(best, stride) && !trials.outOfTime()) {
                    double score = trials.outcome(BUDGETS.get(best + stride)).score(riskAversion);
                    if (score >= least) {
                        break;
                    }
                    least = score;
                    best += stride;
                }
            }
        }
        return BUDGETS.get(best);
    }

    /** Whether a move by {@code stride} in {@link #BUDGETS} changes just one of the three budgets, by one notch. */
    private static boolean isNeighbour(int index, int stride) {
        int notch = index / Math.abs(stride) % 6 + Integer.signum(stride);
        return notch >= 0 && notch < 6 && index + stride < BUDGETS.size();
    }

    /**
     * Sweeps the budgets, whichever the case has itself. A deadline in {@code options} is for the whole sweep, and so
     * is an interrupt; at least one budget is tried. {@code progress} runs once for each budget.
     */
    public static BudgetSweep run(PlanningCase problem, Sampling sampling, Planner.Options options, Runnable progress) {
        Trials trials = new Trials(problem, sampling, options);
        Outcome deterministic = trials.attempt(null);
        for (Budget budget : smallFirst()) {
            if (trials.outOfTime()) {
                break;
            }
            trials.outcome(budget);
            progress.run();
        }
        List<Candidate> candidates = new ArrayList<>();
        for (Budget budget : BUDGETS) {
            Outcome outcome = trials.known(budget);
            if (outcome != null) {
                candidates.add(new Candidate(budget, outcome));
            }
        }
        return new BudgetSweep(deterministic, candidates);
    }

    /** Fronts lie among the small net load and hot water budgets, so a sweep that is cut short should have those. */
    private static List<Budget> smallFirst() {
        return BUDGETS.stream()
                .sorted(Comparator.comparingDouble((Budget budget) -> Math.max(budget.netLoad(), budget.hotWater()))
                        .thenComparingDouble(Budget::hotWater)
                        .thenComparingDouble(Budget::netLoad))
                .toList();
    }

    /** The candidates that no other betters in mean or deviation without losing in the other, by rising mean. */
    public List<Candidate> front() {
        List<Candidate> byMean = new ArrayList<>(candidates);
        // The sort is stable, so of equal outcomes the smallest budget comes first, and stands for them all.
        byMean.sort(Comparator.comparing(
                Candidate::outcome,
                Comparator.comparingDouble(Outcome::mean).thenComparingDouble(Outcome::standardDeviation)));
        List<Candidate> front = new ArrayList<>();
        double least = Double.POSITIVE_INFINITY;
        for (Candidate candidate : byMean) {
            if (candidate.outcome().standardDeviation() < least) {
                least = candidate.outcome().standardDeviation();
                front.add(candidate);
            }
        }
        return List.copyOf(front);
    }

    /** The point of the front with the least mean plus {@code riskAversion} standard deviations. */
    public Candidate pick(double riskAversion) {
        return Collections.min(
                front(),
                Comparator.comparingDouble(candidate -> candidate.outcome().score(riskAversion)));
    }

    /** The share of the scenarios in which an outcome costs less than the deterministic plan does on average. */
    public double probabilityBelowDeterministic(Outcome outcome) {
        return outcome.cost().shareBelow(deterministic.mean());
    }
}
