package energy.ballast.scheduling;

import energy.ballast.model.Budget;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.planning.Planner;
import energy.ballast.risk.BudgetSweep;
import energy.ballast.risk.Sampling;
import org.jspecify.annotations.Nullable;

/** The two searches behind a plan. What they return is checked before it is used. */
public interface Solver {
    Plan solve(PlanningCase problem);

    /** The uncertainty budgets for a case, or null to plan on the medians. */
    @Nullable
    Budget budget(PlanningCase problem);

    /**
     * The planner and the budget sweep, within the policy's deadline. Both are also limited in rounds, which
     * unlike time give the same plan on every machine.
     */
    static Solver of(PlanningPolicy policy, int threads) {
        int stepsPerHour = 60 / policy.stepMinutes();
        Planner.Options options = Planner.Options.DEFAULT
                .withDeadline(policy.deadline())
                .withThreads(threads)
                .withMaxRounds(500L * stepsPerHour);
        return new Solver() {
            @Override
            public Plan solve(PlanningCase problem) {
                return Planner.solve(problem, options);
            }

            @Override
            public Budget budget(PlanningCase problem) {
                return BudgetSweep.choose(
                        problem, policy.riskAversion(), Sampling.DEFAULT, options.withMaxRounds(60L * stepsPerHour));
            }
        };
    }
}
