package energy.ballast.scheduling;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.Shared;
import energy.ballast.feed.PriceFile;
import energy.ballast.feed.ReadOptions;
import energy.ballast.model.Market;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Locale;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The interval that a bid before the auction rests on, held against real prices. */
class PriceCoverageTest {
    @ParameterizedTest
    @CsvSource({
        "year/prices.csv, Europe/Lisbon",
        "prices/de-2024.csv, Europe/Berlin",
        "prices/nl-2024.csv, Europe/Amsterdam",
        "prices/pt-2025-10-to-2026-05.csv, Europe/Lisbon"
    })
    void fourPricesInFiveAreInsideIt(String file, ZoneId zone) {
        Timeline prices = PriceFile.read(Shared.path("data/" + file), ReadOptions.of(zone, null));
        LocalDate first =
                LocalDate.ofInstant(prices.start().orElseThrow(), zone).plusDays(28);
        int inside = 0;
        int all = 0;
        double error = 0;
        double weekError = 0;
        for (LocalDate day : first.datesUntil(LocalDate.ofInstant(prices.end().orElseThrow(), zone))
                .toList()) {
            TimeGrid grid = TimeGrid.day(day, zone, 60);
            Market.Prices forecast = PriceOutlook.over(grid, prices.before(grid.start()), zone);
            double[] came = prices.resample(grid, 1);
            double[] weekBefore = prices.resample(new TimeGrid(grid.startOf(-7 * 24), 60, grid.steps()), 1);
            for (int step = 0; step < came.length; step++, all++) {
                inside += forecast.low().get(step) <= came[step]
                                && came[step] <= forecast.high().get(step)
                        ? 1
                        : 0;
                error += Math.abs(came[step] - forecast.central().get(step));
                weekError += Math.abs(came[step] - weekBefore[step]);
            }
        }
        System.out.printf(
                Locale.ROOT,
                "%s: %.1f %% inside; mean error %.1f per MWh, the week before's %.1f%n",
                file,
                100.0 * inside / all,
                1000 * error / all,
                1000 * weekError / all);

        assertThat((double) inside / all).isBetween(0.72, 0.88);
        assertThat(error).isLessThan(0.8 * weekError);
    }
}
