package energy.ballast.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Branch and price: takes the open node with the lowest bound until the best plan is proved within the gap. */
final class Search {
    private static final int MAX_BLOCKS = 40;
    private static final double CONVERGED = 0.3;
    private static final double EARLY = 0.3;
    /** Open nodes beyond this many forget their columns, which bounds the memory of a long search. */
    private static final int MAX_WARM_NODES = 200;

    /** With no plan inside the grid limits yet, the search stops after this many nodes or at this many typical prices. */
    private static final int HOPELESS = 50;

    private final Tariff tariff;
    private final Gap gap;
    private final Effort effort;
    private final Rounding rounding;
    private final PriorityQueue<Node> open =
            new PriorityQueue<>(Comparator.comparingDouble(Node::bound).thenComparingLong(Node::order));
    private final Set<List<Restriction>> settledPatterns = new HashSet<>();
    private final Relaxation root;
    private Candidate best;
    private double closedBound = Double.POSITIVE_INFINITY;
    private long nodes;

    private record Node(double bound, long order, Supplier<Relaxation> start) {}

    /** Has a plan from the start, whatever effort is left. */
    Search(Problem problem, Gap gap, Effort effort, double[] multipliers) {
        this.gap = gap;
        this.effort = effort;
        tariff = problem.tariff();
        rounding = new Rounding(problem, effort);
        root = new Relaxation(tariff, Block.of(problem.stores(), MAX_BLOCKS), multipliers, null, effort);
        best = rounding.newest(root.blocks());
        open.add(new Node(root.bound(), nodes++, () -> root));
    }

    Candidate best() {
        return best;
    }

    double bound() {
        double bound = Math.min(
                closedBound,
                open.isEmpty() ? Double.POSITIVE_INFINITY : open.element().bound());
        return Math.min(bound, best.cost());
    }

    boolean proved() {
        return bound() >= cutoff();
    }

    Relaxation root() {
        return root;
    }

    void offer(Candidate plan) {
        best = plan.beats(best) ? plan : best;
    }

    Search run() {
        if (!proved()) {
            improve(best, root.bound());
            root.blocks().forEach(block -> block.add(best));
        }
        while (!open.isEmpty()
                && open.element().bound() < cutoff()
                && !effort.spent()
                && (best.feasible() || nodes < HOPELESS)) {
            Node node = open.remove();
            explore(node.start().get(), node.bound());
        }
        return this;
    }

    /** A node whose bound reaches this holds no plan that is better by more than the gap. */
    private double cutoff() {
        return best.feasible() ? best.cost() - gap.at(best.cost()) : Double.POSITIVE_INFINITY;
    }

    private void explore(Relaxation node, double inherited) {
        double roundedAt = Double.POSITIVE_INFINITY;
        while (Math.max(inherited, node.bound()) < cutoff() && !effort.spent() && !node.stalled() && !hopeless(node)) {
            node.round();
            double doubt = node.mixCost() - node.bound();
            double tolerance = gap.at(node.bound());
            double room = Math.min(cutoff(), node.mixCost() + 100 * tolerance) - node.mixCost();
            boolean converged =
                    node.mixCost() < Double.POSITIVE_INFINITY && doubt <= Math.max(CONVERGED * tolerance, EARLY * room);
            if (!(converged || (node == root && doubt < Math.min(tolerance, roundedAt / 2)))) {
                continue;
            }
            if (converged && room <= 0 && node != root) {
                continue;
            }
            roundedAt = doubt;
            improve(rounding.round(node.blocks()), bound(node, inherited));
            room = Math.min(cutoff(), node.mixCost() + 100 * tolerance) - node.mixCost();
            if (room > 0 && doubt <= Math.max(CONVERGED * tolerance, EARLY * room)) {
                settle(node);
                room = Math.min(cutoff(), node.mixCost() + 100 * tolerance) - node.mixCost();
                if (room > 0
                        && doubt <= Math.max(CONVERGED * tolerance, EARLY * room)
                        && branch(node, Math.max(inherited, node.bound()))) {
                    return;
                }
            }
        }
        if (node.bound() < cutoff()
                && node.blocks().stream().noneMatch(block -> block.used().isEmpty())
                && node.mixCost() < Double.POSITIVE_INFINITY) {
            improve(rounding.round(node.blocks()), bound(node, inherited));
            if (node.stalled() && node.bound() < cutoff() && branch(node, Math.max(inherited, node.bound()))) {
                return;
            }
        }
        closedBound = Math.min(closedBound, Math.max(inherited, node.bound()));
    }

    private double bound(Relaxation node, double inherited) {
        return Math.min(bound(), Math.max(inherited, node.bound()));
    }

    private boolean hopeless(Relaxation node) {
        return !best.feasible()
                && Arrays.stream(node.multipliers()).anyMatch(multiplier -> multiplier > HOPELESS * tariff.priceScale);
    }

    private @Nullable Candidate latest;

    private void improve(Candidate plan, double bound) {
        double tolerance = gap.at(bound);
        latest = rounding.polish(plan, bound + 0.9 * tolerance, 0.1 * tolerance);
        offer(latest);
    }

    /** Fixes every battery to its directions in the latest plan, and lets all devices share the work anew. */
    private void settle(Relaxation node) {
        Candidate plan = latest;
        if (plan == null || (plan != best && node != root)) {
            return;
        }
        List<Restriction> patterns =
                Arrays.stream(plan.schedules()).map(Restriction::patternOf).toList();
        if (!settledPatterns.add(patterns)) {
            return;
        }
        List<Block> blocks = new ArrayList<>();
        node.blocks().forEach(block -> blocks.addAll(block.restricted(i -> patterns.get(block.devices[i]))));
        blocks.forEach(block -> block.add(plan));
        Relaxation fixed = node.continuedWith(blocks);
        double tolerance = gap.at(node.bound());
        while (fixed.bound() < best.cost() - 0.1 * tolerance
                && fixed.mixCost() - fixed.bound() > 0.1 * tolerance
                && fixed.mixCost() > node.bound() + 0.9 * tolerance
                && !fixed.stalled()
                && !effort.spent()
                && !hopeless(fixed)) {
            fixed.round();
        }
        if (fixed.mixCost() < Double.POSITIVE_INFINITY) {
            improve(rounding.round(blocks), node.bound());
        }
    }

    private boolean branch(Relaxation node, double bound) {
        List<List<Block>> children = Branching.children(node.blocks(), tariff.priceScale);
        double[] multipliers = node.multipliers();
        int[] quiet = node.quietRounds();
        for (List<Block> blocks : children) {
            if (open.size() > MAX_WARM_NODES) {
                blocks.forEach(block -> block.entries.clear());
            }
            open.add(new Node(bound, nodes++, () -> new Relaxation(tariff, blocks, multipliers, quiet, effort)));
        }
        return !children.isEmpty();
    }
}
