package energy.ballast.scheduling;

import energy.ballast.forecast.Forecast;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Site;
import energy.ballast.model.TimeGrid;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** A site's cases and policies, from its own history. It keeps what was learnt of that. Thread-safe. */
final class OwnHomes implements CaseSource {
    private final Site site;
    private final Forecasts forecasts;
    private volatile @Nullable Learnt<HotWaterHabits> habits;

    OwnHomes(Site site, Forecasts forecasts) {
        this.site = site;
        this.forecasts = forecasts;
    }

    @Override
    public PlanningCase problem(TimeGrid grid, Situation situation) {
        Forecast forecast = forecasts.predict(situation.history(), situation.weather(), situation.now(), grid);
        return new Cases(site, grid, forecast, situation.quotes(), situation.limits())
                .withReserves(
                        new Horizon.Habits(situation.now(), habits(situation)),
                        Projection.at(grid.start(), site, situation));
    }

    /** From now to a day after {@code end}, so that what is left then has a worth. */
    Lookahead lookahead(Situation situation, Instant end) {
        Instant now = situation.now();
        TimeGrid hours = TimeGrid.between(TimeGrid.stepStart(now, site.zone(), 60), end.plus(Duration.ofDays(1)), 60);
        return new Lookahead(
                site,
                situation,
                hours,
                forecasts.predict(situation.history(), situation.weather(), now, hours),
                habits(situation).draws());
    }

    /** They are learnt once a day. */
    HotWaterHabits habits(Situation situation) {
        Learnt<HotWaterHabits> known = habits;
        Instant now = situation.now();
        if (known == null
                || !LocalDate.ofInstant(known.until(), site.zone()).equals(LocalDate.ofInstant(now, site.zone()))
                || known.isOutdatedBy(situation.history())) {
            known = Learnt.from(situation.history(), now, new HotWaterHabits(site, situation.history(), now));
            habits = known;
        }
        return known.lesson();
    }

    @Override
    public PlanningCase endedByPolicy(PlanningCase problem, Situation situation) {
        return EndLevels.asIn(lookahead(situation, problem.time().end()), problem);
    }
}
