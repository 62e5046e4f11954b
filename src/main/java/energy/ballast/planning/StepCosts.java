package energy.ballast.planning;

/** What the energy that one device draws costs in each step: convex, piecewise linear, and zero when it is idle. */
final class StepCosts {
    private static final double[] NO_KINKS = {};

    private final double[][] kinksKwh;
    private final double[][] prices;

    /** Each step has ascending kinks, and a price before, between and after them. */
    StepCosts(double[][] kinksKwh, double[][] prices) {
        this.kinksKwh = kinksKwh;
        this.prices = prices;
    }

    static StepCosts linear(double[] price) {
        double[][] kinks = new double[price.length][];
        double[][] prices = new double[price.length][];
        for (int step = 0; step < price.length; step++) {
            kinks[step] = NO_KINKS;
            prices[step] = new double[] {price[step]};
        }
        return new StepCosts(kinks, prices);
    }

    int pieces(int step) {
        return prices[step].length;
    }

    double price(int step, int piece) {
        return prices[step][piece];
    }

    /** The part of the way from 0 to {@code kwh} that lies on the given piece, with the sign of {@code kwh}. */
    double within(int step, int piece, double kwh) {
        double[] kinks = kinksKwh[step];
        if (kinks.length == 0) {
            return kwh;
        }
        double from = piece == 0 ? Double.NEGATIVE_INFINITY : kinks[piece - 1];
        double to = piece == kinks.length ? Double.POSITIVE_INFINITY : kinks[piece];
        return Numbers.clamp(kwh, from, to) - Numbers.clamp(0, from, to);
    }

    /** Where the given piece ends and the next begins. */
    double kinkKwh(int step, int piece) {
        return kinksKwh[step][piece];
    }

    double cost(int step, double kwh) {
        double cost = 0;
        for (int piece = 0; piece < pieces(step); piece++) {
            cost += prices[step][piece] * within(step, piece, kwh);
        }
        return cost;
    }

    /** The schedule's own cost and that of its energy. */
    double total(Schedule schedule) {
        double total = schedule.cost();
        for (int step = 0; step < prices.length; step++) {
            total += cost(step, schedule.energyKwh()[step]);
        }
        return total;
    }

    /** The size of the largest price. */
    double steepest() {
        double steepest = 0;
        for (double[] step : prices) {
            steepest = Math.max(steepest, Math.max(-step[0], step[step.length - 1]));
        }
        return steepest;
    }
}
