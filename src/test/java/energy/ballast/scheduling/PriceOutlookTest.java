package energy.ballast.scheduling;

import static energy.ballast.scheduling.Sites.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.model.Market;
import energy.ballast.model.Series;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import java.time.LocalDate;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PriceOutlookTest {
    private static Market.Prices over(String day, int stepMinutes, Timeline published) {
        return PriceOutlook.over(
                TimeGrid.day(LocalDate.parse(day), Sites.BERLIN, stepMinutes), published, Sites.BERLIN);
    }

    @Test
    void anHourlyDayAndAQuarterHourlyDayAreBothUsedAtEitherStep() {
        TimeGrid quarters = TimeGrid.day(LocalDate.parse("2025-10-01"), Sites.BERLIN, 15);
        Timeline published = Sites.daily("2025-09-30", "2025-10-01", hour -> hour)
                .updatedBy(Timeline.of(quarters, Series.generate(96, step -> step)));
        assertThat(over("2025-09-30", 60, published))
                .isEqualTo(Market.Prices.published(Series.generate(24, hour -> hour)));
        assertThat(over("2025-09-30", 15, published))
                .isEqualTo(Market.Prices.published(Series.generate(96, step -> Math.floor(step / 4.0))));
        assertThat(over("2025-10-01", 60, published))
                .isEqualTo(Market.Prices.published(Series.generate(24, hour -> 4 * hour + 1.5)));
        assertThat(over("2025-10-01", 15, published))
                .isEqualTo(Market.Prices.published(Series.generate(96, step -> step)));
    }

    @Test
    void aRefreshThatLacksAnHourAndTomorrowKeepsTheKnownPriceAndEstimatesTomorrow() {
        Timeline known = Sites.daily("2026-01-01", "2026-01-10", hour -> hour == 3 ? -0.05 : 0.2)
                .updatedBy(Sites.daily("2026-01-10", "2026-01-11", hour -> 0.3));
        Timeline refresh = Sites.daily("2026-01-10", "2026-01-11", hour -> 0).before(at("2026-01-10T23:00"));
        Timeline published = known.updatedBy(refresh);
        assertThat(over("2026-01-10", 60, published))
                .isEqualTo(Market.Prices.published(Series.generate(24, hour -> hour == 23 ? 0.3 : 0)));

        Market.Prices tomorrow = over("2026-01-11", 60, published);
        assertThat(tomorrow.estimated()).hasSize(24);
        assertThat(interval(tomorrow, 2)).containsExactly(new double[] {0.18, 0.2, 0.22}, within(1e-12));
        assertThat(interval(tomorrow, 3)).containsExactly(new double[] {-0.055, -0.05, -0.045}, within(1e-12));
    }

    @Test
    void aWeekBeforeMeansTheSameTimeOnTheClock() {
        assertThat(over("2026-03-30", 60, Sites.daily("2026-03-20", "2026-03-29", hour -> hour))
                        .central())
                .isEqualTo(Series.generate(24, hour -> hour));
    }

    @Test
    void theLessIsKnownTheWiderIsTheInterval() {
        assertThat(interval(over("2026-01-11", 60, Sites.daily("2026-01-09", "2026-01-10", hour -> hour)), 10))
                .containsExactly(new double[] {7, 10, 13}, within(1e-12));
        assertThat(interval(over("2026-06-11", 60, Sites.daily("2026-01-09", "2026-01-10", hour -> hour)), 10))
                .containsExactly(0, 11.5, 23);
        Market.Prices blind = over("2026-01-11", 60, Timeline.EMPTY);
        assertThat(interval(blind, 10)).containsExactly(0, 0.1, 0.2);
        assertThat(blind.estimated()).hasSize(24);
    }

    private static double[] interval(Market.Prices prices, int step) {
        return new double[] {
            prices.low().get(step), prices.central().get(step), prices.high().get(step)
        };
    }

    @Test
    void aLongerHistoryGivesAnIntervalOfItsOwnErrorsAndKnowsWeekends() {
        Random random = new Random(3);
        TimeGrid past = TimeGrid.between(at("2025-11-01T00:00"), at("2026-01-10T00:00"), 60);
        Timeline published = Timeline.of(
                past,
                Series.generate(
                        past.steps(),
                        hour -> (past.startOf(hour)
                                                        .atZone(Sites.BERLIN)
                                                        .getDayOfWeek()
                                                        .getValue()
                                                > 5
                                        ? 0.08
                                        : 0.10)
                                + 0.02 * random.nextGaussian()));

        Market.Prices saturday = over("2026-01-10", 60, published);

        assertThat(saturday.central().mean()).isCloseTo(0.083, within(0.007));
        assertThat(saturday.high().mean() - saturday.central().mean())
                .as("1.28 standard deviations")
                .isBetween(0.024, 0.034);
    }
}
