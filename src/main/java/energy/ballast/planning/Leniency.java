package energy.ballast.planning;

/**
 * What each kWh costs by which a rule gives way. Each weight is above what a kWh of it can buy of the one before: of
 * money, of end levels, and of the tank's minimum, which one kWh can mend at every later level.
 *
 * @param piling on top of {@code limit}, for adding to a load that already passes one
 */
record Leniency(double end, double minimum, double limit, double piling) {
    /** {@code priceScale} is the most that a kWh can be worth. */
    static Leniency of(double priceScale, int steps) {
        double end = 20 * priceScale;
        double minimum = 10 * end;
        return new Leniency(end, minimum, 3 * (steps + 1) * minimum, end / 5);
    }
}
