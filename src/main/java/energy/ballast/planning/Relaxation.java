package energy.ballast.planning;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Column generation for one node of the search, in which batteries may mix their schedules.
 *
 * <p>The best multipliers so far are the centre, and give the lower bound. The master may move them only within a box
 * round the centre, which grows while its predictions come true and shrinks when they do not. A hinge gets a row only
 * while the mix keeps crossing its kink.
 */
final class Relaxation {
    private static final double FIRST_RADIUS = 0.3;
    private static final double SHRINK = 0.7;
    private static final double GROW = 2;
    private static final int QUIET_ROUNDS = 3;
    private static final int UNUSED_ROUNDS = 8;
    private static final double BALANCE = 0.05;
    private static final double MIN_RADIUS = 1e-4;
    private static final double MAX_RADIUS = 1e6;

    private final Tariff tariff;
    private final List<Block> blocks;
    private final Effort effort;
    private final Pricing pricing;
    private final int[] quietRounds;
    private double[] centre;
    private double bound;
    private double radius = FIRST_RADIUS;
    private double mixCost = Double.POSITIVE_INFINITY;
    private boolean stalled;

    /** Prices the blocks once, at the given multipliers, and starts from the cheapest columns. */
    Relaxation(Tariff tariff, List<Block> blocks, double[] multipliers, int @Nullable [] quietRounds, Effort effort) {
        this.tariff = tariff;
        this.blocks = blocks;
        this.effort = effort;
        this.quietRounds = quietRounds == null ? new int[multipliers.length] : quietRounds.clone();
        if (quietRounds == null) {
            Arrays.fill(this.quietRounds, QUIET_ROUNDS);
        }
        pricing = new Pricing(blocks, effort);
        centre = multipliers;
        bound = price(centre);
    }

    List<Block> blocks() {
        return blocks;
    }

    /** No plan that keeps the node's restrictions costs less. */
    double bound() {
        return bound;
    }

    /** No bound of this node can be higher. Infinite while the mix breaks a firm limit. */
    double mixCost() {
        return mixCost;
    }

    double[] multipliers() {
        return centre;
    }

    /** Whether further rounds would change nothing. */
    boolean stalled() {
        return stalled;
    }

    /** A relaxation of other blocks that starts from this one's multipliers. */
    Relaxation continuedWith(List<Block> others) {
        return new Relaxation(tariff, others, centre, quietRounds, effort);
    }

    int[] quietRounds() {
        return quietRounds;
    }

    /** Solves the master, and prices the blocks at its multipliers. */
    void round() {
        effort.countRound();
        double[] low = centre.clone();
        double[] high = centre.clone();
        for (int k = 0; k < centre.length; k++) {
            double weight = tariff.hinges.get(k).weight();
            if (quietRounds[k] < QUIET_ROUNDS || !atEnd(k, centre[k])) {
                double reach = radius * Math.min(weight, tariff.priceScale);
                low[k] = Math.max(0, centre[k] - reach);
                high[k] = Math.min(weight, centre[k] + reach);
            }
        }
        Master.Solution solution = new Master(tariff, blocks, low, high).solve(effort);
        if (solution == null) {
            stalled = true;
            return;
        }
        double[] bidKwh = readMix();
        boolean opened = trackHinges(bidKwh, solution, low, high);
        double promised = modelValue(solution.multipliers) - bound;
        dropUnused();
        double gained = price(solution.multipliers) - bound;
        if (gained > 0) {
            centre = solution.multipliers;
            bound += gained;
        }
        boolean exhausted = promised <= 1e-9 * (1 + Math.abs(bound));
        stalled = exhausted && !opened && (radius >= MAX_RADIUS || mixCost - bound <= 1e-8 * (1 + Math.abs(bound)));
        if (exhausted) {
            radius *= opened ? 1 : 10;
        } else if (gained > 0.5 * promised) {
            radius *= GROW;
        } else if (gained < 0 && promised > BALANCE * (softMix - bound)) {
            radius *= SHRINK;
        }
        radius = Numbers.clamp(radius, MIN_RADIUS, MAX_RADIUS);
    }

    private double softMix;

    private boolean atEnd(int hinge, double multiplier) {
        return multiplier < 1e-12 || multiplier > tariff.hinges.get(hinge).weight() * (1 - 1e-9);
    }

    private double price(double[] multipliers) {
        double v = tariff.idleCost(multipliers) + pricing.addCheapest(tariff.prices(multipliers));
        return v;
    }

    /** What pricing would find if there were no columns but those of the master. */
    private double modelValue(double[] multipliers) {
        double[] prices = tariff.prices(multipliers);
        double value = tariff.idleCost(multipliers);
        for (Block block : blocks) {
            double least = Double.POSITIVE_INFINITY;
            for (Block.Entry entry : block.entries) {
                least = Math.min(least, entry.column.costAt(prices));
            }
            value += least;
        }
        return value;
    }

    private double[] readMix() {
        double[] bidKwh = tariff.loadKwh.clone();
        double cost = 0;
        for (Block block : blocks) {
            for (Block.Entry entry : block.used()) {
                Numbers.add(bidKwh, entry.weight, entry.column.energyKwh);
                cost += entry.weight * entry.column.cost;
            }
        }
        double excess = tariff.excessKwh(bidKwh);
        softMix = cost + tariff.cost(bidKwh) + excess * tariff.priceScale;
        mixCost = excess > Tariff.SLACK_KWH ? Double.POSITIVE_INFINITY : cost + tariff.cost(bidKwh);
        return bidKwh;
    }

    /** Counts how long each hinge has needed no row, and tells whether one that had none needs it now. */
    private boolean trackHinges(double[] bidKwh, Master.Solution solution, double[] low, double[] high) {
        boolean opened = false;
        for (int k = 0; k < centre.length; k++) {
            Tariff.Hinge hinge = tariff.hinges.get(k);
            double beyondKwh = hinge.beyondKwh(bidKwh, solution.threshold);
            boolean crossed = (centre[k] < hinge.weight() / 2 ? beyondKwh : -beyondKwh) > 1e-9;
            boolean busy = crossed || Math.abs(solution.multipliers[k] - centre[k]) > 1e-12;
            opened |= busy && low[k] == high[k];
            quietRounds[k] = busy ? 0 : quietRounds[k] + 1;
        }
        return opened;
    }

    private void dropUnused() {
        for (Block block : blocks) {
            for (Block.Entry entry : block.entries) {
                entry.unusedRounds = entry.weight > 0 ? 0 : entry.unusedRounds + 1;
            }
            block.entries.removeIf(entry -> entry.unusedRounds > UNUSED_ROUNDS);
        }
    }
}
