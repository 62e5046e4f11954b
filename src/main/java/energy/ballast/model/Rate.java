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

        /** The second, after {@code time}, at which a series that it reads next changes. */
        long quotedUntil(Instant time, Quotes quotes) {
            return Math.min(
                    spot == 0 ? Long.MAX_VALUE : nextChange(quotes.series(supplier), time),
                    atNegativeSpot == null ? Long.MAX_VALUE : nextChange(quotes.spot(), time));
        }

        private static long nextChange(Timeline series, Instant time) {
            Timeline rest = series.since(time);
            if (rest.isEmpty()) {
                return Long.MAX_VALUE;
            }
            Timeline.Interval next = rest.get(0);
            return (next.start().isAfter(time) ? next.start() : next.end()).getEpochSecond();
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

        public boolean isEveryDay() {
            return onHolidays && days.size() == 7;
        }

        /** Whether it is plain that this holds whenever {@code other} does. */
        public boolean encloses(When other) {
            boolean times = (isEveryDay() && from.equals(to))
                    || (!other.from.isBefore(from) && other.endMinute() <= endMinute());
            return times
                    && days.containsAll(other.days)
                    && (onHolidays || !other.onHolidays)
                    && months.containsAll(other.months)
                    && !other.since.isBefore(since)
                    && !other.until.isAfter(until);
        }

        private int endMinute() {
            return to.toSecondOfDay() / 60 + (from.isBefore(to) ? 0 : 24 * 60);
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

    /** For how long the same terms are sure to hold. Days begin and clocks change on a quarter-hour. */
    int steadySeconds(LocalDateTime local) {
        int now = local.toLocalTime().toSecondOfDay();
        int quarter = 60 * Tariff.QUARTER_MINUTES;
        int next = now - now % quarter + quarter;
        for (Period period : periods) {
            int from = period.when().from().toSecondOfDay();
            int to = period.when().to().toSecondOfDay();
            next = Math.min(next, Math.min(from > now ? from : next, to > now ? to : next));
        }
        return next - now;
    }

    /** Whether there is a time that no period without dates holds at. */
    public boolean leavesGaps(boolean hasHolidays) {
        List<When> lasting = periods.stream()
                .map(Period::when)
                .filter(when ->
                        when.since().equals(LocalDate.MIN) && when.until().equals(LocalDate.MAX))
                .toList();
        // A gap begins at midnight or where a period ends, and one week of each month has every kind of day.
        List<LocalTime> starts = Stream.concat(
                        Stream.of(LocalTime.MIDNIGHT), lasting.stream().map(When::to))
                .distinct()
                .toList();
        return LocalDate.EPOCH
                .datesUntil(LocalDate.EPOCH.plusYears(1))
                .filter(day -> day.getDayOfMonth() <= 7)
                .anyMatch(day -> holidaysAround(day, hasHolidays)
                        .anyMatch(holidays -> starts.stream()
                                .anyMatch(time ->
                                        lasting.stream().noneMatch(when -> when.holds(day.atTime(time), holidays)))));
    }

    private static Stream<Set<LocalDate>> holidaysAround(LocalDate day, boolean hasHolidays) {
        LocalDate before = day.minusDays(1);
        return hasHolidays
                ? Stream.of(Set.of(), Set.of(day), Set.of(before), Set.of(day, before))
                : Stream.of(Set.of());
    }

    public Stream<Terms> allTerms() {
        return Stream.concat(Stream.of(standard), periods.stream().map(Period::terms));
    }
}
