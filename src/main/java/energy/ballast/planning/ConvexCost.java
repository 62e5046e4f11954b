package energy.ballast.planning;

import java.util.Arrays;

/** A convex, piecewise-linear cost over a range of energy. It is changed in place, since a solve builds thousands. */
final class ConvexCost {
    /** Where each piece begins, and the last one ends. */
    private double[] edges = new double[9];

    private double[] prices = new double[8];
    private int pieces;
    private double costAtStart;

    /** Makes it zero over the given range. */
    ConvexCost reset(double fromKwh, double toKwh) {
        pieces = 1;
        edges[0] = fromKwh;
        edges[1] = toKwh;
        prices[0] = 0;
        costAtStart = 0;
        return this;
    }

    int pieces() {
        return pieces;
    }

    /** Where the piece begins; for {@link #pieces}, where the last one ends. */
    double edgeKwh(int piece) {
        return edges[piece];
    }

    double price(int piece) {
        return prices[piece];
    }

    double at(double kwh) {
        double cost = costAtStart;
        for (int piece = 0; piece < pieces && edges[piece] < kwh; piece++) {
            cost += prices[piece] * (Math.min(kwh, edges[piece + 1]) - edges[piece]);
        }
        return cost;
    }

    /** The lowest energy in the given range at which the cost is least. */
    double cheapestKwh(double fromKwh, double toKwh) {
        int piece = 0;
        while (piece < pieces && prices[piece] < -1e-9) {
            piece++;
        }
        return Numbers.clamp(edges[piece], fromKwh, toKwh);
    }

    void addLine(double price, double costAtZero) {
        costAtStart += costAtZero + price * edges[0];
        for (int piece = 0; piece < pieces; piece++) {
            prices[piece] += price;
        }
    }

    /** Adds {@code weight} for each kWh above the kink if the sign is 1, and below it if it is -1. */
    void addHinge(double kinkKwh, int sign, double weight) {
        int above = 0;
        while (above < pieces && edges[above] < kinkKwh) {
            above++;
        }
        if (above > 0 && kinkKwh < edges[above]) {
            open(above, prices[above - 1]);
            edges[above] = kinkKwh;
        }
        costAtStart += weight * Math.max(0, sign * (edges[0] - kinkKwh));
        for (int piece = sign > 0 ? above : 0; piece < (sign > 0 ? pieces : above); piece++) {
            prices[piece] += sign * weight;
        }
    }

    /** Adds a floor. A firm one cuts off the range below it, so it must come before any hinge. */
    void require(double floorKwh, double weight) {
        if (floorKwh <= edges[0]) {
            return;
        }
        if (weight == StoreModel.FIRM) {
            edges[0] = Math.min(floorKwh, edges[1]);
        } else {
            addHinge(floorKwh, -1, weight);
        }
    }

    /** Becomes the least cost when anything from 0 to {@code mostKwh} may be drawn on top, at the given price. */
    void allowMore(double mostKwh, double price) {
        if (mostKwh <= 0) {
            return;
        }
        int piece = 0;
        while (piece < pieces && prices[piece] < -price) {
            piece++;
        }
        open(piece, -price);
        for (int edge = 0; edge <= piece; edge++) {
            edges[edge] -= mostKwh;
        }
        costAtStart += price * mostKwh;
    }

    /** Inserts a piece of no length. */
    private void open(int piece, double price) {
        if (pieces == prices.length) {
            prices = Arrays.copyOf(prices, 2 * pieces);
            edges = Arrays.copyOf(edges, 2 * pieces + 1);
        }
        edges[pieces + 1] = edges[pieces];
        for (int later = pieces++; later > piece; later--) {
            prices[later] = prices[later - 1];
            edges[later] = edges[later - 1];
        }
        prices[piece] = price;
    }
}
