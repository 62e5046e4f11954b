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
import energy.ballast.model.TimeGrid;
import energy.ballast.model.WaterHeater;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One water heater's rules, before the fuse and the site's limit. */
final class HeaterRules {

    static final double MINIMUM_HYSTERESIS_C = 2;

    /** A thermostat may let the water fall this far below its setpoint before it starts. */
    static final double THERMOSTAT_SWING_C = 5;

    /** An empty house's tank is heated from this temperature, by a few degrees. */
    private static final double FROST_C = 7;

    /** Heating for a return ends this long before it, at the latest. */
    private static final double HOMECOMING_SPARE_HOURS = 1;

    /** Heating goes on until it costs this share more than it is worth, so that a restless meter does not wear the relay. */
    private static final double STAYS_ON_SHARE = 0.02;

    private final WaterHeater heater;
    private final Tank tank;
    private final HeaterView view;
    private final HomeContext home;
    private final HeaterSwitch element;
    private final Tick tick;

    HeaterRules(HeaterView view, HomeContext home, HeaterSwitch element) {
        this.element = element;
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
            return overrides.boost() ? element.heatTo(tank.maxC(), Reason.OVERRIDE) : release(Reason.NO_PLAN);
        }
        WaterHeater.Hygiene hygiene = heater.hygiene();
        Decision<HeaterCommand> last = view.last();
        if (last != null
                && heater.kind() == WaterHeater.Kind.THERMOSTAT
                && isBlock(last)
                && !element.isTimeToSwitch()) {
            // A relay has its minimum off time for this: a hob that cycles near the fuse must not wear out a
            // thermostat's memory.
            return last;
        }
        if (hygiene != null
                && (HygieneCycle.mustRun(hygiene, view, home.view().memory(), tick.now())
                        || (planned.hasOwnTariff() && isPlannedCycle(hygiene, planned)))) {
            double targetC = HygieneCycle.targetC(hygiene);
            return element.heatTo(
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
            return element.heatTo(tank.maxC(), Reason.HOT_WATER_MINIMUM);
        }
        if (planned.hasOwnTariff()) {
            return overrides.boost() ? element.heatTo(tank.maxC(), Reason.OVERRIDE) : byWorth();
        }
        return new PlannedHeating(view, element, tick).decide(schedule, planned, index, overrides.boost());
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
        if (element.isTimeToSwitch() || !(on || view.wasBoundBy(Reason.HEAT_CAN_WAIT))) {
            double heaterKw = home.view().baseKw() == null && home.view().gridKw() != null
                    ? Objects.requireNonNullElse(view.powerKw(), 0.0)
                    : 0;
            double price = home.priceOfMore(outlook, tank.powerKw(), home.baseKw(List.of()) - heaterKw);
            on = worth > price - (on ? STAYS_ON_SHARE * Math.abs(price) : 0);
        }
        return on ? element.heatTo(tank.maxC(), Reason.HEAT_PAYS) : element.rest(tank.minC(), Reason.HEAT_CAN_WAIT);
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
        double heatingHours = tank.heatingHours(element.temperatureC(), HygieneCycle.targetC(hygiene));
        TimeGrid grid = planned.step().active().time();
        return (view.wasBoundBy(Reason.HYGIENE) && home.view().memory().hotSince() != null)
                || IntStream.range(planned.index() + 1, floorKwh.size())
                        .anyMatch(level -> tank.temperatureC(floorKwh.get(level)) >= hygiene.temperatureC()
                                && Durations.hours(tick.now(), grid.startOf(level)) <= heatingHours + grid.stepHours());
    }

    /** The tank cools until it is time to heat for the return. */
    private Decision<HeaterCommand> whileAway(Instant backAt) {
        // Once begun it goes on, unless the return has been put off for longer than any heating takes.
        double fromC = view.wasBoundBy(Reason.HOMECOMING) ? 0 : element.temperatureC();
        if (Durations.hours(tick.now(), backAt) <= tank.heatingHours(fromC, tank.maxC()) + HOMECOMING_SPARE_HOURS) {
            return element.heatTo(tank.maxC(), Reason.HOMECOMING);
        }
        boolean freezing = Objects.requireNonNull(view.temperatureC())
                < FROST_C + (view.last() != null && element.heats(view.last()) ? MINIMUM_HYSTERESIS_C : 0);
        return freezing && heater.kind() == WaterHeater.Kind.RELAY
                ? element.switchTo(true, Reason.AWAY)
                : element.rest(FROST_C + HeaterSwitch.BLOCKING_C, Reason.AWAY);
    }

    private static boolean isBlock(Decision<HeaterCommand> decision) {
        return decision.reason() == Reason.FUSE_LIMIT || decision.reason() == Reason.GRID_LIMIT;
    }

    private static Decision<HeaterCommand> release(Reason reason) {
        return new Decision<>(new HeaterCommand.Release(), null, reason);
    }
}
