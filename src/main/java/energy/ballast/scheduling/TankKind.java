package energy.ballast.scheduling;

import energy.ballast.forecast.Forecast;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanStep;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.Tank;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.WaterHeater;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A hot water tank in cases and between plans. */
final class TankKind implements DeviceKind {
    private static final double ROUNDING_C = 1;

    @Override
    public PlanningCase.Home addTo(PlanningCase.Home inCase, Horizon.Home home) {
        WaterHeater heater = home.home().waterHeater();
        Quantiles drawKw = home.forecast().drawKw();
        Double storedKwh = home.state().tankKwh();
        if (heater == null || drawKw == null || storedKwh == null || !isSteered(home.state())) {
            return inCase;
        }
        Tank tank = heater.tank();
        double startKwh =
                DeviceKind.snapped(storedKwh, tank.minKwh(), tank.maxKwh(), ROUNDING_C * tank.capacitanceKwhPerC());
        Horizon.Habits habits = home.horizon().habits();
        if (habits == null) {
            return inCase.withWaterHeater(
                    new PlanningCase.TankStore(tank, startKwh, Math.min(startKwh, tank.maxKwh()), drawKw, null, null));
        }
        TimeGrid grid = home.grid();
        HomeMemory memory = home.state().memory();
        double[] floorKwh = habits.hotWater().reserveKwh(inCase.id(), heater, memory.awayUntil(), grid);
        // Behind a relay only the top need stay above the minimum. A thermostat keeps all of the water there.
        boolean keptWarm = heater.kind() == WaterHeater.Kind.THERMOSTAT;
        Arrays.setAll(
                floorKwh,
                level ->
                        Math.max(floorKwh[level], keptWarm && !memory.isAway(grid.startOf(level)) ? tank.minKwh() : 0));
        Quantiles atHomeKw = drawKw.map(
                kw -> Series.generate(kw.size(), step -> memory.isAway(grid.startOf(step)) ? 0 : kw.get(step)));
        return inCase.withWaterHeater(new TankBounds(heater, grid, startKwh, atHomeKw, powerShare(home, tank))
                .store(floorKwh, memory, habits.now(), home.rates().buy()));
    }

    static boolean isSteered(HomeState state) {
        return state.tankKwh() != null && state.reach().tank() == HomeState.Role.STEERED;
    }

    /** How much of its rating the site's connection and the home's own leave the element in each step. */
    private static Series powerShare(Horizon.Home home, Tank tank) {
        Horizon horizon = home.horizon();
        double heatersKw = horizon.site().homes().stream()
                .map(Site.Home::waterHeater)
                .filter(Objects::nonNull)
                .mapToDouble(heater -> heater.tank().powerKw())
                .sum();
        Series siteKw = horizon.forecast().netLoadKw().high();
        Forecast.Home own = home.forecast();
        return Series.generate(siteKw.size(), step -> {
            double ownKw = own.loadKw().high().get(step)
                    - (own.pvKw() == null ? 0 : own.pvKw().low().get(step));
            double share = Math.min(
                    (horizon.market().importLimitKw(step) - siteKw.get(step)) / heatersKw,
                    (home.home().importLimitKw() - ownKw) / tank.powerKw());
            return Math.max(0, Math.min(1, share));
        });
    }

    /** A heater that has no reading or will not obey runs on its own thermostat, so the others must plan around it as load. */
    @Override
    public @Nullable Series unplannedKw(Horizon.Home home) {
        WaterHeater heater = home.home().waterHeater();
        Quantiles drawKw = home.forecast().drawKw();
        return heater == null
                        || drawKw == null
                        || isSteered(home.state())
                        || home.state().reach().tank() == HomeState.Role.IN_LOAD
                ? null
                : drawKw.median().map(kw -> thermostatKw(heater, kw));
    }

    /** What a tank takes on its own thermostat. */
    static double thermostatKw(WaterHeater heater, double drawKw) {
        Tank tank = heater.tank();
        return Math.min(tank.powerKw(), drawKw + tank.storedKwh(heater.thermostatC()) * (1 - tank.keep(1)));
    }

    @Override
    public HomeState assumed(HomeState state, Site.Home home, Optional<PlanStep.Home> planned, Instant now) {
        WaterHeater heater = home.waterHeater();
        if (heater == null) {
            return state;
        }
        Tank tank = heater.tank();
        double usualKwh = Math.max(tank.minKwh(), Math.min(tank.maxKwh(), tank.storedKwh(heater.thermostatC())));
        double storedKwh = planned.flatMap(step -> step.levelKwh(Plan.Home::waterHeater, now))
                .orElse(usualKwh);
        return state.withTank(storedKwh);
    }

    @Override
    public HomeState after(HomeState state, PlanStep.Home planned, double hours, Instant to) {
        PlanningCase.TankStore store = planned.inCase().waterHeater();
        Plan.Schedule schedule = planned.schedules().waterHeater();
        Double storedKwh = state.tankKwh();
        if (storedKwh == null || store == null || schedule == null) {
            return state;
        }
        double drawKw = store.drawKw().median().get(planned.index());
        double powerKw = heaterKw(store.tank(), storedKwh, targetKwh(store, schedule, planned.index()), drawKw, hours);
        return state.withTank(store.tank().after(storedKwh, powerKw - drawKw, hours));
    }

    @Override
    public boolean isLeftOut(Site.Home home, HomeState state, PlanningCase.@Nullable Home inCase) {
        PlanningCase.TankStore store = inCase == null ? null : inCase.waterHeater();
        if (state.reach().tank() != HomeState.Role.STEERED) {
            return store != null;
        }
        return home.waterHeater() != null
                && state.tankKwh() != null
                && (store == null
                        || !sameRatings(store.tank(), home.waterHeater().tank()));
    }

    private static boolean sameRatings(Tank one, Tank other) {
        return one.powerKw() == other.powerKw() && one.capacitanceKwhPerC() == other.capacitanceKwhPerC();
    }

    @Override
    public Optional<Carried> carriedOn(
            PlanningCase.Home inCase, Plan.Home fresh, List<PlanStep.Home> steps, double hours) {
        PlanningCase.TankStore store = inCase.waterHeater();
        if (steps.stream().anyMatch(step -> (step.schedules().waterHeater() == null) != (store == null))) {
            return Optional.empty();
        }
        if (store == null) {
            return Optional.of(Carried.unchanged(fresh, steps.size()));
        }
        Tank tank = store.tank();
        Plan.Schedule newest = Objects.requireNonNull(fresh.waterHeater());
        double[] powerKw = new double[steps.size()];
        double[] levelKwh = new double[steps.size() + 1];
        levelKwh[0] = store.startKwh();
        for (int step = 0; step < powerKw.length; step++) {
            PlanStep.Home planned = steps.get(step);
            double targetKwh = targetKwh(
                    Objects.requireNonNull(planned.inCase().waterHeater()),
                    Objects.requireNonNull(planned.schedules().waterHeater()),
                    planned.index());
            double drawKw = newest.powerKw().get(step)
                    - tank.gainKw(
                            newest.storedKwh().get(step), newest.storedKwh().get(step + 1), hours);
            powerKw[step] =
                    heaterKw(tank, levelKwh[step], Math.max(targetKwh, floorKwh(store, step + 1)), drawKw, hours);
            levelKwh[step + 1] = tank.after(levelKwh[step], powerKw[step] - drawKw, hours);
            // Control knows only the old floors. If the new ones ask for far more, as for a hygiene cycle, it must be
            // told.
            if (floorKwh(store, step + 1) - Math.max(targetKwh, levelKwh[step])
                    >= (tank.maxKwh() - tank.minKwh()) / 4) {
                return Optional.empty();
            }
        }
        Plan.Schedule old = new Plan.Schedule(Series.of(powerKw), Series.of(levelKwh));
        return Optional.of(Carried.of(
                new Plan.Home(fresh.id(), fresh.battery(), old, fresh.curtailedKw()), old, newest, store.endKwh()));
    }

    /** The level that control heats to in a step: the planned one if the plan heats, and else only the floor. */
    private static double targetKwh(PlanningCase.TankStore store, Plan.Schedule schedule, int step) {
        return schedule.powerKw().get(step) > PlanStep.IDLE_KW
                ? schedule.storedKwh().get(step + 1)
                : floorKwh(store, step + 1);
    }

    private static double floorKwh(PlanningCase.TankStore store, int level) {
        return store.floorKwh() == null
                ? store.tank().minKwh()
                : store.floorKwh().get(level);
    }

    /** The mean power that takes a tank as near to a level as its element can. */
    private static double heaterKw(Tank tank, double storedKwh, double targetKwh, double drawKw, double hours) {
        return Math.max(0, Math.min(tank.powerKw(), tank.gainKw(storedKwh, targetKwh, hours) + drawKw));
    }
}
