package energy.ballast.feed;

import energy.ballast.model.Durations;
import energy.ballast.model.Internal;
import energy.ballast.model.Timeline;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;

/** Writes rows that a spreadsheet opens as data: no text can start a formula, and numbers have no exponent. */
public final class CsvWriter {
    private static final int DECIMALS = 8;
    private static final Pattern FORMULA = Pattern.compile("\\s*[-=+@'＝＋－＠]|[\t\r\n]");

    private final CSVPrinter printer;
    private final DecimalMark decimal;

    /** With a decimal comma the cells are separated by semicolons, as spreadsheets in those countries expect. */
    public CsvWriter(Appendable out, DecimalMark decimal) throws IOException {
        this.decimal = decimal;
        printer = new CSVPrinter(
                out,
                CSVFormat.DEFAULT
                        .builder()
                        .setDelimiter(decimal == DecimalMark.COMMA ? ';' : ',')
                        .setRecordSeparator('\n')
                        .get());
    }

    /** Each cell is a text, a number, an instant, or null for no value. */
    public void row(List<? extends @Nullable Object> cells) throws IOException {
        for (Object cell : cells) {
            printer.print(cell == null ? null : text(cell));
        }
        printer.println();
    }

    public void prices(Timeline prices) throws IOException {
        header(List.of("price_per_kwh"));
        intervals(List.of(prices));
    }

    /** The header above {@link #intervals}. */
    void header(List<String> names) throws IOException {
        row(Stream.concat(Stream.of("start", "end"), names.stream()).toList());
    }

    /** A row for each interval that any of the timelines has, and a column for each timeline. */
    void intervals(List<Timeline> columns) throws IOException {
        Map<Timeline.Interval, @Nullable Object[]> rows =
                new TreeMap<>(Comparator.comparing(Timeline.Interval::start).thenComparing(Timeline.Interval::end));
        for (int column = 0; column < columns.size(); column++) {
            for (Timeline.Interval interval : columns.get(column).intervals()) {
                rows.computeIfAbsent(
                                        interval,
                                        first -> Arrays.copyOf(
                                                new Object[] {first.start(), first.end()}, 2 + columns.size()))[
                                2 + column] =
                        interval.value();
            }
        }
        for (@Nullable Object[] cells : rows.values()) {
            row(Arrays.asList(cells));
        }
    }

    private String text(Object cell) {
        if (cell instanceof Double number) {
            return text(BigDecimal.valueOf(number)
                    .setScale(DECIMALS, RoundingMode.HALF_EVEN)
                    .stripTrailingZeros());
        }
        return cell instanceof String text && FORMULA.matcher(text).lookingAt() ? "'" + text : cell.toString();
    }

    private String text(BigDecimal number) {
        if (decimal == DecimalMark.POINT) {
            return number.toPlainString();
        }
        // 1,250 could be read back as a thousand and a quarter; 1,2500 cannot.
        return (number.scale() == 3 ? number.setScale(4) : number)
                .toPlainString()
                .replace('.', ',');
    }

    /** A bid that is given as mean powers. Buying is positive. */
    @Internal
    public void bid(Timeline bidKw) throws IOException {
        row(List.of("start", "end", "bid_kwh", "bid_mw"));
        for (Timeline.Interval step : bidKw.intervals()) {
            row(List.of(
                    step.start(),
                    step.end(),
                    Math.rint(1e3 * step.value() * Durations.hours(step.start(), step.end())) / 1e3 + 0.0,
                    Math.rint(1e3 * step.value()) / 1e6 + 0.0));
        }
    }
}
