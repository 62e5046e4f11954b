package energy.ballast.table;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Remedy;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Puts rows on the UTC clock. The hour that comes twice in autumn is told apart by the order of the rows. */
final class LocalTimes {
    private static final long QUARTER_SECONDS = 900;
    private static final Duration NEIGHBOUR = Duration.ofHours(3);

    private final String source;
    private final List<WrittenRow> rows;
    private final ZoneId zone;
    private final TableOptions options;

    private LocalTimes(String source, List<WrittenRow> rows, ZoneId zone, TableOptions options) {
        this.source = source;
        this.rows = rows;
        this.zone = zone;
        this.options = options;
    }

    /**
     * As {@link #resolve}, for times that end their intervals. The one that ends as the clocks change is written by the new
     * clock in some files and by the old one in others; the right reading is the one that gives the most rows a place.
     */
    static List<Sample> resolveEnds(String source, List<WrittenRow> rows, ZoneId zone, TableOptions options) {
        List<Sample> best = List.of();
        List<String> bestNotes = List.of();
        List<BadInputException> refusals = new ArrayList<>();
        for (int earlySeconds : new int[] {0, 1}) {
            List<String> notes = new ArrayList<>();
            try {
                List<Sample> samples = resolveEarly(source, rows, zone, options.noting(notes::add), earlySeconds);
                if (places(samples) > places(best)) {
                    best = samples;
                    bestNotes = notes;
                }
            } catch (BadInputException refusal) {
                refusals.add(refusal);
            }
        }
        if (refusals.size() == 2) {
            throw refusals.get(0);
        }
        bestNotes.forEach(options.notes());
        return best;
    }

    private static List<Sample> resolveEarly(
            String source, List<WrittenRow> rows, ZoneId zone, TableOptions options, int seconds) {
        List<WrittenRow> early = rows.stream()
                .map(row -> new WrittenRow(
                        row.line,
                        new Stamp(row.start.local().minusSeconds(seconds), row.start.offset()),
                        null,
                        row.values))
                .toList();
        return resolve(source, early, zone, options).stream()
                .map(row -> new Sample(row.line, row.start.plusSeconds(seconds), null, row.values))
                .toList();
    }

    private static long places(List<Sample> samples) {
        return samples.stream().map(sample -> sample.start).distinct().count();
    }

    static List<Sample> resolve(String source, List<WrittenRow> rows, ZoneId zone, TableOptions options) {
        LocalTimes times = new LocalTimes(source, rows, zone, options);
        List<Sample> samples = new ArrayList<>(rows.size());
        int at = 0;
        while (at < rows.size()) {
            at += times.resolve(at, samples);
        }
        return samples;
    }

    /** Returns the number of rows that it took. */
    private int resolve(int at, List<Sample> samples) {
        WrittenRow row = rows.get(at);
        ZoneOffsetTransition change = changeAt(row);
        if (change == null) {
            samples.add(sample(row, offsets(row.start).get(0)));
        } else if (change.isOverlap()) {
            int limit = at + 1;
            while (limit < rows.size() && change.equals(changeAt(rows.get(limit)))) {
                limit++;
            }
            resolveRepeated(at, limit, change, samples);
            return limit - at;
        } else if (!row.isBlank()) {
            unclear(
                    row,
                    " does not exist in " + zone
                            + ", where the clocks went forward; if the times are in another zone, add their offset or pass --timezone");
        }
        return 1;
    }

    private void resolveRepeated(int from, int limit, ZoneOffsetTransition change, List<Sample> samples) {
        List<WrittenRow> run = new ArrayList<>(rows.subList(from, limit));
        int before = from > 0 ? side(rows.get(from - 1), change) : 0;
        int after = limit < rows.size() ? side(rows.get(limit), change) : 0;
        boolean descending = before > 0 || after < 0;
        if (descending) {
            Collections.reverse(run);
        }
        boolean inOrder = Math.abs(before) < 2 && Math.abs(after) < 2 && before * after <= 0;
        List<Boolean> second = inOrder
                ? secondPass(run, (descending ? after : before) != 0, (descending ? before : after) != 0)
                : List.of();
        if (second.isEmpty() && !run.stream().allMatch(WrittenRow::isBlank)) {
            unclear(
                    rows.get(from),
                    " came twice in " + zone
                            + ", and the rows do not show which is meant; add the offset (" + change.getOffsetBefore()
                            + " for the first, "
                            + change.getOffsetAfter()
                            + " for the second), delete the row, or pass --timezone if the times are in another zone");
        }
        for (int at = 0; at < second.size(); at++) {
            samples.add(sample(run.get(at), second.get(at) ? change.getOffsetAfter() : change.getOffsetBefore()));
        }
    }

    private void unclear(WrittenRow row, String cause) {
        if (options.skipUnclearTimes()) {
            options.notes()
                    .accept(source + ": left out what the clock change on "
                            + row.start.local().toLocalDate() + " makes unclear");
            return;
        }
        List<Remedy> remedies = new ArrayList<>();
        if (options.stamped() == null && row.end == null) {
            remedies.add(Remedy.of("each time is the end of its interval", "--stamps=end"));
        }
        remedies.add(Remedy.of("the hour of a clock change may be a gap", "--skip-unclear-times"));
        remedies.add(Remedy.of("the times are in UTC", "--timezone=UTC"));
        throw BadInputException.at(source, row.line, row.start.local() + cause).with(remedies);
    }

    /** -1 for a row shortly before the repeated hour, 1 for one shortly after, 2 for any other. */
    private static int side(WrittenRow row, ZoneOffsetTransition change) {
        Duration distance = Duration.between(change.getDateTimeAfter(), row.start.local());
        return distance.abs().compareTo(NEIGHBOUR) > 0 ? 2 : distance.isNegative() ? -1 : 1;
    }

    /** For each row of the repeated hour, whether it is of the second pass; empty if that cannot be told. */
    private static List<Boolean> secondPass(List<WrittenRow> run, boolean rowsBefore, boolean rowsAfter) {
        List<Integer> stepsBack = IntStream.range(1, run.size())
                .filter(at ->
                        !run.get(at).start.local().isAfter(run.get(at - 1).start.local()))
                .boxed()
                .toList();
        IntStream all = IntStream.range(0, run.size());
        if (stepsBack.size() == 1) {
            return all.mapToObj(at -> at >= stepsBack.get(0)).toList();
        }
        if (stepsBack.isEmpty()) {
            // The file begins or ends within the hour.
            return rowsBefore == rowsAfter ? List.of() : Collections.nCopies(run.size(), rowsAfter);
        }
        // Sorting by local time puts the two passes of each time next to each other.
        boolean paired = run.size() == 2 * stepsBack.size()
                && stepsBack.stream()
                        .allMatch(at -> at % 2 == 1 && run.get(at).start.equals(run.get(at - 1).start));
        return paired ? all.mapToObj(at -> at % 2 == 1).toList() : List.of();
    }

    private @Nullable ZoneOffsetTransition changeAt(WrittenRow row) {
        return row.start.offset() == null ? zone.getRules().getTransition(row.start.local()) : null;
    }

    private List<ZoneOffset> offsets(Stamp stamp) {
        return stamp.offset() == null ? zone.getRules().getValidOffsets(stamp.local()) : List.of(stamp.offset());
    }

    private Sample sample(WrittenRow row, ZoneOffset offset) {
        Instant start = row.start.local().toInstant(offset);
        Stamp end = row.end;
        if (end == null) {
            return new Sample(row.line, start, null, row.values);
        }
        List<ZoneOffset> readings = new ArrayList<>(offsets(end));
        // A row that ends as the clocks change is often written as if they had not: 02:00 - 03:00, twice.
        if (end.offset() == null
                && (readings.isEmpty() || !end.local().isAfter(row.start.local().plusHours(1)))) {
            readings.add(offset);
        }
        Instant earliest = readings.stream()
                .map(end.local()::toInstant)
                .filter(start::isBefore)
                .min(Comparator.naturalOrder())
                .orElseThrow(() ->
                        BadInputException.at(source, row.line, "the end, " + end.local() + ", is not after the start"));
        return new Sample(row.line, start, exclusive(start, earliest), row.values);
    }

    /** People write 00:00 - 00:59, and programs 00:59:59, for a whole hour. */
    private static Instant exclusive(Instant start, Instant end) {
        long missing = QUARTER_SECONDS - end.getEpochSecond() % QUARTER_SECONDS;
        return start.getEpochSecond() % QUARTER_SECONDS == 0 && (missing == 1 || missing == 60)
                ? end.plusSeconds(missing)
                : end;
    }
}
