package energy.ballast.planning;

import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.integer.IntegerStrategy;

/**
 * Hands the {@link WholeModel} to ojAlgo's branch and bound, on a thread that can be left behind at the deadline.
 *
 * <p>With its defaults, ojAlgo 57.1.0 calls a dearer plan optimal on a few small cases in a hundred. So its cuts are
 * off, and an optimum counts only once a fresh search for anything cheaper by the gap has come back infeasible.
 */
final class MilpSolver {
    /** The share of the time that ojAlgo is told it has, since it overruns. */
    private static final double TOLD_SHARE = 0.8;

    /** A violation may rise by this much for the next goal. */
    private static final double GOAL_SLACK_KWH = 2e-6;

    /** Or by this, where ojAlgo calls the tighter model infeasible. A violation is minimised to within as much. */
    private static final double WIDE_SLACK_KWH = 4e-5;

    /** Sums of violations, in kW or kWh, that are this close differ only by those slacks. */
    private static final double SAME_VIOLATION = 5e-4;

    private static final IntegerStrategy STRATEGY = IntegerStrategy.DEFAULT
            .withParallelism(() -> 1)
            .withGMICutConfiguration(new IntegerStrategy.GMICutConfiguration().withFractionality(0.5));

    private final PlanningCase source;
    private final Gap gap;
    private final Effort effort;
    private volatile @Nullable Found latest;

    /** The course of each home, the value of the goal, and a lower bound on it: infinite if nothing is proved. */
    record Found(IntFunction<Course> courses, double value, double bound) {}

    private MilpSolver(PlanningCase source, Gap gap, Effort effort) {
        this.source = source;
        this.gap = gap;
        this.effort = effort;
    }

    /** Null if ojAlgo has no plan in time. */
    static @Nullable Found solve(PlanningCase source, Gap gap, Effort effort) {
        MilpSolver solver = new MilpSolver(source, gap, effort);
        FutureTask<Boolean> task = new FutureTask<>(solver::run, true);
        Thread thread = new Thread(task, "milp");
        thread.setDaemon(true);
        thread.start();
        try {
            task.get(effort.nanosLeft(), TimeUnit.NANOSECONDS);
        } catch (TimeoutException e) {
            task.cancel(true);
        } catch (InterruptedException e) {
            task.cancel(true);
            Thread.currentThread().interrupt();
        } catch (ExecutionException e) {
            throw new IllegalStateException("ojAlgo failed on the whole model", e.getCause());
        }
        return solver.latest;
    }

    /** Whether the plan is the worse one by the first goal in which the two differ. */
    static boolean givesWayMore(Plan plan, Plan other) {
        for (WholeModel.Goal goal : WholeModel.Goal.values()) {
            double more = violated(plan, goal) - violated(other, goal);
            if (Math.abs(more) > SAME_VIOLATION) {
                return more > 0;
            }
        }
        return false;
    }

    private static double violated(Plan plan, WholeModel.Goal goal) {
        return plan.violations().stream()
                .filter(violation -> goal.rules.contains(violation.rule()))
                .mapToDouble(Plan.Violation::amount)
                .sum();
    }

    private void run() {
        if (minimise(false, WholeModel.Goal.COST, Map.of()) != null) {
            return;
        }
        Map<WholeModel.Goal, Double> limits = new EnumMap<>(WholeModel.Goal.class);
        for (WholeModel.Goal goal : WholeModel.Goal.values()) {
            Found least = minimise(true, goal, limits);
            if (least == null) {
                limits.replaceAll((earlier, kwh) -> kwh + WIDE_SLACK_KWH);
                least = minimise(true, goal, limits);
            }
            if (least != null) {
                limits.put(goal, least.value() + GOAL_SLACK_KWH);
            }
        }
    }

    private @Nullable Found minimise(boolean lenient, WholeModel.Goal goal, Map<WholeModel.Goal, Double> limits) {
        Found best = null;
        double cutoff = Double.POSITIVE_INFINITY;
        while (!effort.outOfTime()) {
            WholeModel whole = new WholeModel(source, lenient);
            limits.forEach((earlier, kwh) -> whole.goal(earlier).upper(kwh));
            if (best != null) {
                whole.goal(goal).upper(cutoff);
            }
            whole.goal(goal).weight(1);
            Optimisation.Result result = search(whole);
            boolean isCost = goal == WholeModel.Goal.COST;
            if (!result.getState().isFeasible() || (best != null && result.getValue() >= (cutoff + best.value()) / 2)) {
                boolean proved = isCost && result.getState() != Optimisation.State.FAILED;
                latest = best != null && proved ? new Found(best.courses(), best.value(), cutoff) : latest;
                break;
            }
            best = new Found(home -> whole.course(home, result), result.getValue(), Double.NEGATIVE_INFINITY);
            latest = best;
            cutoff = best.value() - (isCost ? 0.9 * gap.at(best.value()) : WIDE_SLACK_KWH);
        }
        return best;
    }

    private Optimisation.Result search(WholeModel whole) {
        Optimisation.Options options = whole.model.options;
        options.time_abort = Math.min(options.time_abort, 1 + (long) (TOLD_SHARE * effort.nanosLeft() / 1e6));
        options.time_suffice = options.time_abort;
        options.integer(STRATEGY);
        return whole.model.minimise();
    }
}
