package energy.ballast.table;

import energy.ballast.model.Internal;
import java.time.ZoneId;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a table beyond what it says itself. Null leaves it to the table.
 *
 * @param timeZone the zone of times that have no offset
 * @param skipUnclearTimes whether a row that a clock change leaves without a place is a gap, rather than a mistake
 * @param notes hears what a reader assumed or left out
 */
@Internal
public record TableOptions(
        @Nullable ZoneId timeZone,
        @Nullable Dates dates,
        @Nullable Numerals decimal,
        @Nullable Stamped stamped,
        boolean skipUnclearTimes,
        Consumer<String> notes) {
    /** How to read a date such as 01/02/2025. */
    public enum Dates {
        DMY,
        MDY
    }

    /** These options with what the columns prove, for reading a table in parts. */
    public TableOptions settledBy(TextTable table, List<Integer> columns) {
        return new TableOptions(
                timeZone,
                dates != null ? dates : Cells.provedOrder(table),
                decimal != null ? decimal : Cells.provedMark(table, columns),
                stamped,
                skipUnclearTimes,
                notes);
    }

    /** With a publisher's order where the user gave none. */
    public TableOptions orDates(Dates usual) {
        return new TableOptions(timeZone, dates != null ? dates : usual, decimal, stamped, skipUnclearTimes, notes);
    }

    /** With a publisher's convention where the user gave none. */
    public TableOptions orStamped(Stamped usual) {
        return new TableOptions(timeZone, dates, decimal, stamped != null ? stamped : usual, skipUnclearTimes, notes);
    }

    TableOptions noting(Consumer<String> listener) {
        return new TableOptions(timeZone, dates, decimal, stamped, skipUnclearTimes, listener);
    }
}
