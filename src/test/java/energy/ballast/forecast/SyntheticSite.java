package energy.ballast.forecast;

import energy.ballast.model.History;
import energy.ballast.model.ImportFee;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.Tank;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import energy.ballast.model.WaterHeater;
import energy.ballast.model.Weather;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Generated homes whose true behaviour is known, in Berlin. */
final class SyntheticSite {
    static final ZoneId ZONE = ZoneId.of("Europe/Berlin");
    static final Sun SUN = new Sun(52.5, 13.4);
    static final LocalDate TODAY = LocalDate.of(2025, 6, 11);
    static final TimeGrid DAY = TimeGrid.day(TODAY, ZONE, 60);
    static final WaterHeater HEATER = new WaterHeater(
            Tank.ofLitres(200, 2, 45, 70, 568), WaterHeater.Kind.RELAY, 60, Duration.ZERO, Duration.ZERO, null);

    private SyntheticSite() {}

    /** Homes h0, h1 and so on, each with 4 kWp and a tank. */
    static Site site(int homes) {
        return site(IntStream.range(0, homes)
                .mapToObj(index -> new Site.Home("h" + index, 4, null, true, null, HEATER))
                .toList());
    }

    static Site site(List<Site.Home> homes) {
        return new Site(
                "test", ZONE, SUN.latitude(), SUN.longitude(), new Site.Grid(100, 100, ImportFee.flat(0)), homes);
    }

    /** The hours from {@code days} before a day to the end of the day after it. */
    static TimeGrid around(LocalDate day, int days) {
        return TimeGrid.between(
                day.minusDays(days).atStartOfDay(ZONE).toInstant(),
                day.plusDays(2).atStartOfDay(ZONE).toInstant(),
                60);
    }

    static Timeline timeline(TimeGrid grid, ToDoubleFunction<ZonedDateTime> valueAt) {
        return Timeline.of(
                grid,
                Series.generate(
                        grid.steps(),
                        step -> valueAt.applyAsDouble(grid.startOf(step).atZone(ZONE))));
    }

    /** 0.3 kW, and 2 kW from 19:00 to 22:00. */
    static double usualLoadKw(ZonedDateTime time) {
        return time.getHour() >= 19 && time.getHour() < 22 ? 2 : 0.3;
    }

    static double clearSky(ZonedDateTime hour) {
        return SUN.clearSkyWPerM2(hour.plusMinutes(30).toInstant());
    }

    /** A number from 0 to 1 that is the same all day. */
    static double ofTheDay(ZonedDateTime time) {
        return new SplittableRandom(time.toLocalDate().toEpochDay()).nextDouble();
    }

    static double irradiance(ZonedDateTime time) {
        return clearSky(time) * (0.2 + 0.8 * ofTheDay(time));
    }

    /** Load errs by home and hour, the sky by day, and one shower of 4 kWh comes at any hour from 06:00 to 09:00. */
    static History.Home home(TimeGrid grid, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return new History.Home(
                timeline(grid, time -> usualLoadKw(time) * (0.5 + random.nextDouble())),
                timeline(grid, time -> 0.003 * irradiance(time)),
                timeline(grid, time -> time.getHour() == 6 + (time.getDayOfYear() + seed) % 4 ? 4 : 0));
    }

    static History history(int homes, IntFunction<History.Home> homeAt) {
        return new History(
                IntStream.range(0, homes).boxed().collect(Collectors.toMap(index -> "h" + index, homeAt::apply)));
    }

    /** Each of a home's three series with its values changed; NaN makes a gap. */
    static History.Home changed(History.Home home, ToDoubleFunction<Timeline.Interval> valueOf) {
        UnaryOperator<Timeline> change = timeline -> Timeline.of(timeline.intervals().stream()
                .map(old -> new Timeline.Interval(old.start(), old.end(), valueOf.applyAsDouble(old)))
                .filter(one -> !Double.isNaN(one.value()))
                .toList());
        return new History.Home(
                change.apply(home.loadKw()), change.apply(home.pvKw()), change.apply(home.hotWaterKw()));
    }

    static Forecast forecast(Site site, History history, TimeGrid time) {
        return Forecaster.fit(site, history, Weather.NONE, time.start()).predict(history, Weather.NONE, time);
    }
}
