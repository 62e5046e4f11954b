package energy.ballast.scheduling;

import energy.ballast.model.Battery;
import energy.ballast.model.Connection;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanStep;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.TimeGrid;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A battery in cases and between plans. */
final class BatteryKind implements DeviceKind {
    private static final double ROUNDING_PERCENT = 0.5;

    /** A battery that has no reading or will not obey is left out, as control leaves it to itself. */
    @Override
    public PlanningCase.Home addTo(PlanningCase.Home inCase, Horizon.Home home) {
        Battery battery = home.state().battery(home.home());
        Double storedKwh = home.state().batteryKwh();
        if (battery == null || storedKwh == null || !isSteered(home.state())) {
            return inCase;
        }
        boolean household = inCase.connection().tariff() != null;
        // A household's battery rests on its reserve and drifts a little below it, and is not refilled for that.
        double tolerancePercent =
                household && storedKwh < battery.minKwh() ? BatteryFloor.SHORT_PERCENT : ROUNDING_PERCENT;
        double startKwh =
                DeviceKind.snapped(storedKwh, battery.minKwh(), battery.maxKwh(), battery.storedKwh(tolerancePercent));
        HomeMemory.Turn turn = home.state().memory().turn();
        return inCase.withBattery(new PlanningCase.BatteryStore(
                rated(battery),
                startKwh,
                Math.max(battery.minKwh(), Math.min(battery.maxKwh(), startKwh)),
                !household && turn != null && turn.discharging(),
                household ? PlanningCase.Wear.SWING : PlanningCase.Wear.DEPTH,
                BatteryFloor.floorKwh(battery, startKwh, inCase, home)));
    }

    private static boolean isSteered(HomeState state) {
        return state.batteryKwh() != null && state.reach().battery() == HomeState.Role.STEERED;
    }

    /** Left to itself, it serves its home's median load from its present level. */
    @Override
    public @Nullable Series unplannedKw(Horizon.Home home) {
        Battery battery = home.state().battery(home.home());
        Double startKwh = home.state().batteryKwh();
        if (battery == null || startKwh == null || home.state().reach().battery() != HomeState.Role.LEFT_ALONE) {
            return null;
        }
        double hours = home.grid().stepHours();
        double[] powerKw = home.forecast().netLoadKw().median().toArray();
        double storedKwh = startKwh;
        for (int step = 0; step < powerKw.length; step++) {
            double wantedKw = Math.max(-battery.dischargeKw(), Math.min(battery.chargeKw(), -powerKw[step]));
            powerKw[step] = followedKw(battery, storedKwh, wantedKw, hours);
            storedKwh += hours * battery.storedKw(powerKw[step]);
        }
        return Series.of(powerKw);
    }

    /** The battery as a case file holds it. */
    private static Battery rated(Battery battery) {
        Battery.Rules rules = battery.rules();
        return battery.withRules(
                new Battery.Rules(rules.mayChargeFromGrid(), rules.mayExport(), rules.inverterKw(), null));
    }

    /** The highest level that a battery is sure to reach at each of a case's levels, even if its home's load is high, on its share of the site's import limit. */
    static double[] reachKwh(
            Battery battery, double startKwh, PlanningCase.Home home, TimeGrid grid, IntToDoubleFunction siteShareKw) {
        Connection connection = home.connection();
        double[] levelsKwh = new double[grid.steps() + 1];
        levelsKwh[0] = startKwh;
        for (int step = 0; step < grid.steps(); step++) {
            double importKw = battery.rules().mayChargeFromGrid() ? siteShareKw.applyAsDouble(step) : 0;
            importKw = connection.importLimitKw() == null
                    ? importKw
                    : Math.min(importKw, connection.importLimitKw().get(step));
            importKw = connection.peak() == null
                    ? importKw
                    : Math.min(importKw, connection.peak().freeKw().get(step));
            double loadKw = (home.loadKw() == null ? 0 : home.loadKw().high().get(step))
                    - (home.pvKw() == null ? 0 : home.pvKw().low().get(step))
                    + (home.waterHeater() == null
                            ? 0
                            : home.waterHeater().drawKw().high().get(step));
            Double inverterKw = battery.rules().inverterKw();
            double ratedKw = inverterKw == null ? battery.chargeKw() : Math.min(battery.chargeKw(), inverterKw);
            double gainKwh = grid.stepHours() * battery.storedKw(Math.max(0, Math.min(ratedKw, importKw - loadKw)));
            levelsKwh[step + 1] = Math.min(battery.maxKwh(), levelsKwh[step] + gainKwh);
        }
        return levelsKwh;
    }

    @Override
    public HomeState assumed(HomeState state, Site.Home home, Optional<PlanStep.Home> planned, Instant now) {
        Battery battery = home.battery();
        if (battery == null) {
            return state;
        }
        double storedKwh = planned.flatMap(step -> step.levelKwh(Plan.Home::battery, now))
                .orElse((battery.minKwh() + battery.maxKwh()) / 2);
        return state.withBattery(storedKwh, state.memory());
    }

    @Override
    public HomeState after(HomeState state, PlanStep.Home planned, double hours, Instant to) {
        PlanningCase.BatteryStore store = planned.inCase().battery();
        Plan.Schedule schedule = planned.schedules().battery();
        Double storedKwh = state.batteryKwh();
        if (storedKwh == null || store == null || schedule == null) {
            return state;
        }
        Battery battery = store.battery();
        double powerKw = followedKw(battery, storedKwh, schedule.powerKw().get(planned.index()), hours);
        double laterKwh = storedKwh + hours * battery.storedKw(powerKw);
        HomeMemory memory = state.memory();
        HomeMemory.Turn turn = Math.abs(powerKw) > PlanStep.IDLE_KW
                ? new HomeMemory.Turn(powerKw < 0, battery.socPercent(laterKwh), to)
                : memory.turn();
        boolean filled = memory.fullAt() != null && laterKwh >= battery.maxKwh() - battery.storedKwh(ROUNDING_PERCENT);
        return state.withBattery(
                laterKwh, memory.withBattery(turn, memory.swingsPercent(), filled ? to : memory.fullAt()));
    }

    @Override
    public boolean isLeftOut(Site.Home home, HomeState state, PlanningCase.@Nullable Home inCase) {
        PlanningCase.BatteryStore store = inCase == null ? null : inCase.battery();
        Battery battery = state.battery(home);
        if (state.reach().battery() != HomeState.Role.STEERED) {
            return store != null;
        }
        return battery != null
                && isSteered(state)
                && (store == null || !store.battery().equals(rated(battery)));
    }

    @Override
    public Optional<Carried> carriedOn(
            PlanningCase.Home inCase, Plan.Home fresh, List<PlanStep.Home> steps, double hours) {
        PlanningCase.BatteryStore store = inCase.battery();
        if (steps.stream().anyMatch(step -> (step.schedules().battery() == null) != (store == null))) {
            return Optional.empty();
        }
        if (store == null) {
            return Optional.of(Carried.unchanged(fresh, steps.size()));
        }
        // A battery that acts on a policy or on the measured surplus keeps to no schedule, so the newest is the truest.
        if (inCase.connection().tariff() != null || !store.battery().rules().equals(Battery.Rules.NONE)) {
            return Optional.empty();
        }
        double[] powerKw = new double[steps.size()];
        double[] levelKwh = new double[steps.size() + 1];
        levelKwh[0] = store.startKwh();
        for (int step = 0; step < powerKw.length; step++) {
            PlanStep.Home planned = steps.get(step);
            double plannedKw = Objects.requireNonNull(planned.schedules().battery())
                    .powerKw()
                    .get(planned.index());
            powerKw[step] = followedKw(store.battery(), levelKwh[step], plannedKw, hours);
            levelKwh[step + 1] = levelKwh[step] + hours * store.battery().storedKw(powerKw[step]);
            if (store.floorKwh() != null
                    && levelKwh[step + 1]
                            < store.floorKwh().get(step + 1) - store.battery().storedKwh(ROUNDING_PERCENT)) {
                return Optional.empty();
            }
        }
        Plan.Schedule old = new Plan.Schedule(Series.of(powerKw), Series.of(levelKwh));
        return Optional.of(Carried.of(
                new Plan.Home(fresh.id(), old, fresh.waterHeater(), fresh.curtailedKw()),
                old,
                Objects.requireNonNull(fresh.battery()),
                store.endKwh()));
    }

    /** The planned power, as far as the band allows it from this level. */
    private static double followedKw(Battery battery, double storedKwh, double plannedKw, double hours) {
        double lowestKw = battery.terminalKw(Math.min(0, battery.minKwh() - storedKwh) / hours);
        double highestKw = battery.terminalKw(Math.max(0, battery.maxKwh() - storedKwh) / hours);
        return Math.max(lowestKw, Math.min(highestKw, plannedKw));
    }
}
