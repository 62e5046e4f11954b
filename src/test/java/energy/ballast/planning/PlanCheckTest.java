package energy.ballast.planning;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Series;
import java.util.List;
import org.junit.jupiter.api.Test;

class PlanCheckTest {
    private static final PlanningCase SOURCE = Cases.site(3, 1, Cases.battery(4, 1.5), null, 0.5, 0.5);

    private static Plan plan(double first, double second, double ageing, double bound, Plan.Violation... violations) {
        Plan.Schedule schedule =
                new Plan.Schedule(Series.of(first, second), Series.of(4, 4 + first, 4 + first + second));
        return new Plan(
                violations.length == 0 ? Plan.Status.OPTIMAL : Plan.Status.RELAXED,
                new Plan.Cost(0.5 * (2 + first + second), 0, ageing, 0),
                bound,
                0,
                Series.of(1 + first, 1 + second),
                List.of(new Plan.Home("h1", schedule, null)),
                List.of(violations));
    }

    private static Plan.Violation excess(double kw) {
        return new Plan.Violation(Plan.Rule.IMPORT_LIMIT, null, 0, kw);
    }

    @Test
    void acceptsAPlanPricedOnPaper() {
        assertThat(PlanCheck.faults(SOURCE, plan(-1, -1, 0.8, 0))).isEmpty();
        assertThat(PlanCheck.faults(SOURCE, plan(-1, 1, 0.7, 0))).isEmpty();
    }

    @Test
    void rejectsAnOptimalPlanThatDrainsABatteryBelowEmpty() {
        assertThat(PlanCheck.faults(SOURCE, plan(-3, -2, 1, 0)))
                .anyMatch(fault -> fault.contains("moved out of its band in step 0"));
    }

    @Test
    void rejectsWrongPowersCostsAndBounds() {
        assertThat(PlanCheck.faults(SOURCE, plan(2, -3.5, 0.75, 0)))
                .singleElement()
                .asString()
                .contains("power of -3.5");
        assertThat(PlanCheck.faults(SOURCE, plan(-1, -1, 0.7, 0)))
                .containsExactly("the ageing cost is 0.80000, not 0.70000");
        assertThat(PlanCheck.faults(SOURCE, plan(-1, -1, 0.8, 0.9)))
                .singleElement()
                .asString()
                .contains("lower bound");
        assertThat(PlanCheck.faults(SOURCE, plan(Double.NaN, 0, 0, 0)))
                .anyMatch(fault -> fault.contains("not a number"));
        assertThat(PlanCheck.faults(SOURCE.withHomes(List.of()), plan(0, 0, 0, 0)))
                .containsExactly("h1: the case has no such home");
    }

    @Test
    void statedViolationsMustBeTheRealOnes() {
        assertThat(PlanCheck.faults(SOURCE, plan(3, 0, 0, 0, excess(1)))).isEmpty();
        assertThat(PlanCheck.faults(SOURCE, plan(3, 0, 0, 0)))
                .containsExactly("import_limit at step 0 is broken by 1.00000, but the plan states 0.00000");
        assertThat(PlanCheck.faults(SOURCE, plan(3, 0, 0, 0, excess(0.5)))).hasSize(1);
        assertThat(PlanCheck.faults(SOURCE, plan(0, 0, 0, 0, excess(1)))).hasSize(1);
    }
}
