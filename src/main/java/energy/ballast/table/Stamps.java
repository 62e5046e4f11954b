package energy.ballast.table;

import energy.ballast.format.Spelling;
import energy.ballast.model.Internal;
import energy.ballast.table.TableOptions.Dates;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads dates and times in the spellings of services, spreadsheets and people. */
@Internal
public final class Stamps {
    private static final int FIRST_YEAR = 1990;
    private static final int LAST_YEAR = 2199;
    private static final Pattern EPOCH = Pattern.compile("(\\d{10})(?:\\d{3}|\\.\\d{1,9})?");
    private static final Pattern STAMP = Pattern.compile(
            "(?<first>\\d{1,4}|\\p{L}{3,12})(?<mark>\\. |[-/. ])(?<second>\\d{1,2}|\\p{L}{3,12})(?:[.,] |[-/. ])(?<third>\\d{4}|\\d{1,2})"
                    + "\\.?(?:(?:T|,? +)(?<hour>\\d{1,2})(?<colon>[:.h])(?<minute>\\d\\d)(?:\\k<colon>(?<seconds>\\d\\d)(?:[.,]\\d{1,9})?)?(?: ?(?<half>[AP])\\.?M\\.?| Uhr)?"
                    + " ?\\(?(?<offset>(?:UTC|GMT)?[-+]\\d\\d?(?::?\\d\\d)?|Z|UTC|GMT|[CEW]ES?T|MES?Z|BST)?\\)?(?:\\[[\\w/+-]+])?)?",
            Pattern.CASE_INSENSITIVE);

    private static final Pattern COMPACT = Pattern.compile(
            "((?:19|20|21)\\d\\d)(\\d\\d)(\\d\\d)[T ]?(\\d\\d):?(\\d\\d)(?::?(\\d\\d))?(Z|[-+]\\d\\d:?\\d\\d)?");

    private Stamps() {}

    /** Whether the whole text is a date of the calendar, with its day and month in either order. */
    static boolean isDate(String text) {
        Matcher stamp = STAMP.matcher(text);
        return stamp.matches() && (isDate(stamp, Dates.DMY) || isDate(stamp, Dates.MDY));
    }

    private static boolean isDate(Matcher stamp, Dates order) {
        try {
            checked(date(stamp, order).atStartOfDay());
            return true;
        } catch (DateTimeException other) {
            return false;
        }
    }

    /** Whether the text is a time in digits alone: since 1970, or as in 202501311400. */
    static boolean isCount(String text) {
        return EPOCH.matcher(text).matches() || COMPACT.matcher(text).matches();
    }

    static boolean hasTimeOfDay(String text) {
        Matcher stamp = STAMP.matcher(text);
        return (stamp.lookingAt() && stamp.group("hour") != null) || isCount(text);
    }

    /** Whether the text means another day if the month comes first. */
    static boolean needsOrder(String text) {
        Matcher stamp = STAMP.matcher(text);
        return stamp.matches() && needsOrder(stamp);
    }

    /** Whether the text begins with something in the shape of a date. */
    static boolean looksLikeOne(String text) {
        Matcher stamp = STAMP.matcher(text);
        return (stamp.lookingAt()
                        && (TextTable.startsWithNumber(stamp.group("first"))
                                || TextTable.startsWithNumber(stamp.group("second"))))
                || isCount(text);
    }

    /** The order that a date such as 31/01/2025 proves. A short year could stand first, so it proves less. */
    static Optional<Dates> orderProvedBy(String text) {
        Matcher stamp = STAMP.matcher(text);
        if (!stamp.lookingAt() || !needsOrder(stamp)) {
            return Optional.empty();
        }
        int first = Integer.parseInt(stamp.group("first"));
        int second = Integer.parseInt(stamp.group("second"));
        if (second > 12 && first <= 12) {
            return Optional.of(Dates.MDY);
        }
        return first > 12 && second <= 12 && stamp.group("third").length() == 4
                ? Optional.of(Dates.DMY)
                : Optional.empty();
    }

    /**
     * @throws DateTimeException with a cause that can follow the text in a message
     */
    static Stamp parse(String text, @Nullable Dates order) {
        Matcher stamp = STAMP.matcher(text);
        if (stamp.matches()) {
            String offset = stamp.group("offset");
            return new Stamp(
                    checked(at(date(stamp, order), stamp)),
                    offset == null
                            ? null
                            : offset(offset).orElseThrow(() -> new DateTimeException("has an impossible offset")));
        }
        Matcher epoch = EPOCH.matcher(text);
        if (epoch.matches()) {
            return new Stamp(
                    checked(LocalDateTime.ofEpochSecond(Long.parseLong(epoch.group(1)), 0, ZoneOffset.UTC)),
                    ZoneOffset.UTC);
        }
        Matcher compact = COMPACT.matcher(text);
        if (compact.matches()) {
            return parse(
                    compact.replaceFirst(compact.group(6) == null ? "$1-$2-$3T$4:$5$7" : "$1-$2-$3T$4:$5:$6$7"), order);
        }
        throw new DateTimeException(
                text.matches("\\d{5}([.,]\\d+)?")
                        ? "looks like a spreadsheet's day number; format the column as date and time, and save it again"
                        : "is not a date and time such as 2025-01-31T14:00Z; correct it, or delete the row");
    }

    /**
     * A time in a service's document; {@code offset} is that of one which states none.
     *
     * @throws DateTimeException as {@link #parse} does
     */
    public static Instant instant(String text, @Nullable ZoneOffset offset) {
        if (needsOrder(text)) {
            throw new DateTimeException("does not begin with its year; write it as 2025-01-31T14:00Z");
        }
        Stamp stamp = parse(text, null);
        ZoneOffset stated = stamp.offset() != null ? stamp.offset() : offset;
        if (stated == null) {
            throw new DateTimeException("has no offset such as Z or +01:00");
        }
        return stamp.local().toInstant(stated);
    }

    /**
     * A service's date, which begins with its year or its day.
     *
     * @throws DateTimeException as {@link #parse} does
     */
    public static LocalDate day(String text) {
        return parse(text, Dates.DMY).local().toLocalDate();
    }

    private static LocalDateTime checked(LocalDateTime time) {
        if (time.getYear() < FIRST_YEAR || time.getYear() > LAST_YEAR) {
            throw new DateTimeException("is not in the years " + FIRST_YEAR + " to " + LAST_YEAR);
        }
        return time;
    }

    static Optional<ZoneOffset> offset(String text) {
        String bare = text.toUpperCase(Locale.ROOT).replaceFirst("^(UTC|GMT)", "");
        try {
            return Optional.of(
                    switch (bare) {
                        case "", "Z", "WET" -> ZoneOffset.UTC;
                        case "CET", "MEZ", "WEST", "BST" -> ZoneOffset.ofHours(1);
                        case "CEST", "MESZ", "EET" -> ZoneOffset.ofHours(2);
                        case "EEST" -> ZoneOffset.ofHours(3);
                        default -> ZoneOffset.of(bare.replaceFirst("^([-+])(\\d:)", "$10$2"));
                    });
        } catch (DateTimeException impossible) {
            return Optional.empty();
        }
    }

    /** Dates with dots put the day first in every country that uses them. */
    private static boolean needsOrder(Matcher stamp) {
        return stamp.group("first").length() <= 2
                && stamp.group("second").length() <= 2
                && !stamp.group("mark").startsWith(".");
    }

    private static LocalDate date(Matcher stamp, @Nullable Dates order) {
        String first = stamp.group("first");
        String second = stamp.group("second");
        String third = stamp.group("third");
        if (Character.isLetter(first.charAt(0))) {
            return date(third, first, second);
        }
        if (first.length() > 2) {
            return date(first, second, third);
        }
        if (needsOrder(stamp) && order == null && !(first.equals(second) && third.length() == 4)) {
            throw new DateTimeException(
                    "does not show which is the day and which the month; write dates as 2025-01-31, or pass --dates dmy or --dates mdy");
        }
        return order == Dates.MDY && second.length() <= 2 ? date(third, first, second) : date(third, second, first);
    }

    private static LocalDate date(String year, String month, String day) {
        try {
            return LocalDate.of(
                    Integer.parseInt(year) + (year.length() == 2 ? 2000 : 0),
                    month.length() <= 2
                            ? Integer.parseInt(month)
                            : MonthNames.ALL.getOrDefault(Spelling.words(month), 0),
                    Integer.parseInt(day));
        } catch (DateTimeException | NumberFormatException impossible) {
            throw new DateTimeException(
                    "is not a date of the calendar, or orders day and month unlike the other rows", impossible);
        }
    }

    private static LocalDateTime at(LocalDate date, Matcher stamp) {
        if (stamp.group("hour") == null) {
            return date.atStartOfDay();
        }
        int hour = Integer.parseInt(stamp.group("hour"));
        int minute = Integer.parseInt(stamp.group("minute"));
        int second = stamp.group("seconds") == null ? 0 : Integer.parseInt(stamp.group("seconds"));
        String half = stamp.group("half");
        if (minute > 59 || second > 59 || hour > (half == null ? 24 : 12) || (hour == 24 && minute + second > 0)) {
            throw new DateTimeException("has an impossible time of day");
        }
        return date.atTime(0, minute, second)
                .plusHours(half == null ? hour : hour % 12 + (half.equalsIgnoreCase("P") ? 12 : 0));
    }

    /** Apart, so that the locale data is loaded only for a file that names its months. */
    private static final class MonthNames {
        static final Map<String, Integer> ALL = load();

        private static Map<String, Integer> load() {
            Map<String, Integer> months = new HashMap<>(Map.of("sept", 9, "mrz", 3));
            for (String language : List.of("en", "de", "es", "fr", "it", "nl", "pt", "sv", "da", "nb", "pl")) {
                for (Month month : Month.values()) {
                    for (TextStyle style : List.of(TextStyle.FULL, TextStyle.SHORT)) {
                        months.putIfAbsent(
                                Spelling.words(month.getDisplayName(style, Locale.forLanguageTag(language))),
                                month.getValue());
                    }
                }
            }
            return Map.copyOf(months);
        }
    }
}
