package energy.ballast.feed;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One row of a table as a time and numbers. NaN is a cell with no value; {@code end} is null if the row states none. */
final class Sample {
    final int line;
    final Instant start;
    final @Nullable Instant end;
    final double[] values;

    Sample(int line, Instant start, @Nullable Instant end, double[] values) {
        this.line = line;
        this.start = start;
        this.end = end;
        this.values = values;
    }
}
