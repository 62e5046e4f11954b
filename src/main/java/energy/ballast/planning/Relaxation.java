package energy.ballast.planning;

import java.util.Arrays;
import java.util.List;

/** Column generation for one node of the search, in which batteries may mix their schedules. */
final class Relaxation {
    /** A column is dropped after this many rounds outside the mix. */
    private static final int UNUSED_ROUNDS = 8;

    /** A few blocks need as many columns as many do to meet the hinges, so theirs stay until about this many are unused. */
    private static final int UNUSED_COLUMNS = 60;

    private static final double GROW = 2;
    private static final double SHRINK = 0.7;

    /** The box stops shrinking when the master promises less than this share of what is still in doubt. */
    private static final double MIN_PROMISE = 0.05;

    /** The shares of the gap that the homes may leave in doubt: at the first prices, which often prove a plan, and later. */
    private static final double FIRST_DOUBT = 0.95;

    private static final double LATER_DOUBT = 0.2;

    private final ExchangeCost site;
    private final Gap gap;
    private final List<DeviceGroup> blocks;
    private final TrustRegion region;
    private final Effort effort;
    private final Pricing pricing;
    private double bound = Double.NEGATIVE_INFINITY;
    /** What the bound at the region's centre would be if every home's answer were exact. */
    private double reached;

    private double mixCost = Double.POSITIVE_INFINITY;
    private double excessKwh;
    private boolean stalled;
    /** The rounds that the homes get at each set of prices. They are few until those prices have settled. */
    private long homeRounds;

    private boolean homesCut;

    /** Prices the blocks once, at the region's centre, so that each has a column and the node a bound. */
    Relaxation(ExchangeCost site, List<DeviceGroup> blocks, TrustRegion region, Gap gap, Effort effort) {
        this.gap = gap;
        this.site = site;
        this.blocks = blocks;
        this.region = region;
        this.effort = effort;
        pricing = new Pricing(blocks, effort);
        homeRounds = site.hinges.isEmpty() ? Integer.MAX_VALUE : 1;
        reached = price(region.centre(), FIRST_DOUBT);
        stalled = blocks.stream().anyMatch(block -> block.entries.isEmpty());
    }

    /** The plan of every store's latest answer, whether or not that is allowed. */
    Candidate answers() {
        Schedule[] schedules = new Schedule
                [blocks.stream().mapToInt(block -> block.devices.length).sum()];
        for (int b = 0; b < blocks.size(); b++) {
            Schedule[] latest = pricing.latest(b);
            for (int i = 0; i < latest.length; i++) {
                schedules[blocks.get(b).devices[i]] = latest[i];
            }
        }
        return new Candidate(site, schedules);
    }

    List<DeviceGroup> blocks() {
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
        return excessKwh > ExchangeCost.SLACK_KWH ? Double.POSITIVE_INFINITY : mixCost;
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
        effort.countRounds(1);
        Master.Solution solution = new Master(site, blocks, region.corner(-1), region.corner(1)).solve(effort);
        if (solution == null) {
            stalled = true;
            return;
        }
        boolean opened = region.track(readMix(), solution);
        if (opened && Arrays.equals(solution.multipliers, region.centre())) {
            // The blocks have answered these prices already, and the new rows will move them.
            return;
        }
        double promised = modelValue(solution.multipliers) - reached;
        dropUnused();
        if (homesCut && mixCost() - reached < reached - bound) {
            homeRounds = Math.min(4 * homeRounds, Integer.MAX_VALUE);
        }
        double gained = price(solution.multipliers, LATER_DOUBT) - reached;
        if (gained > 0) {
            region.moveTo(solution.multipliers);
            reached += gained;
        }
        resize(promised, gained, opened);
    }

    /** The box grows while the master's promises come true, and shrinks when they do not. */
    private void resize(double promised, double gained, boolean opened) {
        double noise = 1e-9 * (1 + Math.abs(reached));
        if (promised <= noise) {
            stalled = !opened && !(homesCut && hasMix()) && (region.atWidest() || mixCost() - reached <= 10 * noise);
            region.scale(opened ? 1 : 10);
        } else if (gained > promised / 2) {
            region.scale(GROW);
        } else if (gained < 0 && promised > MIN_PROMISE * (mixCost + excessKwh * site.priceScale - reached)) {
            region.scale(SHRINK);
        }
    }

    /** Raises the Lagrangian bound, which holds at any admissible multipliers, and returns the cost of the answers. */
    private double price(double[] multipliers, double share) {
        double idleCost = site.idleCost(multipliers);
        double known = Double.isFinite(bound) ? bound : 0;
        Pricing.Result result = pricing.addCheapest(
                site.prices(multipliers),
                stores -> share * gap.aim(Double.isFinite(stores) ? idleCost + stores : known, effort),
                homeRounds);
        homesCut = result.cut();
        bound = Math.max(bound, idleCost + result.bound());
        // A home that has found no schedule tells nothing about these multipliers.
        return idleCost
                + (result.cost() < Double.POSITIVE_INFINITY
                        ? result.cost()
                        : Math.min(bound - idleCost, result.bound()));
    }

    /** What pricing would find if there were no columns but those of the master. */
    private double modelValue(double[] multipliers) {
        double[] prices = site.prices(multipliers);
        double value = site.idleCost(multipliers);
        for (DeviceGroup block : blocks) {
            double least = Double.POSITIVE_INFINITY;
            for (DeviceGroup.Entry entry : block.entries) {
                least = Math.min(least, entry.column.costAt(prices));
            }
            value += least;
        }
        return value;
    }

    /** Prices the master's mix at its true cost, and returns its bid. */
    private double[] readMix() {
        double[] bidKwh = site.loadKwh.clone();
        double cost = 0;
        for (DeviceGroup block : blocks) {
            for (DeviceGroup.Entry entry : block.used()) {
                Numbers.add(bidKwh, entry.weight, entry.column.energyKwh);
                cost += entry.weight * entry.column.cost;
            }
        }
        excessKwh = site.excessKwh(bidKwh);
        mixCost = cost + site.cost(bidKwh);
        return bidKwh;
    }

    private void dropUnused() {
        int keptRounds = Math.max(UNUSED_ROUNDS, UNUSED_COLUMNS / Math.max(1, blocks.size()));
        for (DeviceGroup block : blocks) {
            for (DeviceGroup.Entry entry : block.entries) {
                entry.unusedRounds = entry.weight > 0 ? 0 : entry.unusedRounds + 1;
            }
            block.entries.removeIf(entry -> entry.unusedRounds > keptRounds);
        }
    }
}
