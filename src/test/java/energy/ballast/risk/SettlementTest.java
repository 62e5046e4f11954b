package energy.ballast.risk;

import static energy.ballast.risk.SmallCases.flat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.model.Ageing;
import energy.ballast.model.Battery;
import energy.ballast.model.Market;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import energy.ballast.model.Tank;
import java.util.Arrays;
import java.util.List;
import org.assertj.core.data.Offset;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SettlementTest {
    private static final Sampling MANY = new Sampling(40_000, 1, 0);
    private static final Offset<Double> EXACTLY = within(1e-9);
    private static final double LOSSLESS = 1e18;

    @Test
    void theGridTakesUpTheDifferenceAtTheImbalancePrices() {
        PlanningCase problem = SmallCases.of(
                Series.of(0.2, -0.1),
                0,
                30,
                home("h", Quantiles.exactly(Series.of(6, 0)), Quantiles.exactly(Series.of(0, 4))));
        Market market = problem.market();
        Plan plan = plan(Series.of(1, 0));

        Settlement byDefault = settle(problem, plan);
        Settlement stated = settle(
                problem.withMarket(new Market(
                        market.price(),
                        100,
                        100,
                        Series.of(0.05, 0.05),
                        new Market.Imbalance(Series.of(1, 2), Series.of(3, 4)),
                        Series.of(2.5))),
                plan);

        // 3 kWh come in and 2 kWh go out: 2 above the bid at 20 % of 0.2, and 2 below it at 20 % of 0.1.
        assertThat(byDefault.cost().mean()).isCloseTo(0.6 + 0.2 + 0.08 + 0.04, EXACTLY);
        assertThat(byDefault.imbalance().meanKwh().toArray()).containsExactly(2, -2);
        // The fee is on the import alone, and the committed 2.5 kWh replace the plan's first bid.
        assertThat(stated.meanCost().energy()).isCloseTo(0.8 + 0.15, EXACTLY);
        assertThat(stated.meanCost().imbalance()).isCloseTo(0.5 * 1 + 2 * 4, EXACTLY);
    }

    @Test
    void aHeaterStopsAtTheMaximumAndHoldsTheMinimumAsFarAsItCan() {
        PlanningCase problem = withTank(new Tank(2, 1, 3, LOSSLESS, 1), 2.5, Series.of(0, 3, 4), null);

        Settlement settlement = settle(problem, heating(2, 0, 0));

        // 0.5 kWh fill it, 1 kWh holds the minimum, and 2 kW cover half of the last draw.
        assertThat(settlement.imbalance().meanKwh().toArray()).containsExactly(new double[] {0.5, 1, 2}, EXACTLY);
        assertThat(settlement.unmetHotWaterKwh().mean()).isCloseTo(2, EXACTLY);
        assertThat(settlement.meanCost().tankDeficit()).isCloseTo(1.5 * 0.2, EXACTLY);
        assertThat(settlement.cost().mean()).isCloseTo(1.2 * (0.05 + 0.2 + 0.6) + 0.3, EXACTLY);
    }

    @Test
    void aColdTankMissesOnlyWhatIsDrawn() {
        Settlement settlement =
                settle(withTank(new Tank(1, 5, 9, LOSSLESS, 1), 0, Series.of(0, 0.5, 0), null), heating(0, 0, 0));

        assertThat(settlement.imbalance().meanKwh().toArray()).containsExactly(1, 1, 1);
        assertThat(settlement.unmetHotWaterKwh().mean()).isCloseTo(0.5, EXACTLY);
    }

    @Test
    void aFloorAndTheStandingLossAreMadeUpWithoutCountingAsUnmet() {
        Settlement settlement = settle(
                withTank(new Tank(1, 0, 9, 10, 1), 2, Series.of(0, 0, 0), Series.of(0, 2, 5, 0)), heating(0, 0, 0));

        assertThat(settlement.imbalance().meanKwh().toArray()).containsExactly(new double[] {0.2, 1, 0}, EXACTLY);
        assertThat(settlement.unmetHotWaterKwh().mean()).isZero();
    }

    @Test
    void ageingComesFromThePowersAndNotFromWhatThePlanClaims() {
        Battery battery = new Battery(10, 0, 10, 5, 5, 1, 1, new Ageing(1000, 1000, 2, 5));
        PlanningCase problem = SmallCases.of(
                Series.of(0, 0),
                0,
                60,
                new PlanningCase.Home(
                        "h", null, null, new PlanningCase.BatteryStore(battery, 10, 10, false), null, false));

        Settlement settlement = settle(
                problem,
                plan(
                        Series.of(-4, 4),
                        new Plan.Home("h", new Plan.Schedule(Series.of(-4, 4), Series.of(10, 6, 10)), null)));

        assertThat(settlement.cost().mean()).isCloseTo(0.4 * 0.4, EXACTLY);
        assertThat(settlement.imbalance().meanKwh().toArray()).containsExactly(0, 0);
    }

    @Test
    void drawsAreLinearBetweenTheQuantilesContinuedOutwardsAndNeverNegative() {
        Distribution load =
                Distribution.of(Draws.of(MANY, 0, flat(1, 0.1, 2.1, 10.1), 0).at(0));

        assertThat(load.shareBelow(1e-12)).isCloseTo(0.08, within(0.005));
        assertThat(load.quantile(0)).isZero();
        assertThat(load.quantile(0.3)).isCloseTo(1.1, within(0.05));
        assertThat(load.quantile(0.7)).isCloseTo(6.1, within(0.15));
        assertThat(load.quantile(1)).isCloseTo(12.1, within(0.01));
    }

    @Test
    void pricesAreUniformAndStepsAndHomesIndependent() {
        PlanningCase prices = SmallCases.of(Series.constant(4, 1), 0.3, 60, home("h", flat(4, 1, 1, 1), null));
        PlanningCase loads = SmallCases.of(
                Series.of(1),
                0,
                60,
                home("a", flat(1, 1.1, 1.5, 1.9), flat(1, 1.1, 1.5, 1.9)),
                home("b", flat(1, 1.1, 1.5, 1.9), null));

        Distribution cost =
                new Scenarios(prices, MANY).settle(plan(Series.constant(4, 1))).cost();

        assertThat(cost.mean()).isCloseTo(4, within(0.01));
        assertThat(cost.standardDeviation()).isCloseTo(Math.sqrt(4 * 0.36 / 12), within(0.005));
        assertThat(Distribution.of(new Scenarios(loads, MANY).netLoadKw(0)).standardDeviation())
                .isCloseTo(Math.sqrt(3.0 / 12), within(0.005));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 1})
    void correlationMakesAnErrorLast(double correlation) {
        PlanningCase problem = SmallCases.of(Series.constant(4, 1), 0.3, 60, home("h", flat(4, 1, 1, 1), null));

        Distribution cost = new Scenarios(problem, new Sampling(40_000, 1, correlation))
                .settle(plan(Series.constant(4, 1)))
                .cost();

        assertThat(cost.standardDeviation()).isCloseTo(Math.sqrt((4 + 12 * correlation) * 0.36 / 12), within(0.01));
    }

    @Test
    void theSitesNetLoadReplacesItsHomesAndMayBeAnExport() {
        PlanningCase homes = SmallCases.of(Series.of(1), 0, 60, home("h", flat(1, 8, 9, 10), flat(1, 0, 1, 3)));
        PlanningCase site = new PlanningCase(
                homes.time(), homes.boundary(), homes.market(), null, flat(1, -6, -5, -4), homes.homes());

        assertThat(new Scenarios(site, MANY)
                        .settle(plan(Series.of(0)))
                        .imbalance()
                        .meanKwh()
                        .get(0))
                .isCloseTo(-5, within(0.02));
        assertThat(Uncertainty.of(homes).meanIntervalPercent()).isCloseTo(100 * (10 - 5) / 10.0, EXACTLY);
        assertThat(Uncertainty.of(site).meanIntervalPercent()).isCloseTo(100 * 2 / 4.0, EXACTLY);
    }

    @Test
    void drawsThatAreTooManyToKeepComeOutTheSameEachTime() {
        Scenarios scenarios = new Scenarios(SmallCases.day(0), new Sampling(70_000, 1, 0));
        Scenarios kept = new Scenarios(SmallCases.day(0), Sampling.DEFAULT);

        assertThat(scenarios.drawKw("h", 3)).isNotSameAs(scenarios.drawKw("h", 3));
        assertThat(Arrays.copyOf(scenarios.drawKw("h", 3), 1000)).isEqualTo(kept.drawKw("h", 3));
    }

    private static PlanningCase.Home home(String id, Quantiles loadKw, @Nullable Quantiles pvKw) {
        return new PlanningCase.Home(id, loadKw, pvKw, null, null, false);
    }

    private static PlanningCase withTank(Tank tank, double startKwh, Series drawKw, @Nullable Series floorKwh) {
        PlanningCase.TankStore store =
                new PlanningCase.TankStore(tank, startKwh, startKwh, Quantiles.exactly(drawKw), floorKwh, null);
        return SmallCases.of(
                Series.of(0.1, 0.2, 0.3), 0, 60, new PlanningCase.Home("h", null, null, null, store, false));
    }

    private static Plan heating(double... powerKw) {
        return plan(
                Series.constant(3, 0),
                new Plan.Home("h", null, new Plan.Schedule(Series.of(powerKw), Series.constant(4, 0))));
    }

    private static Plan plan(Series bidKwh, Plan.Home... homes) {
        return new Plan(Plan.Status.FEASIBLE, new Plan.Cost(0, 0, 99, 0), 0, 0, bidKwh, List.of(homes), List.of());
    }

    private static Settlement settle(PlanningCase problem, Plan plan) {
        return new Scenarios(problem, new Sampling(4, 1, 0)).settle(plan);
    }
}
