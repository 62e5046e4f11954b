package energy.ballast.feed;

import energy.ballast.model.Timeline;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Chosen columns of a table as numbers in the order of time. A column's index is its place among those chosen. */
final class Samples {

    /** Turns a row's number into the timeline's unit, or refuses it. */
    interface Conversion {
        double apply(double value, Duration length, int line);
    }

    private final String source;
    private final List<Sample> rows;
    private final Map<Instant, Instant> ends;

    Samples(String source, List<Sample> unsorted) {
        this.source = source;
        rows = unsorted.stream().sorted(Comparator.comparing(row -> row.start)).toList();
        ends = rows.stream().allMatch(row -> row.end != null)
                ? Map.of()
                : Steps.ends(rows.stream().map(row -> row.start).toList());
    }

    /** Reads at least one column, given in the table's order. */
    static Samples read(Table table, List<Integer> columns, ReadOptions options) {
        List<WrittenRow> written = Cells.read(table, columns, options);
        return new Samples(table.source(), LocalTimes.resolve(table.source(), written, zone(table, written, options)));
    }

    private static ZoneId zone(Table table, List<WrittenRow> rows, ReadOptions options) {
        Optional<WrittenRow> local = rows.stream()
                .filter(row -> row.start.offset() == null || (row.end != null && row.end.offset() == null))
                .findFirst();
        Optional<ZoneId> stated = table.header().zone();
        if (local.isEmpty() || stated.isPresent()) {
            return stated.orElse(ZoneOffset.UTC);
        }
        ZoneId zone = options.timeZone();
        if (zone == null) {
            throw Row.fault(
                    table.source(),
                    local.get().line,
                    local.get().start.local()
                            + " has no time zone; add an offset such as Z or +01:00, name the column 'start (UTC)' or 'start (Europe/Lisbon)', or pass --timezone");
        }
        options.notes().accept(table.source() + ": times without an offset are read as " + zone);
        return zone;
    }

    /** The rows that have a value in the column, each once. */
    List<Sample> known(int column) {
        List<Sample> known = new ArrayList<>();
        Sample last = null;
        for (Sample row : rows) {
            if (Double.isNaN(row.values[column])) {
                continue;
            }
            if (last == null || !last.start.equals(row.start) || !Objects.equals(last.end, row.end)) {
                known.add(row);
            } else if (last.values[column] != row.values[column]) {
                throw Row.fault(
                        source,
                        row.line,
                        row.start + " has the value " + row.values[column] + " here and " + last.values[column]
                                + " on line " + last.line + "; keep one of them");
            }
            last = row;
        }
        return known;
    }

    Timeline timeline(int column, Conversion conversion) {
        Timeline.Builder timeline = new Timeline.Builder();
        Sample last = null;
        for (Sample row : known(column)) {
            if (last != null && row.start.isBefore(endOf(last))) {
                throw Row.fault(
                        source,
                        row.line,
                        "the time from " + row.start + " overlaps that on line " + last.line + "; keep one of them");
            }
            Instant end = endOf(row);
            timeline.add(
                    row.start, end, conversion.apply(row.values[column], Duration.between(row.start, end), row.line));
            last = row;
        }
        return timeline.build();
    }

    private Instant endOf(Sample row) {
        Instant end = row.end != null ? row.end : ends.get(row.start);
        if (end == null) {
            throw Row.fault(
                    source,
                    row.line,
                    "no two rows are within an hour of each other, so it is unclear how long each lasts; add a column 'end'");
        }
        return end;
    }
}
