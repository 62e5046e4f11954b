package energy.ballast.scheduling;

import energy.ballast.model.Battery;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Site;
import energy.ballast.model.Tank;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Where the stores go from their measured levels if control carries on with the plans that it has. */
final class Projection {
    /** A planned power below this is the solver's rounding. */
    private static final double IDLE_KW = 1e-3;

    private Projection() {}

    /** Every home's state at a time that is not before now. A store without a reading stays without a level. */
    static Map<String, HomeState> at(Instant time, Site site, Situation situation) {
        Map<String, HomeState> states = new HashMap<>();
        for (Site.Home home : site.homes()) {
            HomeState state = situation.home(home.id());
            Instant from = situation.now();
            while (from.isBefore(time)) {
                Optional<PlannedStep> planned = PlannedStep.at(situation.agenda(), from, home.id());
                if (planned.isEmpty()) {
                    break;
                }
                Instant to = planned.get().end().isBefore(time) ? planned.get().end() : time;
                state = after(state, planned.get(), from, to);
                from = to;
            }
            states.put(home.id(), state);
        }
        return states;
    }

    /** The planned power, as far as the band allows it from this level. */
    static double batteryKw(Battery battery, double storedKwh, double plannedKw, double hours) {
        double lowestKw = battery.terminalKw(Math.min(0, battery.minKwh() - storedKwh) / hours);
        double highestKw = battery.terminalKw(Math.max(0, battery.maxKwh() - storedKwh) / hours);
        return Math.max(lowestKw, Math.min(highestKw, plannedKw));
    }

    /** The level that control heats to in a step: the planned one if the plan heats, and else only the floor. */
    static double tankTargetKwh(PlanningCase.TankStore store, Plan.Schedule schedule, int step) {
        return schedule.powerKw().get(step) > IDLE_KW ? schedule.storedKwh().get(step + 1) : floorKwh(store, step + 1);
    }

    static double floorKwh(PlanningCase.TankStore store, int level) {
        return store.floorKwh() == null
                ? store.tank().minKwh()
                : store.floorKwh().get(level);
    }

    /** The mean power that takes a tank as near to a level as its element can. */
    static double heaterKw(Tank tank, double storedKwh, double targetKwh, double drawKw, double hours) {
        return Math.max(0, Math.min(tank.powerKw(), (targetKwh - storedKwh * tank.keep(hours)) / hours + drawKw));
    }

    private static HomeState after(HomeState state, PlannedStep planned, Instant from, Instant to) {
        double hours = Duration.between(from, to).toMillis() / 3.6e6;
        Double batteryKwh = state.batteryKwh();
        HomeMemory memory = state.memory();
        PlanningCase.BatteryStore battery = planned.inCase().battery();
        Plan.Schedule charging = planned.schedules().battery();
        if (batteryKwh != null && battery != null && charging != null) {
            double powerKw =
                    batteryKw(battery.battery(), batteryKwh, charging.powerKw().get(planned.step()), hours);
            batteryKwh += hours * battery.battery().storedKw(powerKw);
            if (Math.abs(powerKw) > IDLE_KW) {
                HomeMemory.Turn turn =
                        new HomeMemory.Turn(powerKw < 0, battery.battery().socPercent(batteryKwh), to);
                memory = new HomeMemory(
                        turn, memory.hygieneDoneAt(), memory.hygieneDueAt(), memory.hotSince(), memory.hotSeenAt());
            }
        }
        Double tankKwh = state.tankKwh();
        PlanningCase.TankStore tank = planned.inCase().waterHeater();
        Plan.Schedule heating = planned.schedules().waterHeater();
        if (tankKwh != null && tank != null && heating != null) {
            double drawKw = tank.drawKw().median().get(planned.step());
            double powerKw =
                    heaterKw(tank.tank(), tankKwh, tankTargetKwh(tank, heating, planned.step()), drawKw, hours);
            tankKwh = tankKwh * tank.tank().keep(hours) + hours * (powerKw - drawKw);
        }
        return new HomeState(batteryKwh, tankKwh, memory);
    }
}
