package energy.ballast.simulation;

import energy.ballast.forecast.Forecast;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import energy.ballast.replay.Hindsight;
import energy.ballast.replay.ReplayedSite;
import energy.ballast.replay.SimulatedBattery;
import energy.ballast.replay.SimulatedHome;
import energy.ballast.scheduling.Forecasts;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Leaves the tanks to their thermostats or to a timer, and the batteries idle or to themselves. It bids what it expects of them. */
final class UnplannedPilot implements Pilot {
    private final Site site;
    private final Strategy strategy;
    private final PlanningPolicy policy;
    private final Hindsight hindsight;
    private final Forecasts forecasts;
    private final List<SimulatedHome> expected;
    private Timeline bidKw = Timeline.EMPTY;

    UnplannedPilot(Site site, Strategy strategy, PlanningPolicy policy, Hindsight hindsight, Forecasts forecasts) {
        this.site = site;
        this.strategy = strategy;
        this.policy = policy;
        this.hindsight = hindsight;
        this.forecasts = forecasts;
        expected = site.homes().stream().map(SimulatedHome::new).toList();
        expected.forEach(this::setUp);
    }

    @Override
    public void beginDay(LocalDate day, ReplayedSite replayed) {
        replayed.homes().forEach(this::setUp);
        if (policy.settlement() == PlanningPolicy.Settlement.COMMITTED) {
            // A second set of the same homes lives through the median forecast, so that this bid is as good as a
            // plan's.
            TimeGrid grid = TimeGrid.day(day, hindsight.zone(), policy.stepMinutes());
            Forecast forecast = hindsight.dayAhead(day, policy, forecasts);
            bidKw = Timeline.of(
                    grid,
                    Series.generate(
                            grid.steps(),
                            step -> forecast.netLoadKw().median().get(step) + devicesKw(forecast, grid, step)));
        }
    }

    @Override
    public void steer(Instant now, ReplayedSite replayed) {
        replayed.countCycles(now);
        replayed.homes().forEach(home -> time(home, now));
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
        if (battery != null && strategy == Strategy.NO_CONTROL) {
            battery.confine(0, 0);
        }
    }

    private void time(SimulatedHome home, Instant now) {
        if (strategy == Strategy.TIMER && home.tank() != null) {
            home.tank().supply(Timer.supplies(site, home, now));
        }
    }

    private double devicesKw(Forecast forecast, TimeGrid grid, int step) {
        double devicesKw = 0;
        for (int index = 0; index < expected.size(); index++) {
            Forecast.Home home = forecast.homes().get(index);
            double loadKw = median(home.loadKw(), step);
            double pvKw = median(home.pvKw(), step);
            time(expected.get(index), grid.startOf(step));
            expected.get(index).advance(grid.stepHours(), loadKw, pvKw, median(home.drawKw(), step));
            devicesKw += expected.get(index).gridKw() - loadKw + pvKw;
        }
        return devicesKw;
    }

    private static double median(@Nullable Quantiles forecast, int step) {
        return forecast == null ? 0 : forecast.median().get(step);
    }
}
