package energy.ballast.simulation;

import energy.ballast.model.Layers;
import energy.ballast.model.Tank;
import energy.ballast.model.WaterHeater;
import org.jspecify.annotations.Nullable;

/** A layered tank with its own thermostat, behind a relay. Thread-safe. */
final class SimulatedTank {
    private static final double HYSTERESIS_C = 3;
    private static final double LONGEST_PART_HOURS = 1 / 60.0;

    private final Tank tank;
    private final WaterHeater.Setup setup;
    private final Layers layers;
    private double setpointC;
    private boolean calling;
    private boolean supplied = true;
    private double mostKw;
    private double powerKw;
    private double unmetKwh;
    private double lostKwh;

    /** It starts full, at its thermostat's temperature. */
    SimulatedTank(WaterHeater heater) {
        tank = heater.tank();
        setup = heater.setup();
        setpointC = heater.thermostatC();
        layers = Layers.uniform(tank, setpointC);
        mostKw = tank.powerKw();
    }

    synchronized void supply(boolean on) {
        supplied = on;
    }

    synchronized void setThermostat(double temperatureC) {
        setpointC = temperatureC;
    }

    /** Holds the element to a mean power, as an ideal controller would. */
    synchronized void throttle(double powerKw) {
        mostKw = Math.min(tank.powerKw(), powerKw);
    }

    /** Runs for a time in which taps ask for {@code drawKw} of heat. What they ask of a top that is too cool is unmet. */
    synchronized void advance(double hours, double drawKw) {
        int parts = (int) Math.ceil(hours / LONGEST_PART_HOURS - 1e-9);
        double heatedKwh = 0;
        for (int part = 0; part < parts; part++) {
            lostKwh += layers.storedKwh() * (1 - tank.keep(hours / parts));
            layers.stand(hours / parts);
            unmetKwh += layers.draw(drawKw * hours / parts);
            calling = layers.temperatureC(Layers.THERMOSTAT) < setpointC - (calling ? 0 : HYSTERESIS_C);
            double kwh = calling && supplied ? mostKw * hours / parts : 0;
            layers.heat(kwh);
            heatedKwh += kwh;
        }
        powerKw = parts == 0 ? 0 : heatedKwh / hours;
    }

    synchronized boolean supplied() {
        return supplied;
    }

    synchronized double setpointC() {
        return setpointC;
    }

    synchronized double storedKwh() {
        return layers.storedKwh();
    }

    synchronized double usableKwh() {
        return layers.usableKwh();
    }

    /** What its probe reads. */
    double temperatureC() {
        return temperatureC(setup.probePercent());
    }

    /** What its second probe reads, if it has one. */
    @Nullable
    Double secondC() {
        return setup.secondProbePercent() == null ? null : temperatureC(setup.secondProbePercent());
    }

    synchronized double temperatureC(double heightPercent) {
        return layers.temperatureC(Layers.at(heightPercent));
    }

    synchronized double powerKw() {
        return powerKw;
    }

    /** All the heat that has leaked into the room. */
    synchronized double lostKwh() {
        return lostKwh;
    }

    /** All the hot water that was asked for and not there. */
    synchronized double unmetKwh() {
        return unmetKwh;
    }
}
