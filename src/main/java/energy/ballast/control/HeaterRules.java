package energy.ballast.control;

import energy.ballast.model.Decision;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Reason;
import energy.ballast.model.Series;
import energy.ballast.model.Tank;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.WaterHeater;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One water heater's rules, before the fuse and the site's limit. */
final class HeaterRules {
    /** Heating for the minimum starts this far above it, so that the tank does not fall below between two ticks. */
    private static final double MINIMUM_MARGIN_C = 0.5;

    static final double MINIMUM_HYSTERESIS_C = 2;
    /** Puts the swing of that heating around a plan's reserve, which is an aim and not a limit. */
    private static final double RESERVE_SLACK_C = (MINIMUM_MARGIN_C + MINIMUM_HYSTERESIS_C) / 2;

    /** A thermostat may let the water fall this far below its setpoint before it starts. */
    private static final double THERMOSTAT_SWING_C = 5;

    /** A setpoint this far below the water stops any thermostat. It is also the lowest that they accept. */
    private static final double BLOCKING_C = 5;

    /** An empty house's tank is heated from this temperature, by a few degrees. */
    private static final double FROST_C = 7;

    /** Heating for a return ends this long before it, at the latest. */
    private static final double HOMECOMING_SPARE_HOURS = 1;

    /** Heating goes on until it costs this share more than it is worth, so that a restless meter does not wear the relay. */
    private static final double STAYS_ON_SHARE = 0.02;

    private static final double NEARLY_FULL_C = 1.5;

    private static final Duration LEAST_BALANCING_TIME = Duration.ofMinutes(5);

    private static final double GOLDEN_RATIO = 0.6180339887498949;

    private final WaterHeater heater;
    private final Tank tank;
    private final HeaterView view;
    private final HomeContext home;
    private final Tick tick;

    HeaterRules(HeaterView view, HomeContext home) {
        this.view = view;
        this.home = home;
        heater = view.heater();
        tank = heater.tank();
        tick = home.tick();
    }

    /** The command for the home at position {@code index} of the site. */
    Decision<HeaterCommand> decide(PlanStep.@Nullable Home planned, int index) {
        Tick.Overrides overrides = home.view().input().overrides();
        Double temperatureC = view.levelC();
        Reason common = home.releaseReason(view.access());
        if (common != null) {
            return release(common);
        }
        if (temperatureC == null) {
            return release(Reason.STALE_READING);
        }
        Plan.Schedule schedule = planned == null ? null : planned.schedules().waterHeater();
        if (planned == null || schedule == null) {
            return overrides.boost() ? heatTo(tank.maxC(), Reason.OVERRIDE) : release(Reason.NO_PLAN);
        }
        WaterHeater.Hygiene hygiene = heater.hygiene();
        Decision<HeaterCommand> last = view.last();
        if (last != null && heater.kind() == WaterHeater.Kind.THERMOSTAT && isBlock(last) && !isTimeToSwitch()) {
            // A relay has its minimum off time for this: a hob that cycles near the fuse must not wear out a
            // thermostat's memory.
            return last;
        }
        if (hygiene != null
                && (HygieneCycle.mustRun(hygiene, view, home.view().memory(), tick.now())
                        || (planned.hasOwnTariff() && isPlannedCycle(hygiene, planned)))) {
            double targetC = HygieneCycle.targetC(hygiene);
            return heatTo(
                    heater.kind() == WaterHeater.Kind.RELAY
                            ? targetC
                            : Math.max(targetC, Math.min(tank.maxC(), targetC + THERMOSTAT_SWING_C)),
                    Reason.HYGIENE);
        }
        if (Objects.requireNonNull(view.water()).trust() == HotWater.Trust.DOUBTED) {
            return new Decision<>(new HeaterCommand.Release(), null, Reason.ESTIMATE_DOUBTED);
        }
        if (home.view().memory().isAway(tick.now()) && !overrides.boost()) {
            return whileAway(Objects.requireNonNull(home.view().memory().awayUntil()));
        }
        if (heater.kind() == WaterHeater.Kind.RELAY && isLukewarm(temperatureC)) {
            return heatTo(tank.maxC(), Reason.HOT_WATER_MINIMUM);
        }
        if (planned.hasOwnTariff()) {
            return overrides.boost() ? heatTo(tank.maxC(), Reason.OVERRIDE) : byWorth();
        }
        Decision<HeaterCommand> wanted =
                overrides.boost() ? heatTo(tank.maxC(), Reason.OVERRIDE) : follow(schedule, planned, index);
        double limitC = Math.max(
                Math.min(tank.minC(), minimumC(planned)),
                Math.min(minimumC(planned) - RESERVE_SLACK_C, maximumC(planned) - 2 * NEARLY_FULL_C));
        if (temperatureC
                >= limitC + (view.wasBoundBy(Reason.HOT_WATER_MINIMUM) ? MINIMUM_HYSTERESIS_C : MINIMUM_MARGIN_C)) {
            return wanted;
        }
        // The setpoint is far enough above the water to start any thermostat. The measured temperature ends the
        // heating.
        double setpointC = Math.min(maximumC(planned), Math.ceil(limitC + MINIMUM_HYSTERESIS_C + THERMOSTAT_SWING_C));
        return heatTo(
                wanted.command() instanceof HeaterCommand.Thermostat other
                        ? Math.max(other.setpointC(), setpointC)
                        : setpointC,
                Reason.HOT_WATER_MINIMUM);
    }

    /** Whether the water that leaves next is below the minimum. A thermostat sees to that by itself. */
    private boolean isLukewarm(double levelC) {
        HotWater water = Objects.requireNonNull(view.water());
        double leastC = tank.minC() + (view.wasBoundBy(Reason.HOT_WATER_MINIMUM) ? MINIMUM_HYSTERESIS_C : 0);
        return (water.trust() == HotWater.Trust.SOUND ? water.topC() : levelC) < leastC;
    }

    /** A household's tank heats while a kWh is worth more than it costs. */
    private Decision<HeaterCommand> byWorth() {
        HotWater water = Objects.requireNonNull(view.water());
        HomeContext.Outlook outlook = home.outlook();
        Double worth = outlook == null ? null : outlook.policy().heatWorth(tick.now(), water.states(), water.topC());
        if (outlook == null || worth == null) {
            return release(home.unpriced() ? Reason.NO_PRICE : Reason.NO_PLAN);
        }
        boolean on = view.wasBoundBy(Reason.HEAT_PAYS);
        if (isTimeToSwitch() || !(on || view.wasBoundBy(Reason.HEAT_CAN_WAIT))) {
            double heaterKw = home.view().baseKw() == null && home.view().gridKw() != null
                    ? Objects.requireNonNullElse(view.powerKw(), 0.0)
                    : 0;
            double price = home.priceOfMore(outlook, tank.powerKw(), home.baseKw(List.of()) - heaterKw);
            on = worth > price - (on ? STAYS_ON_SHARE * Math.abs(price) : 0);
        }
        return on ? heatTo(tank.maxC(), Reason.HEAT_PAYS) : rest(tank.minC(), Reason.HEAT_CAN_WAIT);
    }

    /** Whether the plan has placed the cycle so that heating for it must be under way. */
    private boolean isPlannedCycle(WaterHeater.Hygiene hygiene, PlanStep.Home planned) {
        PlanningCase.TankStore store = planned.inCase().waterHeater();
        Series floorKwh = store == null ? null : store.floorKwh();
        Instant doneAt = home.view().memory().hygieneDoneAt();
        Instant dueAt = home.view().memory().hygieneDueAt();
        if (floorKwh == null
                || dueAt == null
                || (doneAt != null && !doneAt.isBefore(planned.step().active().madeAt()))
                || dueAt.isAfter(tick.now().plus(hygiene.every().dividedBy(2)))) {
            return false;
        }
        double heatingHours = heatingHours(HygieneCycle.targetC(hygiene));
        TimeGrid grid = planned.step().active().time();
        return (view.wasBoundBy(Reason.HYGIENE) && home.view().memory().hotSince() != null)
                || IntStream.range(planned.step().index() + 1, floorKwh.size())
                        .anyMatch(level -> tank.temperatureC(floorKwh.get(level)) >= hygiene.temperatureC()
                                && Durations.hours(tick.now(), grid.startOf(level)) <= heatingHours + grid.stepHours());
    }

    /** The tank cools until it is time to heat for the return. */
    private Decision<HeaterCommand> whileAway(Instant backAt) {
        if (view.wasBoundBy(Reason.HOMECOMING)
                || Durations.hours(tick.now(), backAt) <= heatingHours(tank.maxC()) + HOMECOMING_SPARE_HOURS) {
            return heatTo(tank.maxC(), Reason.HOMECOMING);
        }
        boolean freezing = Objects.requireNonNull(view.temperatureC())
                < FROST_C + (view.last() != null && heats(view.last()) ? MINIMUM_HYSTERESIS_C : 0);
        return freezing && heater.kind() == WaterHeater.Kind.RELAY
                ? switchTo(true, Reason.AWAY)
                : rest(FROST_C + BLOCKING_C, Reason.AWAY);
    }

    private double heatingHours(double targetC) {
        return tank.capacitanceKwhPerC() * Math.max(0, targetC - temperatureC()) / tank.powerKw();
    }

    /** A relay goes off. A thermostat has no timeout, so it is left a temperature that it could keep for good. */
    private Decision<HeaterCommand> rest(double keptC, Reason reason) {
        return heater.kind() == WaterHeater.Kind.RELAY
                ? switchTo(false, reason)
                : new Decision<>(new HeaterCommand.Thermostat(keptC), 0.0, reason);
    }

    private static boolean isBlock(Decision<HeaterCommand> decision) {
        return decision.reason() == Reason.FUSE_LIMIT || decision.reason() == Reason.GRID_LIMIT;
    }

    /** The command that keeps the element off, for a limit that ranks above hot water. */
    Decision<HeaterCommand> block(Reason reason) {
        // Whole multiples, so that the setpoint does not creep down with the water at every tick.
        double belowC = BLOCKING_C * Math.floor(Math.min(bottomC(), tank.minC()) / BLOCKING_C - 1);
        return heater.kind() == WaterHeater.Kind.RELAY
                ? relay(false, reason)
                : new Decision<>(new HeaterCommand.Thermostat(Math.max(BLOCKING_C, belowC)), 0.0, reason);
    }

    /** Balancing switches, and a thermostat's block ends, only at whole multiples of a few minutes, so that passing clouds do not wear the device. */
    boolean isTimeToSwitch() {
        long seconds = Math.max(
                LEAST_BALANCING_TIME.toSeconds(),
                Math.max(heater.minOn().toSeconds(), heater.minOff().toSeconds()));
        return Math.floorMod(tick.now().getEpochSecond(), seconds)
                < tick.length().toSeconds();
    }

    /** The command that starts or stops the element against the plan, or null if that would not pay or is not safe. */
    @Nullable
    Decision<HeaterCommand> balanced(boolean on, PlanStep.Home planned) {
        if (on ? !worthStarting(planned) : !mayWait(planned)) {
            return null;
        }
        if (on) {
            return heatTo(tank.maxC(), Reason.BALANCING);
        }
        return heater.kind() == WaterHeater.Kind.RELAY
                ? switchTo(false, Reason.BALANCING)
                : new Decision<>(new HeaterCommand.Thermostat(minimumC(planned)), 0.0, Reason.BALANCING);
    }

    /** Whether there is room for heat now, and the plan would buy it no cheaper later. */
    private boolean worthStarting(PlanStep.Home planned) {
        PlanStep.Home next =
                planned.nextMove(Objects.requireNonNull(planned.schedules().waterHeater()));
        double roomC = view.wasBoundBy(Reason.BALANCING) ? 0 : NEARLY_FULL_C;
        return temperatureC() < tank.maxC() - roomC
                && (next == null || planned.price().sell() <= Corridor.marginalPrice(next));
    }

    /** Whether the tank holds the reserve for the step's end already.  */
    private boolean mayWait(PlanStep.Home planned) {
        PlanningCase.TankStore store = planned.inCase().waterHeater();
        Series floorKwh = store == null ? null : store.floorKwh();
        double reserveC = floorKwh == null
                ? tank.minC()
                : tank.temperatureC(floorKwh.get(planned.step().index() + 1));
        return temperatureC() >= Math.max(reserveC, tank.minC() + MINIMUM_HYSTERESIS_C);
    }

    /** Whether the element may draw power under a command. */
    boolean heats(Decision<HeaterCommand> decision) {
        if (decision.command() instanceof HeaterCommand.Thermostat thermostat) {
            return thermostat.setpointC() > bottomC();
        }
        return !(decision.command() instanceof HeaterCommand.Relay relay) || relay.on();
    }

    private Decision<HeaterCommand> follow(Plan.Schedule schedule, PlanStep.Home planned, int index) {
        int step = planned.step().index();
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
        return on && temperatureC() >= maximumC(planned)
                ? relay(false, Reason.TANK_MAXIMUM)
                : switchTo(on, Reason.PLAN);
    }

    private boolean shareIsDue(PlanStep step, double plannedKw, int index) {
        RelayAccount account = view.relay();
        double owedHours = account.owedKwh() / tank.powerKw();
        if (plannedKw >= 0.999 * tank.powerKw()) {
            return true;
        }
        if (account.on() && account.switchedAt() != null) {
            return owedHours >= tick.hours() / 2;
        }

        return hasBegun(step, plannedKw, index)
                && owedHours >= Math.max(tick.hours(), Durations.hours(heater.minOn())) / 2;
    }

    /** Homes start at different points of the step, so that the site's power stays near its planned mean. */
    private boolean hasBegun(PlanStep step, double plannedKw, int index) {
        double idleHours = step.hours() * (1 - plannedKw / tank.powerKw());
        return Durations.hours(step.start(), tick.now()) + tick.hours() > idleHours * (index * GOLDEN_RATIO % 1);
    }

    private Decision<HeaterCommand> heatTo(double targetC, Reason reason) {
        // A relay leaves it to the tank's own thermostat where that stops in time: its cut-out shows that the tank is
        // full.
        boolean below = bottomC() < targetC
                || (heater.kind() == WaterHeater.Kind.RELAY && heater.thermostatC() <= targetC + 1e-6);
        return heater.kind() == WaterHeater.Kind.RELAY
                ? switchTo(below, reason)
                : new Decision<>(new HeaterCommand.Thermostat(targetC), below ? tank.powerKw() : 0, reason);
    }

    private Decision<HeaterCommand> switchTo(boolean on, Reason reason) {
        boolean mustWait = on != view.relay().on()
                && view.relay().resting(heater, tick.uptime())
                && (on || temperatureC() < tank.maxC());
        return mustWait ? relay(!on, Reason.MINIMUM_SWITCH_TIME) : relay(on, reason);
    }

    private Decision<HeaterCommand> relay(boolean on, Reason reason) {
        return new Decision<>(new HeaterCommand.Relay(on), on ? tank.powerKw() : 0, reason);
    }

    /** The floor that the plan keeps through the whole step, or else the tank's minimum. A thermostat never gets less than that. */
    private double minimumC(PlanStep.Home planned) {
        PlanningCase.TankStore store = planned.inCase().waterHeater();
        Series floorKwh = store == null ? null : store.floorKwh();
        int step = planned.step().index();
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
                Math.min(
                        HygieneCycle.targetC(hygiene),
                        tank.temperatureC(ceilingKwh.get(planned.step().index() + 1))));
    }

    private double temperatureC() {
        return Objects.requireNonNull(view.levelC());
    }

    private double bottomC() {
        return Objects.requireNonNull(view.bottomC());
    }

    private static Decision<HeaterCommand> release(Reason reason) {
        return new Decision<>(new HeaterCommand.Release(), null, reason);
    }
}
