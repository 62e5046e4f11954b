package energy.ballast.model;

import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One direction of a tariff: the terms of the first period that holds, or else the standard ones. */
@Internal
public record Rate(Terms standard, List<Period> periods) {
    public Rate {
        periods = List.copyOf(periods);
    }

    /**
     * The price per kWh is min({@code spot} x series + {@code add}, {@code max}) x (1 + VAT). A fixed price has a
     * {@code spot} of zero.
     *
     * @param supplier names the series in {@link Quotes}; null for the day-ahead price
     * @param atNegativeSpot the final price while the day-ahead price is known to be below zero
     */
    public record Terms(
            double spot,
            double add,
            @Nullable String supplier,
            @Nullable Double max,
            double vatPercent,
            @Nullable Double atNegativeSpot) {
        public static Terms fixed(double price) {
            return new Terms(0, price, null, null, 0, null);
        }

        public static Terms spotPlus(double add) {
            return new Terms(1, add, null, null, 0, null);
        }

        /** None if the series that it needs has no price for that time. */
        public OptionalDouble at(Instant time, Quotes quotes) {
            if (atNegativeSpot != null && quotes.spot().at(time).orElse(0) < 0) {
                return OptionalDouble.of(atNegativeSpot);
            }
            OptionalDouble quoted =
                    spot == 0 ? OptionalDouble.of(0) : quotes.series(supplier).at(time);
            if (quoted.isEmpty()) {
                return quoted;
            }
            double beforeTax = spot * quoted.getAsDouble() + add;
            return OptionalDouble.of((max == null ? beforeTax : Math.min(max, beforeTax)) * (1 + vatPercent / 100));
        }
    }

    /** Other terms for some of the time. */
    public record Period(When when, Terms terms) {}

    /**
     * Local times on some days. If {@code to} is not after {@code from}, the time ends on the next day, and it is the
     * day on which it began that must match. A holiday matches {@code onHolidays} alone, whatever its day of the week.
     *
     * @param since the first date
     * @param until the last date, included
     */
    public record When(
            Set<DayOfWeek> days,
            boolean onHolidays,
            Set<Month> months,
            LocalTime from,
            LocalTime to,
            LocalDate since,
            LocalDate until) {
        public When {
            days = Set.copyOf(days);
            months = Set.copyOf(months);
        }

        public static When weekly(Set<DayOfWeek> days, LocalTime from, LocalTime to) {
            return new When(days, days.size() == 7, EnumSet.allOf(Month.class), from, to, LocalDate.MIN, LocalDate.MAX);
        }

        /** Months and dates are those of the moment itself, so that a new contract begins at midnight. */
        boolean holds(LocalDateTime local, Set<LocalDate> holidays) {
            LocalDate date = local.toLocalDate();
            if (date.isBefore(since) || date.isAfter(until) || !months.contains(date.getMonth())) {
                return false;
            }
            boolean begun = !local.toLocalTime().isBefore(from) && isOn(date, holidays);
            boolean beforeEnd = local.toLocalTime().isBefore(to);
            return from.isBefore(to) ? begun && beforeEnd : begun || (beforeEnd && isOn(date.minusDays(1), holidays));
        }

        private boolean isOn(LocalDate date, Set<LocalDate> holidays) {
            return holidays.contains(date) ? onHolidays : days.contains(date.getDayOfWeek());
        }
    }

    public static Rate of(Terms terms) {
        return new Rate(terms, List.of());
    }

    public Terms at(LocalDateTime local, Set<LocalDate> holidays) {
        for (Period period : periods) {
            if (period.when().holds(local, holidays)) {
                return period.terms();
            }
        }
        return standard;
    }

    public Stream<Terms> allTerms() {
        return Stream.concat(Stream.of(standard), periods.stream().map(Period::terms));
    }
}
