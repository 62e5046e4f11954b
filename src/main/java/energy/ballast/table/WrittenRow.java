package energy.ballast.table;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A row that has been read, but whose times may still be local. */
final class WrittenRow {
    final int line;
    final Stamp start;
    final @Nullable Stamp end;
    final double[] values;

    WrittenRow(int line, Stamp start, @Nullable Stamp end, double[] values) {
        this.line = line;
        this.start = start;
        this.end = end;
        this.values = values;
    }

    boolean isBlank() {
        return Arrays.stream(values).allMatch(Double::isNaN);
    }
}
