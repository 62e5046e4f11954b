package energy.ballast.risk;

import energy.ballast.model.Budget;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.planning.Planner;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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

    /** One solve may take a deadline's share of one in this many, and none starts in the last such share. */
    private static final int DEADLINE_SHARES = 4;

    /** One budget, and how its plan fared. */
    public record Candidate(Budget budget, Outcome outcome) {}

    public BudgetSweep {
        candidates = List.copyOf(candidates);
    }

    /** The budget for a nightly run. The deadline in {@code options} is for the whole sweep. */
    public static Budget choose(PlanningCase problem, double riskAversion, Sampling sampling, Planner.Options options) {
        return run(problem, sampling, options, () -> {}).pick(riskAversion).budget();
    }

    /**
     * Sweeps the budgets, whichever the case has itself. A deadline in {@code options} is for the whole sweep, and so
     * is an interrupt; at least one budget is tried. {@code progress} runs once for each budget.
     */
    public static BudgetSweep run(PlanningCase problem, Sampling sampling, Planner.Options options, Runnable progress) {
        long started = System.nanoTime();
        Duration deadline = options.deadline();
        Planner.Sequence planner = new Planner.Sequence(
                deadline == null ? options : options.withDeadline(deadline.dividedBy(DEADLINE_SHARES)));
        long lastStartNanos =
                deadline == null ? Long.MAX_VALUE : deadline.toNanos() / DEADLINE_SHARES * (DEADLINE_SHARES - 1);
        Scenarios scenarios = new Scenarios(problem, sampling);
        Function<@Nullable Budget, Outcome> attempt = budget -> {
            Plan plan = planner.solve(problem.withBudget(budget));
            return Outcome.of(plan, scenarios.settle(plan));
        };
        Outcome deterministic = attempt.apply(null);
        Uncertainty uncertainty = Uncertainty.of(problem);
        Map<Budget, Outcome> solved = new HashMap<>();
        for (Budget budget : smallFirst()) {
            if (!solved.isEmpty()
                    && (System.nanoTime() - started > lastStartNanos
                            || Thread.currentThread().isInterrupted())) {
                break;
            }
            solved.computeIfAbsent(uncertainty.effective(budget), attempt);
            progress.run();
        }
        List<Candidate> candidates = new ArrayList<>();
        for (Budget budget : BUDGETS) {
            Outcome outcome = solved.get(uncertainty.effective(budget));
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
                Comparator.comparingDouble(candidate -> candidate.outcome().mean()
                        + riskAversion * candidate.outcome().standardDeviation()));
    }

    /** The share of the scenarios in which an outcome costs less than the deterministic plan does on average. */
    public double probabilityBelowDeterministic(Outcome outcome) {
        return outcome.cost().shareBelow(deterministic.mean());
    }
}
