package energy.ballast.planning;

import static energy.ballast.planning.Cases.checked;
import static energy.ballast.planning.Cases.solve;
import static energy.ballast.planning.Cases.tank;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.model.Ageing;
import energy.ballast.model.Battery;
import energy.ballast.model.Connection;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Series;
import java.util.List;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;

/** Homes at their own meters, in hourly cases whose optimum can be worked out by hand. */
class HouseholdTest {
    private static final Offset<Double> CLOSE = within(1e-4);

    /** A cycle of 2, 4, 6, 8 or 10 kWh costs 0.04, 0.16, 0.36, 0.64 or 1. */
    private static final Ageing SQUARE = new Ageing(1000, 1000, 2, 5);

    @Test
    void anEmptyBatteryCyclesWhenTheSwingPays() {
        Battery lossy = new Battery(10, 0, 10, 5, 5, 0.95, 0.95, new Ageing(1000, 1000, 1, 5));
        Household home = Household.using(0, 2).buying(0.10, 0.40);
        Plan bySwing = solve(home.battery(lossy, 0, 0).site());
        assertThat(bySwing.bidKwh().get(1)).isCloseTo(0, CLOSE);
        assertThat(bySwing.cost().total()).isCloseTo(0.43, within(0.005));
        assertThat(solve(home.byDepth().site()).cost().total()).isCloseTo(0.80, CLOSE);
    }

    @Test
    void aRippleDoesNotMakeADeepCycleCheaper() {
        PlanningCase source = Household.using(0, 0, 0, 0)
                .battery(Household.lossless(SQUARE), 10, 0)
                .site();
        assertThat(wear(source, 10, 6, 2, 6, 10)).isCloseTo(0.64, CLOSE);
        assertThat(wear(source, 10, 6, 7, 2, 10)).isCloseTo(0.64 + 0.02, CLOSE);
        assertThat(wear(source, 10, 8, 10, 8, 10)).isCloseTo(2 * 0.04, CLOSE);
    }

    @Test
    void aShallowCycleCostsTheSameNearEmptyAsNearFull() {
        for (double startKwh : new double[] {0, 8}) {
            Plan plan = solve(Household.using(0, 2)
                    .buying(0.1, 0.2)
                    .battery(Household.lossless(SQUARE), startKwh, startKwh)
                    .site());
            assertThat(plan.cost().ageing()).isCloseTo(0.04, CLOSE);
        }
    }

    @Test
    void neighboursAreNotNettedAgainstEachOther() {
        PlanningCase sunny = Household.using(0).pv(3).selling(0.08).site();
        PlanningCase both =
                sunny.withHomes(List.of(sunny.homes().get(0), Household.using(3).home("h2")));
        Plan plan = solve(both);
        assertThat(plan.bidKwh().get(0)).isCloseTo(0, CLOSE);
        assertThat(plan.cost().total()).isCloseTo(3 * (0.30 - 0.08), CLOSE);
    }

    @Test
    void whereSellingPaysMoreAStepStillOnlyImportsOrExports() {
        Plan plan = solve(Household.using(0, 0)
                .buying(0.05, 0.05)
                .selling(0.15, 0.15)
                .battery(0, 0)
                .site());
        assertThat(plan.bidKwh().toArray()).containsExactly(new double[] {5, -5}, CLOSE);
        assertThat(plan.cost().total()).isCloseTo(5 * (0.05 - 0.15 + 0.01), CLOSE);
    }

    @Test
    void theTankAndTheBatteryShareOneSurplus() {
        Plan plan = solve(Household.using(0, 3)
                .pv(4, 0)
                .buying(0.2, 0.4)
                .battery(0, 0)
                .heater(tank(2, 4, 0, 0))
                .site());
        assertThat(plan.bidKwh().toArray()).containsExactly(new double[] {1, 0}, CLOSE);
    }

    @Test
    void pvIsCurtailedOnlyWhereExportCostsMoney() {
        Plan plan = solve(Household.using(1, 1, 1)
                .pv(4, 4, 4)
                .selling(-0.12, 0, 0.08)
                .curtailable()
                .site());
        assertThat(plan.homes().get(0).curtailedKw().toArray()).containsExactly(new double[] {3, 0, 0}, CLOSE);
    }

    @Test
    void anExportLimitOfZeroIsKeptByCurtailingAndNotByBurning() {
        Plan plan = solve(Household.using(1, 1)
                .pv(6, 6)
                .limits(20, 0)
                .curtailable()
                .battery(10, 10)
                .site());
        assertThat(plan.homes().get(0).curtailedKw().toArray()).containsExactly(new double[] {5, 5}, CLOSE);
        assertThat(batteryKw(plan)).containsExactly(0, 0);
    }

    @Test
    void aHybridMakesRoomForWhatItWouldClip() {
        Household home = Household.using(0, 0).pv(0, 7).selling(0.08, 0.08).battery(10, 10);
        Plan plan = solve(home.rules(true, true, 5.0).site());
        assertThat(batteryKw(plan)).containsExactly(new double[] {-2, 2}, CLOSE);
        assertThat(plan.homes().get(0).curtailedKw().toArray()).containsExactly(new double[] {0, 0}, CLOSE);
        Plan noRoom = solve(home.rules(true, false, 5.0).site());
        assertThat(noRoom.homes().get(0).curtailedKw().toArray()).containsExactly(new double[] {0, 2}, CLOSE);
    }

    @Test
    void aBatteryThatMayNotChargeFromTheGridTakesOnlyWhatTheHeaterLeaves() {
        Plan plan = solve(Household.using(0, 0, 5)
                .pv(0, 3, 0)
                .buying(0.05, 0.3, 0.5)
                .battery(0, 0)
                .rules(false, true, null)
                .heater(tank(2, 2, 0, 3, 0))
                .site());
        assertThat(batteryKw(plan)).containsExactly(new double[] {0, 2, -2}, CLOSE);
    }

    @Test
    void aBatteryThatMayNotExportGivesOnlyWhatTheHomeUses() {
        Plan plan = solve(Household.using(1, 0)
                .pv(0, 1)
                .selling(0.25, 0.25)
                .battery(10, 0)
                .rules(true, false, null)
                .site());
        assertThat(batteryKw(plan)).containsExactly(new double[] {-1, 0}, CLOSE);
    }

    @Test
    void thePeakRisesOnlyIfThatPays() {
        Household home = Household.using(0, 5).buying(0.1, 0.4).battery(0, 0);
        assertThat(solve(home.peak(4.5, 3).site()).bidKwh().toArray()).containsExactly(new double[] {3, 2}, CLOSE);
        Plan cheapPeak = solve(home.peak(0.2, 3).site());
        assertThat(cheapPeak.bidKwh().toArray()).containsExactly(new double[] {5, 0}, CLOSE);
        assertThat(cheapPeak.cost().energy()).isCloseTo(0.5 + 2 * 0.2, CLOSE);
    }

    @Test
    void aFloorIsReachedInTheCheapestStepsOrAsNearlyAsItCanBe() {
        Household home = Household.using(0, 0, 0).buying(0.1, 0.3, 0.2).battery(2, 0);
        assertThat(batteryKw(solve(home.floor(0, 0, 0, 10).site()))).containsExactly(new double[] {5, 0, 3}, CLOSE);
        assertThat(solve(home.floor(0, 10, 0, 0).site()).violations())
                .containsExactly(new Plan.Violation(Plan.Rule.BATTERY_FLOOR, "h1", 1, 3));
    }

    @Test
    void aFuseGivesWayLastAndIsNamedWithItsHome() {
        Plan ends = solve(Household.using(5).limits(4, 4).battery(2, 2).site());
        assertThat(ends.violations()).extracting(Plan.Violation::rule).containsExactly(Plan.Rule.BATTERY_END_LEVEL);
        PlanningCase tooMuch = Household.using(7).limits(4, 4).battery(2, 2).site();
        for (Plan plan : List.of(
                solve(tooMuch), checked(tooMuch, Planner.solve(tooMuch, Planner.Options.DEFAULT.withMaxRounds(1))))) {
            assertThat(plan.violations())
                    .extracting(
                            Plan.Violation::rule,
                            Plan.Violation::home,
                            violation -> Math.round(1000 * violation.amount()))
                    .containsExactly(
                            tuple(Plan.Rule.BATTERY_END_LEVEL, "h1", 2000L),
                            tuple(Plan.Rule.IMPORT_LIMIT, "h1", 1000L));
        }
    }

    @Test
    void theAddedPriceIsWhatABindingSiteLimitCosts() {
        Household home = Household.using(0, 4).buying(0.1, 0.4).battery(0, 0);
        assertThat(solve(home.site()).addedPrice()).isNull();
        for (List<PlanningCase.Home> homes :
                List.of(List.of(home.home("a")), List.of(home.home("a"), home.home("b")))) {
            PlanningCase free = home.site().withHomes(homes);
            Plan plan = solve(free.withMarket(free.market().withLimits(Series.of(3, 50), Series.of(50, 50))));
            assertThat(plan.bidKwh().get(0)).isCloseTo(3, CLOSE);
            assertThat(plan.addedPrice().toArray()).containsExactly(new double[] {0.4 - 0.1 - 0.01, 0}, CLOSE);
        }
    }

    /** Each home would charge 4 kWh at night, and the limit lets in half of that. */
    @Test
    void aLargeFleetSharesALimitAtOnePrice() {
        int count = 500;
        List<PlanningCase.Home> homes = IntStream.range(0, count)
                .mapToObj(index -> Household.using(0, 4)
                        .buying(0.1, 0.2 + 0.4 * index / count)
                        .battery(0, 0)
                        .home("h" + index))
                .toList();
        PlanningCase free = Household.using(0, 4).site().withHomes(homes);
        PlanningCase source =
                free.withMarket(free.market().withLimits(Series.of(2 * count, 5 * count), Series.of(0, 0)));
        Plan plan = checked(source, Planner.solve(source, Planner.Options.DEFAULT));
        assertThat(plan.status()).isEqualTo(Plan.Status.OPTIMAL);
        assertThat(plan.cost().total() / count).isCloseTo(2 * 0.11 + 2 * 0.3, within(0.011));
        assertThat(plan.addedPrice().get(0)).isCloseTo(0.4 - 0.11, within(0.05));
    }

    @Test
    void limitsThatCannotBindChangeNothing() {
        for (int seed = 0; seed < 10; seed++) {
            PlanningCase source = RandomCases.ordinary(seed, 1 + seed % 3, 12);
            Series wide = Series.constant(source.time().steps(), 20);
            PlanningCase fused = source.withHomes(source.homes().stream()
                    .map(home -> new PlanningCase.Home(
                            home.id(),
                            home.loadKw(),
                            home.pvKw(),
                            home.battery(),
                            home.waterHeater(),
                            false,
                            new Connection(null, null, wide, wide),
                            false))
                    .toList());
            assertThat(Planner.solve(fused, Planner.Options.DEFAULT).homes())
                    .isEqualTo(Planner.solve(source, Planner.Options.DEFAULT).homes());
        }
    }

    @Test
    void theCheckNamesEachRuleOfAMeter() {
        Household home = Household.using(0).pv(1).battery(5, 0);
        assertThat(faults(home, 1, 0)).isEmpty();
        assertThat(faults(home.rules(false, true, null), 2, 0))
                .contains("h1: the battery charges from the grid in step 0");
        assertThat(faults(home.rules(true, false, null), -1, 0))
                .contains("h1: the battery discharges into the grid in step 0");
        assertThat(faults(home.rules(true, true, 2.0), -2, 0))
                .contains("h1: PV and battery pass the inverter's 2.00000 kW in step 0");
        assertThat(faults(home, 0, 0.5)).contains("h1: curtailment of 0.50000 kW in step 0 is outside 0 to 0.00000");
        assertThat(faults(home.limits(1, 1), 3, 0))
                .anyMatch(fault -> fault.startsWith("h1: import_limit at step 0 is broken by 1.0"));
    }

    private static List<String> faults(Household home, double batteryKw, double curtailedKw) {
        Plan.Schedule schedule = new Plan.Schedule(Series.of(batteryKw), Series.of(5, 5 + batteryKw));
        List<Plan.Home> homes = List.of(new Plan.Home("h1", schedule, null, Series.of(curtailedKw)));
        Series bid = Series.of(batteryKw + curtailedKw - 1);
        PlanningCase source = home.site();
        return PlanCheck.faults(
                source, new Plan(Plan.Status.FEASIBLE, PlanCheck.cost(source, homes), -9, 0, bid, homes, List.of()));
    }

    /** By the check's rainflow count, which must agree with the planner's slacks. */
    private static double wear(PlanningCase source, double... levelKwh) {
        Series power = Series.generate(levelKwh.length - 1, step -> levelKwh[step + 1] - levelKwh[step]);
        Plan.Home home = new Plan.Home("h1", new Plan.Schedule(power, Series.of(levelKwh)), null);
        double counted = PlanCheck.cost(source, List.of(home)).ageing();
        assertThat(new SwingWear(Household.lossless(SQUARE), 10).cost(levelKwh, false))
                .isCloseTo(counted, CLOSE);
        return counted;
    }

    private static double[] batteryKw(Plan plan) {
        return plan.homes().get(0).battery().powerKw().toArray();
    }
}
