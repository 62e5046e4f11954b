package energy.ballast.model;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the exchange at one meter costs. {@link Bill} adds it up.
 *
 * @param currency for display; null if it is not stated
 * @param nettingMinutes the time over which import and export cancel each other: 0, 15, 30 or 60
 */
@Internal
public record Tariff(
        @Nullable String currency,
        Rate buy,
        Rate sell,
        Set<LocalDate> holidays,
        int nettingMinutes,
        @Nullable Peak peak) {
    /** No market trades, and no meter bills, a shorter time. */
    public static final int QUARTER_MINUTES = 15;

    private static final Price UNKNOWN = new Price(Double.NaN, Double.NaN);

    public Tariff {
        holidays = Set.copyOf(holidays);
    }

    /** A charge on each kW by which a calendar month's highest quarter-hour of import exceeds {@code freeKw}. */
    public record Peak(double perKwMonth, double freeKw) {
        public double cost(double peakKw) {
            return perKwMonth * Math.max(0, peakKw - freeKw);
        }
    }

    public static Tariff of(Rate buy, Rate sell) {
        return new Tariff(null, buy, sell, Set.of(), 0, null);
    }

    /** The paper's market position: the spot price both ways, and a fee on what is imported net. */
    public static Tariff ofMarket(ImportFee fee, int nettingMinutes) {
        return new Tariff(null, fee.asRate(), Rate.of(Rate.Terms.spotPlus(0)), Set.of(), nettingMinutes, null);
    }

    /** None if a series that it needs has no price for that time. */
    public Optional<Price> at(Instant time, ZoneId zone, Quotes quotes) {
        return mean(time, time.plusSeconds(1), zone, quotes);
    }

    /** The mean prices from one time to a later one, within which a period or a quote may begin. None if any is unknown. */
    public Optional<Price> mean(Instant from, Instant to, ZoneId zone, Quotes quotes) {
        double buying = 0;
        double selling = 0;
        long start = from.getEpochSecond();
        long end = Math.max(start + 1, to.getEpochSecond());
        for (long second = start; second < end; ) {
            Instant time = Instant.ofEpochSecond(second);
            LocalDateTime local = LocalDateTime.ofInstant(time, zone);
            Rate.Terms buyTerms = buy.at(local, holidays);
            Rate.Terms sellTerms = sell.at(local, holidays);
            OptionalDouble buyPrice = buyTerms.at(time, quotes);
            OptionalDouble sellPrice = sellTerms.at(time, quotes);
            if (buyPrice.isEmpty() || sellPrice.isEmpty()) {
                return Optional.empty();
            }
            long next = Math.min(
                    Math.min(end, second + Math.min(buy.steadySeconds(local), sell.steadySeconds(local))),
                    Math.min(buyTerms.quotedUntil(time, quotes), sellTerms.quotedUntil(time, quotes)));
            // A running mean, which leaves a constant price exactly as it is.
            double share = (double) (next - second) / (next - start);
            buying += (buyPrice.getAsDouble() - buying) * share;
            selling += (sellPrice.getAsDouble() - selling) * share;
            second = next;
        }
        return Optional.of(new Price(buying, selling));
    }

    /** The mean prices of each step. NaN where one is not known. */
    public Rates over(TimeGrid grid, ZoneId zone, Quotes quotes) {
        List<Price> prices = IntStream.range(0, grid.steps())
                .mapToObj(step -> mean(grid.startOf(step), grid.startOf(step + 1), zone, quotes)
                        .orElse(UNKNOWN))
                .toList();
        return new Rates(
                Series.generate(grid.steps(), step -> prices.get(step).buy()),
                Series.generate(grid.steps(), step -> prices.get(step).sell()));
    }

    /** Whether no price can be worked out without the day-ahead price. */
    public boolean needsSpot() {
        return allTerms().anyMatch(terms -> terms.spot() != 0 && terms.supplier() == null);
    }

    /** Whether its prices follow from the calendar alone. */
    public boolean isFixed() {
        return allTerms().allMatch(terms -> terms.spot() == 0 && terms.atNegativeSpot() == null);
    }

    public Stream<Rate.Terms> allTerms() {
        return Stream.concat(buy.allTerms(), sell.allTerms());
    }
}
