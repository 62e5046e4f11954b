package energy.ballast.scheduling;

import energy.ballast.forecast.Forecast;
import energy.ballast.model.Battery;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.Market;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.Tank;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import energy.ballast.model.WaterHeater;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Builds the planning case of one horizon from a forecast, prices and the stores' levels at its start. */
public final class Cases {
    /** A reading this little outside a band is rounding, and no reason to call a plan relaxed. */
    private static final double ROUNDING_PERCENT = 0.5;

    private static final double ROUNDING_C = 1;

    /** The share of their ratings that heaters take while they use up a surplus. */
    private static final double HEATERS_RUNNING = 0.25;

    private final Site site;
    private final TimeGrid grid;
    private final Forecast forecast;
    private final Market market;

    Cases(Site site, TimeGrid grid, Forecast forecast, Timeline prices) {
        this.site = site;
        this.grid = grid;
        this.forecast = forecast;
        market = new Market(
                PriceOutlook.over(grid, prices, site.zone()),
                site.grid().importLimitKw(),
                site.grid().exportLimitKw(),
                site.grid().importFee().over(grid, site.zone()),
                null,
                null);
    }

    /** The paper's problem for a forecast: every store starts at its level in {@code levels}, and ends there or above. */
    public static PlanningCase plain(
            Site site, TimeGrid grid, Forecast forecast, Timeline prices, Map<String, HomeState> levels) {
        return new Cases(site, grid, forecast, prices).build(levels, (home, state, startKwh, drawKw) -> {
            Tank tank = Objects.requireNonNull(home.waterHeater()).tank();
            return new PlanningCase.TankStore(tank, startKwh, Math.min(startKwh, tank.maxKwh()), drawKw, null, null);
        });
    }

    /** The problem that a gateway solves: tanks also keep their reserve and their hygiene cycle. */
    PlanningCase withReserves(Situation situation, Map<String, HomeState> levels) {
        double heatersKw = site.homes().stream()
                .map(Site.Home::waterHeater)
                .filter(Objects::nonNull)
                .mapToDouble(heater -> heater.tank().powerKw())
                .sum();
        Series powerShare = forecast.netLoadKw()
                .high()
                .map(kw -> Math.max(0, Math.min(1, (market.importLimitKw() - kw) / heatersKw)));
        Series importPrice = Series.generate(
                grid.steps(),
                step -> market.price().central().get(step) + market.importFee().get(step));
        HotWaterReserve reserve =
                new HotWaterReserve(site, situation, grid, oddsOfNetLoadAbove(-HEATERS_RUNNING * heatersKw));
        return build(levels, (home, state, startKwh, drawKw) -> {
            WaterHeater heater = Objects.requireNonNull(home.waterHeater());
            double[] reserveKwh = reserve.levelsKwh(home.id(), heater.tank());
            return new TankBounds(heater, grid, startKwh, drawKw, powerShare)
                    .store(reserveKwh, state.memory(), situation.now(), importPrice);
        });
    }

    private interface TankRule {
        PlanningCase.TankStore store(Site.Home home, HomeState state, double startKwh, Quantiles drawKw);
    }

    private PlanningCase build(Map<String, HomeState> levels, TankRule tanks) {
        List<PlanningCase.Home> homes = new ArrayList<>();
        Quantiles netLoadKw = forecast.netLoadKw();
        for (Site.Home home : site.homes()) {
            Forecast.Home expected = forecast.homes().get(homes.size());
            HomeState state = levels.getOrDefault(home.id(), HomeState.UNKNOWN);
            WaterHeater heater = home.waterHeater();
            Quantiles drawKw = expected.drawKw();
            Double tankKwh = state.tankKwh();
            PlanningCase.TankStore store = null;
            if (heater != null && drawKw != null && tankKwh != null) {
                Tank tank = heater.tank();
                store = tanks.store(
                        home,
                        state,
                        snapped(tankKwh, tank.minKwh(), tank.maxKwh(), ROUNDING_C * tank.capacitanceKwhPerC()),
                        drawKw);
            } else if (heater != null && drawKw != null) {
                netLoadKw = withThermostat(netLoadKw, heater, drawKw.median());
            }
            homes.add(new PlanningCase.Home(
                    home.id(),
                    expected.loadKw(),
                    expected.pvKw(),
                    battery(home, state),
                    store,
                    expected.defaultProfile()));
        }
        return new PlanningCase(grid, PlanningCase.Boundary.MEASURED, market, null, netLoadKw, homes);
    }

    /** A battery without a reading is left out, as control leaves it to itself. */
    private static PlanningCase.@Nullable BatteryStore battery(Site.Home home, HomeState state) {
        Battery battery = home.battery();
        Double storedKwh = state.batteryKwh();
        if (battery == null || storedKwh == null) {
            return null;
        }
        double startKwh = snapped(storedKwh, battery.minKwh(), battery.maxKwh(), battery.storedKwh(ROUNDING_PERCENT));
        HomeMemory.Turn turn = state.memory().turn();
        return new PlanningCase.BatteryStore(
                battery,
                startKwh,
                Math.max(battery.minKwh(), Math.min(battery.maxKwh(), startKwh)),
                turn != null && turn.discharging());
    }

    /** A heater without a reading runs on its own thermostat, so the others must plan around it as load. */
    private static Quantiles withThermostat(Quantiles netLoadKw, WaterHeater heater, Series drawKw) {
        Tank tank = heater.tank();
        double lossKw = tank.storedKwh(heater.thermostatC()) * (1 - tank.keep(1));
        return netLoadKw.map(kw ->
                Series.generate(kw.size(), step -> kw.get(step) + Math.min(tank.powerKw(), drawKw.get(step) + lossKw)));
    }

    private Series oddsOfNetLoadAbove(double kw) {
        Collection<Series> quantiles = forecast.netLoadKw().byPercent().values();
        return Series.generate(
                grid.steps(),
                step -> quantiles.stream()
                                .filter(quantile -> quantile.get(step) > kw)
                                .count()
                        / (double) quantiles.size());
    }

    private static double snapped(double levelKwh, double minKwh, double maxKwh, double toleranceKwh) {
        double insideKwh = Math.max(minKwh, Math.min(maxKwh, levelKwh));
        return Math.abs(insideKwh - levelKwh) <= toleranceKwh ? insideKwh : levelKwh;
    }
}
