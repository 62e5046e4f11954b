package energy.ballast.planning;

import java.util.List;

/** Column generation for one node of the search, in which batteries may mix their schedules. */
final class Relaxation {
    /** A column is dropped after this many rounds outside the mix. */
    private static final int UNUSED_ROUNDS = 8;

    private static final double GROW = 2;
    private static final double SHRINK = 0.7;

    /** The box stops shrinking when the master promises less than this share of what is still in doubt. */
    private static final double MIN_PROMISE = 0.05;

    private final Tariff tariff;
    private final List<Block> blocks;
    private final TrustRegion region;
    private final Effort effort;
    private final Pricing pricing;
    private double bound;
    private double mixCost = Double.POSITIVE_INFINITY;
    private double excessKwh;
    private boolean stalled;

    /** Prices the blocks once, at the region's centre, so that each has a column and the node a bound. */
    Relaxation(Tariff tariff, List<Block> blocks, TrustRegion region, Effort effort) {
        this.tariff = tariff;
        this.blocks = blocks;
        this.region = region;
        this.effort = effort;
        pricing = new Pricing(blocks, effort);
        bound = price(region.centre());
    }

    List<Block> blocks() {
        return blocks;
    }

    /** No plan that keeps the node's restrictions costs less. */
    double bound() {
        return bound;
    }

    /** Whether the master has found a mix within the firm limits. */
    boolean hasMix() {
        return mixCost() < Double.POSITIVE_INFINITY;
    }

    /** No bound of this node can be higher. Infinite while the mix breaks a firm limit. */
    double mixCost() {
        return excessKwh > Tariff.SLACK_KWH ? Double.POSITIVE_INFINITY : mixCost;
    }

    double[] multipliers() {
        return region.centre();
    }

    /** Whether further rounds would change nothing. */
    boolean stalled() {
        return stalled;
    }

    /** The region from which a related node starts. */
    TrustRegion restart() {
        return region.restarted();
    }

    /** Solves the master, and prices the blocks at its multipliers. */
    void round() {
        effort.countRound();
        Master.Solution solution = new Master(tariff, blocks, region.corner(-1), region.corner(1)).solve(effort);
        if (solution == null) {
            stalled = true;
            return;
        }
        boolean opened = region.track(readMix(), solution);
        double promised = modelValue(solution.multipliers) - bound;
        dropUnused();
        double gained = price(solution.multipliers) - bound;
        if (gained > 0) {
            region.moveTo(solution.multipliers);
            bound += gained;
        }
        resize(promised, gained, opened);
    }

    /** The box grows while the master's promises come true, and shrinks when they do not. */
    private void resize(double promised, double gained, boolean opened) {
        double noise = 1e-9 * (1 + Math.abs(bound));
        if (promised <= noise) {
            stalled = !opened && (region.atWidest() || mixCost() - bound <= 10 * noise);
            region.scale(opened ? 1 : 10);
        } else if (gained > promised / 2) {
            region.scale(GROW);
        } else if (gained < 0 && promised > MIN_PROMISE * (mixCost + excessKwh * tariff.priceScale - bound)) {
            region.scale(SHRINK);
        }
    }

    /** The Lagrangian bound, which holds at any admissible multipliers. */
    private double price(double[] multipliers) {
        return tariff.idleCost(multipliers) + pricing.addCheapest(tariff.prices(multipliers));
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

    /** Prices the master's mix at the true tariff, and returns its bid. */
    private double[] readMix() {
        double[] bidKwh = tariff.loadKwh.clone();
        double cost = 0;
        for (Block block : blocks) {
            for (Block.Entry entry : block.used()) {
                Numbers.add(bidKwh, entry.weight, entry.column.energyKwh);
                cost += entry.weight * entry.column.cost;
            }
        }
        excessKwh = tariff.excessKwh(bidKwh);
        mixCost = cost + tariff.cost(bidKwh);
        return bidKwh;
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
