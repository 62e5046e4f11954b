package energy.ballast.model;

/** A hot water tank. Its level is its heat above room temperature, so that the loss term is physical. */
public record Tank(double powerKw, double minKwh, double maxKwh, double resistanceCPerKw, double capacitanceKwhPerC) {
    public static final double ROOM_C = 20;
    public static final double PAPER_RESISTANCE_C_PER_KW = 568;
    static final double WATER_KWH_PER_LITRE_C = 4.186 / 3600;

    public static Tank ofLitres(double litres, double powerKw, double minC, double maxC, double resistanceCPerKw) {
        double capacitance = litres * WATER_KWH_PER_LITRE_C;
        return new Tank(
                powerKw, capacitance * (minC - ROOM_C), capacitance * (maxC - ROOM_C), resistanceCPerKw, capacitance);
    }

    public double storedKwh(double temperatureC) {
        return capacitanceKwhPerC * (temperatureC - ROOM_C);
    }

    public double temperatureC(double storedKwh) {
        return ROOM_C + storedKwh / capacitanceKwhPerC;
    }

    public double minC() {
        return temperatureC(minKwh);
    }

    public double maxC() {
        return temperatureC(maxKwh);
    }

    /** The level after some hours in which the element gives {@code gainKw} more than the taps take. */
    @Internal
    public double after(double storedKwh, double gainKw, double hours) {
        return storedKwh * keep(hours) + hours * gainKw;
    }

    /** The gain that takes the tank from one level to another. */
    @Internal
    public double gainKw(double fromKwh, double toKwh, double hours) {
        return (toKwh - fromKwh * keep(hours)) / hours;
    }

    /** The share of the level that is left after standing for one step (equation 19). */
    public double keep(double hours) {
        return 1 - hours / (resistanceCPerKw * capacitanceKwhPerC);
    }

    /** How long the element takes from one temperature to a higher one. */
    @Internal
    public double heatingHours(double fromC, double toC) {
        return capacitanceKwhPerC * Math.max(0, toC - fromC) / powerKw;
    }
}
