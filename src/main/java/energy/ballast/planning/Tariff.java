package energy.ballast.planning;

import energy.ballast.model.Market;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Series;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * What the site's bid costs: a price in each step, plus hinges that each add a price on one side of a kink. The
 * import fee, the imbalance prices, the price risk and the grid limits are all hinges. Giving each hinge a multiplier
 * between zero and its weight makes the cost linear and no higher, which is where every lower bound comes from.
 */
final class Tariff {
    /** A firm grid limit holds if it is passed by no more than this in all. */
    static final double SLACK_KWH = 1e-6;

    /** How many typical prices a device is offered for each kWh by which it eases a firm grid limit. */
    private static final double LIMIT_INCENTIVE = 100;

    /** The fee, the imbalance, the risk and the limit on either side, and a lenient limit's peak. */
    private static final int MAX_HINGES_IN_STEP = 7;

    enum Kind {
        FEE,
        IMBALANCE,
        RISK,
        LIMIT
    }

    /**
     * Costs {@code weight * max(0, sign * bid - offsetKwh - perThreshold * threshold)}. The threshold is the exposure
     * from which a step counts among the worst (equations 25 to 28).
     */
    record Hinge(Kind kind, int step, int sign, double offsetKwh, double perThreshold, double weight) {
        Hinge moved(double byKwh, double otherWeight) {
            return new Hinge(kind, step, sign, offsetKwh + byKwh, perThreshold, otherWeight);
        }

        double beyondKwh(double[] bidKwh, double threshold) {
            return sign * bidKwh[step] - offsetKwh - perThreshold * threshold;
        }
    }

    final int steps;
    final double[] loadKwh;
    final List<Hinge> hinges;
    /** The number of steps whose price may move. */
    final double riskSteps;
    /** The size of the largest price that the bid can meet within the limits. */
    final double priceScale;

    private final double[] price;
    private final double fixedCost;
    private final double[] swing;

    private Tariff(Tariff other, List<Hinge> hinges) {
        this.hinges = hinges;
        steps = other.steps;
        loadKwh = other.loadKwh;
        riskSteps = other.riskSteps;
        priceScale = other.priceScale;
        price = other.price;
        fixedCost = other.fixedCost;
        swing = other.swing;
    }

    Tariff(PlanningCase source) {
        Market market = source.market();
        double hours = source.time().stepHours();
        steps = source.time().steps();
        loadKwh = Demand.netLoadKwh(source);
        riskSteps =
                source.budget() == null ? 0 : Math.min(steps, source.budget().price() / hours);
        price = market.price().central().toArray();
        swing = new double[steps];
        hinges = new ArrayList<>();
        for (int step = 0; step < steps; step++) {
            swing[step] = riskSteps == 0
                    ? 0
                    : (market.price().high().get(step) - market.price().low().get(step)) / 2;
            add(new Hinge(Kind.FEE, step, 1, 0, 0, market.importFee().get(step)));
            add(new Hinge(Kind.RISK, step, 1, 0, 1 / swing[step], swing[step]));
            add(new Hinge(Kind.RISK, step, -1, 0, 1 / swing[step], swing[step]));
            add(new Hinge(Kind.LIMIT, step, 1, hours * market.importLimitKw(), 0, StoreModel.FIRM));
            add(new Hinge(Kind.LIMIT, step, -1, hours * market.exportLimitKw(), 0, StoreModel.FIRM));
        }
        fixedCost = addImbalance(market);
        double[] dearest = new double[steps];
        Arrays.setAll(dearest, step -> Math.abs(price[step]));
        for (Hinge hinge : hinges) {
            dearest[hinge.step()] += hinge.kind() == Kind.LIMIT ? 0 : hinge.weight();
        }
        priceScale = Math.max(0.01, Arrays.stream(dearest).max().orElse(0));
    }

    private void add(Hinge hinge) {
        if (hinge.weight() > 0 && Double.isFinite(hinge.offsetKwh())) {
            hinges.add(hinge);
        }
    }

    /** Both imbalance prices share one kink: the discount is taken off the price, and the hinge puts it back. */
    private double addImbalance(Market market) {
        Series committed = market.committedKwh();
        if (committed == null) {
            return 0;
        }
        Market.Imbalance imbalance = market.imbalanceOrDefault();
        double fixed = 0;
        for (int step = 0; step < Math.min(steps, committed.size()); step++) {
            double discount = imbalance.longDiscount().get(step);
            add(new Hinge(
                    Kind.IMBALANCE,
                    step,
                    1,
                    committed.get(step),
                    0,
                    discount + imbalance.shortPremium().get(step)));
            price[step] -= discount;
            fixed += discount * committed.get(step);
        }
        return fixed;
    }

    /**
     * A copy whose grid limits give way at the given price per kWh. Where the load alone passes a limit, adding to it costs
     * {@code peakWeight} more, so that no excess is piled into cheap steps.
     */
    Tariff lenient(double weight, double peakWeight) {
        List<Hinge> soft = new ArrayList<>(withLimits(limit -> limit.moved(0, weight)).hinges);
        for (Hinge hinge : hinges) {
            double beyondKwh = hinge.beyondKwh(loadKwh, 0);
            if (hinge.kind() == Kind.LIMIT && beyondKwh > 0) {
                soft.add(hinge.moved(beyondKwh, peakWeight));
            }
        }
        return new Tariff(this, soft);
    }

    /** A copy whose grid limits are raised just enough for the bid to keep them. */
    Tariff easedFor(double[] bidKwh) {
        return withLimits(limit -> limit.moved(Math.max(0, limit.beyondKwh(bidKwh, 0)), limit.weight()));
    }

    private Tariff withLimits(UnaryOperator<Hinge> change) {
        return new Tariff(
                this,
                hinges.stream()
                        .map(hinge -> hinge.kind() == Kind.LIMIT ? change.apply(hinge) : hinge)
                        .toList());
    }

    /** The bid's cost, without the firm limits. */
    double cost(double[] bidKwh) {
        double threshold = threshold(bidKwh);
        double cost = fixedCost + Numbers.dot(price, bidKwh) + riskSteps * threshold;
        for (Hinge hinge : hinges) {
            double beyondKwh = hinge.beyondKwh(bidKwh, threshold);
            cost += beyondKwh > 0 && hinge.weight() != StoreModel.FIRM ? hinge.weight() * beyondKwh : 0;
        }
        return cost;
    }

    /** The part of {@link #cost} that is price risk. */
    double priceRisk(double[] bidKwh) {
        double threshold = threshold(bidKwh);
        double risk = riskSteps * threshold;
        for (int step = 0; step < steps; step++) {
            risk += Math.max(0, swing[step] * Math.abs(bidKwh[step]) - threshold);
        }
        return risk;
    }

    /** By how much the bid passes the firm limits, in all. */
    double excessKwh(double[] bidKwh) {
        double excess = 0;
        for (Hinge hinge : hinges) {
            excess += hinge.weight() == StoreModel.FIRM ? Math.max(0, hinge.beyondKwh(bidKwh, 0)) : 0;
        }
        return excess;
    }

    /** The largest exposure that the budget does not cover in full. */
    double threshold(double[] bidKwh) {
        if (riskSteps == 0 || riskSteps == steps) {
            return 0;
        }
        double[] exposure = new double[steps];
        for (int step = 0; step < steps; step++) {
            exposure[step] = swing[step] * Math.abs(bidKwh[step]);
        }
        Arrays.sort(exposure);
        return exposure[steps - 1 - (int) riskSteps];
    }

    /** The multipliers at which the linear cost touches the true one at this bid; half way where it is on a kink. */
    double[] multipliersAt(double[] bidKwh) {
        double threshold = threshold(bidKwh);
        double[] multipliers = new double[hinges.size()];
        for (int k = 0; k < multipliers.length; k++) {
            Hinge hinge = hinges.get(k);
            double beyondKwh = hinge.beyondKwh(bidKwh, threshold);
            double share = beyondKwh > SLACK_KWH ? 1 : beyondKwh < -SLACK_KWH || hinge.kind() == Kind.RISK ? 0 : 0.5;
            multipliers[k] = hinge.kind() == Kind.LIMIT ? 0 : share * hinge.weight();
        }
        return admissible(multipliers);
    }

    /** Brings multipliers within their weights and the price budget, so that a bound never rests on a solver's word. */
    double[] admissible(double[] multipliers) {
        double[] kept = new double[multipliers.length];
        double spent = 0;
        for (int k = 0; k < kept.length; k++) {
            kept[k] = Numbers.clamp(multipliers[k], 0, hinges.get(k).weight());
            spent += kept[k] * hinges.get(k).perThreshold();
        }
        for (int k = 0; spent > riskSteps && k < kept.length; k++) {
            kept[k] *= hinges.get(k).kind() == Kind.RISK ? riskSteps / spent : 1;
        }
        return kept;
    }

    /** The price of a kWh in each step, at the given multipliers. */
    double[] prices(double[] multipliers) {
        double[] prices = price.clone();
        for (int k = 0; k < multipliers.length; k++) {
            prices[hinges.get(k).step()] += hinges.get(k).sign() * multipliers[k];
        }
        return prices;
    }

    /** The linear cost of the site with every device idle. */
    double idleCost(double[] multipliers) {
        double cost = fixedCost + Numbers.dot(price, loadKwh);
        for (int k = 0; k < multipliers.length; k++) {
            cost += multipliers[k] * hinges.get(k).beyondKwh(loadKwh, 0);
        }
        return cost;
    }

    /** What the energy of one device, at most {@code reachKwh} either way, adds to the cost of the others' bid. */
    StepCosts costsBeside(double[] othersKwh, double threshold, double reachKwh) {
        StepCosts costs = new StepCosts(price, MAX_HINGES_IN_STEP);
        for (Hinge hinge : hinges) {
            double beyondKwh = hinge.beyondKwh(othersKwh, threshold);
            double weight = hinge.weight() == StoreModel.FIRM ? LIMIT_INCENTIVE * priceScale : hinge.weight();
            if (beyondKwh > -reachKwh) {
                costs.addHinge(hinge.step(), -hinge.sign() * beyondKwh, hinge.sign() * weight);
            }
        }
        return costs;
    }
}
