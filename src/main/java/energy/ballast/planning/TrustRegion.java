package energy.ballast.planning;

import java.util.Arrays;

/**
 * Stabilises the duals: the master may move the multipliers only within a box round the best ones so far. A hinge whose
 * multiplier rests at zero or at its weight gets no width, and so no row, until the mix crosses its kink.
 */
final class TrustRegion {
    /** The radius is a share of each hinge's weight, or of the typical price if that is less. */
    private static final double FIRST_RADIUS = 0.3;

    private static final double MIN_RADIUS = 1e-4;
    private static final double MAX_RADIUS = 1e6;

    /** A hinge loses its row after this many rounds without a use for it. */
    private static final int QUIET_ROUNDS = 3;

    private final ExchangeCost site;
    private final int[] quietRounds;
    private double[] centre;
    private double radius = FIRST_RADIUS;

    TrustRegion(ExchangeCost site, double[] centre) {
        this.site = site;
        this.centre = centre;
        quietRounds = new int[centre.length];
        Arrays.fill(quietRounds, QUIET_ROUNDS);
    }

    /** A copy with the same centre and rows, and the first radius. */
    TrustRegion restarted() {
        TrustRegion copy = new TrustRegion(site, centre);
        System.arraycopy(quietRounds, 0, copy.quietRounds, 0, quietRounds.length);
        return copy;
    }

    double[] centre() {
        return centre;
    }

    void moveTo(double[] multipliers) {
        centre = multipliers;
    }

    void scale(double factor) {
        radius = Numbers.clamp(radius * factor, MIN_RADIUS, MAX_RADIUS);
    }

    boolean atWidest() {
        return radius >= MAX_RADIUS;
    }

    /** The lower corner of the box for a side of -1, and the upper one for +1. */
    double[] corner(int side) {
        double[] corner = centre.clone();
        for (int k = 0; k < corner.length; k++) {
            double weight = site.hinges.get(k).weight();
            if (hasRow(k)) {
                corner[k] = Numbers.clamp(centre[k] + side * radius * Math.min(weight, site.priceScale), 0, weight);
            }
        }
        return corner;
    }

    /** Notes which hinges the master's solution had a use for, and tells whether one without a row now needs it. */
    boolean track(double[] bidKwh, Master.Solution solution) {
        boolean opened = false;
        for (int k = 0; k < centre.length; k++) {
            ExchangeCost.Hinge hinge = site.hinges.get(k);
            double beyondKwh = hinge.beyondKwh(bidKwh, solution.threshold);
            boolean crossed = (centre[k] < hinge.weight() / 2 ? beyondKwh : -beyondKwh) > 1e-9;
            boolean busy = crossed || Math.abs(solution.multipliers[k] - centre[k]) > 1e-12;
            opened |= busy && !hasRow(k);
            quietRounds[k] = busy ? 0 : quietRounds[k] + 1;
        }
        return opened;
    }

    private boolean hasRow(int hinge) {
        return quietRounds[hinge] < QUIET_ROUNDS
                || (centre[hinge] >= 1e-12
                        && centre[hinge] <= site.hinges.get(hinge).weight() * (1 - 1e-9));
    }
}
