package energy.ballast.risk;

import energy.ballast.model.Budget;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.planning.Planner;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Plans one case with budget after budget, and settles each plan on the same scenarios. Budgets that cannot differ share one. */
final class Trials {
    /** One solve may take a deadline's share of one in this many, and none starts in the last such share. */
    private static final int DEADLINE_SHARES = 4;

    private final long startedNanos = System.nanoTime();
    private final long lastStartNanos;
    private final PlanningCase problem;
    private final Planner.Sequence planner;
    private final Scenarios scenarios;
    private final Uncertainty uncertainty;
    private final Map<Budget, Outcome> solved = new HashMap<>();

    /** A deadline in {@code options} is for all the trials. */
    Trials(PlanningCase problem, Sampling sampling, Planner.Options options) {
        this.problem = problem;
        Duration deadline = options.deadline();
        planner = new Planner.Sequence(
                deadline == null ? options : options.withDeadline(deadline.dividedBy(DEADLINE_SHARES)));
        lastStartNanos =
                deadline == null ? Long.MAX_VALUE : deadline.toNanos() / DEADLINE_SHARES * (DEADLINE_SHARES - 1);
        scenarios = new Scenarios(problem, sampling);
        uncertainty = Uncertainty.of(problem);
    }

    /** Never before one budget has been tried. An interrupt counts as the deadline. */
    boolean outOfTime() {
        return !solved.isEmpty()
                && (System.nanoTime() - startedNanos > lastStartNanos
                        || Thread.currentThread().isInterrupted());
    }

    Outcome outcome(Budget budget) {
        return solved.computeIfAbsent(uncertainty.effective(budget), this::attempt);
    }

    /** Null if no such budget has been tried. */
    @Nullable
    Outcome known(Budget budget) {
        return solved.get(uncertainty.effective(budget));
    }

    /** A null budget gives the deterministic plan. */
    Outcome attempt(@Nullable Budget budget) {
        Plan plan = planner.solve(problem.withBudget(budget));
        return Outcome.of(plan, scenarios.settle(plan));
    }
}
