package energy.ballast.policy;

import energy.ballast.model.DrawOutlook;
import energy.ballast.model.Internal;
import java.time.Instant;
import java.util.Map;
import java.util.Set;

/**
 * What a site's homes act on besides the plan. It is made anew every hour and after each plan, and is never stored.
 *
 * @param byHome for each home that pays at its own meter
 * @param unpriced the homes for which no price has ever been known
 * @param draws for each home that has a tank
 */
@Internal
public record Policies(
        Instant madeAt,
        Map<String, HomePolicy> byHome,
        Set<String> unpriced,
        Map<String, ? extends DrawOutlook> draws) {
    public static final Policies NONE = new Policies(Instant.MIN, Map.of(), Set.of(), Map.of());

    public Policies {
        byHome = Map.copyOf(byHome);
        unpriced = Set.copyOf(unpriced);
        draws = Map.copyOf(draws);
    }
}
