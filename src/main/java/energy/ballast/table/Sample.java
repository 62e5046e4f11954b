package energy.ballast.table;

import energy.ballast.model.Internal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One row of a table as a time and numbers. NaN is a cell with no value; {@code end} is null if the row states none. */
@Internal
public final class Sample {
    final int line;
    final Instant start;
    final @Nullable Instant end;
    final double[] values;

    public Sample(int line, Instant start, @Nullable Instant end, double[] values) {
        this.line = line;
        this.start = start;
        this.end = end;
        this.values = values;
    }
}
