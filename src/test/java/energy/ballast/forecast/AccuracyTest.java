package energy.ballast.forecast;

import static energy.ballast.forecast.SyntheticSite.TODAY;
import static energy.ballast.forecast.SyntheticSite.around;
import static energy.ballast.forecast.SyntheticSite.history;
import static energy.ballast.forecast.SyntheticSite.site;
import static energy.ballast.forecast.SyntheticSite.timeline;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.Shared;
import energy.ballast.config.SiteFile;
import energy.ballast.feed.HistoryFolder;
import energy.ballast.forecast.ForecastScore.Notice;
import energy.ballast.forecast.ForecastScore.Quantity;
import energy.ballast.forecast.ForecastScore.Score;
import energy.ballast.model.History;
import energy.ballast.model.Site;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Period;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AccuracyTest {
    private static final TimeGrid PAST = around(TODAY, 50);
    private static final List<LocalDate> LAST_DAYS =
            TODAY.minusDays(10).datesUntil(TODAY).toList();

    @Test
    void thePinballLossWeighsAnErrorByItsDecile() {
        assertThat(ForecastScore.pinball(10, new double[] {0, 10, 10, 10, 10, 10, 10, 10, 10}))
                .isCloseTo(1.0 / 9, within(1e-12));
        assertThat(ForecastScore.pinball(0, new double[] {0, 0, 0, 0, 0, 0, 0, 10, 10}))
                .isCloseTo(3.0 / 9, within(1e-12));
    }

    @Test
    void theRegressionFindsTheTrueDecilesOfAWideningSpread() {
        SplittableRandom random = new SplittableRandom(3);
        List<double[]> rows = Stream.generate(() -> new double[] {1, random.nextDouble(4)})
                .limit(4000)
                .toList();
        double[] targets = rows.stream()
                .mapToDouble(row -> 2 + row[1] * random.nextDouble())
                .toArray();

        double[][] coefficients = QuantileRegression.fit(rows, targets, new double[Deciles.COUNT][2], 1);

        for (int decile = 0; decile < Deciles.COUNT; decile++) {
            assertThat(coefficients[decile])
                    .containsExactly(new double[] {2, Deciles.probability(decile)}, within(0.06));
        }
    }

    @Test
    void twoIndependentBellCurvesAddInQuadrature() {
        double[] bell = Deciles.of(Deciles::normal);

        assertThat(Deciles.independentSum(Deciles.times(bell, 3), Deciles.times(bell, 4)))
                .containsExactly(Deciles.times(bell, 5), within(0.25));
    }

    @Test
    void theSunStandsWhereAlmanacsPutIt() {
        // At the June solstice it is 23.4 degrees north; in early November it runs 16 minutes ahead of the clock.
        Sun greenwich = new Sun(51.48, 0);
        assertThat(Math.toDegrees(Math.asin(greenwich.sinElevation(Instant.parse("2025-06-21T12:02:00Z")))))
                .isCloseTo(61.96, within(0.2));
        assertThat(greenwich.sinElevation(Instant.parse("2025-11-03T08:43:30Z")))
                .isCloseTo(greenwich.sinElevation(Instant.parse("2025-11-03T14:43:30Z")), within(0.005));
        assertThat(new Sun(-33.9, 151.2).clearSkyWPerM2(Instant.parse("2025-12-21T02:00:00Z")))
                .isBetween(950.0, 1100.0);
        assertThat(greenwich.clearSkyWPerM2(Instant.parse("2025-12-21T02:00:00Z")))
                .isZero();
    }

    @Test
    void aWeatherForecastCutsTheLossOnSyntheticHomesThatDependOnIt() {
        SplittableRandom random = new SplittableRandom(11);
        ToDoubleFunction<ZonedDateTime> temperatureC = time -> 2 + 20 * SyntheticSite.ofTheDay(time.plusYears(1));
        History heated = history(
                2,
                index -> new History.Home(
                        timeline(
                                PAST,
                                time -> 0.1 * Math.max(0, 15 - temperatureC.applyAsDouble(time))
                                        + SyntheticSite.usualLoadKw(time) * random.nextDouble(0.7, 1.3)),
                        timeline(PAST, time -> 0.003 * SyntheticSite.irradiance(time)),
                        Timeline.EMPTY));
        Weather imperfect = new Weather(
                timeline(PAST, time -> temperatureC.applyAsDouble(time) + random.nextDouble(-1.5, 1.5)),
                timeline(PAST, time -> SyntheticSite.irradiance(time) * random.nextDouble(0.85, 1.15)));

        Map<Quantity, Score> with = score(site(2), heated, imperfect, LAST_DAYS, Notice.MIDNIGHT);
        Map<Quantity, Score> without = score(site(2), heated, Weather.NONE, LAST_DAYS, Notice.MIDNIGHT);

        assertThat(with.get(Quantity.LOAD).pinballKw())
                .isLessThan(0.6 * without.get(Quantity.LOAD).pinballKw());
        assertThat(with.get(Quantity.PV).pinballKw())
                .isLessThan(0.5 * without.get(Quantity.PV).pinballKw());
    }

    @Test
    void theLatestHoursImproveTheNextOne() {
        History history = history(
                2,
                index -> new History.Home(
                        timeline(PAST, time -> 0.2 + SyntheticSite.ofTheDay(time.plusYears(index + 1))),
                        SyntheticSite.home(PAST, index).pvKw(),
                        Timeline.EMPTY));

        Map<Quantity, Score> nextHour = score(site(2), history, Weather.NONE, LAST_DAYS, Notice.HOURLY);

        assertThat(nextHour.get(Quantity.LOAD).relativeLoss()).isLessThan(0.3);
        assertThat(nextHour.get(Quantity.PV).relativeLoss()).isLessThan(0.6);
    }

    @Test
    void measuredHomesMeetTheTargetsOnEveryEleventhDay() {
        Site site = SiteFile.read(Shared.path("data/year/site.yaml")).site();
        History history =
                HistoryFolder.read(Shared.path("data/year"), site.zone()).history();
        List<LocalDate> days = LocalDate.of(2024, 8, 26)
                .datesUntil(LocalDate.of(2025, 7, 28), Period.ofDays(11))
                .toList();

        Map<Quantity, Score> scores = score(site, history, Weather.NONE, days, Notice.MIDNIGHT);

        assertThat(scores.get(Quantity.LOAD).relativeLoss()).isLessThan(0.95);
        assertThat(scores.get(Quantity.SITE_NET_LOAD).coverage()).isBetween(0.72, 0.88);
    }

    private static Map<Quantity, Score> score(
            Site site, History history, Weather weather, List<LocalDate> days, Notice notice) {
        ForecastScore score = new ForecastScore(site, history, weather, notice);
        days.forEach(score::addDay);
        return score.scores().stream().collect(Collectors.toMap(Score::quantity, one -> one));
    }
}
