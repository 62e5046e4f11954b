package energy.ballast.model;

/** A tariff's prices in each step of a horizon. */
@Internal
public record Rates(Series buy, Series sell) {
    /** The paper's market position: the spot price both ways, and a fee on imports. */
    public static Rates of(Market market) {
        Series spot = market.price().central();
        return new Rates(
                Series.generate(
                        spot.size(), step -> spot.get(step) + market.importFee().get(step)),
                spot);
    }

    public Price at(int step) {
        return new Price(buy.get(step), sell.get(step));
    }
}
