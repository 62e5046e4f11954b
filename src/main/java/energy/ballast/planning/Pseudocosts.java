package energy.ballast.planning;

import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleConsumer;

/** How much the bound has risen after each kind of split, so that the search repeats the splits that worked. */
final class Pseudocosts {
    private final Map<Side, Mean> gains = new HashMap<>();
    private final Mean overall = new Mean();

    /** One side of a split on one device's step. */
    record Side(int device, int step, boolean first) {}

    private static final class Mean {
        double sum;
        int count;

        void add(double value) {
            sum += value;
            count++;
        }
    }

    /** Records the gain for a side that lost the given share of the mix. */
    DoubleConsumer recorder(Side side, double lostShare) {
        return gain -> {
            double rate = Math.max(0, gain) / Math.max(lostShare, 0.01);
            gains.computeIfAbsent(side, absent -> new Mean()).add(rate);
            overall.add(rate);
        };
    }

    /** A split's score, raised or lowered by what both its sides have gained before. */
    double weigh(int device, Splits.Split split) {
        return split.score() * promise(split.side(device, true)) * promise(split.side(device, false));
    }

    /** The side's gains as a multiple of the usual ones. A side that has not been tried counts as promising. */
    private double promise(Side side) {
        Mean mean = gains.get(side);
        return mean == null || overall.sum == 0 ? 2 : 0.01 + mean.sum / mean.count / (overall.sum / overall.count);
    }
}
