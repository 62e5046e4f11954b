package energy.ballast.feed;

import energy.ballast.format.BadInputException;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * A table with a time column, however it was saved: finds the separator and the header, and passes over titles and a row
 * of units. Rows are split anew for each pass, so that a large file is held in memory only once.
 */
record Table(String source, char separator, Header header, Iterable<Row> rows) {
    private static final int MAX_ROWS_ABOVE_DATA = 50;
    private static final String SEPARATORS = ",;\t|";
    private static final Pattern UNIT = Pattern.compile("(?i)wh|\\bk?w\\b|°|utc|\\p{Sc}|^-$");

    static Table parse(String source, String text) {
        return find(source, text)
                .orElseThrow(
                        () -> new BadInputException(
                                source
                                        + (text.isBlank()
                                                ? ": the file is empty"
                                                : ": no header found; the table needs a row of names, with 'start' above the times and a name above each column of values")));
    }

    /** Only the right separator yields a header, so a spreadsheet's {@code sep=} line is passed over like any title. */
    static Optional<Table> find(String source, String text) {
        Row.checkLines(source, text);
        return SEPARATORS
                .chars()
                .mapToObj(separator -> find(source, text, (char) separator))
                .filter(Optional::isPresent)
                .map(Optional::orElseThrow)
                .findFirst();
    }

    /** The header is the last row that names a time column before the first row that has a time there. */
    private static Optional<Table> find(String source, String text, char separator) {
        Iterable<Row> all = Row.split(source, text, separator);
        List<Row> top = StreamSupport.stream(all.spliterator(), false)
                .limit(MAX_ROWS_ABOVE_DATA)
                .toList();
        int found = -1;
        Header header = null;
        for (int at = 0;
                at < top.size() && (header == null || !Stamps.looksLikeOne(header.startOf(top.get(at))));
                at++) {
            List<String> cells = top.get(at).cells();
            Header candidate = new Header(cells);
            if (candidate.hasTimes() && cells.size() > 1 && cells.stream().noneMatch(Stamps::looksLikeOne)) {
                found = at;
                header = candidate;
            }
        }
        if (header == null) {
            return Optional.empty();
        }
        Row names = top.get(found);
        Row last = found + 1 < top.size() && isUnits(top.get(found + 1)) ? top.get(found + 1) : names;
        // Files that were joined end to end repeat their header.
        Iterable<Row> rows = filter(
                all,
                row -> row.line() > last.line()
                        && !row.cells().equals(names.cells())
                        && !row.cells().equals(last.cells()));
        return Optional.of(new Table(source, separator, last.equals(names) ? header : withUnits(names, last), rows));
    }

    private static boolean isUnits(Row row) {
        return row.cells().stream().noneMatch(cell -> startsWithNumber(cell) || Stamps.looksLikeOne(cell))
                && row.cells().stream().anyMatch(UNIT.asPredicate());
    }

    private static Header withUnits(Row names, Row units) {
        return new Header(IntStream.range(0, names.cells().size())
                .mapToObj(at -> DecimalMark.isNoValue(units.cell(at))
                        ? names.cell(at)
                        : names.cell(at) + " (" + units.cell(at).replaceAll("[()\\[\\]]", "") + ")")
                .toList());
    }

    static boolean startsWithNumber(String cell) {
        return cell.chars().limit(2).anyMatch(Character::isDigit) && !Character.isLetter(cell.charAt(0));
    }

    Table where(Predicate<Row> wanted) {
        return new Table(source, separator, header, filter(rows, wanted));
    }

    Stream<Row> stream() {
        return StreamSupport.stream(rows.spliterator(), false);
    }

    private static Iterable<Row> filter(Iterable<Row> rows, Predicate<Row> wanted) {
        return () ->
                StreamSupport.stream(rows.spliterator(), false).filter(wanted).iterator();
    }
}
