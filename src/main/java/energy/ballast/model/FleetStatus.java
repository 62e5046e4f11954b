package energy.ballast.model;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An aggregator's view of its gateways.
 *
 * @param covered how many of them the plan in force steers
 * @param bidKw what is bid, from yesterday on
 */
@Internal
public record FleetStatus(List<Gateway> gateways, int covered, Timeline bidKw) {
    /** From the least to the most worrying. */
    @Internal
    public enum Condition {
        FOLLOWING,
        ALONE,
        OFFER_SET_ASIDE,
        REFUSING,
        SILENT
    }

    /** One gateway as it last reported. {@code why} is the cause of a refusal, its own or the aggregator's. */
    @Internal
    public record Gateway(
            String id,
            Condition condition,
            @Nullable String why,
            @Nullable String release,
            boolean outdated,
            @Nullable Instant heardAt,
            @Nullable Double gridKw,
            @Nullable Double storedKwh,
            int alarms) {}
}
