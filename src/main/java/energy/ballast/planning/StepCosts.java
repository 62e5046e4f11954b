package energy.ballast.planning;

/** What the energy that one device draws costs in each step: convex, piecewise linear, and zero when it is idle. */
final class StepCosts {
    private final int steps;
    private final int maxPieces;
    private final int[] pieces;
    private final double[] prices;
    /** Where each piece ends. The last of a step never does. */
    private final double[] endsKwh;

    /** One price for each step, with room for the given number of kinks in each. */
    StepCosts(double[] price, int maxKinks) {
        steps = price.length;
        maxPieces = maxKinks + 1;
        pieces = new int[steps];
        prices = new double[steps * maxPieces];
        endsKwh = Numbers.filled(prices.length, Double.POSITIVE_INFINITY);
        for (int step = 0; step < steps; step++) {
            pieces[step] = 1;
            prices[step * maxPieces] = price[step];
        }
    }

    /** Adds {@code price} on one side of a kink: above it if the price is positive, and below it if negative. */
    void addHinge(int step, double kinkKwh, double price) {
        int first = step * maxPieces;
        int split = first + pieces[step]++;
        for (; split > first && endsKwh[split - 1] >= kinkKwh; split--) {
            endsKwh[split] = endsKwh[split - 1];
            prices[split] = prices[split - 1];
        }
        endsKwh[split] = kinkKwh;
        for (int piece = first; piece < first + pieces[step]; piece++) {
            prices[piece] += (piece > split) == (price > 0) ? price : 0;
        }
    }

    int maxPieces() {
        return maxPieces;
    }

    int pieces(int step) {
        return pieces[step];
    }

    double price(int step, int piece) {
        return prices[step * maxPieces + piece];
    }

    /** Where the given piece ends and the next begins. */
    double kinkKwh(int step, int piece) {
        return endsKwh[step * maxPieces + piece];
    }

    /** The part of the way from 0 to {@code kwh} that lies on the given piece, with the sign of {@code kwh}. */
    double within(int step, int piece, double kwh) {
        double from = piece == 0 ? Double.NEGATIVE_INFINITY : kinkKwh(step, piece - 1);
        double to = kinkKwh(step, piece);
        return Numbers.clamp(kwh, from, to) - Numbers.clamp(0, from, to);
    }

    double cost(int step, double kwh) {
        double cost = 0;
        for (int piece = 0; piece < pieces[step]; piece++) {
            cost += price(step, piece) * within(step, piece, kwh);
        }
        return cost;
    }

    void addTo(ConvexCost cost, int step) {
        double atZero = 0;
        for (int piece = 1; piece < pieces[step]; piece++) {
            double bend = price(step, piece) - price(step, piece - 1);
            cost.addHinge(kinkKwh(step, piece - 1), 1, bend);
            atZero += bend * Math.max(0, -kinkKwh(step, piece - 1));
        }
        cost.addLine(price(step, 0), -atZero);
    }

    /** The schedule's own cost and that of its energy. */
    double total(Schedule schedule) {
        double total = schedule.cost();
        for (int step = 0; step < steps; step++) {
            total += cost(step, schedule.energyKwh()[step]);
        }
        return total;
    }

    /** The size of the largest price. */
    double steepest() {
        double steepest = 0;
        for (int step = 0; step < steps; step++) {
            steepest = Math.max(steepest, Math.max(-price(step, 0), price(step, pieces[step] - 1)));
        }
        return steepest;
    }
}
