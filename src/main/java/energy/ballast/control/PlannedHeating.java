package energy.ballast.control;

import energy.ballast.model.Decision;
import energy.ballast.model.Durations;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanStep;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Reason;
import energy.ballast.model.Series;
import energy.ballast.model.Tank;
import energy.ballast.model.WaterHeater;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How a tank follows the plan, on a site without tariffs. */
final class PlannedHeating {
    /** Heating for the minimum starts this far above it, so that the tank does not fall below between two ticks. */
    private static final double MINIMUM_MARGIN_C = 0.5;

    /** Puts the swing of that heating around a plan's reserve, which is an aim and not a limit. */
    private static final double RESERVE_SLACK_C = (MINIMUM_MARGIN_C + HeaterRules.MINIMUM_HYSTERESIS_C) / 2;

    private static final double NEARLY_FULL_C = 1.5;

    private static final double GOLDEN_RATIO = 0.6180339887498949;

    private final HeaterView view;
    private final WaterHeater heater;
    private final Tank tank;
    private final HeaterSwitch element;
    private final Tick tick;

    PlannedHeating(HeaterView view, HeaterSwitch element, Tick tick) {
        this.view = view;
        this.element = element;
        this.tick = tick;
        heater = view.heater();
        tank = heater.tank();
    }

    /** The plan's heating or a boost, unless the tank has fallen to the plan's floor. */
    Decision<HeaterCommand> decide(Plan.Schedule schedule, PlanStep.Home planned, int index, boolean boost) {
        double temperatureC = element.temperatureC();
        Decision<HeaterCommand> wanted =
                boost ? element.heatTo(tank.maxC(), Reason.OVERRIDE) : follow(schedule, planned, index);
        double limitC = Math.max(
                Math.min(tank.minC(), minimumC(planned)),
                Math.min(minimumC(planned) - RESERVE_SLACK_C, maximumC(planned) - 2 * NEARLY_FULL_C));
        if (temperatureC
                >= limitC
                        + (view.wasBoundBy(Reason.HOT_WATER_MINIMUM)
                                ? HeaterRules.MINIMUM_HYSTERESIS_C
                                : MINIMUM_MARGIN_C)) {
            return wanted;
        }
        // The setpoint is far enough above the water to start any thermostat. The measured temperature ends the
        // heating.
        double setpointC = Math.min(
                maximumC(planned),
                Math.ceil(limitC + HeaterRules.MINIMUM_HYSTERESIS_C + HeaterRules.THERMOSTAT_SWING_C));
        return element.heatTo(
                wanted.command() instanceof HeaterCommand.Thermostat other
                        ? Math.max(other.setpointC(), setpointC)
                        : setpointC,
                Reason.HOT_WATER_MINIMUM);
    }

    private Decision<HeaterCommand> follow(Plan.Schedule schedule, PlanStep.Home planned, int index) {
        int step = planned.index();
        double plannedKw = schedule.powerKw().get(step);
        if (heater.kind() == WaterHeater.Kind.THERMOSTAT) {
            // In a step without planned heat the level only falls as expected, and is not worth holding at that price.
            double levelKwh = plannedKw > PlanStep.IDLE_KW && hasBegun(planned.step(), plannedKw, index)
                    ? schedule.storedKwh().get(step + 1)
                    : tank.minKwh();
            double halfDegreesC = Math.round(2 * tank.temperatureC(levelKwh)) / 2.0;
            double setpointC = Math.min(maximumC(planned), Math.max(minimumC(planned), halfDegreesC));
            return new Decision<>(new HeaterCommand.Thermostat(setpointC), plannedKw, Reason.PLAN);
        }
        boolean on = shareIsDue(planned.step(), plannedKw, index);
        return on && element.temperatureC() >= maximumC(planned)
                ? element.relay(false, Reason.TANK_MAXIMUM)
                : element.switchTo(on, Reason.PLAN);
    }

    private boolean shareIsDue(PlanStep step, double plannedKw, int index) {
        RelayAccount account = view.relay();
        double owedHours = account.owedKwh() / tank.powerKw();
        if (plannedKw >= 0.999 * tank.powerKw()) {
            return true;
        }
        double shareKw = Math.max(plannedKw, Math.min(tank.powerKw(), account.owedKwh() / step.hours()));
        if (account.on() && account.switchedAt() != null) {
            return owedHours >= tick.hours() / 2;
        }

        return hasBegun(step, shareKw, index)
                && owedHours >= Math.max(tick.hours(), Durations.hours(heater.minOn())) / 2;
    }

    /** Homes start at different points of the step, so that the site's power stays near its planned mean. */
    private boolean hasBegun(PlanStep step, double plannedKw, int index) {
        double idleHours = step.hours() * (1 - plannedKw / tank.powerKw());
        return Durations.hours(step.start(), tick.now()) + tick.hours() > idleHours * (index * GOLDEN_RATIO % 1);
    }

    /** The command that starts or stops the element against the plan, or null if that would not pay or is not safe. */
    @Nullable
    Decision<HeaterCommand> balanced(boolean on, PlanStep.Home planned) {
        if (on ? !worthStarting(planned) : !mayWait(planned)) {
            return null;
        }
        if (on) {
            return element.heatTo(tank.maxC(), Reason.BALANCING);
        }
        return heater.kind() == WaterHeater.Kind.RELAY
                ? element.switchTo(false, Reason.BALANCING)
                : new Decision<>(new HeaterCommand.Thermostat(minimumC(planned)), 0.0, Reason.BALANCING);
    }

    /** Whether there is room for heat now, and the plan would buy it no cheaper later. */
    private boolean worthStarting(PlanStep.Home planned) {
        PlanStep.Home next =
                planned.nextMove(Objects.requireNonNull(planned.schedules().waterHeater()));
        double roomC = view.wasBoundBy(Reason.BALANCING) ? 0 : NEARLY_FULL_C;
        return element.temperatureC() < tank.maxC() - roomC
                && (next == null || planned.price().sell() <= Corridor.marginalPrice(next));
    }

    /** Whether the tank holds the reserve for the step's end already.  */
    private boolean mayWait(PlanStep.Home planned) {
        PlanningCase.TankStore store = planned.inCase().waterHeater();
        Series floorKwh = store == null ? null : store.floorKwh();
        double reserveC = floorKwh == null ? tank.minC() : tank.temperatureC(floorKwh.get(planned.index() + 1));
        return element.temperatureC() >= Math.max(reserveC, tank.minC() + HeaterRules.MINIMUM_HYSTERESIS_C);
    }

    /** The floor that the plan keeps through the whole step, or else the tank's minimum. A thermostat never gets less than that. */
    private double minimumC(PlanStep.Home planned) {
        PlanningCase.TankStore store = planned.inCase().waterHeater();
        Series floorKwh = store == null ? null : store.floorKwh();
        int step = planned.index();
        return floorKwh == null
                ? tank.minC()
                : Math.max(
                        heater.kind() == WaterHeater.Kind.RELAY ? 0 : tank.minC(),
                        tank.temperatureC(Math.min(floorKwh.get(step), floorKwh.get(step + 1))));
    }

    /** The tank's maximum, which only a planned hygiene cycle may exceed. */
    private double maximumC(PlanStep.Home planned) {
        PlanningCase.TankStore store = planned.inCase().waterHeater();
        Series ceilingKwh = store == null ? null : store.ceilingKwh();
        WaterHeater.Hygiene hygiene = heater.hygiene();
        if (ceilingKwh == null || hygiene == null) {
            return tank.maxC();
        }
        return Math.max(
                tank.maxC(),
                Math.min(HygieneCycle.targetC(hygiene), tank.temperatureC(ceilingKwh.get(planned.index() + 1))));
    }
}
