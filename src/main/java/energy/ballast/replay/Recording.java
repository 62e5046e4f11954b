package energy.ballast.replay;

import energy.ballast.feed.HistoryFolder;
import energy.ballast.forecast.Forecast;
import energy.ballast.forecast.Forecaster;
import energy.ballast.model.History;
import energy.ballast.model.Internal;
import energy.ballast.model.Market;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import energy.ballast.scheduling.PriceOutlook;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What happened at a site, without gaps, over the time that a backtest replays. Planning never sees it, only the
 * history as it was measured.
 *
 * @param filledShare the share of the homes' values that were not measured, and are a forecast's median instead
 */
@Internal
public record Recording(History history, Timeline prices, double filledShare) {
    private static final int QUARTER_MINUTES = 15;
    private static final Duration FILLED_AT_ONCE = Duration.ofDays(7);

    public static Recording of(Site site, HistoryFolder folder, Instant from, Instant to) {
        TimeGrid quarters = TimeGrid.between(from, to, QUARTER_MINUTES);
        Market.Prices prices = PriceOutlook.over(quarters, folder.prices(), site.zone());
        History history = folder.history();
        for (Instant start = from; start.isBefore(to); start = start.plus(FILLED_AT_ONCE)) {
            TimeGrid week = TimeGrid.between(
                    start, start.plus(FILLED_AT_ONCE).isBefore(to) ? start.plus(FILLED_AT_ONCE) : to, QUARTER_MINUTES);
            if (missingShare(site, history, week) > 0) {
                Forecast forecast = Forecaster.fit(site, folder.history(), folder.weather(), start)
                        .predict(folder.history(), folder.weather(), week);
                history = filled(history, forecast, week);
            }
        }
        return new Recording(
                history, Timeline.of(quarters, prices.central()), missingShare(site, folder.history(), quarters));
    }

    /** The mean of a quantity over some time. One that the home lacks, PV or hot water, has no values and is zero. */
    public static double mean(Timeline quantity, Instant from, Instant to) {
        return quantity.mean(from, to).orElse(0);
    }

    public static Series means(Timeline quantity, TimeGrid grid) {
        return Series.generate(grid.steps(), step -> mean(quantity, grid.startOf(step), grid.startOf(step + 1)));
    }

    /** The site's load less its PV. */
    public Series netLoadKw(TimeGrid grid) {
        double[] netKw = new double[grid.steps()];
        for (History.Home home : history.homes().values()) {
            Series loadKw = means(home.loadKw(), grid);
            Series pvKw = means(home.pvKw(), grid);
            Arrays.setAll(netKw, step -> netKw[step] + loadKw.get(step) - pvKw.get(step));
        }
        return Series.of(netKw);
    }

    private static double missingShare(Site site, History history, TimeGrid grid) {
        List<Timeline> needed = new ArrayList<>();
        for (Site.Home home : site.homes()) {
            History.Home past = history.home(home.id());
            needed.add(past.loadKw());
            if (home.pvKwp() > 0 || !past.pvKw().isEmpty()) {
                needed.add(past.pvKw());
            }
            if (home.waterHeater() != null) {
                needed.add(past.hotWaterKw());
            }
        }
        long missing = needed.stream()
                .flatMapToDouble(quantity -> Arrays.stream(quantity.resample(grid, 1)))
                .filter(Double::isNaN)
                .count();
        return missing / ((double) needed.size() * grid.steps());
    }

    private static History filled(History history, Forecast forecast, TimeGrid grid) {
        Map<String, History.Home> homes = new LinkedHashMap<>();
        for (Forecast.Home expected : forecast.homes()) {
            History.Home past = history.home(expected.id());
            homes.put(
                    expected.id(),
                    new History.Home(
                            filled(past.loadKw(), expected.loadKw(), grid),
                            filled(past.pvKw(), expected.pvKw(), grid),
                            filled(past.hotWaterKw(), expected.drawKw(), grid)));
        }
        return new History(homes);
    }

    private static Timeline filled(Timeline measured, @Nullable Quantiles expected, TimeGrid grid) {
        boolean whole = measured.mean(grid.start(), grid.end()).isPresent();
        return whole || expected == null
                ? measured
                : Timeline.of(grid, expected.median()).updatedBy(measured);
    }
}
