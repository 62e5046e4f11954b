package energy.ballast.risk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.Shared;
import energy.ballast.format.CaseFile;
import energy.ballast.model.Budget;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.planning.Planner;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BudgetSweepTest {
    private static final Planner.Options SOLVER = Planner.Options.DEFAULT.withThreads(1);
    private static final Sampling FEW = new Sampling(200, 1, 0);

    @Test
    void theFrontKeepsWhatNothingBeatsAndThePickFollowsTheRiskAversion() {
        List<BudgetSweep.Candidate> candidates = List.of(
                point(0, 11, 2), point(1, 10, 4), point(2, 12, 2), point(3, 11, 2), point(4, 14, 1), point(5, 10, 5));
        BudgetSweep sweep = new BudgetSweep(point(0, 11.5, 3).outcome(), candidates);

        assertThat(sweep.front()).containsExactly(candidates.get(1), candidates.get(0), candidates.get(4));
        assertThat(Stream.of(0.0, 1.0, 4.0).map(sweep::pick))
                .containsExactly(candidates.get(1), candidates.get(0), candidates.get(4));
        assertThat(sweep.probabilityBelowDeterministic(candidates.get(0).outcome()))
                .isEqualTo(2 / 3.0);
    }

    @Test
    void publishedPricesLeaveThePriceBudgetIdle() {
        PlanningCase problem = SmallCases.day(0);

        BudgetSweep sweep = BudgetSweep.run(problem, FEW, SOLVER, () -> {});

        assertThat(sweep.candidates())
                .extracting(BudgetSweep.Candidate::budget)
                .hasSize(180)
                .doesNotHaveDuplicates()
                .startsWith(new Budget(0, 0, 0), new Budget(0, 0, 0.2))
                .contains(new Budget(18, 0.6, 0.4))
                .endsWith(new Budget(24, 1, 1));
        assertThat(sweep.candidates().stream()
                        .map(BudgetSweep.Candidate::outcome)
                        .distinct())
                .hasSize(36);
        assertThat(sweep.front()).allMatch(point -> point.budget().price() == 0);
        assertThat(BudgetSweep.choose(problem, 1, FEW, SOLVER))
                .isEqualTo(sweep.pick(1).budget());
    }

    @Test
    void aCandidateIsWhatItsOwnPlanSettlesAt() {
        PlanningCase problem = SmallCases.day(0.1);
        BudgetSweep sweep = BudgetSweep.run(problem, FEW, SOLVER, () -> {});

        for (int index : List.of(0, 43, 100, 179)) {
            BudgetSweep.Candidate candidate = sweep.candidates().get(index);
            Distribution alone = new Scenarios(problem, FEW)
                    .settle(Planner.solve(problem.withBudget(candidate.budget()), SOLVER))
                    .cost();
            assertThat(candidate.outcome().mean()).isCloseTo(alone.mean(), within(0.02));
        }
        assertThat(sweep.front())
                .anyMatch(point -> point.outcome().standardDeviation()
                        < sweep.deterministic().standardDeviation());
    }

    @Test
    void aDeadlineThatHasPassedStillGivesABudget() {
        BudgetSweep sweep = BudgetSweep.run(SmallCases.day(0.1), FEW, SOLVER.withDeadline(Duration.ZERO), () -> {});

        assertThat(sweep.candidates()).extracting(BudgetSweep.Candidate::budget).containsExactly(new Budget(0, 0, 0));
    }

    @Test
    void anInterruptEndsTheSweepWithTheSmallBudgetsDone() {
        AtomicInteger done = new AtomicInteger();

        BudgetSweep sweep = BudgetSweep.run(SmallCases.day(0), FEW, SOLVER, () -> {
            if (done.incrementAndGet() == 20) {
                Thread.currentThread().interrupt();
            }
        });

        assertThat(Thread.interrupted()).isTrue();
        assertThat(sweep.candidates())
                .hasSize(20)
                .allMatch(one -> one.budget().netLoad() <= 0.2 && one.budget().hotWater() <= 0.2);
    }

    @Test
    void aBudgetBeatsTheDeterministicPlanInBothOnThePapersFleet() {
        BudgetSweep sweep = BudgetSweep.run(
                CaseFile.read(Shared.path("cases/paper-2015-11-15.json")), Sampling.DEFAULT, SOLVER, () -> {});

        assertThat(sweep.front()).anyMatch(point -> point.outcome().beats(sweep.deterministic()));
    }

    private static BudgetSweep.Candidate point(int budget, double mean, double deviation) {
        return new BudgetSweep.Candidate(
                BudgetSweep.BUDGETS.get(budget),
                new Outcome(Plan.Status.OPTIMAL, Distribution.of(mean - deviation, mean, mean + deviation), 0));
    }
}
