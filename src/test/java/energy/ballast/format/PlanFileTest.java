package energy.ballast.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Series;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlanFileTest {
    private static final PlanningCase CASE = CaseFile.parse(CaseFileTest.CASE, "case.json");
    private static final String FOREIGN = """
            {"status": "feasible", "cost": {"total": 1.25}, "lower_bound": -Infinity, "solver": "other", "bid_kwh": [1, 2],
             "homes": [{"id": "a", "battery": {"power_kw": [1, -1], "stored_kwh": [1, 2, 1]},
                        "water_heater": {"power_kw": [2, 0], "stored_kwh": [4, 5, 4]}}]}
            """;

    @Test
    void readsAnotherSolversPlan() {
        Plan plan = PlanFile.parse(FOREIGN, "plan.json", CASE);
        assertThat(plan.cost().total()).isEqualTo(1.25);
        assertThat(plan.lowerBound()).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(plan.homes()).extracting(Plan.Home::id).containsExactly("a", "b");
        assertThat(plan.homes().get(0).battery().powerKw()).isEqualTo(Series.of(1, -1));
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1.0 / 3, Double.NEGATIVE_INFINITY})
    void writesWhatReadsBackEqual(double bound) {
        Plan plan = new Plan(
                Plan.Status.RELAXED,
                new Plan.Cost(0.1, 0.2, 0.3, 1e-17),
                bound,
                0.01,
                Series.of(-0.0, 2e-300),
                PlanFile.parse(FOREIGN, "plan.json", CASE).homes(),
                List.of(
                        new Plan.Violation(Plan.Rule.IMPORT_LIMIT, null, 1, 0.5),
                        new Plan.Violation(Plan.Rule.TANK_END_LEVEL, "a", 2, 1)));
        assertThat(PlanFile.parse(PlanFile.text(plan), "again", CASE)).isEqualTo(plan);
    }

    @Test
    void refusesThePlanOfAnotherCase() {
        assertThatThrownBy(() -> PlanFile.parse(FOREIGN.replace("[1, 2],", "[1, 2, 3],"), "plan.json", CASE))
                .hasMessage("plan.json:1: bid_kwh: has 3 values, but needs 2");
        assertThatThrownBy(() -> PlanFile.parse(FOREIGN.replace("\"a\"", "\"z\""), "plan.json", CASE))
                .hasMessageContainingAll(
                        "homes[0].id: the case has no home 'z'", "no schedule for the case's home 'a'");
    }

    @Test
    void noticesSwappedFiles() {
        assertThatThrownBy(() -> PlanFile.parse(CaseFileTest.CASE, "x", CASE))
                .hasMessage("x:1: this is a case, not a plan");
        assertThatThrownBy(() -> CaseFile.parse(FOREIGN, "x")).hasMessage("x:1: this is a plan, not a case");
    }
}
