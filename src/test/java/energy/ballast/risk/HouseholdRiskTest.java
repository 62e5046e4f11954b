package energy.ballast.risk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.model.Budget;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import energy.ballast.planning.Household;
import energy.ballast.planning.Planner;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class HouseholdRiskTest {
    @Test
    void aCertainDayIsSettledAtItsPlannedBills() {
        Household sunny =
                Household.using(1, 4).pv(9, 0).selling(-0.1, 0).curtailable().battery(0, 0);
        PlanningCase problem = sunny.site()
                .withHomes(List.of(
                        sunny.home("a"), Household.using(1, 3).peak(4.5, 2).home("b")));
        Plan plan = Planner.solve(problem, Planner.Options.DEFAULT);
        Settlement settlement = new Scenarios(problem, Sampling.DEFAULT).settle(plan);
        assertThat(settlement.meanCost().energy()).isCloseTo(4 * 0.3 + 4.5, within(1e-4));
        assertThat(settlement.meanCost().imbalance()).isCloseTo(0, within(1e-4));
        assertThat(settlement.cost().mean()).isCloseTo(plan.cost().total(), within(1e-4));
    }

    /** The load is uniform from 0 to 2 kW beside 1 kW of PV, so a quarter of a kWh is imported on average, and as much exported. */
    @Test
    void anErrorIsBoughtDearAndSoldCheap() {
        PlanningCase problem =
                withLoad(Household.using(1).pv(1).selling(0.1).site(), Series.of(0.2), Series.of(1), Series.of(1.8));
        Plan plan = Planner.solve(problem, Planner.Options.DEFAULT);
        assertThat(new Scenarios(problem, Sampling.DEFAULT)
                        .settle(plan)
                        .meanCost()
                        .energy())
                .isCloseTo(0.25 * (0.3 - 0.1), within(0.01));
    }

    /** The same load; with an export limit of 0, the quarter of a kWh that would be exported is lost instead. */
    @Test
    void anExportLimitHoldsInEveryScenario() {
        PlanningCase problem = withLoad(
                Household.using(1).pv(1).selling(0.1).limits(10, 0).site(),
                Series.of(0.2),
                Series.of(1),
                Series.of(1.8));
        Plan plan = Planner.solve(problem, Planner.Options.DEFAULT);
        assertThat(new Scenarios(problem, Sampling.DEFAULT)
                        .settle(plan)
                        .meanCost()
                        .energy())
                .isCloseTo(0.25 * 0.3, within(0.01));
    }

    /** A quarter of those loads pass 1.5 kW, by a quarter of a kW on average. */
    @Test
    void whatPassesAHomesLimitOrTheSitesIsReported() {
        PlanningCase fused =
                withLoad(Household.using(1).limits(1.5, 1.5).site(), Series.of(0.2), Series.of(1), Series.of(1.8));
        PlanningCase free = withLoad(Household.using(1).site(), Series.of(0.2), Series.of(1), Series.of(1.8));
        PlanningCase dimmed = free.withMarket(free.market().withLimits(Series.of(1.5), Series.of(50)));
        Plan plan = Planner.solve(free, Planner.Options.DEFAULT);

        assertThat(Stream.of(fused, dimmed, free)
                        .map(problem -> new Scenarios(problem, Sampling.DEFAULT)
                                .settle(plan)
                                .beyondLimitsKwh()
                                .mean()))
                .satisfiesExactly(
                        kwh -> assertThat(kwh).isCloseTo(0.0625, within(0.01)),
                        kwh -> assertThat(kwh).isCloseTo(0.0625, within(0.01)),
                        kwh -> assertThat(kwh).isZero());
        assertThat(BudgetSweep.run(fused, Sampling.DEFAULT, Planner.Options.DEFAULT, () -> {})
                        .deterministic()
                        .beyondLimitsKwh())
                .isCloseTo(0.0625, within(0.01));
    }

    @Test
    void theDescentFindsTheSweepsPickEvenIfTheSiteIsSureOfItsNetLoad() {
        PlanningCase unsure = withLoad(
                Household.using(0, 2).buying(0.05, 0.5).battery(0, 0).site(),
                Series.of(0, 1),
                Series.of(0, 2),
                Series.of(0, 3));
        PlanningCase problem = new PlanningCase(
                unsure.time(),
                unsure.boundary(),
                unsure.market(),
                null,
                Quantiles.exactly(Series.of(0, 2)),
                unsure.homes());
        Budget swept = BudgetSweep.run(problem, Sampling.DEFAULT, Planner.Options.DEFAULT, () -> {})
                .pick(1)
                .budget();
        assertThat(swept.netLoad()).isPositive();
        assertThat(BudgetSweep.choose(problem, 1, Sampling.DEFAULT, Planner.Options.DEFAULT))
                .isEqualTo(swept);
    }

    private static PlanningCase withLoad(PlanningCase problem, Series low, Series median, Series high) {
        PlanningCase.Home home = problem.homes().get(0);
        return problem.withHomes(List.of(new PlanningCase.Home(
                home.id(),
                Quantiles.of(low, median, high),
                home.pvKw(),
                home.battery(),
                null,
                false,
                home.connection(),
                false)));
    }
}
