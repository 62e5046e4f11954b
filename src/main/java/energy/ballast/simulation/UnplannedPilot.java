package energy.ballast.simulation;

import energy.ballast.forecast.Forecast;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import energy.ballast.policy.Policies;
import energy.ballast.scheduling.Forecasts;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Leaves the tanks to their thermostats, and the batteries idle or to themselves. It bids what it expects of them. */
final class UnplannedPilot implements Pilot {
    private final boolean batteriesRun;
    private final PlanningPolicy policy;
    private final Hindsight hindsight;
    private final Forecasts forecasts;
    private final List<SimulatedHome> expected;
    private Timeline bidKw = Timeline.EMPTY;

    UnplannedPilot(Site site, boolean batteriesRun, PlanningPolicy policy, Hindsight hindsight, Forecasts forecasts) {
        this.batteriesRun = batteriesRun;
        this.policy = policy;
        this.hindsight = hindsight;
        this.forecasts = forecasts;
        expected = site.homes().stream().map(SimulatedHome::new).toList();
        expected.forEach(this::setUp);
    }

    @Override
    public void beginDay(LocalDate day, ReplayedSite site) {
        site.homes().forEach(this::setUp);
        if (policy.settlement() == PlanningPolicy.Settlement.COMMITTED) {
            // A second set of the same homes lives through the median forecast, so that this bid is as good as a
            // plan's.
            TimeGrid grid = TimeGrid.day(day, hindsight.zone(), policy.stepMinutes());
            Forecast forecast = hindsight.dayAhead(day, policy, forecasts);
            bidKw = Timeline.of(
                    grid,
                    Series.generate(
                            grid.steps(),
                            step -> forecast.netLoadKw().median().get(step)
                                    + devicesKw(forecast, step, grid.stepHours())));
        }
    }

    @Override
    public void steer(Instant now, ReplayedSite site) {
        site.decide(now, null, Policies.NONE);
    }

    @Override
    public double bidKwh(Instant start) {
        return bidKw.at(start).orElse(Double.NaN) * policy.stepMinutes() / 60;
    }

    @Override
    public Score.Plans plans() {
        return Score.Plans.NONE;
    }

    private void setUp(SimulatedHome home) {
        SimulatedBattery battery = home.battery();
        if (battery != null && !batteriesRun) {
            battery.confine(0, 0);
        }
    }

    private double devicesKw(Forecast forecast, int step, double hours) {
        double devicesKw = 0;
        for (int index = 0; index < expected.size(); index++) {
            Forecast.Home home = forecast.homes().get(index);
            double loadKw = median(home.loadKw(), step);
            double pvKw = median(home.pvKw(), step);
            expected.get(index).advance(hours, loadKw, pvKw, median(home.drawKw(), step));
            devicesKw += expected.get(index).gridKw() - loadKw + pvKw;
        }
        return devicesKw;
    }

    private static double median(@Nullable Quantiles forecast, int step) {
        return forecast == null ? 0 : forecast.median().get(step);
    }
}
