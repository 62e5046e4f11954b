package energy.ballast.planning;

import static energy.ballast.planning.Cases.battery;
import static energy.ballast.planning.Cases.checked;
import static energy.ballast.planning.Cases.site;
import static energy.ballast.planning.Cases.solve;
import static energy.ballast.planning.Cases.tank;
import static energy.ballast.planning.Cases.violated;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.Shared;
import energy.ballast.format.CaseFile;
import energy.ballast.model.Battery;
import energy.ballast.model.Market;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import energy.ballast.model.Tank;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlannerTest {
    private static final org.assertj.core.data.Offset<Double> CLOSE = within(1e-4);

    @Test
    void aBatteryCyclesOnlyWhenTheSpreadPaysForItsAgeing() {
        Plan worthIt = solve(site(20, 0, battery(5, 5), null, 0.1, 0.4));
        assertThat(worthIt.bidKwh().toArray()).containsExactly(new double[] {3, -3}, CLOSE);
        assertThat(worthIt.cost().total()).isCloseTo(0.3 - 1.2 + 0.5, CLOSE);
        assertThat(solve(site(20, 0, battery(5, 5), null, 0.1, 0.25)).bidKwh().toArray())
                .containsExactly(0, 0);
    }

    @Test
    void aRunThatIsOpenAtTheStartIsBookedEvenIfNothingMoves() {
        PlanningCase.BatteryStore open =
                new PlanningCase.BatteryStore(battery(4, 4).battery(), 4, 4, true);
        assertThat(solve(site(20, 0, open, null, 0.1, 0.1)).cost().ageing()).isCloseTo(0.6, CLOSE);
    }

    @Test
    void aCommittedBidIsKeptUnlessLeavingItPaysTheImbalancePrices() {
        PlanningCase free = site(20, 0, null, tank(4, 6, 0, 0), 0.20, 0.15);
        Function<Double, Plan> at = premium -> solve(free.withMarket(new Market(
                free.market().price(),
                20,
                20,
                Series.of(0, 0),
                new Market.Imbalance(Series.constant(2, premium), Series.constant(2, premium)),
                Series.of(2))));
        assertThat(at.apply(0.06).bidKwh().toArray()).containsExactly(new double[] {2, 0}, CLOSE);
        assertThat(at.apply(0.04).cost().imbalance()).isCloseTo(0.08, CLOSE);
    }

    @Test
    void aBatteryOutsideItsBandIsMovedNoFurtherOut() {
        Plan low = solve(site(20, 0, battery(1.4, 0), null, 5, 0.1, 5));
        assertThat(low.homes().get(0).battery().storedKwh().toArray())
                .containsExactly(new double[] {1.4, 1.4, 4.4, 1.5}, CLOSE);
        assertThat(low.status()).isEqualTo(Plan.Status.RELAXED);
        Plan high = solve(site(20, 0, battery(10, 0), null, -5, 5, -5));
        assertThat(high.homes().get(0).battery().storedKwh().toArray())
                .containsExactly(new double[] {10, 10, 7, 9}, CLOSE);
    }

    @Test
    void aColdTankHeatsAtOnceAndReportsItsShortfall() {
        Tank tank = Tank.ofLitres(200, 2, 45, 70, 568);
        PlanningCase.TankStore cold = new PlanningCase.TankStore(
                tank, tank.storedKwh(30), tank.minKwh(), Quantiles.exactly(Series.constant(3, 0)), null, null);
        Plan plan = solve(site(20, 0, null, cold, 9, 9, 0.1));
        assertThat(plan.homes().get(0).waterHeater().powerKw().get(0)).isCloseTo(2, CLOSE);
        assertThat(plan.violations())
                .extracting(Plan.Violation::rule, Plan.Violation::step)
                .containsExactly(tuple(Plan.Rule.TANK_MINIMUM, 0), tuple(Plan.Rule.TANK_MINIMUM, 1));
        assertThat(plan.violations().get(0).amount()).isCloseTo(200 * 4.186 / 3600 * 15, CLOSE);
    }

    @Test
    void aTankAboveItsMaximumIsNotHeatedEvenAtNegativePrices() {
        Plan plan = solve(site(20, 0, null, tank(9, 2, 0.5, 1.5), -1, -1));
        assertThat(plan.bidKwh().toArray()).containsExactly(new double[] {0, 1}, CLOSE);
    }

    @Test
    void aDrawThatTheTankCannotGiveIsMetAsFarAsPossible() {
        Plan plan = solve(site(20, 0, null, tank(7, 2, 0, 12), 9, 9));
        assertThat(violated(plan, Plan.Rule.TANK_MINIMUM)).isCloseTo(4, CLOSE);
    }

    @Test
    void loadAboveTheGridLimitIsNamed() {
        Plan plan = solve(site(5, 6, battery(1.5, 1.5), null, 0.1, 0.3));
        assertThat(plan.violations()).hasSize(2).allSatisfy(violation -> {
            assertThat(violation.rule()).isEqualTo(Plan.Rule.IMPORT_LIMIT);
            assertThat(violation.amount()).isCloseTo(1, CLOSE);
        });
    }

    @Test
    void endLevelsGiveWayFirstThenTheTankThenTheGrid() {
        Plan ends = solve(site(5, 5, battery(5, 5), tank(2, 2, 1), 0.1));
        assertThat(ends.violations()).extracting(Plan.Violation::rule).containsExactly(Plan.Rule.BATTERY_END_LEVEL);
        Plan tank = solve(site(5, 5, battery(2, 2), tank(2, 0, 1), 0.1));
        assertThat(violated(tank, Plan.Rule.TANK_MINIMUM)).isCloseTo(0.5, CLOSE);
        assertThat(violated(tank, Plan.Rule.IMPORT_LIMIT)).isZero();
    }

    @Test
    void storesAbsorbWhatMayNotBeExported() {
        Plan plan = solve(site(1, -7, battery(5, 5), tank(2, 2, 0), 0.3));
        assertThat(violated(plan, Plan.Rule.EXPORT_LIMIT)).isCloseTo(1, CLOSE);
    }

    @Test
    void fullBatteriesBreakNoRuleAtZeroOrNegativePrices() {
        PlanningCase.BatteryStore full = new PlanningCase.BatteryStore(Battery.paper(3.3, 3), 3.3, 3.3, false);
        assertThat(solve(site(4, 1, full, null, new double[24])).cost().total()).isZero();
        Plan negative = solve(site(4, 1, full, null, Series.constant(24, -0.1).toArray()));
        assertThat(negative.status()).isEqualTo(Plan.Status.OPTIMAL);
        assertThat(negative.cost().total()).isLessThanOrEqualTo(-2.4 + 1e-9);
    }

    @Test
    void aSiteWithoutDevicesBuysItsLoad() {
        PlanningCase source = site(20, 2, null, null, 0.25);
        assertThat(solve(source).cost().total()).isEqualTo(0.5);
        assertThat(solve(source.withHomes(List.of())).status()).isEqualTo(Plan.Status.OPTIMAL);
    }

    @Test
    void aSearchThatIsStoppedReturnsItsBestPlanAsFeasible() {
        PlanningCase source = withFee(RandomCases.ordinary(3, 6, 24));
        Plan best = checked(source, Planner.solve(source, Planner.Options.DEFAULT));
        for (Planner.Options stop : List.of(
                Planner.Options.DEFAULT.withDeadline(Duration.ZERO), Planner.Options.DEFAULT.withMaxRounds(1))) {
            Plan plan = checked(source, Planner.solve(source, stop));
            assertThat(plan.status()).isEqualTo(Plan.Status.FEASIBLE);
            assertThat(plan.lowerBound()).isLessThan(best.cost().total());
        }
        assertThat(checked(source, Planner.solveWholeModel(source, Planner.Options.DEFAULT.withDeadline(Duration.ZERO)))
                        .status())
                .isEqualTo(Plan.Status.FEASIBLE);
    }

    @Test
    void aLargeFleetGetsTheSamePlanOnAnyNumberOfThreads() {
        PlanningCase source = withFee(RandomCases.ordinary(5, 150, 24));
        Plan one = checked(
                source,
                Planner.solve(source, Planner.Options.DEFAULT.withThreads(1).withMaxRounds(40)));
        Plan many = Planner.solve(source, Planner.Options.DEFAULT.withThreads(4).withMaxRounds(40));
        assertThat(many.homes()).isEqualTo(one.homes());
        assertThat(many.lowerBound()).isEqualTo(one.lowerBound());
    }

    @Test
    void aFleetOfHouseholdsGetsTheSamePlanOnAnyNumberOfThreads() {
        PlanningCase source = RandomCases.households(4, 60, 12, false);
        Planner.Options options = Planner.Options.DEFAULT.withMaxRounds(30);
        Plan one = checked(source, Planner.solve(source, options.withThreads(1)));
        Plan many = Planner.solve(source, options.withThreads(4));
        assertThat(many.homes()).isEqualTo(one.homes());
        assertThat(many.lowerBound()).isEqualTo(one.lowerBound());
    }

    private static PlanningCase withFee(PlanningCase source) {
        return source.withMarket(new Market(
                source.market().price(), 1e4, 1e4, Series.constant(source.time().steps(), 0.3), null, null));
    }

    @ParameterizedTest
    @ValueSource(strings = {"cases/", "cases/households/"})
    void everySharedCaseIsProvedWithinTheGapOfItsBestKnownCost(String folder) throws IOException {
        List<String> lines = Files.readAllLines(Shared.path(folder + "best-known.csv"));
        for (String line : lines.subList(1, lines.size())) {
            String[] cells = line.split(",", -1);
            PlanningCase source = CaseFile.read(Shared.path(folder + cells[0] + ".json"));
            Plan plan = checked(source, Planner.solve(source, Planner.Options.DEFAULT));
            double known = Double.parseDouble(cells[1]);
            assertThat(plan.status()).as(line).isEqualTo(Plan.Status.OPTIMAL);
            assertThat(plan.lowerBound()).as(line).isLessThanOrEqualTo(known + 1e-4);
            assertThat(plan.cost().total())
                    .as(line)
                    .isBetween(Double.parseDouble(cells[2]) - 1e-4, known + Math.max(0.01, 1e-3 * Math.abs(known)));
        }
    }
}
