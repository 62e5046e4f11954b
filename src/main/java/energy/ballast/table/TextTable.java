package energy.ballast.table;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Spelling;
import energy.ballast.model.Internal;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * A table with a time column, however it was saved: finds the separator and the header, and passes over titles and a row
 * of units. Rows are split anew for each pass, so that a large file is held in memory only once.
 */
@Internal
public record TextTable(String source, char separator, Header header, Iterable<TextRow> rows) {
    private static final String SEPARATORS = ",;\t|";
    private static final Pattern SUMMARY = Pattern.compile(
            "((grand|sub) ?)?(tota+l\\w{0,2}|totaux|sum|summ[ae]|som|somm[ae]|(ins)?gesamt\\w*|suma|soma|celkem|razem|yhteensa|i alt"
                    + "|average|avg|mean|mittelwert|durchschnitt|gemiddeld\\w*|moyenne|medi[ao]|min|max|m(in|ax)imum)( \\p{L}+){0,3}");

    public static TextTable parse(String source, String text) {
        return find(source, text)
                .orElseThrow(
                        () -> new BadInputException(
                                source
                                        + (text.isBlank()
                                                ? ": the file is empty"
                                                : ": no header found; the table needs a row of names, with 'start' above the times and a name above each column of values")));
    }

    /** Only the right separator yields a header, so a spreadsheet's {@code sep=} line is passed over like any title. */
    static Optional<TextTable> find(String source, String text) {
        TextRow.checkLines(source, text);
        Optional<TextTable> unproved = Optional.empty();
        for (int at = 0; at < SEPARATORS.length(); at++) {
            char separator = SEPARATORS.charAt(at);
            Iterable<TextRow> all = TextRow.split(source, text, separator);
            Optional<TableTop> top = TableTop.of(StreamSupport.stream(all.spliterator(), false)
                    .limit(TableTop.MAX_ROWS)
                    .toList());
            Optional<TextTable> table = top.map(found -> below(found, source, separator, all));
            if (top.filter(TableTop::proved).isPresent()) {
                return table;
            }
            unproved = unproved.or(() -> table);
        }
        return unproved;
    }

    private static TextTable below(TableTop top, String source, char separator, Iterable<TextRow> all) {
        Iterable<TextRow> rows = filter(all, top::isData);
        Header header = new Header(top.columnNames(), rows, top.zone(source));
        List<Integer> times = header.times().startColumns();
        return DayRows.unfolded(new TextTable(
                source, separator, header, filter(rows, row -> !isSummary(row, times) && !isRemark(row))));
    }

    /** A row such as "Total", which has a word in the place of a time, or nothing there and the word before it. */
    private static boolean isSummary(TextRow row, List<Integer> times) {
        return times.stream().map(row::cell).noneMatch(cell -> cell.chars().anyMatch(Character::isDigit))
                && row.cells().stream()
                        .filter(cell -> !cell.isEmpty())
                        .limit(1)
                        .anyMatch(cell -> SUMMARY.matcher(Spelling.words(cell)).matches());
    }

    /** A line of text alone, such as "Created with ...", has no value to lose; unless it is a row with another separator. */
    private static boolean isRemark(TextRow row) {
        String text = row.cell(0);
        return row.cells().stream().skip(1).allMatch(String::isEmpty)
                && !startsWithNumber(text)
                && !Stamps.looksLikeOne(text)
                && text.chars().noneMatch(mark -> SEPARATORS.indexOf(mark) >= 0);
    }

    public static boolean startsWithNumber(String cell) {
        return cell.chars().limit(2).anyMatch(Character::isDigit) && !Character.isLetter(cell.charAt(0));
    }

    public TextTable where(Predicate<TextRow> wanted) {
        return new TextTable(source, separator, header, filter(rows, wanted));
    }

    public TextTable map(UnaryOperator<TextRow> rewrite) {
        return new TextTable(
                source, separator, header, () -> stream().map(rewrite).iterator());
    }

    public Stream<TextRow> stream() {
        return StreamSupport.stream(rows.spliterator(), false);
    }

    private static Iterable<TextRow> filter(Iterable<TextRow> rows, Predicate<TextRow> wanted) {
        return () ->
                StreamSupport.stream(rows.spliterator(), false).filter(wanted).iterator();
    }
}
