package energy.ballast.control;

import energy.ballast.model.Market;

/**
 * The range of exchange in which a step's energy costs what the plan assumed: one side of zero under an import fee, or
 * zero itself. A committed bid is no edge, because chasing it costs more in lost arbitrage than it saves in imbalance.
 */
record Corridor(double lowestKw, double highestKw) {
    private static final double ON_EDGE_KW = 0.01;

    static Corridor of(PlanStep step) {
        Market market = step.market();
        Corridor corridor = new Corridor(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        if (market.importFee().get(step.index()) > 0) {
            corridor = corridor.cutAt(0, step.exchangeKw());
        }

        return corridor;
    }

    /** The change that would bring an exchange inside. */
    double correctionKw(double exchangeKw) {
        return Math.max(lowestKw, Math.min(highestKw, exchangeKw)) - exchangeKw;
    }

    /** About what one more kWh costs in a step of the plan. On the edge it lies between the export and the import price. */
    static double marginalPrice(PlanStep step) {
        double importShare = Math.abs(step.exchangeKw()) <= ON_EDGE_KW ? 0.5 : step.exchangeKw() > 0 ? 1 : 0;
        return step.price() + importShare * step.market().importFee().get(step.index());
    }

    private Corridor cutAt(double edgeKw, double plannedKw) {
        return new Corridor(
                plannedKw >= edgeKw - ON_EDGE_KW ? Math.max(lowestKw, edgeKw) : lowestKw,
                plannedKw <= edgeKw + ON_EDGE_KW ? Math.min(highestKw, edgeKw) : highestKw);
    }
}
