package energy.ballast.planning;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The patterns and prices found so far for one node, as the two sides of a game: the home mixes patterns to lower the
 * bound, and the other side mixes prices to raise it. The best reply to either mix is the next thing to add.
 */
final class PatternGame {
    /** Beyond this many on a side, the oldest that the equilibrium does not use is dropped. */
    private static final int KEPT = 6;

    private static final double UNUSED = 1e-4;

    private final List<Pattern> patterns = new ArrayList<>();
    private final List<StorePrices> prices = new ArrayList<>();
    private final Map<StorePrices, Map<Pattern, Double>> payoffs = new HashMap<>();
    private double[] patternShares = {};
    private double[] priceShares = {};

    /** The game in a narrower node. */
    PatternGame within(Restriction restriction) {
        PatternGame narrower = new PatternGame();
        patterns.stream()
                .filter(pattern -> pattern.restriction().within(restriction))
                .forEach(narrower::add);
        for (StorePrices kept : prices) {
            narrower.add(kept);
            narrower.payoffs.put(kept, payoffsAt(kept));
        }
        return narrower;
    }

    /** Tells whether it is new. */
    boolean add(Pattern pattern) {
        return !patterns.contains(pattern) && patterns.add(pattern);
    }

    void add(StorePrices more) {
        prices.add(more);
    }

    /** Saves working out a bound that is already known. */
    void note(Pattern pattern, StorePrices at, double bound) {
        payoffsAt(at).put(pattern, bound);
    }

    /** The mix of prices whose worst pattern is best. */
    StorePrices bestPrices() {
        solve();
        for (int i = 0; i < priceShares.length; i++) {
            if (priceShares[i] > 1 - 1e-7) {
                return prices.get(i);
            }
        }
        return StorePrices.mixed(prices, priceShares);
    }

    /** The programme for the mix of patterns that does best against all the prices. */
    HomeProgram bestMix(HomeCosts costs) {
        solve();
        List<Pattern> used = new ArrayList<>();
        double[] shares = new double[patterns.size()];
        for (int k = 0; k < shares.length; k++) {
            if (patternShares[k] > UNUSED) {
                shares[used.size()] = patternShares[k];
                used.add(patterns.get(k));
            }
        }
        prune(patterns, patternShares);
        prune(prices, priceShares);
        payoffs.keySet().retainAll(prices);
        return new HomeProgram(costs, used, normalised(shares, used.size()));
    }

    private static void prune(List<?> side, double[] shares) {
        int dropped = 0;
        for (int i = 0; i < shares.length - 2 && side.size() > KEPT; i++) {
            if (shares[i] <= UNUSED) {
                side.remove(i - dropped++);
            }
        }
    }

    private Map<Pattern, Double> payoffsAt(StorePrices at) {
        return payoffs.computeIfAbsent(at, absent -> new HashMap<>());
    }

    /** Maximises the least of the patterns' bounds over the mixes of prices. The duals are the patterns' shares. */
    private void solve() {
        double[][] bounds = new double[prices.size()][patterns.size()];
        double assured = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < bounds.length; i++) {
            StorePrices at = prices.get(i);
            double worst = Double.POSITIVE_INFINITY;
            for (int k = 0; k < patterns.size(); k++) {
                bounds[i][k] = payoffsAt(at)
                        .computeIfAbsent(patterns.get(k), pattern -> at.cheapest(pattern.restriction()).cost);
                worst = Math.min(worst, bounds[i][k]);
            }
            assured = Math.max(assured, worst);
        }
        SparseProgram program = new SparseProgram();
        patterns.forEach(pattern -> program.row(0));
        int whole = program.row(1);
        double range = 1;
        for (double[] byPattern : bounds) {
            program.variable(0, 2, 0);
            for (int k = 0; k < byPattern.length; k++) {
                double gain = Numbers.clamp(byPattern[k] - assured, -1e6, 1e6);
                program.term(k, gain);
                range = Math.max(range, 2 * gain);
            }
            program.term(whole, 1);
        }
        program.variable(-1, range, -1);
        for (int k = 0; k < whole; k++) {
            program.term(k, -1);
        }
        for (int k = 0; k < whole; k++) {
            program.variable(0, range + 1, 0);
            program.term(k, -1);
        }
        InteriorPoint solution = new InteriorPoint(program, 1);
        priceShares = new double[bounds.length];
        for (int i = 0; i < bounds.length; i++) {
            priceShares[i] = solution.value(i);
        }
        priceShares = normalised(priceShares, bounds.length);
        patternShares = normalised(solution.duals(), whole);
    }

    /** The first values as shares of their sum; equal shares if they have none. */
    private static double[] normalised(double[] values, int count) {
        double[] shares = new double[count];
        double sum = 0;
        for (int i = 0; i < count; i++) {
            shares[i] = Math.max(1e-300, values[i]);
            sum += shares[i];
        }
        for (int i = 0; i < count; i++) {
            shares[i] /= sum;
        }
        return shares;
    }
}
