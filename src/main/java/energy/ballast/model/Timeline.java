package energy.ballast.model;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Mean values over intervals that never overlap: prices, measured power or weather. What is unknown is absent. */
public final class Timeline {
    public static final Timeline EMPTY = new Builder().build();

    /** One value and the time for which it holds. */
    public record Interval(Instant start, Instant end, double value) {}

    // Views share the arrays, so a replay can cut history at every step without copying it.
    private final long[] starts;
    private final long[] ends;
    private final double[] values;
    private final int first;
    private final int limit;

    private Timeline(long[] starts, long[] ends, double[] values, int first, int limit) {
        this.starts = starts;
        this.ends = ends;
        this.values = values;
        this.first = first;
        this.limit = limit;
    }

    /** The timeline of intervals in any order. */
    public static Timeline of(Collection<Interval> intervals) {
        Builder builder = new Builder();
        intervals.stream()
                .sorted(Comparator.comparing(Interval::start))
                .forEach(interval -> builder.add(interval.start(), interval.end(), interval.value()));
        return builder.build();
    }

    public static Timeline of(TimeGrid grid, Series values) {
        Builder builder = new Builder();
        for (int step = 0; step < grid.steps(); step++) {
            builder.add(grid.startOf(step), grid.startOf(step + 1), values.get(step));
        }
        return builder.build();
    }

    public boolean isEmpty() {
        return first == limit;
    }

    public int size() {
        return limit - first;
    }

    public Interval get(int index) {
        int at = first + Objects.checkIndex(index, size());
        return new Interval(Instant.ofEpochSecond(starts[at]), Instant.ofEpochSecond(ends[at]), values[at]);
    }

    public List<Interval> intervals() {
        return IntStream.range(0, size()).mapToObj(this::get).toList();
    }

    public Optional<Instant> start() {
        return isEmpty() ? Optional.empty() : Optional.of(get(0).start());
    }

    public Optional<Instant> end() {
        return isEmpty() ? Optional.empty() : Optional.of(get(size() - 1).end());
    }

    /** The intervals that have ended by {@code time}. */
    public Timeline before(Instant time) {
        return new Timeline(starts, ends, values, first, firstEndingAfter(time.getEpochSecond()));
    }

    /** The intervals that have not ended by {@code time}. */
    public Timeline since(Instant time) {
        return new Timeline(starts, ends, values, firstEndingAfter(time.getEpochSecond()), limit);
    }

    public OptionalDouble at(Instant time) {
        return mean(time, time.plusSeconds(1));
    }

    /** The mean from one time to another, if all of that time is known. */
    public OptionalDouble mean(Instant from, Instant to) {
        double mean = mean(from.getEpochSecond(), to.getEpochSecond(), 1);
        return Double.isNaN(mean) ? OptionalDouble.empty() : OptionalDouble.of(mean);
    }

    /** The mean of each step, or NaN where less than the share {@code coverage} of the step is known. */
    public double[] resample(TimeGrid grid, double coverage) {
        long origin = grid.start().getEpochSecond();
        long length = 60L * grid.stepMinutes();
        double[] means = new double[grid.steps()];
        Arrays.setAll(means, step -> mean(origin + step * length, origin + (step + 1) * length, coverage));
        return means;
    }

    /** This timeline with {@code newer} laid over it: a value stays wherever {@code newer} has none. */
    public Timeline updatedBy(Timeline newer) {
        List<Interval> merged = new ArrayList<>(newer.intervals());
        for (int old = first; old < limit; old++) {
            long from = starts[old];
            for (int next = newer.firstEndingAfter(from); from < ends[old]; next++) {
                long to = next < newer.limit ? Math.min(ends[old], newer.starts[next]) : ends[old];
                if (from < to) {
                    merged.add(new Interval(Instant.ofEpochSecond(from), Instant.ofEpochSecond(to), values[old]));
                }
                from = next < newer.limit ? newer.ends[next] : ends[old];
            }
        }
        return of(merged);
    }

    /** This timeline and then one that begins where this has ended, or later. */
    Timeline followedBy(Timeline later) {
        Builder both = new Builder();
        for (Timeline part : List.of(this, later)) {
            for (int at = part.first; at < part.limit; at++) {
                both.add(Instant.ofEpochSecond(part.starts[at]), Instant.ofEpochSecond(part.ends[at]), part.values[at]);
            }
        }
        return both.build();
    }

    /** An equal timeline without spare room, which shares the times of {@code other} if they are the same. */
    public Timeline compactLike(Timeline other) {
        boolean same = Arrays.equals(starts, first, limit, other.starts, 0, other.starts.length)
                && Arrays.equals(ends, first, limit, other.ends, 0, other.ends.length);
        return new Timeline(
                same ? other.starts : Arrays.copyOfRange(starts, first, limit),
                same ? other.ends : Arrays.copyOfRange(ends, first, limit),
                Arrays.copyOfRange(values, first, limit),
                0,
                size());
    }

    private double mean(long from, long to, double coverage) {
        double mean = 0;
        long known = 0;
        for (int at = firstEndingAfter(from); at < limit && starts[at] < to; at++) {
            long seconds = Math.min(to, ends[at]) - Math.max(from, starts[at]);
            known += seconds;
            mean += (values[at] - mean) * ((double) seconds / known);
        }
        return known > 0 && known >= coverage * (to - from) ? mean : Double.NaN;
    }

    private int firstEndingAfter(long second) {
        int found = Arrays.binarySearch(ends, first, limit, second);
        return found >= 0 ? found + 1 : -found - 1;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Timeline timeline && intervals().equals(timeline.intervals());
    }

    @Override
    public int hashCode() {
        return intervals().hashCode();
    }

    @Override
    public String toString() {
        return intervals().toString();
    }

    /** Collects intervals in the order of time. */
    public static final class Builder {
        private long[] starts = new long[16];
        private long[] ends = new long[16];
        private double[] values = new double[16];
        private int size;

        public Builder add(Instant start, Instant end, double value) {
            long from = start.getEpochSecond();
            if (!Double.isFinite(value) || end.getEpochSecond() <= from || (size > 0 && from < ends[size - 1])) {
                throw new IllegalArgumentException(
                        "The interval from " + start + " is empty, overlaps or has no value");
            }
            if (size == values.length) {
                starts = Arrays.copyOf(starts, 2 * size);
                ends = Arrays.copyOf(ends, 2 * size);
                values = Arrays.copyOf(values, 2 * size);
            }
            starts[size] = from;
            ends[size] = end.getEpochSecond();
            values[size++] = value;
            return this;
        }

        /** The intervals so far. Those added later do not appear in it. */
        public Timeline build() {
            return new Timeline(starts, ends, values, 0, size);
        }
    }
}
