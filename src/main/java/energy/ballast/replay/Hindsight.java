package energy.ballast.replay;

import energy.ballast.feed.HistoryFolder;
import energy.ballast.forecast.Forecast;
import energy.ballast.model.GridLimits;
import energy.ballast.model.Internal;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Quotes;
import energy.ballast.model.TimeGrid;
import energy.ballast.scheduling.Agenda;
import energy.ballast.scheduling.Forecasts;
import energy.ballast.scheduling.HomeState;
import energy.ballast.scheduling.Situation;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Map;

/**
 * A history folder as a gateway would have known it at each moment.
 *
 * @param pricesAt the local time at which the next day's prices appear
 */
@Internal
public record Hindsight(HistoryFolder folder, Quotes quotes, ZoneId zone, LocalTime pricesAt) {
    Situation at(Instant now, Map<String, HomeState> homes, Agenda agenda) {
        Quotes known = quotes.map(series -> series.before(pricedUntil(now)));
        return new Situation(
                now,
                folder.history().before(now),
                known.spot(),
                folder.weather(),
                homes,
                agenda,
                known.bySupplier(),
                GridLimits.NONE);
    }

    /** The forecast for a local day, as it was made at the planning time of the day before. */
    public Forecast dayAhead(LocalDate day, PlanningPolicy policy, Forecasts forecasts) {
        return forecasts.predict(
                folder.history(),
                folder.weather(),
                plannedAt(day, policy),
                TimeGrid.day(day, zone, policy.stepMinutes()));
    }

    public Instant plannedAt(LocalDate day, PlanningPolicy policy) {
        return day.minusDays(1).atTime(policy.at()).atZone(zone).toInstant();
    }

    private Instant pricedUntil(Instant now) {
        ZonedDateTime local = now.atZone(zone);
        return local.toLocalDate()
                .plusDays(local.toLocalTime().isBefore(pricesAt) ? 1 : 2)
                .atStartOfDay(zone)
                .toInstant();
    }
}
