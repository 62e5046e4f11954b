package energy.ballast.table;

import energy.ballast.format.Spelling;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The first rows of a table, told apart: titles, the names of the columns, and perhaps their units.
 *
 * @param names the index of the row of names
 * @param last that of the last row above the data
 * @param proved whether a row with a time follows, which shows that the separator is the right one
 */
record TableTop(List<TextRow> rows, int names, int last, boolean proved) {
    static final int MAX_ROWS = 50;
    private static final Pattern UNIT = Pattern.compile("(?i)wh|\\bk?w\\b|°|utc|\\p{Sc}|^-$");
    private static final Pattern BARE_UNIT = Pattern.compile("(?i)[(\\[]?(k?wh?|-|°c|w/m[2²])[)\\]]?");

    static Optional<TableTop> of(List<TextRow> rows) {
        int named = -1;
        int column = -1;
        for (int at = 0; at < rows.size(); at++) {
            if (Stamps.looksLikeOne(rows.get(at).cell(column))) {
                // A title such as "Date, unknown" may stand above a header whose names are not known.
                TableTop top = namedAt(rows, named, true);
                boolean title = top.last < at - 1 && isNames(rows.get(at - 1)) && !hasNumber(rows.get(at - 1));
                return Optional.of(title ? above(rows, at) : top);
            }
            int times = isNames(rows.get(at)) ? TimeColumns.named(rows.get(at).cells()) : -1;
            if (times >= 0) {
                named = at;
                column = times;
            }
        }
        int data = firstData(rows);
        if (data > 0) {
            return Optional.of(above(rows, data));
        }
        return named < 0 ? Optional.empty() : Optional.of(namedAt(rows, named, false));
    }

    private static TableTop namedAt(List<TextRow> rows, int names, boolean proved) {
        return new TableTop(
                rows, names, names + 1 < rows.size() && isUnits(rows.get(names + 1)) ? names + 1 : names, proved);
    }

    /** The header of data that begins at this row. */
    private static TableTop above(List<TextRow> rows, int data) {
        int names = data - 1;
        while (names > 0
                && (isBareUnits(rows.get(names)) || isOneKind(rows.get(names)))
                && isNames(rows.get(names - 1))
                && rows.get(names - 1).cells().size() >= rows.get(names).cells().size()) {
            names--;
        }
        return new TableTop(rows, names, data - 1, true);
    }

    /** The first row with a time below a row of names, or -1. Titles have dates too, but no numbers beside them. */
    private static int firstData(List<TextRow> rows) {
        for (int at = 1; at < rows.size(); at++) {
            int column = isNames(rows.get(at - 1)) ? timeColumn(rows.get(at)) : -1;
            int limit = at;
            while (column >= 0
                    && limit < rows.size()
                    && Stamps.looksLikeOne(rows.get(limit).cell(column))) {
                limit++;
            }
            if (limit == rows.size()
                    || (limit > at + 1 && rows.subList(at, limit).stream().anyMatch(TableTop::hasNumber))) {
                return at;
            }
        }
        return -1;
    }

    private static int timeColumn(TextRow row) {
        return IntStream.range(0, row.cells().size())
                .filter(column -> TimeColumns.isDate(row.cell(column)))
                .findFirst()
                .orElse(Stamps.isCount(row.cell(0)) ? 0 : -1);
    }

    private static boolean isNames(TextRow row) {
        return row.cells().size() > 1 && row.cells().stream().noneMatch(Stamps::looksLikeOne);
    }

    private static boolean hasNumber(TextRow row) {
        return row.cells().stream().anyMatch(Numerals::isNumber);
    }

    private static boolean isUnits(TextRow row) {
        return row.cells().stream().noneMatch(cell -> TextTable.startsWithNumber(cell) || Stamps.looksLikeOne(cell))
                && row.cells().stream().anyMatch(UNIT.asPredicate());
    }

    private static boolean isBareUnits(TextRow row) {
        return row.cells().stream().anyMatch(BARE_UNIT.asMatchPredicate());
    }

    /** A row that says "Analog" of nearly every column names none of them. */
    private static boolean isOneKind(TextRow row) {
        List<String> filled =
                row.cells().stream().filter(cell -> !cell.isEmpty()).toList();
        return filled.size() > 2 * Set.copyOf(filled).size();
    }

    /** Files that were joined end to end repeat their header. */
    boolean isData(TextRow row) {
        return row.line() > rows.get(last).line()
                && !row.cells().equals(rows.get(names).cells())
                && !row.cells().equals(rows.get(last).cells());
    }

    /** The names, each with its unit after it. */
    List<String> columnNames() {
        TextRow row = rows.get(names);
        TextRow units = rows.get(last);
        if (last == names || !isUnits(units)) {
            return row.cells();
        }
        return IntStream.range(0, row.cells().size())
                .mapToObj(at -> Numerals.isNoValue(units.cell(at))
                        ? row.cell(at)
                        : row.cell(at) + " (" + units.cell(at).replaceAll("[()\\[\\]]", "") + ")")
                .toList();
    }

    /** Open-Meteo states one offset for all its rows, even across a clock change. */
    @Nullable
    ZoneId zone(String source) {
        for (int at = 0; at + 1 < names; at++) {
            int column = rows.get(at).cells().indexOf("utc_offset_seconds");
            if (column >= 0) {
                String seconds = rows.get(at + 1).cell(column);
                if (!seconds.matches("-?[0-5]?\\d{1,4}")) {
                    throw rows.get(at + 1)
                            .fault(source, Spelling.quote(seconds) + " is not an offset from UTC in seconds");
                }
                return ZoneOffset.ofTotalSeconds(Integer.parseInt(seconds));
            }
        }
        return null;
    }
}
