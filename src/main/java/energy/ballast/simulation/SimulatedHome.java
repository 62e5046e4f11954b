package energy.ballast.simulation;

import energy.ballast.model.Battery;
import energy.ballast.model.Site;
import energy.ballast.model.WaterHeater;
import org.jspecify.annotations.Nullable;

/** A home's stores, load and PV behind one meter. Thread-safe. */
final class SimulatedHome {
    private final Site.Home home;
    private final @Nullable SimulatedBattery battery;
    private final @Nullable SimulatedTank tank;
    private double gridKw;
    private double pvKw;

    /** Starts with the battery in the middle of its band and the tank at its thermostat's temperature. */
    SimulatedHome(Site.Home home) {
        this.home = home;
        Battery ratings = home.battery();
        WaterHeater heater = home.waterHeater();
        battery = ratings == null ? null : new SimulatedBattery(ratings, (ratings.minKwh() + ratings.maxKwh()) / 2);
        tank = heater == null ? null : new SimulatedTank(heater.tank(), heater.thermostatC(), heater.thermostatC());
    }

    synchronized void advance(double hours, double loadKw, double pvKw, double hotWaterKw) {
        this.pvKw = pvKw;
        gridKw = loadKw - pvKw;
        if (tank != null) {
            tank.advance(hours, hotWaterKw);
            gridKw += tank.powerKw();
        }
        if (battery != null) {
            battery.advance(hours, -gridKw);
            gridKw += battery.powerKw();
        }
    }

    Site.Home home() {
        return home;
    }

    @Nullable
    SimulatedBattery battery() {
        return battery;
    }

    @Nullable
    SimulatedTank tank() {
        return tank;
    }

    synchronized double gridKw() {
        return gridKw;
    }

    synchronized double pvKw() {
        return pvKw;
    }
}
