package energy.ballast.model;

/** What a kWh costs when it is imported, and what it earns when it is exported. Either may be the larger, or negative. */
@Internal
public record Price(double buy, double sell) {
    /** The paper's market position in a step: the spot price both ways, and a fee on imports. */
    public static Price of(Market market, int step) {
        double spot = market.price().central().get(step);
        return new Price(spot + market.importFee().get(step), spot);
    }

    /** The cost of an exchange; import is positive. */
    public double cost(double exchangeKwh) {
        return exchangeKwh * (exchangeKwh > 0 ? buy : sell);
    }
}
