package energy.ballast.planning;

import static energy.ballast.planning.Cases.checked;
import static energy.ballast.planning.Cases.solve;
import static energy.ballast.planning.Cases.violated;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.model.Battery;
import energy.ballast.model.Budget;
import energy.ballast.model.Market;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Series;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Random cases whose optimum is known by other means. */
class ProofTest {
    private static final Planner.Options EXACT = Planner.Options.DEFAULT.withGap(1e-6);
    private static final int GRID_LEVELS = 7;

    @Property(tries = 60, seed = "1")
    void agreesWithTheWholeModel(@ForAll long seed) {
        assertSameOptimum(seed % 3 == 0 ? RandomCases.ordinary(seed, 2, 3) : RandomCases.ordinary(seed, 1, 5));
    }

    @Property(tries = 80, seed = "6")
    void agreesWithTheWholeModelOnHouseholds(@ForAll long seed) {
        assertSameOptimum(
                seed % 3 == 0 ? RandomCases.households(seed, 2, 3, false) : RandomCases.households(seed, 1, 4, false));
    }

    private static void assertSameOptimum(PlanningCase source) {
        Plan plan = solve(source);
        Plan whole = checked(source, Planner.solveWholeModel(source, EXACT));
        assertThat(plan.status()).isEqualTo(whole.status());
        assertThat(plan.cost().total()).isCloseTo(whole.cost().total(), within(1e-4));
        assertThat(plan.lowerBound()).isLessThanOrEqualTo(whole.cost().total() + 1e-5);
    }

    @Property(tries = 40, seed = "2")
    void givesWayAsLittleAsTheWholeModel(@ForAll long seed) {
        assertSameViolations(measured(RandomCases.strained(seed, 1, 4)));
    }

    @Property(tries = 30, seed = "7")
    void aHouseholdGivesWayAsLittleAsTheWholeModel(@ForAll long seed) {
        assertSameViolations(measured(RandomCases.households(seed, 1, 3, true)));
    }

    /** On the first two, ojAlgo calls a larger violation the least. The others have loops that must be opened. */
    @ParameterizedTest
    @CsvSource({
        "137, 0, 0, 1.0515",
        "161, 0, 0, 0.9771",
        "33, 0.4484, 0, 5.5665",
        "107, 0, 0, 2.3604",
        "209, 0, 0, 0.1015"
    })
    void severalHomesGiveWayByTheLeastWithEitherSolver(int seed, double limitsKw, double minimumKwh, double endsKwh) {
        PlanningCase source = RandomCases.households(seed, 2 + seed % 3 / 2, 3, true);
        Plan plan = solve(source);

        assertSameViolations(plan, checked(source, Planner.solveWholeModel(source, Planner.Options.DEFAULT)));
        assertThat(violated(plan, Plan.Rule.IMPORT_LIMIT, Plan.Rule.EXPORT_LIMIT))
                .isCloseTo(limitsKw, within(1e-3));
        assertThat(violated(plan, Plan.Rule.TANK_MINIMUM)).isCloseTo(minimumKwh, within(1e-3));
        assertThat(violated(plan, Plan.Rule.BATTERY_END_LEVEL, Plan.Rule.TANK_END_LEVEL, Plan.Rule.BATTERY_FLOOR))
                .isCloseTo(endsKwh, within(1e-3));
    }

    /** A budget sweep over a case that cannot hold pays for one such search with each of its 36 loads and draws. */
    @Test
    void theLeastViolationIsFoundInFewRounds() {
        PlanningCase roomy = RandomCases.ordinary(9, 6, 24);
        int steps = roomy.time().steps();
        PlanningCase source =
                roomy.withMarket(roomy.market().withLimits(Series.constant(steps, 2), Series.constant(steps, 50)));

        assertSameViolations(
                solve(source), checked(source, Planner.solve(source, Planner.Options.DEFAULT.withMaxRounds(40))));
    }

    @Test
    void theWholeModelGivesWayNoFurtherForRunningOutOfTime() {
        PlanningCase source = measured(RandomCases.strained(3, 8, 24)).withBudget(null);
        assertSameViolations(
                Planner.solve(source, Planner.Options.DEFAULT),
                checked(
                        source,
                        Planner.solveWholeModel(source, Planner.Options.DEFAULT.withDeadline(Duration.ofSeconds(2)))));
    }

    @Property(tries = 15, seed = "11")
    void aSequenceThatReusesAViolationGivesWayAsLittle(@ForAll long seed) {
        PlanningCase source = measured(RandomCases.strained(seed, 2, 4));
        Planner.Sequence sequence = new Planner.Sequence(EXACT);
        for (Budget budget : List.of(new Budget(0, 1, 1), new Budget(2, 1, 1), new Budget(2, 0, 0))) {
            PlanningCase budgeted = source.withBudget(budget);
            assertSameViolations(solve(budgeted), checked(budgeted, sequence.solve(budgeted)));
        }
    }

    private static void assertSameViolations(PlanningCase source) {
        assertSameViolations(solve(source), checked(source, Planner.solveWholeModel(source, EXACT)));
    }

    private static void assertSameViolations(Plan plan, Plan whole) {
        for (Plan.Rule[] rules : new Plan.Rule[][] {
            {Plan.Rule.IMPORT_LIMIT, Plan.Rule.EXPORT_LIMIT},
            {Plan.Rule.TANK_MINIMUM},
            {Plan.Rule.BATTERY_END_LEVEL, Plan.Rule.TANK_END_LEVEL, Plan.Rule.BATTERY_FLOOR}
        }) {
            assertThat(violated(plan, rules)).as(rules[0].name()).isCloseTo(violated(whole, rules), within(1e-3));
        }
    }

    @Property(tries = 100, seed = "3")
    void everyPlanPassesTheCheckHoweverEarlyItStops(@ForAll long seed) {
        PlanningCase source = RandomCases.strained(seed, 3, 16);
        checked(source, Planner.solve(source, Planner.Options.DEFAULT.withMaxRounds(Math.floorMod(seed, 4) * 40L)));
    }

    @Property(tries = 60, seed = "8")
    void everyPlanForHouseholdsPassesTheCheckHoweverEarlyItStops(@ForAll long seed) {
        PlanningCase source = RandomCases.households(seed, 1 + Math.floorMod(seed, 3), 16, seed % 2 == 0);
        checked(source, Planner.solve(source, Planner.Options.DEFAULT.withMaxRounds(Math.floorMod(seed, 5) * 6L)));
    }

    @Property(tries = 15, seed = "9")
    void aLongerDayOfOneHouseholdIsProved(@ForAll long seed) {
        PlanningCase source = RandomCases.households(seed, 1, 24, false);
        Plan plan = checked(source, Planner.solve(source, Planner.Options.DEFAULT.withMaxRounds(2000)));
        assertThat(plan.cost().total() - plan.lowerBound())
                .isLessThanOrEqualTo(Math.max(0.01, 1e-3 * Math.abs(plan.cost().total())));
    }

    @Property(tries = 40, seed = "4")
    void noScheduleOnAGridOfLevelsBeatsTheBound(@ForAll long seed) {
        PlanningCase any = RandomCases.ordinary(seed, 4, 4);
        PlanningCase.BatteryStore store = any.homes().stream()
                .map(PlanningCase.Home::battery)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(Cases.battery(5, 5));
        Market market = any.market();
        PlanningCase source = any.withHomes(List.of(new PlanningCase.Home(
                        "h", any.homes().get(0).loadKw(), any.homes().get(0).pvKw(), store, null, false)))
                .withMarket(new Market(
                        market.price(), 100, 100, market.importFee(), market.imbalance(), market.committedKwh()));
        Plan plan = solve(source);
        assertThat(plan.status()).isEqualTo(Plan.Status.OPTIMAL);
        assertThat(plan.cost().total())
                .isLessThanOrEqualTo(
                        bruteForce(source, store, new double[source.time().steps() + 1], 0) + 2e-5);
    }

    /** Steep penalties leave rounding errors in flat curves, whose points would else double with every step. */
    @Property(tries = 20, seed = "10")
    void aSteepMoveBreedsNoPointsAndCoarseningKeepsItsTolerance(@ForAll long seed) {
        Random random = new Random(seed);
        double[] corners = random.doubles(300, 0, 10).sorted().toArray();
        Curve wavy = Curve.through(0, 10, corners, Math::sin);
        Curve coarse = wavy.coarsened(0.01);
        assertThat(coarse.size()).isLessThan(40);
        for (double kwh : corners) {
            assertThat(coarse.at(kwh)).isCloseTo(wavy.at(kwh), within(0.01 + 1e-12));
        }
        Curve line = Curve.through(0, 10, new double[0], kwh -> 0.3 * kwh);
        for (int step = 0; step < 20; step++) {
            line = line.afterBestMove(random.nextDouble(), 1e6).min(line.afterBestMove(-random.nextDouble(), -1e6));
        }
        assertThat(line.size()).isLessThan(10);
    }

    @Property(tries = 60, seed = "12")
    void aCurveAfterAMoveIsTheLeastOverAllMoves(@ForAll long seed) {
        Random random = new Random(seed);
        double[] corners = random.doubles(12, 0, 10).sorted().toArray();
        double valley = random.nextDouble(-2, 12);
        Curve before =
                Curve.through(0, 10, corners, random.nextBoolean() ? Math::sin : kwh -> Math.pow(kwh - valley, 2));
        double reach = random.nextDouble(-11, 11);
        double slope = random.nextDouble(-1, 1);
        Curve after = before.afterBestMove(reach, slope);

        for (int tenths = 0; tenths <= 100; tenths++) {
            double from = tenths / 10.0;
            double limit = Numbers.clamp(from + reach, 0, 10);
            double least = DoubleStream.concat(Arrays.stream(corners), DoubleStream.of(from, limit))
                    .filter(to -> (to - from) * (limit - to) >= 0)
                    .map(to -> slope * (to - from) + before.at(to))
                    .min()
                    .orElseThrow();
            assertThat(after.at(from)).isCloseTo(least, within(1e-9));
            assertThat(after.min(before.plus(-0.5)).at(from))
                    .isCloseTo(Math.min(least, before.at(from) - 0.5), within(1e-9));
        }
    }

    @Property(tries = 25, seed = "5")
    void aLargerPriceBudgetNeverLowersTheOptimumAndAWarmStartDoesNotMoveIt(@ForAll long seed) {
        PlanningCase source = RandomCases.ordinary(seed, 2, 8);
        Planner.Sequence sequence = new Planner.Sequence(EXACT);
        double before = Double.NEGATIVE_INFINITY;
        for (double hours : new double[] {0, 0.6, 2, 8}) {
            PlanningCase wider = source.withBudget(new Budget(hours, 0, 0));
            Plan plan = checked(wider, sequence.solve(wider));
            assertThat(plan.cost().total())
                    .isGreaterThan(before - 1e-4)
                    .isCloseTo(solve(wider).cost().total(), within(1e-4));
            before = plan.cost().total();
        }
    }

    private static double bruteForce(PlanningCase source, PlanningCase.BatteryStore store, double[] level, int next) {
        Battery battery = store.battery();
        boolean cyclic = source.boundary() == PlanningCase.Boundary.CYCLIC;
        if (next == level.length) {
            Series power = Series.generate(
                    next - 1,
                    step -> battery.terminalKw(
                            (level[step + 1] - level[step]) / source.time().stepHours()));
            boolean fits = (cyclic ? level[next - 1] == level[0] : level[next - 1] >= store.endKwh())
                    && Arrays.stream(power.toArray())
                            .allMatch(kw -> kw <= battery.chargeKw() && -kw <= battery.dischargeKw());
            return fits
                    ? PlanCheck.cost(
                                    source,
                                    List.of(new Plan.Home("h", new Plan.Schedule(power, Series.of(level)), null)))
                            .total()
                    : Double.POSITIVE_INFINITY;
        }
        double least = Double.POSITIVE_INFINITY;
        for (int choice = next == 0 && !cyclic ? GRID_LEVELS : 0; choice <= GRID_LEVELS; choice++) {
            level[next] = choice == GRID_LEVELS
                    ? store.startKwh()
                    : battery.minKwh() + (battery.maxKwh() - battery.minKwh()) * choice / (GRID_LEVELS - 1);
            least = Math.min(least, bruteForce(source, store, level, next + 1));
        }
        return least;
    }

    private static PlanningCase measured(PlanningCase source) {
        return new PlanningCase(
                source.time(),
                PlanningCase.Boundary.MEASURED,
                source.market(),
                source.budget(),
                source.netLoadKw(),
                source.homes());
    }
}
