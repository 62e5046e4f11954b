package energy.ballast.simulation;

import energy.ballast.model.Tank;

/** A fully mixed tank with its own thermostat, behind a relay. Thread-safe. */
final class SimulatedTank {
    private final Tank tank;
    private double storedKwh;
    private double setpointC;
    private boolean supplied = true;
    private double mostKw;
    private double powerKw;
    private double unmetKwh;
    private double lostKwh;

    SimulatedTank(Tank tank, double temperatureC, double setpointC) {
        this.tank = tank;
        this.storedKwh = tank.storedKwh(temperatureC);
        this.setpointC = setpointC;
        this.mostKw = tank.powerKw();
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

    /** Runs for a time in which taps ask for {@code drawKw} of heat. What would take it below its minimum is unmet. */
    synchronized void advance(double hours, double drawKw) {
        double keptKwh = storedKwh * tank.keep(hours);
        lostKwh += storedKwh - keptKwh;
        double neededKw = (tank.storedKwh(setpointC) - keptKwh) / hours + drawKw;
        powerKw = supplied ? Math.max(0, Math.min(mostKw, neededKw)) : 0;
        double heatedKwh = keptKwh + hours * powerKw;
        double servedKwh = Math.min(hours * drawKw, Math.max(0, heatedKwh - tank.minKwh()));
        unmetKwh += hours * drawKw - servedKwh;
        storedKwh = heatedKwh - servedKwh;
    }

    synchronized boolean supplied() {
        return supplied;
    }

    synchronized double setpointC() {
        return setpointC;
    }

    synchronized double storedKwh() {
        return storedKwh;
    }

    synchronized double temperatureC() {
        return tank.temperatureC(storedKwh);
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
