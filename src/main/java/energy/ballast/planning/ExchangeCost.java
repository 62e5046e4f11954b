package energy.ballast.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * What an exchange with the grid costs, the site's or one home's: a price in each step, plus hinges that each add a price
 * on one side of a kink. The import fee, the gap between buying and selling, the imbalance prices, the price risk, a peak
 * charge and the limits are all hinges. Giving each hinge a multiplier between zero and its weight makes the cost linear
 * and no higher, which is where every lower bound comes from.
 *
 * <p>Where selling pays more than buying, a home's hinge has a negative weight. {@link Wiring} makes a choice of that.
 */
final class ExchangeCost {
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
     * from which a step counts among the worst (equations 25 to 28). A peak charge is a risk of which one step counts.
     */
    record Hinge(Kind kind, int step, int sign, double offsetKwh, double perThreshold, double weight) {
        Hinge moved(double byKwh, double otherWeight) {
            return new Hinge(kind, step, sign, offsetKwh + byKwh, perThreshold, otherWeight);
        }

        double beyondKwh(double[] bidKwh, double threshold) {
            return sign * bidKwh[step] - offsetKwh - perThreshold * threshold;
        }

        double beyondKwh(double exchangeKwh) {
            return sign * exchangeKwh - offsetKwh;
        }
    }

    final int steps;
    final double[] loadKwh;
    final List<Hinge> hinges;
    /** The number of steps whose exposure counts. */
    final double riskSteps;
    /** The size of the largest price that the exchange can meet within the limits. */
    final double priceScale;

    final double fixedCost;
    private final double[] price;

    // The hinges of each step, as linked lists that end with -1.
    private final int[] firstInStep;
    private final int[] nextInStep;

    ExchangeCost(
            double[] loadKwh,
            double[] price,
            List<Hinge> hinges,
            double riskSteps,
            double fixedCost,
            double priceScale) {
        this.loadKwh = loadKwh;
        this.price = price;
        this.hinges = hinges;
        this.riskSteps = riskSteps;
        this.fixedCost = fixedCost;
        this.priceScale = priceScale;
        steps = loadKwh.length;
        firstInStep = new int[steps];
        nextInStep = new int[hinges.size()];
        Arrays.fill(firstInStep, -1);
        for (int k = 0; k < nextInStep.length; k++) {
            nextInStep[k] = firstInStep[hinges.get(k).step()];
            firstInStep[hinges.get(k).step()] = k;
        }
    }

    /** The same exchange at no cost, for a site whose costs its only home bears. */
    ExchangeCost free() {
        return new ExchangeCost(loadKwh, new double[steps], List.of(), 0, 0, priceScale);
    }

    /** The same exchange without its price risk. */
    ExchangeCost riskless() {
        List<Hinge> others =
                hinges.stream().filter(hinge -> hinge.kind() != Kind.RISK).toList();
        return new ExchangeCost(loadKwh, price, others, 0, fixedCost, priceScale);
    }

    /** The cost for the given share of the site, with the same hinges in the same order. */
    ExchangeCost scaled(double share) {
        double[] partKwh = new double[steps];
        Numbers.add(partKwh, share, loadKwh);
        List<Hinge> moved = hinges.stream()
                .map(hinge -> hinge.moved((share - 1) * hinge.offsetKwh(), hinge.weight()))
                .toList();
        return new ExchangeCost(partKwh, price, moved, riskSteps, share * fixedCost, priceScale);
    }

    /**
     * A copy whose limits give way. Where the load alone passes a limit, adding to it costs a little more, so that no
     * excess is piled into cheap steps.
     */
    ExchangeCost lenient(Leniency weights) {
        List<Hinge> soft = withLimits(limit -> limit.moved(0, weights.limit()));
        for (Hinge hinge : hinges) {
            double beyondKwh = hinge.beyondKwh(loadKwh, 0);
            if (hinge.kind() == Kind.LIMIT && beyondKwh > 0) {
                soft.add(hinge.moved(beyondKwh, weights.piling()));
            }
        }
        return new ExchangeCost(loadKwh, price, soft, riskSteps, fixedCost, priceScale);
    }

    /** A copy whose limits are raised just enough for the exchange to keep them. */
    ExchangeCost easedFor(double[] bidKwh) {
        List<Hinge> eased = withLimits(limit -> limit.moved(Math.max(0, limit.beyondKwh(bidKwh, 0)), limit.weight()));
        return new ExchangeCost(loadKwh, price, eased, riskSteps, fixedCost, priceScale);
    }

    private List<Hinge> withLimits(UnaryOperator<Hinge> change) {
        List<Hinge> changed = new ArrayList<>(hinges);
        changed.replaceAll(hinge -> hinge.kind() == Kind.LIMIT ? change.apply(hinge) : hinge);
        return changed;
    }

    /** The exchange when the devices draw this much. */
    double[] exchangeKwh(double[] drawnKwh) {
        double[] exchangeKwh = loadKwh.clone();
        Numbers.add(exchangeKwh, 1, drawnKwh);
        return exchangeKwh;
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
            risk += Math.max(0, exposure(step, bidKwh[step]) - threshold);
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
            exposure[step] = exposure(step, bidKwh[step]);
        }
        Arrays.sort(exposure);
        return exposure[steps - 1 - (int) riskSteps];
    }

    /** What the step's exchange would cost if it counted among the worst. */
    double exposure(int step, double exchangeKwh) {
        double exposure = 0;
        for (int k = firstInStep[step]; k >= 0; k = nextInStep[k]) {
            Hinge hinge = hinges.get(k);
            exposure += hinge.kind() == Kind.RISK ? hinge.weight() * Math.max(0, hinge.beyondKwh(exchangeKwh)) : 0;
        }
        return exposure;
    }

    /** The most that one more kWh can add to each step's exposure. */
    double[] exposurePerKwh() {
        double[] perKwh = new double[steps];
        for (Hinge hinge : hinges) {
            perKwh[hinge.step()] = hinge.kind() == Kind.RISK ? hinge.weight() : perKwh[hinge.step()];
        }
        return perKwh;
    }

    /** Adds one step's convex costs as a function of what the devices draw, with the given share of its exposure. */
    void addTo(ConvexCost cost, int step, double riskShare, double firmWeight) {
        cost.addLine(price[step], price[step] * loadKwh[step]);
        for (int k = firstInStep[step]; k >= 0; k = nextInStep[k]) {
            Hinge hinge = hinges.get(k);
            if (hinge.weight() > 0) {
                cost.addHinge(
                        hinge.sign() * hinge.offsetKwh() - loadKwh[step],
                        hinge.sign(),
                        hinge.kind() == Kind.RISK
                                ? riskShare * hinge.weight()
                                : hinge.weight() == StoreModel.FIRM ? firmWeight : hinge.weight());
            }
        }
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

    /** Whether more than one set of multipliers touches the true cost at this bid. */
    boolean hasKinkAt(double[] bidKwh) {
        double threshold = threshold(bidKwh);
        return hinges.stream().anyMatch(hinge -> Math.abs(hinge.beyondKwh(bidKwh, threshold)) <= 10 * SLACK_KWH);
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
