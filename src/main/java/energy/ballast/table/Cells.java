package energy.ballast.table;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Remedy;
import energy.ballast.format.Spelling;
import energy.ballast.table.TableOptions.Dates;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a table's cells. The order of its dates and its decimal mark are settled once, from the rows that prove them. */
final class Cells {
    static final int MAX_VALUES = 5_000_000;
    private static final Pattern TIME_OF_DAY = Pattern.compile("(?i)\\d\\d?[:h]\\d\\d(:\\d\\d)?( ?[AP]M)?");

    private final TextTable table;
    private final List<Integer> columns;
    private final @Nullable Dates dates;
    private final @Nullable Numerals decimal;

    private Cells(TextTable table, List<Integer> columns, TableOptions settled) {
        this.table = table;
        this.columns = columns;
        dates = settled.dates();
        decimal = settled.decimal();
    }

    static List<WrittenRow> read(TextTable table, List<Integer> columns, TableOptions options) {
        Cells cells = new Cells(table, columns, options.settledBy(table, columns));
        List<WrittenRow> rows = new ArrayList<>();
        TextRow last = null;
        int leastCellsBefore = Integer.MAX_VALUE;
        for (TextRow row : table.rows()) {
            leastCellsBefore = last == null
                    ? leastCellsBefore
                    : Math.min(leastCellsBefore, last.cells().size());
            last = row;
            if ((rows.size() + 1) * columns.size() > MAX_VALUES) {
                throw row.fault(table.source(), "past the limit of " + MAX_VALUES + " values; split the file");
            }
            rows.add(cells.read(row));
        }
        if (last != null && rows.size() > 1 && last.cells().size() < leastCellsBefore) {
            cells.checkNotCut(last);
        }
        return rows;
    }

    /** A last row that is narrower than all the others may have lost the end of its last number. */
    private void checkNotCut(TextRow last) {
        int column = last.cells().size() - 1;
        if (columns.contains(column) && !last.cell(column).isEmpty()) {
            throw fault(
                    last,
                    column,
                    "ends the file in the middle of a row, so it may have been cut short; complete the row, or delete it");
        }
    }

    static @Nullable Dates provedOrder(TextTable table) {
        return table.stream()
                .map(table.header().times()::startOf)
                .takeWhile(text -> !text.matches("\\d{4}.*"))
                .map(Stamps::orderProvedBy)
                .flatMap(Optional::stream)
                .findFirst()
                .orElse(null);
    }

    /** 1.5 and 0,125 prove their mark; 1.250 does not, unless commas separate the cells. */
    static @Nullable Numerals provedMark(TextTable table, List<Integer> columns) {
        boolean unprovedPoint = false;
        for (TextRow row : table.rows()) {
            for (int column : columns) {
                boolean point = !Double.isNaN(Numerals.POINT.parse(row.cell(column)));
                boolean comma = !Double.isNaN(Numerals.COMMA.parse(row.cell(column)));
                if (point != comma) {
                    return point ? Numerals.POINT : Numerals.COMMA;
                }
                unprovedPoint |= point && row.cell(column).contains(".");
            }
        }
        return unprovedPoint && table.separator() == ',' ? Numerals.POINT : null;
    }

    private WrittenRow read(TextRow row) {
        TimeColumns times = table.header().times();
        String time = times.startOf(row);
        if (time.isBlank()) {
            throw row.fault(table.source(), "the row has no time; add it, or delete the row");
        }
        Stamp start = stamp(row, time);
        String end = times.endOf(row);
        checkWidth(row);
        double[] values = new double[columns.size()];
        Arrays.setAll(values, at -> number(row, columns.get(at)));
        return new WrittenRow(row.line(), start, end.isEmpty() ? null : end(row, start, end), values);
    }

    private Stamp end(TextRow row, Stamp start, String text) {
        if (!TIME_OF_DAY.matcher(text).matches()) {
            return stamp(row, text);
        }
        LocalDateTime end = stamp(row, start.local().toLocalDate() + " " + text).local();
        return new Stamp(
                end.equals(start.local().toLocalDate().atStartOfDay()) ? end.plusDays(1) : end, start.offset());
    }

    private Stamp stamp(TextRow row, String text) {
        try {
            return Stamps.parse(text, dates);
        } catch (DateTimeException cause) {
            BadInputException refusal = row.fault(table.source(), Spelling.quote(text) + " " + cause.getMessage());
            throw dates != null || !Stamps.needsOrder(text)
                    ? refusal
                    : refusal.with(List.of(
                            Remedy.of("the day comes first", "--dates=dmy"),
                            Remedy.of("the month comes first", "--dates=mdy")));
        }
    }

    /** A cell too many or too few may have moved the others into the wrong columns. */
    private void checkWidth(TextRow row) {
        List<String> names = table.header().names();
        for (int at = row.cells().size() - 1;
                at >= names.size()
                        || (at >= 0
                                && names.get(at).isEmpty()
                                && !table.header().times().contains(at));
                at--) {
            if (!row.cell(at).isEmpty()) {
                throw row.fault(
                        table.source(),
                        Spelling.quote(row.cell(at))
                                + " is in a column with no name; name the column or, if a decimal comma has split a number, separate the cells with semicolons");
            }
        }
        int last = columns.get(columns.size() - 1);
        if (last >= row.cells().size()) {
            throw row.fault(
                    table.source(),
                    "the row ends before the column " + Spelling.quote(names.get(last))
                            + "; keep the separator where a value is missing");
        }
    }

    private double number(TextRow row, int column) {
        String cell = row.cell(column);
        double number = Objects.requireNonNullElse(decimal, Numerals.POINT).parse(cell);
        if (Double.isNaN(number)) {
            if (Numerals.isNoValue(cell)) {
                return number;
            }
            throw fault(
                    row,
                    column,
                    decimal != null && Numerals.isNumber(cell)
                            ? "does not have the decimal " + decimal.name().toLowerCase(Locale.ROOT)
                                    + " of the rest of the file; use one mark throughout"
                            : "is not a number; correct it, or leave the cell empty");
        }
        if (decimal == null && number != Numerals.COMMA.parse(cell)) {
            throw fault(
                            row,
                            column,
                            "could have decimals or thousands; write it with another number of decimals, or pass --decimal point or --decimal comma")
                    .with(List.of(
                            Remedy.of("the point is the decimal mark", "--decimal=point"),
                            Remedy.of("the comma is the decimal mark", "--decimal=comma")));
        }
        return number;
    }

    private BadInputException fault(TextRow row, int column, String cause) {
        return row.fault(
                table.source(),
                Spelling.quote(row.cell(column)) + " in the column "
                        + Spelling.quote(table.header().name(column)) + " " + cause);
    }
}
