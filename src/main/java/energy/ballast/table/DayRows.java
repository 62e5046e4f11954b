package energy.ballast.table;

import energy.ballast.format.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Some grid operators give each day a row, and each time of day a column. */
final class DayRows {
    private static final Pattern TIME =
            Pattern.compile("(\\d\\d?:\\d\\d)(?::00)?(?: ?[-–] ?(\\d\\d?:\\d\\d)(?::00)?)?");
    private static final Pattern MIDNIGHT = Pattern.compile("(0?0|24):00(:00)?");
    private static final int HOURS = 24;

    private DayRows() {}

    /** The table with a row for each interval, and its numbers under "value". Any other table comes back as it is. */
    static TextTable unfolded(TextTable table) {
        List<String> names = table.header().names();
        Map<Boolean, List<Integer>> byTime = IntStream.range(0, names.size())
                .boxed()
                .collect(Collectors.partitioningBy(
                        column -> TIME.matcher(names.get(column)).matches()));
        List<Integer> times = byTime.getOrDefault(true, List.of());
        if (times.size() < HOURS) {
            return table;
        }
        List<Integer> others = byTime.getOrDefault(false, List.of());
        long intervals = table.stream().count() * times.size();
        if (intervals > TextRow.MAX_ROWS || intervals * others.size() > Cells.MAX_VALUES) {
            throw new BadInputException(table.source() + ": past the limit of " + TextRow.MAX_ROWS + " intervals and "
                    + Cells.MAX_VALUES + " values; split the file");
        }
        int last = times.get(times.size() - 1);
        boolean ends = MIDNIGHT.matcher(names.get(last)).matches();
        List<String> clocks = names.stream()
                .map(name -> name.replaceFirst(" ?[-–] ?", " - "))
                .collect(Collectors.toCollection(ArrayList::new));
        if (ends) {
            clocks.set(last, "24:00");
        }
        Iterable<TextRow> rows = () -> table.stream()
                .flatMap(row -> times.stream()
                        .map(time ->
                                new TextRow(row.line(), cells(row::cell, others, clocks.get(time), row.cell(time)))))
                .iterator();
        return new TextTable(
                table.source(),
                table.separator(),
                new Header(cells(names::get, others, ends ? "end time" : "time", "value"), rows, null),
                rows);
    }

    private static List<String> cells(Function<Integer, String> cell, List<Integer> kept, String time, String value) {
        return Stream.concat(kept.stream().map(cell), Stream.of(time, value)).toList();
    }
}
