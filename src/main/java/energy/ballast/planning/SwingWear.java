package energy.ballast.planning;

import energy.ballast.model.Ageing;
import energy.ballast.model.Battery;

/**
 * Rainflow wear on the interpolated curve, in a form that a linear programme can hold. A convex curve is a sum of
 * hinges: each kWh by which a half cycle's swing passes a width costs a price. Think of a slack of that width, which
 * takes up the battery's moves for nothing until it is at one of its ends; the moves beyond that are what is paid for.
 */
final class SwingWear {
    /** What each kWh of any move costs, up or down. */
    final double perKwh;

    /** The slacks, from the narrowest. */
    final double[] widthKwh;

    final double[] weight;

    /** {@code rangeKwh} is the largest swing that the battery can make. */
    SwingWear(Battery battery, double rangeKwh) {
        Ageing ageing = battery.ageing().bySwing();
        double segmentKwh = battery.capacityKwh() / ageing.segments();
        boolean straight = ageing.exponent() == 1 || ageing.replacementCost() == 0;
        int slacks = straight
                ? 0
                : (int) Numbers.clamp(Math.ceil(rangeKwh / segmentKwh - 1e-9) - 1, 0, ageing.segments() - 1);
        widthKwh = new double[slacks];
        weight = new double[slacks];
        perKwh = halfSlope(ageing, 0) / segmentKwh;
        for (int slack = 0; slack < slacks; slack++) {
            widthKwh[slack] = (slack + 1) * segmentKwh;
            weight[slack] = (halfSlope(ageing, slack + 1) - halfSlope(ageing, slack)) / segmentKwh;
        }
    }

    private static double halfSlope(Ageing ageing, double segment) {
        return (ageing.exactCost((segment + 1) / ageing.segments()) - ageing.exactCost(segment / ageing.segments()))
                / 2;
    }

    /** The most that one kWh of a move can cost. */
    double steepest() {
        double steepest = perKwh;
        for (double more : weight) {
            steepest += more;
        }
        return steepest;
    }

    double cost(double[] levelKwh, boolean cyclic) {
        double cost = perKwh * beyondKwh(levelKwh, 0, cyclic);
        for (int slack = 0; slack < weight.length; slack++) {
            cost += weight[slack] * beyondKwh(levelKwh, widthKwh[slack], cyclic);
        }
        return cost;
    }

    /** How far the levels drag a slack that may start anywhere. In a loop, a first lap puts it in its place. */
    private static double beyondKwh(double[] levelKwh, double widthKwh, boolean cyclic) {
        double lowest = levelKwh[0];
        double highest = levelKwh[0];
        double dragged = 0;
        for (int lap = cyclic ? 2 : 1; lap > 0; lap--) {
            dragged = 0;
            for (double level : levelKwh) {
                if (level > highest) {
                    dragged += Math.max(0, level - lowest - widthKwh);
                    highest = level;
                    lowest = Math.max(lowest, level - widthKwh);
                } else if (level < lowest) {
                    dragged += Math.max(0, highest - level - widthKwh);
                    lowest = level;
                    highest = Math.min(highest, level + widthKwh);
                }
            }
        }
        return dragged;
    }
}
