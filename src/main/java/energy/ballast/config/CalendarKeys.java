package energy.ballast.config;

import energy.ballast.format.Spelling;
import energy.ballast.model.Rate;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** When a period of a tariff or of a fee holds. */
final class CalendarKeys {
    private static final List<String> DAY_NAMES = List.of("mon", "tue", "wed", "thu", "fri", "sat", "sun");
    private static final String HOLIDAY = "holiday";
    private static final List<String> DAYS_AND_HOLIDAY =
            Stream.concat(DAY_NAMES.stream(), Stream.of(HOLIDAY)).toList();
    private static final List<String> MONTH_NAMES =
            List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");
    /** Only with the year first: 01/02/2027 is January to some installers and February to others. */
    private static final Pattern YEAR_FIRST = Pattern.compile("([12]\\d{3})-(\\d\\d?)-(\\d\\d?)");

    private static final Pattern RANGE = Pattern.compile("\\w+ ?(-|–|\\.\\.| to ) ?\\w+");

    private static final Type<Month> MONTH = new Type<>(
            setting -> Month.of(
                    setting.node().text().strip().matches("\\d+")
                            ? setting.node().integer(1, 12)
                            : MONTH_NAMES.indexOf(setting.node().word(MONTH_NAMES)) + 1),
            json -> json.objects(
                    "anyOf",
                    List.of(
                            Types.word(MONTH_NAMES.toArray(String[]::new)).schema(),
                            Types.integer(1, 12, "").schema()),
                    (option, one) -> one.accept(option)));

    static final Type<LocalDate> DATE =
            new Type<>(CalendarKeys::date, json -> json.put("type", "string").put("pattern", "^" + YEAR_FIRST + "$"));

    static final Key<List<DayOfWeek>> WEEKDAYS = Key.optional(
            "days",
            Types.word(DAY_NAMES.toArray(String[]::new)).map(CalendarKeys::day).list(1, 7),
            "The days on which it starts. By default all.");
    static final Key<List<String>> DAYS = Key.optional(
            "days",
            single(Types.word(DAYS_AND_HOLIDAY.toArray(String[]::new))).list(1, 8),
            "The days on which it starts. By default all. A holiday does not count as its day of the week.");
    static final Key<List<Month>> MONTHS =
            Key.optional("months", single(MONTH).list(1, 12), "Its months. By default all.");
    static final Key<LocalTime> FROM = Key.of("from", Types.TIME, LocalTime.MIDNIGHT, "Its start, in the site's time.");
    static final Key<LocalTime> TO =
            Key.of("to", Types.TIME, LocalTime.MIDNIGHT, "Its end; on the next day if this is not after the start.");
    static final Key<LocalDate> SINCE = Key.optional("since", DATE, "Its first date, such as 2027-01-01.");
    static final Key<LocalDate> UNTIL = Key.optional("until", DATE, "Its last date, which is included.");

    private CalendarKeys() {}

    static Rate.When when(Setting period, boolean hasHolidays) {
        List<String> days = period.get(DAYS, DAYS_AND_HOLIDAY);
        if (period.has(DAYS) && days.contains(HOLIDAY) && !hasHolidays) {
            period.at(DAYS).reject("has 'holiday', but the tariff lists no holidays");
        }
        Set<Month> months = Set.copyOf(period.get(MONTHS, List.of(Month.values())));
        LocalDate since = period.get(SINCE, LocalDate.MIN);
        LocalDate until = period.get(UNTIL, LocalDate.MAX);
        if (period.has(SINCE) && period.has(UNTIL) && period.isSound(SINCE) && period.isSound(UNTIL)) {
            if (until.isBefore(since)) {
                period.at(UNTIL).reject(until + " is before since, " + since);
            } else if (!months.isEmpty() && monthsFrom(since, until).noneMatch(months::contains)) {
                period.at(MONTHS).reject("has no month between " + since + " and " + until);
            }
        }
        return new Rate.When(
                days.stream()
                        .filter(DAY_NAMES::contains)
                        .map(CalendarKeys::day)
                        .collect(Collectors.toCollection(() -> EnumSet.noneOf(DayOfWeek.class))),
                days.contains(HOLIDAY),
                months,
                period.get(FROM),
                period.get(TO),
                since,
                until);
    }

    /** For mon-fri, the nearest word would be one end of it, which is not what was meant. */
    private static <T> Type<T> single(Type<T> item) {
        return new Type<>(
                setting -> {
                    String typed = setting.node().text().strip();
                    if (RANGE.matcher(typed).matches()) {
                        setting.reject(Spelling.quote(typed) + " is a range; list each of them, with commas between");
                    }
                    return item.read(setting);
                },
                item.schema());
    }

    private static Stream<Month> monthsFrom(LocalDate since, LocalDate until) {
        return Stream.iterate(since.withDayOfMonth(1), first -> !first.isAfter(until), first -> first.plusMonths(1))
                .map(LocalDate::getMonth);
    }

    private static DayOfWeek day(String name) {
        return DayOfWeek.of(DAY_NAMES.indexOf(name) + 1);
    }

    private static LocalDate date(Setting setting) {
        String typed = setting.node().text().strip();
        Matcher date = YEAR_FIRST.matcher(typed);
        if (!date.matches()) {
            setting.reject("must be a date as year-month-day, such as 2027-01-31, not " + Spelling.quote(typed));
            return LocalDate.EPOCH;
        }
        try {
            return LocalDate.of(
                    Integer.parseInt(date.group(1)), Integer.parseInt(date.group(2)), Integer.parseInt(date.group(3)));
        } catch (DateTimeException e) {
            setting.reject("there is no date " + typed + "; the order is year-month-day");
            return LocalDate.EPOCH;
        }
    }
}
