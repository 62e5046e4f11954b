package energy.ballast.table;

import energy.ballast.format.Spelling;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * Which columns of a table tell the time. Their cells decide that, so that a header may be in any language and a home may
 * be called "end"; their names tell a start from an end. A column that is absent has the index -1.
 */
final class TimeColumns {
    private static final List<String> STARTS = List.of(
            "start",
            "start time",
            "starttime",
            "start date",
            "starts at",
            "interval start",
            "delivery start",
            "period start",
            "from",
            "valid from",
            "begin",
            "beginn",
            "mtu",
            "datum von",
            "von",
            "inicio",
            "debut",
            "timestamp",
            "time stamp",
            "datetime",
            "date time",
            "zeitstempel",
            "zeitpunkt");
    private static final List<String> DAYS = List.of("date", "day", "datum", "data", "fecha");
    private static final List<String> CLOCKS = List.of("time", "zeit", "uhrzeit", "hora", "heure", "tijd");

    private static final Pattern START_WORD = Pattern.compile(
            "\\b(start\\w*|from|begin\\w*|von|ab|van|vanaf|inicio|inizio|debut|desde|fra|fran|od|alku\\w*)\\b");
    private static final Pattern END_WORD = Pattern.compile(
            "\\b(end(s|e|ing|time|zeit|datum)?|until|till?|bis|tot|eind\\w*|fin|fim|fine|hasta|ate|slutt?|loppu\\w*)\\b"
                    // Within a name, these two are ordinary words: "Data do registo".
                    + "|^to\\b|\\b(to|do)( utc| local)?$");
    private static final Pattern CHANGE_NAME = Pattern.compile("last (changed|updated|reported)");
    private static final Pattern TIME_WORD = Pattern.compile("time|date|stamp|epoch|unix|^ts$");
    private static final Pattern ZONE_WORDS = Pattern.compile(" (utc|gmt|local|[cew]es?t)\\b");
    private static final Pattern RANGE = Pattern.compile(" (?:[-–]|to|bis|tot) ");
    private static final Pattern CLOCK = Pattern.compile(
            "(?i)\\d\\d?[:h]\\d\\d(:\\d\\d([.,]\\d{1,9})?)?( ?[AP]\\.?M\\.?)?( ?[-–+] ?\\d\\d?:\\d\\d(:\\d\\d)?|Z| \\p{L}{3,4})?");
    private static final Pattern TIGHT_RANGE = Pattern.compile("(?<![T:\\d])(\\d\\d?):(\\d\\d)[-–](\\d\\d?):(\\d\\d)$");
    private static final int SAMPLE_ROWS = 50;
    private static final int SAMPLE_CELLS = 5;

    private final List<String> keys;
    private final List<TextRow> sample;
    private final List<Integer> dates;
    private final List<Integer> clocks;
    private final int start;
    private final int clock;
    private final int end;
    private final int endClock;
    private final boolean endsAlone;
    private final boolean tightRanges;

    TimeColumns(List<String> names, Iterable<TextRow> rows) {
        keys = keys(names);
        sample = StreamSupport.stream(rows.spliterator(), false)
                .limit(SAMPLE_ROWS)
                .toList();
        dates = dateColumns(names);
        clocks = columns(column -> holds(column, CLOCK.asMatchPredicate()));
        List<Integer> ends = columns(column -> isEnd(names.get(column)));
        int first = best(without(dates, ends));
        start = first >= 0 ? first : dates.isEmpty() ? named(names) : dates.get(0);
        clock = holds(start, Stamps::hasTimeOfDay) ? -1 : clockBesideDate(without(clocks, ends));
        endsAlone = ends.contains(clock >= 0 ? clock : start);
        int endDate = without(dates, List.of(start)).stream()
                .filter(ends::contains)
                .findFirst()
                .orElse(-1);
        // SMARD's "Datum bis" is wrong when the clocks change.
        boolean unfit =
                endsAlone || (endDate >= 0 && clock < 0 && keys.get(endDate).equals("datum bis"));
        end = unfit ? -1 : endDate >= 0 ? endDate : lateEnd(ends, rows);
        endClock = unfit || holds(end, Stamps::hasTimeOfDay)
                ? -1
                : without(clocks, List.of(clock)).stream()
                        .filter(ends::contains)
                        .findFirst()
                        .orElse(-1);
        // One 04:00-05:00 could be an offset from UTC. Two that follow their starts are not.
        tightRanges =
                sample.size() > 1 && sample.stream().limit(2).map(this::written).allMatch(TimeColumns::isTightRange);
    }

    /** The names as they are compared: in lower case, without a unit or a zone. */
    static List<String> keys(List<String> names) {
        return names.stream()
                .map(name ->
                        ZONE_WORDS.matcher(Spelling.words(Header.bare(name))).replaceAll(""))
                .toList();
    }

    /** The column that has the dates, going by the names alone. */
    static int named(List<String> names) {
        List<String> keys = keys(names);
        return Header.first(
                keys, Stream.of(DAYS, STARTS, CLOCKS).flatMap(List::stream).toList());
    }

    /** Whether a cell is a date or a range of two. A bare number is not, since it may as well be a meter's. */
    static boolean isDate(String cell) {
        return Stamps.isDate(RANGE.split(cell, 2)[0].replaceFirst("[-–]\\d\\d?:\\d\\d$", ""));
    }

    private List<Integer> dateColumns(List<String> names) {
        List<Integer> written = columns(column -> holds(column, TimeColumns::isDate));
        return columns(column -> written.contains(column)
                || (holds(column, Stamps::isCount)
                        && ((column == 0 && written.isEmpty())
                                || STARTS.contains(keys.get(column))
                                || CLOCKS.contains(keys.get(column))
                                || isEnd(names.get(column))
                                || TIME_WORD.matcher(keys.get(column)).find())));
    }

    private static boolean isEnd(String name) {
        String words = Spelling.words(name);
        return END_WORD.matcher(words).find() && !START_WORD.matcher(words).find();
    }

    private int best(List<Integer> candidates) {
        List<String> usual =
                Stream.of(STARTS, CLOCKS, DAYS).flatMap(List::stream).toList();
        return candidates.stream()
                .min(Comparator.<Integer, Boolean>comparing(column -> !holds(column, Stamps::hasTimeOfDay))
                        .thenComparing(column ->
                                usual.contains(keys.get(column)) ? usual.indexOf(keys.get(column)) : usual.size()))
                .orElse(-1);
    }

    /** A column that is only named like one counts too, so that its first cell is refused for what it is. */
    private int clockBesideDate(List<Integer> starting) {
        if (!clocks.isEmpty()) {
            return starting.isEmpty() ? clocks.get(0) : best(starting);
        }
        return start < 0 || !DAYS.contains(keys.get(start)) ? -1 : Header.first(keys, CLOCKS);
    }

    /** A column of ends may be empty in the first rows, and so may that of a home of the same name. */
    private int lateEnd(List<Integer> ends, Iterable<TextRow> rows) {
        return ends.stream()
                .filter(column -> keys.get(column).equals("end") && !holds(column, cell -> true))
                .limit(1)
                .filter(column -> StreamSupport.stream(rows.spliterator(), false)
                        .map(row -> row.cell(column))
                        .filter(cell -> !Numerals.isNoValue(cell))
                        .limit(1)
                        .allMatch(cell ->
                                Stamps.looksLikeOne(cell) || CLOCK.matcher(cell).matches()))
                .findFirst()
                .orElse(-1);
    }

    private static boolean isTightRange(String text) {
        Matcher range = TIGHT_RANGE.matcher(text);
        if (!range.find()) {
            return false;
        }
        int minutes = Math.floorMod(
                60 * (Integer.parseInt(range.group(3)) - Integer.parseInt(range.group(1)))
                        + Integer.parseInt(range.group(4))
                        - Integer.parseInt(range.group(2)),
                24 * 60);
        return minutes > 0 && minutes <= 60;
    }

    private boolean holds(int column, Predicate<String> kind) {
        return sample.stream()
                .map(row -> row.cell(column))
                .filter(cell -> !Numerals.isNoValue(cell))
                .limit(SAMPLE_CELLS)
                .anyMatch(kind);
    }

    private List<Integer> columns(IntPredicate wanted) {
        return IntStream.range(0, keys.size()).filter(wanted).boxed().toList();
    }

    private static List<Integer> without(List<Integer> columns, List<Integer> others) {
        Set<Integer> left = Set.copyOf(others);
        return columns.stream().filter(column -> !left.contains(column)).toList();
    }

    boolean contains(int column) {
        return column == start || column == clock || column == end || dates.contains(column) || clocks.contains(column);
    }

    /** The column of the dates and, if there is one, that of the times of day. */
    List<Integer> startColumns() {
        return Stream.of(start, clock).filter(column -> column >= 0).toList();
    }

    /** What the names say that the times mark. */
    Stamped stamped() {
        return endsAlone
                ? Stamped.END
                : start >= 0 && CHANGE_NAME.matcher(keys.get(start)).matches() ? Stamped.CHANGE : Stamped.START;
    }

    /** The text of a row's start, which some files split into a date and a time of day. */
    String startOf(TextRow row) {
        return range(row)[0];
    }

    /** The text of a row's end, which may be a time of day alone; empty if the row states none. */
    String endOf(TextRow row) {
        String[] range = range(row);
        return range.length > 1 ? range[1] : (row.cell(end) + " " + row.cell(endClock)).strip();
    }

    private String[] range(TextRow row) {
        String text = written(row);
        return RANGE.split(tightRanges ? TIGHT_RANGE.matcher(text).replaceFirst("$1:$2 - $3:$4") : text, 2);
    }

    private String written(TextRow row) {
        return clock < 0 ? row.cell(start) : row.cell(start) + " " + row.cell(clock);
    }
}
