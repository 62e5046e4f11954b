package energy.ballast.model;

/** A tariff's prices in each step of a horizon. */
@Internal
public record Rates(Series buy, Series sell) {
    /** The prices of the paper's market position. */
    public static Rates of(Market market) {
        Series spot = market.price().central();
        return new Rates(
                Series.generate(spot.size(), step -> Price.of(market, step).buy()), spot);
    }

    public Price at(int step) {
        return new Price(buy.get(step), sell.get(step));
    }
}
