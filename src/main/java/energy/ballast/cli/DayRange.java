package energy.ballast.cli;

import energy.ballast.format.BadInputException;
import java.time.LocalDate;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The days that a command is limited to. What an open end means is the command's to say. */
final class DayRange {
    @Option(
            names = "--from",
            paramLabel = "DATE",
            converter = HistoryOptions.Day.class,
            description = "The first local day, such as 2025-03-30.")
    private @Nullable LocalDate from;

    @Option(
            names = "--to",
            paramLabel = "DATE",
            converter = HistoryOptions.Day.class,
            description = "The last local day, included.")
    private @Nullable LocalDate to;

    Optional<LocalDate> first() {
        checkOrder();
        return Optional.ofNullable(from);
    }

    Optional<LocalDate> last() {
        checkOrder();
        return Optional.ofNullable(to);
    }

    private void checkOrder() {
        if (from != null && to != null && to.isBefore(from)) {
            throw new BadInputException("--to " + to + " is before --from " + from);
        }
    }
}
