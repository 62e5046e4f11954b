package energy.ballast.forecast;

import energy.ballast.model.History;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Walks through a history day by day, forecasts as the gateway would have, and compares with what came. The baseline
 * is the deciles of the same local hour over the 28 days before. Hours that were not measured are left out.
 */
public final class ForecastScore {
    public static final int BASELINE_DAYS = 28;

    /** When the forecast is made. */
    public enum Notice {
        /** At midnight, for the day that starts. */
        MIDNIGHT,
        /** At 23:00, for the next day. */
        EVENING,
        /** At each full hour, for that hour. */
        HOURLY
    }

    /** What is forecast. The first three are per home. Hot water is judged by whole days, as their mean power. */
    public enum Quantity {
        LOAD,
        PV,
        HOT_WATER,
        SITE_NET_LOAD
    }

    /**
     * One quantity's score. PV is judged only in the hours in which the baseline expects any.
     *
     * @param pinballKw the mean pinball loss over q10 to q90
     * @param coverage the share of the values from q10 to q90
     * @param widthKw the mean of q90 less q10
     */
    public record Score(
            Quantity quantity,
            int values,
            double pinballKw,
            double baselinePinballKw,
            double coverage,
            double widthKw) {
        public double relativeLoss() {
            return pinballKw / baselinePinballKw;
        }
    }

    private static final class Tally {
        private int values;
        private int covered;
        private double pinball;
        private double baselinePinball;
        private double width;

        void add(double actual, double[] forecast, double[] past) {
            double[] known = Arrays.stream(past).filter(Double::isFinite).toArray();
            if (Double.isNaN(actual) || known.length == 0) {
                return;
            }
            values++;
            covered += forecast[0] <= actual && actual <= forecast[Deciles.COUNT - 1] ? 1 : 0;
            pinball += pinball(actual, forecast);
            baselinePinball += pinball(actual, Deciles.ofSample(known));
            width += forecast[Deciles.COUNT - 1] - forecast[0];
        }

        Score score(Quantity quantity) {
            return new Score(
                    quantity,
                    values,
                    pinball / values,
                    baselinePinball / values,
                    (double) covered / values,
                    width / values);
        }
    }

    private final Site site;
    private final History history;
    private final Weather weather;
    private final Notice notice;
    private final Map<Quantity, Tally> tallies = new EnumMap<>(Quantity.class);

    public ForecastScore(Site site, History history, Weather weather, Notice notice) {
        this.site = site;
        this.history = history;
        this.weather = weather;
        this.notice = notice;
    }

    /** The scores of the days so far. A quantity that was never measured has none. */
    public List<Score> scores() {
        return tallies.entrySet().stream()
                .filter(entry -> entry.getValue().values > 0)
                .map(entry -> entry.getValue().score(entry.getKey()))
                .toList();
    }

    static double pinball(double actual, double[] deciles) {
        double loss = 0;
        for (int decile = 0; decile < Deciles.COUNT; decile++) {
            double error = actual - deciles[decile];
            loss += error * (error < 0 ? Deciles.probability(decile) - 1 : Deciles.probability(decile));
        }
        return loss / Deciles.COUNT;
    }

    public void addDay(LocalDate date) {
        TimeGrid day = TimeGrid.day(date, site.zone(), 60);
        Instant now = day.startOf(notice == Notice.EVENING ? -1 : 0);
        Forecaster forecaster = Forecaster.fit(site, history, weather, now);
        Forecast wholeDay = forecaster.predict(history.before(now), weather, day);
        for (int hour = 0; hour < day.steps(); hour++) {
            Instant start = day.startOf(hour);
            if (notice == Notice.HOURLY) {
                addHour(start, forecaster.predict(history, weather, new TimeGrid(start, 60, 1)), 0);
            } else {
                addHour(start, wholeDay, hour);
            }
        }
        wholeDay.homes().forEach(home -> addHotWater(date, home));
    }

    private void addHour(Instant start, Forecast forecast, int step) {
        ZonedDateTime local = start.atZone(site.zone());
        List<Instant> starts = IntStream.rangeClosed(0, BASELINE_DAYS)
                .mapToObj(days -> local.minusDays(days).toInstant())
                .toList();
        double[] netKw = new double[starts.size()];
        for (Forecast.Home home : forecast.homes()) {
            double[] loadKw = hourly(history.home(home.id()).loadKw(), starts);
            add(Quantity.LOAD, loadKw, deciles(home.loadKw(), series -> series.get(step)));
            Arrays.setAll(netKw, days -> netKw[days] + loadKw[days]);
            if (home.pvKw() != null) {
                double[] pvKw = hourly(history.home(home.id()).pvKw(), starts);
                if (Arrays.stream(pvKw).skip(1).anyMatch(kw -> kw > 0)) {
                    add(Quantity.PV, pvKw, deciles(home.pvKw(), series -> series.get(step)));
                }
                Arrays.setAll(netKw, days -> netKw[days] - pvKw[days]);
            }
        }
        add(Quantity.SITE_NET_LOAD, netKw, deciles(forecast.netLoadKw(), series -> series.get(step)));
    }

    private void addHotWater(LocalDate date, Forecast.Home home) {
        if (home.drawKw() != null) {
            Timeline drawn = history.home(home.id()).hotWaterKw();
            double[] dailyKw = IntStream.rangeClosed(0, BASELINE_DAYS)
                    .mapToObj(days -> TimeGrid.day(date.minusDays(days), site.zone(), 60))
                    .mapToDouble(day -> drawn.mean(day.start(), day.end()).orElse(Double.NaN))
                    .toArray();
            add(Quantity.HOT_WATER, dailyKw, deciles(home.drawKw(), Series::mean));
        }
    }

    /** {@code byDaysAgo} starts with the value that was forecast. */
    private void add(Quantity quantity, double[] byDaysAgo, double[] forecast) {
        tallies.computeIfAbsent(quantity, unused -> new Tally())
                .add(byDaysAgo[0], forecast, Arrays.copyOfRange(byDaysAgo, 1, byDaysAgo.length));
    }

    private static double[] hourly(Timeline timeline, List<Instant> starts) {
        return starts.stream()
                .mapToDouble(
                        start -> timeline.mean(start, start.plusSeconds(3600)).orElse(Double.NaN))
                .toArray();
    }

    private static double[] deciles(Quantiles quantiles, ToDoubleFunction<Series> value) {
        return quantiles.byPercent().values().stream().mapToDouble(value).toArray();
    }
}
