package energy.ballast.simulation;

import energy.ballast.model.Plan;
import energy.ballast.model.Series;
import energy.ballast.risk.Distribution;

/**
 * What one strategy cost over a backtest, in the currency of its prices.
 *
 * @param dailyCost each local day's part of {@code cost}
 * @param cycleDepths of every run of discharging, from 0 to 1
 */
public record Score(
        Strategy strategy,
        Cost cost,
        double rainflowAgeing,
        double unmetHotWaterKwh,
        double tankLossKwh,
        double imbalanceKwh,
        Series dailyCost,
        Series cycleDepths,
        Trace trace,
        Plans plans) {
    /**
     * The parts of the cost.
     *
     * @param energy the price of the measured exchange, and the fee on what was imported
     * @param ageing as the planner counts it, from the measured state of charge
     * @param stores what it would cost to bring every store back to its first level
     * @param unmetHotWater the energy that cold showers saved, charged so that no strategy gains by them
     */
    public record Cost(double energy, double imbalance, double ageing, double stores, double unmetHotWater) {
        public double total() {
            return energy + imbalance + ageing + stores + unmetHotWater;
        }
    }

    /** The site in each step: its exchange and bid, and what all its batteries and all its tanks hold at the step's end. */
    public record Trace(Series exchangeKwh, Series bidKwh, Series batteriesKwh, Series tanksKwh) {}

    /** How many plans were used, how many of those were not proved optimal, and how many runs gave none. */
    public record Plans(int used, int relaxed, int unproved, int declined, int failed) {
        static final Plans NONE = new Plans(0, 0, 0, 0, 0);

        Plans with(Plan plan) {
            return new Plans(
                    used + 1,
                    relaxed + (plan.status() == Plan.Status.RELAXED ? 1 : 0),
                    unproved + (plan.status() == Plan.Status.FEASIBLE ? 1 : 0),
                    declined,
                    failed);
        }

        Plans withDeclined() {
            return new Plans(used, relaxed, unproved, declined + 1, failed);
        }

        Plans withFailed() {
            return new Plans(used, relaxed, unproved, declined, failed + 1);
        }
    }

    public double importKwh() {
        return trace.exchangeKwh().map(kwh -> Math.max(0, kwh)).sum();
    }

    public double exportKwh() {
        return trace.exchangeKwh().map(kwh -> Math.max(0, -kwh)).sum();
    }

    public double totalByRainflow() {
        return cost.total() - cost.ageing() + rainflowAgeing;
    }

    public Distribution days() {
        return Distribution.of(dailyCost.toArray());
    }
}
