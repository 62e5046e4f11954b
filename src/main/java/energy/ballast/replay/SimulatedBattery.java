package energy.ballast.replay;

import energy.ballast.model.Battery;
import energy.ballast.model.Internal;

/** A battery that serves its own home, within a window of power that a controller may narrow. Thread-safe. */
@Internal
public final class SimulatedBattery {
    private final Battery ratings;
    private double storedKwh;
    private double powerKw;
    private double importKw;
    private double lowestKw = Double.NEGATIVE_INFINITY;
    private double highestKw = Double.POSITIVE_INFINITY;

    SimulatedBattery(Battery ratings, double storedKwh) {
        this.ratings = ratings;
        this.storedKwh = storedKwh;
    }

    public Battery ratings() {
        return ratings;
    }

    /** Keeps the power between two values; equal values force it. */
    public void confine(double lowestKw, double highestKw) {
        confine(lowestKw, highestKw, 0);
    }

    /** The same, while it regulates its home's meter towards {@code importKw} rather than zero. */
    public synchronized void confine(double lowestKw, double highestKw, double importKw) {
        this.importKw = importKw;
        this.lowestKw = lowestKw;
        this.highestKw = highestKw;
    }

    public void release() {
        confine(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    public synchronized boolean forced() {
        return lowestKw > -ratings.dischargeKw() || highestKw < ratings.chargeKw() || importKw != 0;
    }

    /** Runs for a time in which the rest of the home has {@code surplusKw} to spare. */
    public void advance(double hours, double surplusKw) {
        advance(hours, surplusKw, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /** The same, behind an inverter that has room for no more than the given powers, whatever the window says. */
    public synchronized void advance(double hours, double surplusKw, double mostChargeKw, double mostDischargeKw) {
        double windowKw = Math.max(lowestKw, Math.min(highestKw, surplusKw + importKw));
        double wantedKw = Math.max(-mostDischargeKw, Math.min(mostChargeKw, windowKw));
        // Left alone it keeps its owner's reserve. Forced, it obeys until it is empty: the band is the gateway's job.
        double floorKwh = highestKw < 0 ? 0 : ratings.minKwh();
        double roomKw = ratings.terminalKw(Math.max(0, ratings.capacityKwh() - storedKwh) / hours);
        double reserveKw = ratings.terminalKw(Math.min(0, floorKwh - storedKwh) / hours);
        powerKw = Math.max(
                Math.max(-ratings.dischargeKw(), reserveKw), Math.min(Math.min(ratings.chargeKw(), roomKw), wantedKw));
        storedKwh += hours * ratings.storedKw(powerKw);
    }

    public synchronized double storedKwh() {
        return storedKwh;
    }

    public synchronized double socPercent() {
        return ratings.socPercent(storedKwh);
    }

    public synchronized double powerKw() {
        return powerKw;
    }

    synchronized void restore(double kwh) {
        storedKwh = Math.max(0, Math.min(ratings.capacityKwh(), kwh));
    }
}
