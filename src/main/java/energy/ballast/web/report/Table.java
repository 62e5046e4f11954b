package energy.ballast.web.report;

import energy.ballast.model.Internal;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table of finished text. The first column names the row; the others hold numbers, and are aligned right. */
public record Table(String title, List<String> header, List<List<String>> rows) {
    public Table {
        header = List.copyOf(header);
        rows = rows.stream().map(List::copyOf).toList();
        for (List<String> row : rows) {
            if (row.size() != header.size()) {
                throw new IllegalArgumentException("The row " + row + " does not match the header " + header);
            }
        }
    }

    /** A number for a cell, with a point whatever the locale; a dash if it is not known. */
    public static String number(double value, int decimals) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value)
                        .setScale(decimals, RoundingMode.HALF_UP)
                        .toPlainString()
                : "-";
    }

    /** The table without its title, aligned so that it reads well in a terminal too. */
    public String markdown() {
        int[] widths = IntStream.range(0, header.size())
                .map(column -> Stream.concat(Stream.of(header), rows.stream())
                        .mapToInt(row -> cell(row, column).length())
                        .reduce(3, Math::max))
                .toArray();
        List<String> rule = IntStream.range(0, widths.length)
                .mapToObj(column -> "-".repeat(widths[column] - 1) + (column == 0 ? "-" : ":"))
                .toList();
        return Stream.concat(Stream.of(header, rule), rows.stream())
                .map(row -> line(row, widths))
                .collect(Collectors.joining());
    }

    private static String line(List<String> row, int[] widths) {
        return IntStream.range(0, widths.length)
                .mapToObj(column -> {
                    String text = cell(row, column);
                    String padding = " ".repeat(widths[column] - text.length());
                    return column == 0 ? text + padding : padding + text;
                })
                .collect(Collectors.joining(" | ", "| ", " |\n"));
    }

    private static String cell(List<String> row, int column) {
        return row.get(column).replace("|", "\\|").replaceAll("\\p{Cntrl}", " ");
    }

    /** The same without the columns in which nothing is known. */
    @Internal
    public Table withoutUnknownColumns() {
        int[] kept = IntStream.range(0, header.size())
                .filter(column -> rows.stream().anyMatch(row -> !row.get(column).equals(number(Double.NaN, 0))))
                .toArray();
        Function<List<String>, List<String>> cut =
                row -> Arrays.stream(kept).mapToObj(row::get).toList();
        return new Table(title, cut.apply(header), rows.stream().map(cut).toList());
    }
}
