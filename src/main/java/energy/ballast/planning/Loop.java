package energy.ballast.planning;

import java.util.function.DoubleFunction;

/** Makes a store with convex costs end where it starts, by finding the price at which it gains nothing over a lap. */
final class Loop {
    private static final int MAX_PASSES = 100;
    private static final double CLOSED = 1e-10;

    private Loop() {}

    /** A course of levels, and its cost without the price on its gain. */
    static final class Pass {
        private final double[] levelKwh;
        private final double cost;
        private final double gainKwh;

        Pass(double[] levelKwh, double cost) {
            this.levelKwh = levelKwh;
            this.cost = cost;
            gainKwh = levelKwh[levelKwh.length - 1] - levelKwh[0];
        }

        private double costAt(double price) {
            return cost + price * gainKwh;
        }
    }

    /**
     * The least cost is concave in the price, and each pass is a tangent to it. Tangents from both sides meet at its
     * top, where a mix of the two passes gains nothing. A gap that is worth more than {@code maxPrice} stays open.
     */
    static double[] close(double maxPrice, DoubleFunction<Pass> cheapestAt) {
        Pass gaining = cheapestAt.apply(-maxPrice);
        if (gaining.gainKwh <= 0) {
            return gaining.levelKwh;
        }
        Pass losing = cheapestAt.apply(maxPrice);
        if (losing.gainKwh >= 0) {
            return losing.levelKwh;
        }
        for (int count = 0; count < MAX_PASSES; count++) {
            double price = (losing.cost - gaining.cost) / (gaining.gainKwh - losing.gainKwh);
            Pass pass = cheapestAt.apply(price);
            if (pass.costAt(price) >= gaining.costAt(price) - CLOSED * (1 + Math.abs(pass.cost))) {
                break;
            }
            if (pass.gainKwh > 0) {
                gaining = pass;
            } else {
                losing = pass;
            }
        }
        double share = gaining.gainKwh / (gaining.gainKwh - losing.gainKwh);
        double[] level = new double[gaining.levelKwh.length];
        Numbers.add(level, 1 - share, gaining.levelKwh);
        Numbers.add(level, share, losing.levelKwh);
        return level;
    }
}
