package energy.ballast.model;

/** A battery's ratings. {@code minKwh} to {@code maxKwh} is the band that it may be moved in. */
public record Battery(
        double capacityKwh,
        double minKwh,
        double maxKwh,
        double chargeKw,
        double dischargeKw,
        double chargeEfficiency,
        double dischargeEfficiency,
        Ageing ageing) {
    /** The paper's efficiency and cell at 500 per kWh, with a band of 10 to 100 %. */
    public static Battery paper(double capacityKwh, double powerKw) {
        return new Battery(
                capacityKwh,
                0.1 * capacityKwh,
                capacityKwh,
                powerKw,
                powerKw,
                0.95,
                0.95,
                Ageing.paper(500 * capacityKwh));
    }

    public double storedKwh(double socPercent) {
        return capacityKwh * socPercent / 100;
    }

    public double socPercent(double storedKwh) {
        return 100 * storedKwh / capacityKwh;
    }

    /** How fast the level changes, in kWh per hour, at the given power at the terminals. */
    public double storedKw(double powerKw) {
        return powerKw > 0 ? powerKw * chargeEfficiency : powerKw / dischargeEfficiency;
    }

    /** The power at the terminals that changes the level at the given rate. */
    public double terminalKw(double storedKw) {
        return storedKw > 0 ? storedKw / chargeEfficiency : storedKw * dischargeEfficiency;
    }
}
