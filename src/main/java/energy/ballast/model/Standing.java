package energy.ballast.model;

import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What operators see of a daemon besides its devices. It changes seldom.
 *
 * @param asked by home id, for the homes with a command in force
 * @param savings by home id, or under {@link #SHARED} where the homes share one bill
 * @param monitorOnly whether no device is controlled, so that savings are only what would have been
 * @param replan how the last {@code replan} command ended, if there was one
 * @param membership null unless it is a gateway in a fleet
 * @param fleet null unless it is an aggregator
 */
@Internal
public record Standing(
        Map<String, Asked> asked,
        Map<String, Saving.SoFar> savings,
        boolean monitorOnly,
        GridLimits limits,
        @Nullable Replan replan,
        @Nullable Membership membership,
        @Nullable FleetStatus fleet) {
    public static final Standing NONE = new Standing(Map.of(), Map.of(), false, GridLimits.NONE, null, null, null);

    /** No home has this id. */
    public static final String SHARED = "";

    /** When each of a home's commands ends; null for one that is not in force. */
    @Internal
    public record Asked(
            @Nullable Instant pausedUntil,
            @Nullable Instant overrideUntil,
            @Nullable Instant boostUntil,
            @Nullable Instant awayUntil) {
        public static final Asked NONE = new Asked(null, null, null, null);
    }

    /** {@code message} says why it failed. */
    @Internal
    public record Replan(
            Instant time, Outcome outcome, @Nullable String message) {
        @Internal
        public enum Outcome {
            PLANNED,
            UNCHANGED,
            FAILED
        }
    }

    /** {@code followsUntil} is null while the gateway plans alone. */
    @Internal
    public record Membership(String fleet, @Nullable Instant followsUntil) {}

    public Asked asked(String home) {
        return asked.getOrDefault(home, Asked.NONE);
    }

    /** The sums over all homes, or null before the first is known. */
    public Saving.@Nullable SoFar siteSavings() {
        return savings.values().stream().reduce(Saving.SoFar::plus).orElse(null);
    }
}
