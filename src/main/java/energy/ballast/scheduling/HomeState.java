package energy.ballast.scheduling;

import energy.ballast.model.Battery;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.Plan;
import energy.ballast.model.Site;
import energy.ballast.model.Tank;
import energy.ballast.model.WaterHeater;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One home's stores as they are now. A level is null if there is no fresh reading of it. */
public record HomeState(
        @Nullable Double batteryKwh, @Nullable Double tankKwh, HomeMemory memory) {
    static final HomeState UNKNOWN = new HomeState(null, null, HomeMemory.EMPTY);

    /**
     * The levels to plan from for devices that are never read: those of the plan in force or, without one, the middle of
     * the battery's band and the temperature of the tank's own thermostat.
     */
    public static HomeState assumed(Site.Home home, Agenda agenda, Instant now) {
        Battery battery = home.battery();
        WaterHeater heater = home.waterHeater();
        Optional<PlannedStep> planned = PlannedStep.at(agenda, now, home.id());
        Double batteryKwh = null;
        Double tankKwh = null;
        if (battery != null) {
            batteryKwh = planned.flatMap(step -> step.levelKwh(Plan.Home::battery, now))
                    .orElse((battery.minKwh() + battery.maxKwh()) / 2);
        }
        if (heater != null) {
            Tank tank = heater.tank();
            double usualKwh = Math.max(tank.minKwh(), Math.min(tank.maxKwh(), tank.storedKwh(heater.thermostatC())));
            tankKwh = planned.flatMap(step -> step.levelKwh(Plan.Home::waterHeater, now))
                    .orElse(usualKwh);
        }
        return new HomeState(batteryKwh, tankKwh, HomeMemory.EMPTY);
    }
}
