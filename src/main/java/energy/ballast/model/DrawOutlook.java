package energy.ballast.model;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a household may draw from its tank. */
@Internal
@FunctionalInterface
public interface DrawOutlook {
    /** The draws that can come in a time of at most an hour. Their odds add up to one. */
    List<Draw> in(Instant start, int minutes);

    /** The same household, if nobody is at home before a time. */
    default DrawOutlook awayUntil(@Nullable Instant until) {
        return until == null
                ? this
                : (start, minutes) -> start.isBefore(until) ? List.of(new Draw(1, 0)) : in(start, minutes);
    }
}
