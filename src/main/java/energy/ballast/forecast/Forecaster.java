package energy.ballast.forecast;

import energy.ballast.model.History;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Site;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.WaterHeater;
import energy.ballast.model.Weather;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * What has been learnt from a site's history. Fitting is the costly part and is needed once a day; predicting is cheap
 * and also uses the hours measured since. Instances are immutable, and the same input gives the same forecast.
 */
public final class Forecaster {
    /** Older history is not used. Hourly means are enough. */
    public static final int HISTORY_DAYS = 42;

    /** A car charger on three phases. */
    private static final double LOAD_HEADROOM_KW = 22;
    /** The share of their errors that homes on the default profile are taken to have in common. */
    private static final double DEFAULT_CORRELATION = 0.5;

    private final Site site;
    private final Instant fittedUntil;
    private final SeriesOfHomes loads;
    private final SeriesOfHomes roofs;
    private final Map<String, DrawModel> draws = new HashMap<>();

    private Forecaster(Site site, History history, Hours past) {
        this.site = site;
        fittedUntil = past.grid().end();
        loads = new SeriesOfHomes(site, history, past, History.Home::loadKw, home -> LOAD_HEADROOM_KW, LoadModel::fit);
        roofs = new SeriesOfHomes(
                site,
                history,
                past,
                History.Home::pvKw,
                home -> Math.max(1, home.pvKwp()),
                (hours, seriesKw) -> seriesKw.stream()
                        .<SeriesModel>map(kw -> new PvModel(hours, kw))
                        .toList());
        for (Site.Home home : site.homes()) {
            WaterHeater heater = home.waterHeater();
            if (heater != null) {
                draws.put(
                        home.id(),
                        new DrawModel(
                                heater.tank(),
                                past,
                                past.means(history.home(home.id()).hotWaterKw())));
            }
        }
    }

    /** Learns from the whole hours before {@code now}, and from nothing later. */
    public static Forecaster fit(Site site, History history, Weather weather, Instant now) {
        Instant until = TimeGrid.stepStart(now, site.zone(), 60);
        TimeGrid past = TimeGrid.between(until.minus(Duration.ofDays(HISTORY_DAYS)), until, 60);
        return new Forecaster(site, history.before(until), new Hours(site, weather, past));
    }

    /** The end of the history that was learnt from. No earlier horizon can be forecast. */
    public Instant fittedUntil() {
        return fittedUntil;
    }

    /** Forecasts a horizon. Measurements from its start or later are ignored; the weather is a forecast, and is not. */
    public Forecast predict(History history, Weather weather, TimeGrid time) {
        if (time.start().isBefore(fittedUntil)) {
            throw new IllegalArgumentException(
                    "A forecast from " + time.start() + " would know the history up to " + fittedUntil);
        }
        Hours hours = new Hours(site, weather, TimeGrid.between(fittedUntil, time.end(), 60));
        int first = hours.grid().stepAt(time.start());
        Horizon horizon = new Horizon(
                time, hours, first, loads.predict(history, hours, first), roofs.predict(history, hours, first));
        return new Forecast(
                netLoad(horizon),
                site.homes().stream().map(home -> forecast(home, horizon)).toList());
    }

    /** The steps to forecast, and the hourly predictions that they are cut from. */
    private record Horizon(
            TimeGrid time, Hours hours, int first, SeriesOfHomes.Prediction loads, SeriesOfHomes.Prediction roofs) {
        int hour(int step) {
            return hours.grid().stepAt(time.startOf(step));
        }

        int ahead(int step) {
            return hour(step) - first;
        }

        int hourOfDay(int step) {
            return hours.hourOfDay(hour(step));
        }

        double[] followingTheSun(double[] hourlyKw, int step) {
            return time.stepMinutes() == 60 ? hourlyKw : Deciles.times(hourlyKw, hours.sunShare(time, step));
        }

        Quantiles quantiles(IntFunction<double[]> decilesAt) {
            return Deciles.toQuantiles(time.steps(), decilesAt);
        }
    }

    private Forecast.Home forecast(Site.Home home, Horizon horizon) {
        double[][] load = horizon.loads().byHome().get(home.id());
        double[][] pv = horizon.roofs().byHome().get(home.id());
        DrawModel draw = draws.get(home.id());
        Quantiles loadKw = horizon.quantiles(
                step -> load == null ? DefaultProfile.loadDeciles(horizon.hourOfDay(step)) : load[horizon.ahead(step)]);
        boolean hasPv =
                home.pvKwp() > 0 || (pv != null && Arrays.stream(pv).anyMatch(hour -> hour[Deciles.COUNT - 1] > 0));
        Quantiles pvKw = !hasPv
                ? null
                : horizon.quantiles(step -> horizon.followingTheSun(
                        pv == null
                                ? DefaultProfile.pvDeciles(home.pvKwp(), horizon.hours(), horizon.hour(step))
                                : pv[horizon.ahead(step)],
                        step));
        Quantiles drawKw = draw == null ? null : horizon.quantiles(step -> draw.decilesKw(horizon.hourOfDay(step)));
        return new Forecast.Home(
                home.id(),
                loadKw,
                pvKw,
                drawKw,
                load == null || (hasPv && pv == null) || (draw != null && !draw.isLearnt()));
    }

    private Quantiles netLoad(Horizon horizon) {
        int unknownLoads = site.homes().size() - horizon.loads().byHome().size();
        double unknownKwp = site.homes().stream()
                .filter(home -> !horizon.roofs().byHome().containsKey(home.id()))
                .mapToDouble(Site.Home::pvKwp)
                .sum();
        return horizon.quantiles(step -> {
            int ahead = horizon.ahead(step);
            double[] load = Deciles.independentSum(
                    horizon.loads().total().get(ahead), defaultLoad(unknownLoads, horizon.hourOfDay(step)));
            // All roofs are under one sky.
            double[] pv = Deciles.plus(
                    horizon.roofs().total().get(ahead),
                    DefaultProfile.pvDeciles(unknownKwp, horizon.hours(), horizon.hour(step)));
            return Deciles.independentSum(load, Deciles.negated(horizon.followingTheSun(pv, step)));
        });
    }

    private static double[] defaultLoad(int homes, int hourOfDay) {
        double[] one = DefaultProfile.loadDeciles(hourOfDay);
        double spread = Math.sqrt(homes + DEFAULT_CORRELATION * homes * (homes - 1));
        return Deciles.of(decile -> homes * one[Deciles.MEDIAN] + spread * (one[decile] - one[Deciles.MEDIAN]));
    }
}
