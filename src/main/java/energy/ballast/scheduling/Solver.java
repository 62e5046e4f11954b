package energy.ballast.scheduling;

import energy.ballast.model.Budget;
import energy.ballast.model.Internal;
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
                // A lone household's first round is all but always optimal. Where selling pays more than buying, the
                // proof can take seconds at short steps, for cents of a schedule that its policy replaces.
                boolean alone = problem.homes().size() == 1 && problem.billedByHome();
                Plan first = Planner.solve(
                        problem,
                        alone && stepsPerHour > 1 && problem.market().committedKwh() == null
                                ? options.withMaxRounds(1)
                                : options);
                return alone && stepsPerHour > 1 && first.status() == Plan.Status.RELAXED
                        ? Planner.solve(problem, options)
                        : first;
            }

            @Override
            public Budget budget(PlanningCase problem) {
                return BudgetSweep.choose(
                        problem, policy.riskAversion(), Sampling.DEFAULT, options.withMaxRounds(60L * stepsPerHour));
            }
        };
    }

    /** The same plans, on the medians unless the site fixes its budgets. */
    @Internal
    static Solver withoutSweep(Solver solver) {
        return new Solver() {
            @Override
            public Plan solve(PlanningCase problem) {
                return solver.solve(problem);
            }

            @Override
            public @Nullable Budget budget(PlanningCase problem) {
                return null;
            }
        };
    }
}
