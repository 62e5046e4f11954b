package energy.ballast.replay;

import energy.ballast.model.Internal;
import energy.ballast.model.Layers;
import energy.ballast.model.Series;
import energy.ballast.model.Tank;
import energy.ballast.model.WaterHeater;
import org.jspecify.annotations.Nullable;

/** A layered tank with its own thermostat, behind a relay. Thread-safe. */
@Internal
public final class SimulatedTank {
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
    public SimulatedTank(WaterHeater heater) {
        tank = heater.tank();
        setup = heater.setup();
        setpointC = heater.thermostatC();
        layers = Layers.uniform(tank, setpointC);
        mostKw = tank.powerKw();
    }

    public synchronized void supply(boolean on) {
        supplied = on;
    }

    public synchronized void setThermostat(double temperatureC) {
        setpointC = temperatureC;
    }

    /** Holds the element to a mean power, as an ideal controller would. */
    public synchronized void throttle(double powerKw) {
        mostKw = Math.min(tank.powerKw(), powerKw);
    }

    /** Runs for a time in which taps ask for {@code drawKw} of heat. What they ask of a top that is too cool is unmet. */
    public synchronized void advance(double hours, double drawKw) {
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

    public synchronized boolean supplied() {
        return supplied;
    }

    public synchronized double setpointC() {
        return setpointC;
    }

    public synchronized double storedKwh() {
        return layers.storedKwh();
    }

    public synchronized double usableKwh() {
        return layers.usableKwh();
    }

    /** What its probe reads. */
    public double temperatureC() {
        return temperatureC(setup.probePercent());
    }

    /** What its second probe reads, if it has one. */
    public @Nullable Double secondC() {
        return setup.secondProbePercent() == null ? null : temperatureC(setup.secondProbePercent());
    }

    public synchronized double temperatureC(double heightPercent) {
        return layers.temperatureC(Layers.at(heightPercent));
    }

    public synchronized double powerKw() {
        return powerKw;
    }

    /** All the heat that has leaked into the room. */
    public synchronized double lostKwh() {
        return lostKwh;
    }

    /** All the hot water that was asked for and not there. */
    public synchronized double unmetKwh() {
        return unmetKwh;
    }

    /** Whether its thermostat calls for heat, and then each layer's temperature. */
    synchronized Series state() {
        Series celsius = layers.temperaturesC();
        return Series.generate(1 + celsius.size(), at -> at > 0 ? celsius.get(at - 1) : calling ? 1 : 0);
    }

    synchronized void restore(Series state) {
        calling = state.get(0) > 0;
        layers.setTo(state.slice(1, state.size()));
    }

    synchronized double meanC() {
        return layers.meanC();
    }
}
