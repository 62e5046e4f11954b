package energy.ballast.model;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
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
        LocalDateTime local = LocalDateTime.ofInstant(time, zone);
        OptionalDouble buying = buy.at(local, holidays).at(time, quotes);
        OptionalDouble selling = sell.at(local, holidays).at(time, quotes);
        return buying.isPresent() && selling.isPresent()
                ? Optional.of(new Price(buying.getAsDouble(), selling.getAsDouble()))
                : Optional.empty();
    }

    /** The mean prices of each step, since a period or a quote may begin within one. NaN where one is not known. */
    public Rates over(TimeGrid grid, ZoneId zone, Quotes quotes) {
        int partMinutes = changesOnQuarters() && grid.stepMinutes() % QUARTER_MINUTES == 0 ? QUARTER_MINUTES : 1;
        int parts = grid.stepMinutes() / partMinutes;
        double[] buying = new double[grid.steps()];
        double[] selling = new double[grid.steps()];
        for (int step = 0; step < grid.steps(); step++) {
            for (int part = 0; part < parts; part++) {
                Price price = at(grid.startOf(step).plusSeconds(60L * partMinutes * part), zone, quotes)
                        .orElse(new Price(Double.NaN, Double.NaN));
                // A running mean, which leaves a constant price exactly as it is.
                buying[step] += (price.buy() - buying[step]) / (part + 1);
                selling[step] += (price.sell() - selling[step]) / (part + 1);
            }
        }
        return new Rates(Series.of(buying), Series.of(selling));
    }

    /** Whether no price can be worked out without the day-ahead price. */
    public boolean needsSpot() {
        return allTerms().anyMatch(terms -> terms.spot() != 0 && terms.supplier() == null);
    }

    public Stream<Rate.Terms> allTerms() {
        return Stream.concat(buy.allTerms(), sell.allTerms());
    }

    private boolean changesOnQuarters() {
        return Stream.concat(buy.periods().stream(), sell.periods().stream())
                .flatMap(period -> Stream.of(period.when().from(), period.when().to()))
                .mapToInt(LocalTime::getMinute)
                .allMatch(minute -> minute % QUARTER_MINUTES == 0);
    }
}
