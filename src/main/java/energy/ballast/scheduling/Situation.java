package energy.ballast.scheduling;

import energy.ballast.model.GridLimits;
import energy.ballast.model.History;
import energy.ballast.model.Internal;
import energy.ballast.model.Quotes;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import java.time.Instant;
import java.util.Map;

/**
 * All that is known when a plan is made.
 *
 * @param prices the published prices per kWh, of the last twelve weeks too
 * @param homes by home id; a home that is absent has no readings
 * @param supplierPrices the same of the series that tariffs name, as in {@link Quotes}
 */
public record Situation(
        Instant now,
        History history,
        Timeline prices,
        Weather weather,
        Map<String, HomeState> homes,
        Agenda agenda,
        Map<String, Timeline> supplierPrices,
        GridLimits limits) {
    public Situation {
        homes = Map.copyOf(homes);
    }

    public Situation(
            Instant now,
            History history,
            Timeline prices,
            Weather weather,
            Map<String, HomeState> homes,
            Agenda agenda) {
        this(now, history, prices, weather, homes, agenda, Map.of(), GridLimits.NONE);
    }

    /** The same situation once a plan has been added. */
    @Internal
    public Situation withAgenda(Agenda other) {
        return new Situation(now, history, prices, weather, homes, other, supplierPrices, limits);
    }

    @Internal
    public Situation withLimits(GridLimits other) {
        return new Situation(now, history, prices, weather, homes, agenda, supplierPrices, other);
    }

    Quotes quotes() {
        return new Quotes(prices, supplierPrices);
    }

    HomeState home(String id) {
        return homes.getOrDefault(id, HomeState.UNKNOWN);
    }
}
