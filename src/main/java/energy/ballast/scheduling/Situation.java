package energy.ballast.scheduling;

import energy.ballast.model.History;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import java.time.Instant;
import java.util.Map;

/**
 * All that is known when a plan is made.
 *
 * @param prices the published prices per kWh, of the last twelve weeks too
 * @param homes by home id; a home that is absent has no readings
 */
public record Situation(
        Instant now, History history, Timeline prices, Weather weather, Map<String, HomeState> homes, Agenda agenda) {
    public Situation {
        homes = Map.copyOf(homes);
    }

    HomeState home(String id) {
        return homes.getOrDefault(id, HomeState.UNKNOWN);
    }
}
