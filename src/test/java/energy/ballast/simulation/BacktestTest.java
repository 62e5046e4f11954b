package energy.ballast.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.feed.HistoryFolder;
import energy.ballast.model.Ageing;
import energy.ballast.model.Battery;
import energy.ballast.model.Budget;
import energy.ballast.model.History;
import energy.ballast.model.ImportFee;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.Tank;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import energy.ballast.model.WaterHeater;
import energy.ballast.model.Weather;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** One synthetic home: 1 kW of load, 0.02 per kWh before noon and 0.30 after it, and a bath every evening. */
class BacktestTest {
    private static final LocalDate FIRST = LocalDate.parse("2026-01-15");
    private static final TimeGrid ALL = new TimeGrid(Instant.parse("2026-01-01T00:00:00Z"), 60, 24 * 18);
    private static final Battery BATTERY = new Battery(10, 0, 10, 5, 5, 1, 1, new Ageing(1000, 5000, 2, 5));
    private static final WaterHeater HEATER = new WaterHeater(
            Tank.ofLitres(200, 2, 45, 70, 568),
            WaterHeater.Kind.THERMOSTAT,
            70,
            Duration.ofMinutes(5),
            Duration.ofMinutes(5),
            WaterHeater.Hygiene.DEFAULT);
    private static final PlanningPolicy POLICY = PlanningPolicy.DEFAULT.withBudget(new Budget(0, 0, 0));
    private static final Timeline PRICES = hourly(hour -> hour % 24 < 12 ? 0.02 : 0.3);
    private static final Timeline BATHS = hourly(hour -> hour % 24 == 19 ? 4 : 0);

    private static Timeline hourly(IntToDoubleFunction value) {
        return Timeline.of(ALL, Series.generate(ALL.steps(), value));
    }

    private static Site site(@Nullable Battery battery, @Nullable WaterHeater heater, double fee) {
        return new Site(
                "s",
                ZoneOffset.UTC,
                40,
                0,
                new Site.Grid(20, 20, ImportFee.flat(fee)),
                List.of(new Site.Home("h", 0, null, false, battery, heater)));
    }

    private static HistoryFolder folder(Timeline loadKw, Timeline hotWaterKw, Timeline prices) {
        return new HistoryFolder(
                new History(Map.of("h", new History.Home(loadKw, Timeline.EMPTY, hotWaterKw))), prices, Weather.NONE);
    }

    private static Comparison run(Site site, PlanningPolicy policy, HistoryFolder folder, Strategy... strategies)
            throws InterruptedException {
        return new Backtest(
                        site,
                        policy,
                        folder,
                        new Backtest.Options(FIRST, FIRST.plusDays(1), Set.of(strategies), LocalTime.of(13, 0)))
                .run(() -> {});
    }

    @Test
    void theBillIsWhatTheMeterMeasuredAndStoresAreBroughtBackToTheirFirstLevel() throws Exception {
        Comparison result = run(
                site(BATTERY, null, 0.1),
                POLICY,
                folder(hourly(hour -> 1), Timeline.EMPTY, PRICES),
                Strategy.NO_CONTROL,
                Strategy.SELF_CONSUMPTION);
        Score none = result.of(Strategy.NO_CONTROL).orElseThrow();
        assertThat(none.cost().total()).isCloseTo(24 * 0.12 + 24 * 0.4, within(1e-9));
        assertThat(none.dailyCost().toArray()).containsExactly(new double[] {6.24, 6.24}, within(1e-9));

        // It serves the first five hours and is left empty: half a cycle of half the capacity.
        Score self = result.of(Strategy.SELF_CONSUMPTION).orElseThrow();
        assertThat(self.cost().energy()).isCloseTo(12.48 - 5 * 0.12, within(1e-9));
        assertThat(self.cost().stores()).isCloseTo(5 * 0.26, within(1e-9));
        assertThat(self.cost().ageing()).isCloseTo(0.2 * 0.25 / 2, within(1e-9));
        assertThat(self.rainflowAgeing()).isCloseTo(0.2 * 0.25 / 2, within(1e-9));
        assertThat(self.dailyCost().sum()).isCloseTo(self.cost().total(), within(1e-9));
        assertThat(result.saving(self)).isCloseTo(0.6 - 1.3 - 0.025, within(1e-9));
        assertThat(result.gain(none)).isCloseTo(1.3 + 0.025 - 0.6, within(1e-9));
    }

    @Test
    void aSiteWithoutTariffsCountsAgeingByDepthAndItsGainByRainflow() throws Exception {
        Comparison result = run(
                site(BATTERY, null, 0), POLICY, folder(hourly(hour -> 1), Timeline.EMPTY, PRICES), Strategy.NO_CONTROL);

        // The rival was not asked for. It ends empty, with one open run of full depth.
        assertThat(result.scores()).extracting(Score::strategy).containsExactly(Strategy.NO_CONTROL);
        assertThat(result.rival().cost().ageing()).isCloseTo(0.2, within(1e-9));
        assertThat(result.rival().dailyCost().sum())
                .isCloseTo(result.rival().cost().total(), within(1e-9));
        assertThat(result.gain(result.scores().get(0))).isCloseTo(5 * 0.16 - 5 * 0.02 + 0.025, within(1e-9));
    }

    @Test
    void plansEarnTheSpreadAndKeepTheWaterHot() throws Exception {
        Comparison result =
                run(site(BATTERY, HEATER, 0), POLICY, folder(hourly(hour -> 1), BATHS, PRICES), Strategy.values());
        Score none = result.scores().get(0);
        // The layer below the element stays cold, and the thermostat lets the rest swing.
        assertThat(none.tankLossKwh()).isBetween(0.9 * 48 * 50 / 568.0, 48 * 50 / 568.0);
        double gainedKwh = none.trace().tanksKwh().last() - HEATER.tank().maxKwh();
        assertThat(none.importKwh()).isCloseTo(48 + 8 + none.tankLossKwh() + gainedKwh, within(1e-6));
        assertThat(result.hotWaterKwh()).isCloseTo(8, within(1e-9));
        assertThat(result.scores()).extracting(Score::strategy).containsExactly(Strategy.values());
        for (Score score : result.scores().subList(2, result.scores().size() - 1)) {
            // A full battery and a bath move from 0.30 to 0.02 each day, less the ageing and some heat loss.
            assertThat(result.saving(score)).as("%s", score.strategy()).isBetween(5.5, 9.5);
            assertThat(score.unmetHotWaterKwh()).isLessThan(0.01);
            assertThat(score.plans().failed()).isZero();
        }
    }

    @Test
    void aRelayServesTheBathFromCheapHoursToo() throws Exception {
        WaterHeater relay = new WaterHeater(
                HEATER.tank(), WaterHeater.Kind.RELAY, 70, HEATER.minOn(), HEATER.minOff(), HEATER.hygiene());
        Comparison result = run(
                site(null, relay, 0),
                POLICY,
                folder(hourly(hour -> 1), BATHS, PRICES),
                Strategy.NO_CONTROL,
                Strategy.ROBUST_WITH_REPLANNING);
        Score planned = result.of(Strategy.ROBUST_WITH_REPLANNING).orElseThrow();
        assertThat(result.saving(planned)).isGreaterThan(1.2);
        assertThat(planned.unmetHotWaterKwh()).isLessThan(0.01);
    }

    @Test
    void coldShowersAreReportedAndSaveNothing() throws Exception {
        Timeline flood = hourly(hour -> hour == 24 * 14 + 8 ? 20 : 0);
        Score score = run(site(null, HEATER, 0), POLICY, folder(hourly(hour -> 1), flood, PRICES), Strategy.NO_CONTROL)
                .scores()
                .get(0);
        // The tank holds 13.5 kWh above the cold water, of which some ends up lukewarm.
        assertThat(score.unmetHotWaterKwh()).isBetween(20 - 13.5, 20 - 11.0);
        assertThat(score.cost().unmetHotWater()).isCloseTo(0.16 * score.unmetHotWaterKwh(), within(1e-9));
    }

    @Test
    void aCommittedSitePaysForWhatItsBidMissed() throws Exception {
        HistoryFolder surprise = folder(hourly(hour -> hour == 24 * 15 + 20 ? 4 : 1), Timeline.EMPTY, PRICES);
        Comparison result = run(
                site(null, null, 0),
                POLICY.withSettlement(PlanningPolicy.Settlement.COMMITTED),
                surprise,
                Strategy.NO_CONTROL,
                Strategy.ROBUST_WITH_REPLANNING,
                Strategy.PERFECT_FORESIGHT);
        assertThat(result.scores().stream()
                        .mapToDouble(score -> score.cost().imbalance())
                        .toArray())
                .containsExactly(new double[] {3 * 0.06, 3 * 0.06, 0}, within(0.02));
    }

    @Test
    void nothingThatComesLaterChangesWhatWasDone() throws Exception {
        int cut = 24 * 14 + 13;
        HistoryFolder usual = folder(hourly(hour -> 1), BATHS, PRICES);
        Timeline otherTomorrow = hourly(hour -> hour >= 24 * 15 ? 2 : hour % 24 < 12 ? 0.02 : 0.3);
        HistoryFolder other = folder(
                hourly(hour -> hour >= cut ? 5 : 1),
                hourly(hour -> hour >= cut ? 1.5 : hour % 24 == 19 ? 4 : 0),
                otherTomorrow);
        Site site = site(BATTERY, HEATER, 0.1);
        Series one = run(site, POLICY, usual, Strategy.ROBUST_WITH_REPLANNING)
                .scores()
                .get(0)
                .trace()
                .bidKwh();
        Series two = run(site, POLICY, other, Strategy.ROBUST_WITH_REPLANNING)
                .scores()
                .get(0)
                .trace()
                .bidKwh();
        assertThat(two.slice(0, 13)).isEqualTo(one.slice(0, 13));
        assertThat(two.slice(13, 24)).isNotEqualTo(one.slice(13, 24));
    }

    @Test
    void aGapIsFilledByTheForecastAndReported() throws Exception {
        Timeline load = hourly(hour -> 1).before(ALL.startOf(24 * 15));
        Comparison result = run(
                site(null, null, 0),
                POLICY,
                folder(load, Timeline.EMPTY, PRICES.before(ALL.startOf(24 * 15 + 12))),
                Strategy.NO_CONTROL);
        assertThat(result.scores().get(0).cost().total()).isCloseTo(24 * 0.32, within(0.1));
        assertThat(result.gaps().orElseThrow()).contains("50.0 % of the homes' values", "25.0 % of the prices");
    }
}
