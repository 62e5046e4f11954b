package energy.ballast.control;

import energy.ballast.model.PlanStep;
import energy.ballast.model.Price;

/**
 * The range of exchange in which a step's energy costs what the plan assumed: one side of zero where buying costs more than
 * selling earns, or zero itself. A committed bid is no edge, because chasing it costs more in lost arbitrage than it saves in
 * imbalance.
 */
record Corridor(double lowestKw, double highestKw) {
    private static final double ON_EDGE_KW = 0.01;

    static Corridor of(Price price, double plannedKw) {
        boolean bent = price.buy() > price.sell();
        return new Corridor(
                bent && plannedKw >= -ON_EDGE_KW ? 0 : Double.NEGATIVE_INFINITY,
                bent && plannedKw <= ON_EDGE_KW ? 0 : Double.POSITIVE_INFINITY);
    }

    boolean isOpen() {
        return Double.isInfinite(lowestKw) && Double.isInfinite(highestKw);
    }

    /** The change that would bring an exchange inside. */
    double correctionKw(double exchangeKw) {
        return Math.max(lowestKw, Math.min(highestKw, exchangeKw)) - exchangeKw;
    }

    /** About what one more kWh costs a site in a step of the plan. On the edge it lies between the two prices. */
    static double marginalPrice(PlanStep.Home planned) {
        Price price = planned.price();
        double exchangeKw = planned.step().exchangeKw();
        return Math.abs(exchangeKw) <= ON_EDGE_KW
                ? (price.buy() + price.sell()) / 2
                : exchangeKw > 0 ? price.buy() : price.sell();
    }
}
