package energy.ballast.model;

import java.time.Duration;
import java.time.LocalTime;
import org.jspecify.annotations.Nullable;

/**
 * When and how a site plans.
 *
 * @param at the local time of the nightly run
 * @param budget null to pick one from the Pareto front each night
 * @param riskAversion the pick minimises the mean cost plus this many standard deviations
 * @param replanEvery null for no re-planning during the day
 * @param deadline how long one solve may take
 */
public record PlanningPolicy(
        LocalTime at,
        int stepMinutes,
        @Nullable Budget budget,
        double riskAversion,
        Settlement settlement,
        @Nullable Duration replanEvery,
        Duration deadline) {
    public static final PlanningPolicy DEFAULT = new PlanningPolicy(
            LocalTime.of(23, 0), 60, null, 1, Settlement.SPOT, Duration.ofHours(1), Duration.ofSeconds(60));

    /** Whether the site pays the spot price for what it uses, or is bound by its day-ahead bid. */
    public enum Settlement {
        SPOT,
        COMMITTED
    }

    public PlanningPolicy withBudget(@Nullable Budget other) {
        return new PlanningPolicy(at, stepMinutes, other, riskAversion, settlement, replanEvery, deadline);
    }

    public PlanningPolicy withSettlement(Settlement other) {
        return new PlanningPolicy(at, stepMinutes, budget, riskAversion, other, replanEvery, deadline);
    }

    public PlanningPolicy withReplanEvery(@Nullable Duration other) {
        return new PlanningPolicy(at, stepMinutes, budget, riskAversion, settlement, other, deadline);
    }
}
