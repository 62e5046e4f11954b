package energy.ballast.planning;

import java.util.Arrays;
import java.util.List;

/** A home's costs in each step at given site prices, as both its linear programme and its dynamic one need them. */
final class HomeCosts {
    /** A range of drawn energy is this much wider than it need be, so that its ends do not distort the duals. */
    private static final double MARGIN_KWH = 0.01;

    final HomeModel home;
    final StepCosts siteCosts;
    final int steps;
    final double heatKwh;
    /** The size of the prices, without the penalties of rules. */
    final double priceScale;
    /** What a firm rule costs in the linear programme, where a larger weight would cost precision. */
    final double mildWeight;
    /** What it costs in the dynamic programme, where it must outweigh a whole cycle. */
    final double steepWeight;

    /** For each bill, what a kWh adds to each step's exposure; empty if all of those count, or none. */
    private final double[][] rankedPerKwh;

    private final Wiring.Choice[] choices;

    HomeCosts(HomeModel home, StepCosts siteCosts) {
        this.home = home;
        this.siteCosts = siteCosts;
        steps = home.steps;
        heatKwh = home.tank == null ? 0 : home.tank.heatKwh;
        choices = new Wiring.Choice[steps];
        Arrays.setAll(choices, home.wiring::choice);
        rankedPerKwh = new double[home.bills.size()][];
        double scale = 0.01;
        double steepest = siteCosts.steepest();
        for (int b = 0; b < rankedPerKwh.length; b++) {
            ExchangeCost bill = home.bills.get(b);
            double[] perKwh = bill.exposurePerKwh();
            rankedPerKwh[b] = Numbers.positives(perKwh) > bill.riskSteps ? perKwh : Course.NONE;
            scale += bill.priceScale;
            for (ExchangeCost.Hinge hinge : bill.hinges) {
                steepest = hinge.weight() == StoreModel.FIRM ? steepest : Math.max(steepest, hinge.weight());
            }
        }
        if (home.battery != null) {
            scale += home.battery.swing == null
                    ? home.battery.ageing.fullCycleCost() / home.battery.battery.capacityKwh()
                    : home.battery.swing.steepest();
        }
        priceScale = scale;
        mildWeight = 200 * scale + 10 * steepest;
        steepWeight = Math.max(mildWeight, 1e5 * scale);
    }

    List<Wiring.Mode> modes(int step) {
        return choices[step].modes();
    }

    /** The one mode that the restriction leaves, or else the relaxation of all. */
    Wiring.Mode mode(int step, Restriction restriction) {
        Wiring.Mode only = null;
        for (int mode = 0; mode < modes(step).size(); mode++) {
            if (restriction.allowsMode(step, mode)) {
                only = only == null ? modes(step).get(mode) : choices[step].relaxed();
            }
        }
        return only == null ? choices[step].relaxed() : only;
    }

    /** Whether only some of the bill's exposures count, which ties its steps together. */
    boolean ranks(int bill) {
        return rankedPerKwh[bill].length > 0;
    }

    double[] rankedPerKwh(int bill) {
        return rankedPerKwh[bill];
    }

    double fixedCost() {
        double fixed = 0;
        for (ExchangeCost bill : home.bills) {
            fixed += bill.fixedCost;
        }
        return fixed;
    }

    /** Makes {@code cost} zero over all that the devices can draw in the mode. */
    ConvexCost overDrawn(ConvexCost cost, Wiring.Mode mode) {
        return cost.reset(
                mode.battery().fromKwh() - MARGIN_KWH,
                mode.battery().toKwh() + mode.curtailableKwh() + heatKwh + MARGIN_KWH);
    }

    /** Adds the site's prices and the mode's own terms to a cost of what is drawn. */
    void addMode(ConvexCost cost, int step, Wiring.Mode mode, double firmWeight) {
        cost.addLine(mode.price(), mode.fixedCost());
        siteCosts.addTo(cost, step);
        addRule(cost, mode.drawn(), firmWeight);
    }

    /** {@code share} is how much of the step's exposure counts, if the bill {@link #ranks}. */
    void addBill(ConvexCost cost, int bill, int step, double share, double firmWeight) {
        home.bills.get(bill).addTo(cost, step, ranks(bill) ? share : 1, firmWeight);
    }

    /** The rules of the wiring never give way, so they outweigh the limits at both meters. */
    static void addRule(ConvexCost cost, Wiring.Span span, double firmWeight) {
        if (span.fromKwh() > cost.edgeKwh(0)) {
            cost.addHinge(span.fromKwh(), -1, 3 * firmWeight);
        }
        if (span.toKwh() < cost.edgeKwh(cost.pieces())) {
            cost.addHinge(span.toKwh(), 1, 3 * firmWeight);
        }
    }
}
