package energy.ballast.forecast;

import static energy.ballast.forecast.SyntheticSite.DAY;
import static energy.ballast.forecast.SyntheticSite.TODAY;
import static energy.ballast.forecast.SyntheticSite.ZONE;
import static energy.ballast.forecast.SyntheticSite.around;
import static energy.ballast.forecast.SyntheticSite.changed;
import static energy.ballast.forecast.SyntheticSite.forecast;
import static energy.ballast.forecast.SyntheticSite.history;
import static energy.ballast.forecast.SyntheticSite.home;
import static energy.ballast.forecast.SyntheticSite.site;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.model.History;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForecasterTest {
    private static final TimeGrid MONTH = around(TODAY, 30);

    @Test
    void dataFromTheDayOrLaterCannotChangeAForecast() {
        History whole = history(3, index -> home(MONTH, index));
        History spoilt = history(
                3,
                index -> changed(home(MONTH, index), hour -> hour.start().isBefore(DAY.start()) ? hour.value() : 3.3));
        History lastHourChanged = history(
                3, index -> changed(home(MONTH, index), hour -> hour.end().equals(DAY.start()) ? 3.3 : hour.value()));

        Forecast blind = forecast(site(3), whole.before(DAY.start()), DAY);

        assertThat(forecast(site(3), whole, DAY)).isEqualTo(blind);
        assertThat(forecast(site(3), spoilt, DAY)).isEqualTo(blind);
        assertThat(forecast(site(3), lastHourChanged, DAY)).isNotEqualTo(blind);
    }

    @Test
    void aReplanInTheMiddleOfAnHourSeesNothingOfItsOwnSteps() {
        History whole = history(2, index -> home(MONTH, index));
        Forecaster forecaster = Forecaster.fit(site(2), whole, Weather.NONE, DAY.start());
        TimeGrid rest = new TimeGrid(DAY.startOf(12).plusSeconds(2700), 15, 141);

        assertThat(forecaster.predict(whole, Weather.NONE, rest))
                .isEqualTo(forecaster.predict(whole.before(rest.start()), Weather.NONE, rest));
    }

    @Test
    void refusesAHorizonThatItHasAlreadyLearntFrom() {
        Forecaster forecaster = Forecaster.fit(site(1), History.EMPTY, Weather.NONE, DAY.startOf(1));

        assertThatThrownBy(() -> forecaster.predict(History.EMPTY, Weather.NONE, DAY))
                .hasMessageContaining("would know the history");
    }

    /** Field case: predbat 3511. */
    @Test
    void anEmptyHistoryGivesAMarkedDefaultProfileWithWideIntervals() {
        Forecast forecast = forecast(site(1), History.EMPTY, DAY);

        Forecast.Home home = forecast.homes().get(0);
        Quantiles pv = requireNonNull(home.pvKw());
        assertThat(home.defaultProfile()).isTrue();
        assertThat(home.loadKw().median().sum()).isBetween(8.0, 12.0);
        assertThat(home.loadKw().high().sum())
                .isGreaterThan(5 * home.loadKw().low().sum());
        assertThat(pv.high().get(0)).isZero();
        assertThat(pv.low().get(13)).isBetween(0.1, 0.6);
        assertThat(pv.high().get(13)).isBetween(3.0, 4.0);
        assertThat(requireNonNull(home.drawKw()).median().sum()).isBetween(4.0, 6.0);
        assertThat(forecast.netLoadKw().median().get(13)).isNegative();
    }

    @Test
    void aHomeWithoutPvOrTankGetsNoForecastOfThem() {
        Site site = site(List.of(new Site.Home("h0", 0, null, true, null, null)));
        History history = history(
                1,
                index -> new History.Home(
                        home(MONTH, 0).loadKw(), SyntheticSite.timeline(MONTH, time -> 0), Timeline.EMPTY));

        Forecast forecast = forecast(site, history, DAY);

        assertThat(forecast.homes()).containsExactly(new Forecast.Home("h0", forecast.netLoadKw(), null, null, false));
    }

    @Test
    void pvThatTheSiteFileDoesNotMentionIsStillForecast() {
        Site site = site(List.of(new Site.Home("h0", 0, null, true, null, null)));

        Forecast forecast = forecast(site, history(1, index -> home(MONTH, 0)), DAY);

        assertThat(requireNonNull(forecast.homes().get(0).pvKw()).median().get(13))
                .isBetween(0.8, 2.4);
    }

    @Test
    void aNewHomeIsADefaultForThreeDaysAndCountsInTheSiteAllAlong() {
        double before = forecast(site(2), history(2, index -> home(MONTH, index)), DAY)
                .netLoadKw()
                .median()
                .get(20);

        Forecast secondDay =
                forecast(site(3), history(3, index -> home(around(TODAY, index == 2 ? 2 : 30), index)), DAY);
        Forecast thirdDay =
                forecast(site(3), history(3, index -> home(around(TODAY, index == 2 ? 3 : 30), index)), DAY);

        assertThat(secondDay.homes()).extracting(Forecast.Home::defaultProfile).containsExactly(false, false, true);
        assertThat(secondDay.netLoadKw().median().get(20) - before).isBetween(0.4, 1.2);
        assertThat(thirdDay.homes()).extracting(Forecast.Home::defaultProfile).containsOnly(false);
        assertThat(thirdDay.netLoadKw().median().get(20) - before).isBetween(1.2, 2.6);
    }

    @Test
    void gapsAreNotLearntAsZero() {
        SplittableRandom random = new SplittableRandom(5);
        History patchy = history(
                4,
                index -> changed(
                        home(MONTH, index),
                        hour -> random.nextInt(3) == 0 || hour.start().isAfter(DAY.startOf(-48))
                                ? Double.NaN
                                : hour.value()));

        Forecast forecast = forecast(site(4), patchy, DAY);

        assertThat(forecast.homes()).allSatisfy(home -> {
            assertThat(home.defaultProfile()).isFalse();
            assertThat(home.loadKw().median().get(20)).isBetween(1.5, 2.5);
        });
        assertThat(forecast.netLoadKw().median().get(2)).isCloseTo(4 * 0.3, within(0.2));
    }

    /** Field case: predbat 2423, where the reset has reached the history as power. */
    @Test
    void aCounterResetIsAGap() {
        Instant reset = DAY.startOf(-2);
        Function<double[], History> with = values -> history(
                2,
                index -> changed(
                        home(MONTH, index),
                        hour -> hour.start().equals(reset)
                                ? values[0]
                                : hour.end().equals(DAY.start()) ? values[1] : hour.value()));

        assertThat(forecast(site(2), with.apply(new double[] {-1000, 1000.2}), DAY))
                .isEqualTo(forecast(site(2), with.apply(new double[] {Double.NaN, Double.NaN}), DAY));
    }

    @ParameterizedTest
    @CsvSource({"2026-03-29, 92", "2026-10-25, 100", "2026-10-26, 96"})
    void habitsFollowTheClockAndPvTheSunThroughAClockChange(LocalDate date, int steps) {
        TimeGrid day = TimeGrid.day(date, ZONE, 15);

        Forecast.Home home = forecast(site(1), history(1, index -> home(around(date, 30), 0)), day)
                .homes()
                .get(0);

        ToIntFunction<String> stepAt = time ->
                day.stepAt(date.atTime(LocalTime.parse(time)).atZone(ZONE).toInstant());
        Series load = home.loadKw().median();
        assertThat(load.size()).isEqualTo(steps);
        assertThat(load.get(stepAt.applyAsInt("18:45"))).isLessThan(0.7);
        assertThat(load.get(stepAt.applyAsInt("19:00"))).isGreaterThan(1.4);
        assertThat(load.get(stepAt.applyAsInt("22:00"))).isLessThan(0.7);
        Series pv = requireNonNull(home.pvKw()).median();
        double centre =
                Series.generate(steps, step -> (step + 0.5) * pv.get(step)).sum() / pv.sum();
        assertThat(day.start().plusSeconds(Math.round(900 * centre)))
                .isCloseTo(date.atTime(11, 0).toInstant(ZoneOffset.UTC), within(20, ChronoUnit.MINUTES));
    }

    @Test
    void finerStepsHoldTheSameEnergyAndFollowTheSun() {
        History history = history(1, index -> home(MONTH, 0));
        Forecast.Home hourly = forecast(site(1), history, DAY).homes().get(0);

        Forecast.Home fine = forecast(site(1), history, TimeGrid.day(TODAY, ZONE, 15))
                .homes()
                .get(0);

        Series pv = requireNonNull(fine.pvKw()).median();
        assertThat(fine.loadKw().median().mean())
                .isCloseTo(hourly.loadKw().median().mean(), within(1e-9));
        assertThat(pv.mean()).isCloseTo(requireNonNull(hourly.pvKw()).median().mean(), within(1e-9));
        assertThat(pv.slice(32, 36).toArray()).isSorted().doesNotHaveDuplicates();
    }

    @Test
    void hotWaterAddsUpToADaysUseThoughEveryHoursMedianIsZero() {
        Series draw = requireNonNull(forecast(site(1), history(1, index -> home(MONTH, 0)), DAY)
                        .homes()
                        .get(0)
                        .drawKw())
                .median();

        assertThat(draw.sum()).isCloseTo(4, within(0.1));
        assertThat(draw.slice(5, 11).sum()).isGreaterThan(3.2);
    }

    @Test
    void theSitesIntervalIsNarrowerThanTheSumOfItsHomes() {
        Forecast forecast = forecast(site(9), history(9, index -> home(MONTH, index)), DAY);

        // Nine independent errors add up to three times one, not nine times.
        double summed = forecast.homes().stream()
                .mapToDouble(home -> nightWidth(home.loadKw()))
                .sum();
        assertThat(nightWidth(forecast.netLoadKw()) / summed).isBetween(0.25, 0.45);
    }

    @Test
    void aLoadOnATimerDoesNotWidenTheHourAfterIt() {
        Quantiles load = forecast(site(4), history(4, index -> home(MONTH, index)), DAY)
                .homes()
                .get(0)
                .loadKw();

        // At 22:00 the load is uniform from 0.15 to 0.45 kW, whatever it was an hour before.
        assertThat(load.high().get(22) - load.low().get(22)).isCloseTo(0.24, within(0.1));
    }

    @Property(tries = 40, seed = "7")
    void anyHistoryGivesFiniteDecilesThatNeverCross(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        LocalDate date = TODAY.plusDays(random.nextInt(365));
        List<ZoneId> zones = Stream.of("Europe/Berlin", "Asia/Kathmandu", "Australia/Lord_Howe", "America/Santiago")
                .map(ZoneId::of)
                .toList();
        Site usual = site(2);
        Site site = new Site(
                "any",
                zones.get(random.nextInt(4)),
                random.nextDouble(-90, 90),
                random.nextDouble(-180, 180),
                usual.grid(),
                usual.homes());
        History history = history(2, index -> {
            double missing = random.nextDouble(0.7);
            double factor = new double[] {0, 1e-6, 1, 40}[random.nextInt(4)];
            return changed(
                    home(around(date, random.nextInt(12)), index),
                    hour -> random.nextDouble() < missing
                            ? Double.NaN
                            : random.nextInt(50) == 0 ? random.nextDouble(-1e6, 1e6) : factor * hour.value());
        });
        Weather weather = random.nextBoolean()
                ? Weather.NONE
                : new Weather(history.home("h0").pvKw(), history.home("h1").loadKw());
        int minutes = 15 << random.nextInt(3);
        TimeGrid day = TimeGrid.day(date, site.zone(), minutes);
        TimeGrid time =
                new TimeGrid(day.startOf(random.nextInt(day.steps())), minutes, 1 + random.nextInt(48 * 60 / minutes));

        Forecast forecast = Forecaster.fit(site, history, weather, day.start()).predict(history, weather, time);

        assertSound(forecast.netLoadKw(), time, -1e9);
        forecast.homes()
                .forEach(home -> Stream.of(home.loadKw(), home.pvKw(), home.drawKw())
                        .forEach(one -> assertSound(requireNonNull(one), time, 0)));
    }

    private static void assertSound(Quantiles quantiles, TimeGrid time, double least) {
        assertThat(quantiles.byPercent()).containsOnlyKeys(10, 20, 30, 40, 50, 60, 70, 80, 90);
        assertThat(quantiles.median().size()).isEqualTo(time.steps());
        IntStream.range(0, time.steps()).forEach(step -> {
            double[] deciles = quantiles.byPercent().values().stream()
                    .mapToDouble(series -> series.get(step))
                    .toArray();
            assertThat(deciles).isSorted();
            assertThat(deciles[0]).isGreaterThanOrEqualTo(least);
            assertThat(deciles[8]).isFinite();
        });
    }

    private static double nightWidth(Quantiles quantiles) {
        return quantiles.high().slice(0, 4).sum() - quantiles.low().slice(0, 4).sum();
    }
}
