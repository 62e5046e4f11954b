package energy.ballast.table;

import energy.ballast.format.BadInputException;
import energy.ballast.model.Internal;
import energy.ballast.model.Timeline;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** Chosen columns of a table as numbers in the order of time. A column's index is its place among those chosen. */
@Internal
public final class TableSamples {
    /** A value that stays the same for longer shows a recorder that was off. */
    private static final Duration LONGEST_HOLD = Duration.ofDays(1);

    /** Panels under snow do stay at zero. */
    private static final Duration LONGEST_ZERO = Duration.ofDays(31);

    /** Turns a row's number into the timeline's unit, or refuses it. */
    public interface Conversion {
        double apply(double value, Duration length, int line);
    }

    private final String source;
    private final List<Sample> rows;
    private final Stamped stamped;
    /** For each time, the other edge of the interval of a row that states only that time. */
    private final Map<Instant, Instant> edges;

    public TableSamples(String source, List<Sample> unsorted, Stamped stamped) {
        this.source = source;
        this.stamped = stamped;
        rows = unsorted.stream().sorted(Comparator.comparing(row -> row.start)).toList();
        List<Instant> times = rows.stream().map(row -> row.start).toList();
        edges = stamped == Stamped.CHANGE || rows.stream().allMatch(row -> row.end != null)
                ? Map.of()
                : stamped == Stamped.END ? Steps.starts(times) : Steps.ends(times);
    }

    /** Reads at least one column, given in the table's order. */
    public static TableSamples read(TextTable table, List<Integer> columns, TableOptions options) {
        List<WrittenRow> written = Cells.read(table, columns, options);
        ZoneId zone = zone(table, written, options);
        boolean bare = written.stream().allMatch(row -> row.end == null);
        Stamped stamped = bare
                ? Objects.requireNonNullElse(
                        options.stamped(), table.header().times().stamped())
                : Stamped.START;
        if (bare && stamped == Stamped.START && options.stamped() == null && endsWholeDays(written)) {
            options.notes()
                    .accept(
                            table.source()
                                    + ": each time is read as the start of its interval, although the last is midnight; if they are ends, pass --stamps end");
        }
        if (stamped == Stamped.END && options.stamped() == null) {
            options.notes()
                    .accept(table.source() + ": each time is read as the end of its interval, as the header says");
        }
        return new TableSamples(
                table.source(),
                stamped == Stamped.END
                        ? LocalTimes.resolveEnds(table.source(), written, zone, options)
                        : LocalTimes.resolve(table.source(), written, zone, options),
                stamped);
    }

    /** Whether the times run from one step after a midnight to another midnight. */
    private static boolean endsWholeDays(List<WrittenRow> rows) {
        List<LocalDateTime> times =
                rows.stream().map(row -> row.start.local()).distinct().sorted().toList();
        return times.size() > 2
                && times.get(times.size() - 1).toLocalTime().equals(LocalTime.MIDNIGHT)
                && times.get(0)
                        .minus(Duration.between(times.get(0), times.get(1)))
                        .toLocalTime()
                        .equals(LocalTime.MIDNIGHT);
    }

    private static ZoneId zone(TextTable table, List<WrittenRow> rows, TableOptions options) {
        Optional<WrittenRow> local = rows.stream()
                .filter(row -> row.start.offset() == null || (row.end != null && row.end.offset() == null))
                .findFirst();
        Optional<ZoneId> stated = table.header().zone();
        if (local.isEmpty() || stated.isPresent()) {
            return stated.orElse(ZoneOffset.UTC);
        }
        ZoneId zone = options.timeZone();
        if (zone == null) {
            throw BadInputException.at(
                    table.source(),
                    local.get().line,
                    local.get().start.local()
                            + " has no time zone; add an offset such as Z or +01:00, name the column 'start (UTC)' or 'start (Europe/Lisbon)', or pass --timezone");
        }
        options.notes().accept(table.source() + ": times without an offset are read as " + zone);
        return zone;
    }

    /** Whether each value holds until the next row. */
    boolean areChanges() {
        return stamped == Stamped.CHANGE;
    }

    Optional<Instant> lastTime() {
        return rows.isEmpty() ? Optional.empty() : Optional.of(rows.get(rows.size() - 1).start);
    }

    /** The rows that have a value in the column, each once. Of several changes within a second, the last counts. */
    List<Sample> known(int column) {
        if (areChanges()) {
            return IntStream.range(0, rows.size())
                    .filter(at ->
                            at + 1 == rows.size() || !rows.get(at + 1).start.equals(rows.get(at).start))
                    .mapToObj(rows::get)
                    .filter(row -> !Double.isNaN(row.values[column]))
                    .toList();
        }
        List<Sample> known = new ArrayList<>();
        Sample last = null;
        for (Sample row : rows) {
            if (Double.isNaN(row.values[column])) {
                continue;
            }
            if (last == null || !last.start.equals(row.start) || !Objects.equals(last.end, row.end)) {
                known.add(row);
            } else if (last.values[column] != row.values[column]) {
                throw BadInputException.at(
                        source,
                        row.line,
                        row.start + " has the value " + row.values[column] + " here and " + last.values[column]
                                + " on line " + last.line + "; keep one of them");
            }
            last = row;
        }
        return known;
    }

    double[] values(int column) {
        return known(column).stream().mapToDouble(row -> row.values[column]).toArray();
    }

    public Timeline timeline(int column, Conversion conversion) {
        return timeline(column, conversion, lastTime().orElse(Instant.EPOCH));
    }

    /** The last of a column's changes holds until {@code recordedUntil}. */
    Timeline timeline(int column, Conversion conversion, Instant recordedUntil) {
        if (areChanges()) {
            return held(column, conversion, recordedUntil);
        }
        Timeline.Builder timeline = new Timeline.Builder();
        Sample last = null;
        for (Sample row : known(column)) {
            Instant start = stamped == Stamped.END ? edgeOf(row) : row.start;
            if (last != null && start.isBefore(endOf(last))) {
                throw BadInputException.at(
                        source,
                        row.line,
                        "the time from " + start + " overlaps that on line " + last.line + "; keep one of them");
            }
            Instant end = endOf(row);
            timeline.add(start, end, conversion.apply(row.values[column], Duration.between(start, end), row.line));
            last = row;
        }
        return timeline.build();
    }

    private Timeline held(int column, Conversion conversion, Instant recordedUntil) {
        Timeline.Builder timeline = new Timeline.Builder();
        for (int at = 0; at < rows.size(); at++) {
            Sample row = rows.get(at);
            Instant end = at + 1 < rows.size() ? rows.get(at + 1).start : recordedUntil;
            Duration length = Duration.between(row.start, end);
            double value = row.values[column];
            if (!Double.isNaN(value)
                    && end.isAfter(row.start)
                    && length.compareTo(value == 0 ? LONGEST_ZERO : LONGEST_HOLD) <= 0) {
                timeline.add(row.start, end, conversion.apply(value, length, row.line));
            }
        }
        return timeline.build();
    }

    private Instant endOf(Sample row) {
        return stamped == Stamped.END ? row.start : row.end != null ? row.end : edgeOf(row);
    }

    private Instant edgeOf(Sample row) {
        Instant edge = edges.get(row.start);
        if (edge == null) {
            throw BadInputException.at(
                    source,
                    row.line,
                    "no two rows are within an hour of each other, so it is unclear how long each lasts; add a column 'end', or export by the hour or finer");
        }
        return edge;
    }
}
