package energy.ballast.simulation;

import energy.ballast.model.Internal;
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
        Plans plans,
        Metered metered) {
    /** The score of a site with one meter, no peak charge and no curtailment. */
    public Score(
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
        this(
                strategy,
                cost,
                rainflowAgeing,
                unmetHotWaterKwh,
                tankLossKwh,
                imbalanceKwh,
                dailyCost,
                cycleDepths,
                trace,
                plans,
                new Metered(
                        trace.exchangeKwh().map(kwh -> Math.max(0, kwh)).sum(),
                        trace.exchangeKwh().map(kwh -> Math.max(0, -kwh)).sum(),
                        0,
                        0));
    }

    /** What the meters billed, after netting; the PV that was given up; and the peak charges in the cost of energy. */
    @Internal
    public record Metered(double importKwh, double exportKwh, double curtailedKwh, double peakCost) {}

    /**
     * The parts of the cost.
     *
     * @param energy the bills for the measured exchange
     * @param ageing as the planner counts it: by swing for households, and else by depth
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
        return metered.importKwh();
    }

    public double exportKwh() {
        return metered.exportKwh();
    }

    public double totalByRainflow() {
        return cost.total() - cost.ageing() + rainflowAgeing;
    }

    public Distribution days() {
        return Distribution.of(dailyCost.toArray());
    }
}
