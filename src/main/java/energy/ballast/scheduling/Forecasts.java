package energy.ballast.scheduling;

import energy.ballast.forecast.Forecast;
import energy.ballast.forecast.Forecaster;
import energy.ballast.model.History;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Site;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Weather;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;

/** A site's forecasts: learnt once a day, at its planning time, and refreshed with the hours since. Thread-safe. */
public final class Forecasts {
    private final Site site;
    private final LocalTime learnAt;
    private final int daysKept;
    private final ConcurrentNavigableMap<Instant, Learnt<Forecaster>> learnt = new ConcurrentSkipListMap<>();

    /** {@code daysKept} is one, unless several replays at different times share the learning. */
    public Forecasts(Site site, PlanningPolicy policy, int daysKept) {
        this.site = site;
        this.learnAt = policy.at();
        this.daysKept = daysKept;
    }

    /** What was learnt at the last planning time up to {@code now}. */
    public Forecaster learn(History history, Weather weather, Instant now) {
        LocalDate today = LocalDate.ofInstant(now, site.zone());
        Instant time = timeOn(today).isAfter(now) ? timeOn(today.minusDays(1)) : timeOn(today);
        Learnt<Forecaster> forecaster = learnt.get(time);
        if (forecaster == null || forecaster.isOutdatedBy(history)) {
            forecaster = Learnt.from(history, time, Forecaster.fit(site, history, weather, time));
            learnt.put(time, forecaster);
            while (learnt.size() > daysKept) {
                learnt.pollFirstEntry();
            }
        }
        return forecaster.lesson();
    }

    /** The forecast for a horizon, from what had been measured by {@code now}. */
    public Forecast predict(History history, Weather weather, Instant now, TimeGrid grid) {
        return learn(history, weather, now).predict(history.before(now), weather, grid);
    }

    private Instant timeOn(LocalDate day) {
        return day.atTime(learnAt).atZone(site.zone()).toInstant();
    }
}
