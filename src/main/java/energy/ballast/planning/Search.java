package energy.ballast.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/** Branch and price: takes the open node with the lowest bound until the best plan is proved within the gap. */
final class Search {
    /** The most rows that devices take in the root's master, however large the fleet. */
    private static final int MAX_BLOCKS = 40;

    /** A node's mix is good enough to act on once it is this share of the gap, or of the way to the cutoff, from its bound. */
    private static final double CONVERGED = 0.3;

    /** Progress of less than this share of the gap is not worth another pass of a heuristic. */
    private static final double WORTHWHILE = 0.1;

    /** After this many nodes, only every such node has its rounded plan polished, unless that plan is the best yet. */
    private static final int POLISH_EVERY = 16;

    /** Open nodes beyond this many forget their columns, which bounds the memory of a long search. */
    private static final int MAX_WARM_NODES = 200;

    /** The search stops at this many open nodes, before it runs out of memory. */
    private static final int MAX_OPEN_NODES = 50_000;

    /** With no plan inside the grid limits yet, the search stops after this many nodes or at this many typical prices. */
    private static final int HOPELESS = 50;

    private final Problem problem;
    private final ExchangeCost site;
    private final Gap gap;
    private final Effort effort;
    private final Rounding rounding;
    private final Branching branching;
    private final PriorityQueue<Node> open =
            new PriorityQueue<>(Comparator.comparingDouble(Node::bound).thenComparingLong(Node::order));
    private final Set<List<Restriction>> settledPatterns = new HashSet<>();
    private final Relaxation root;
    private Candidate best;
    private double closedBound = Double.POSITIVE_INFINITY;
    private long created;
    private long explored;

    /** {@code gained} is told how far the node's bound rose above its parent's. */
    private record Node(double bound, long order, Supplier<Relaxation> start, DoubleConsumer gained) {}

    /** Has a plan from the start, whatever effort is left. */
    Search(Problem problem, Gap gap, Effort effort, TrustRegion region) {
        this.problem = problem;
        this.gap = gap;
        this.effort = effort;
        site = problem.site();
        rounding = new Rounding(problem, effort);
        branching = new Branching(site.priceScale);
        root = new Relaxation(site, DeviceGroup.of(problem.stores(), MAX_BLOCKS), region, gap, effort);
        best = root.answers();
        open.add(new Node(root.bound(), created++, () -> root, gain -> {}));
    }

    Candidate best() {
        return best;
    }

    /** No plan that keeps the problem's rules costs less. */
    double bound() {
        return Math.min(
                best.cost(),
                open.isEmpty()
                        ? closedBound
                        : Math.min(closedBound, open.element().bound()));
    }

    Relaxation root() {
        return root;
    }

    /** What one more kWh in each step costs at the site's exchange, by the multipliers that bound the plan. */
    double[] sitePrices() {
        ExchangeCost borne = problem.siteCost();
        if (borne == site || !(problem.stores().get(0) instanceof HomeModel home)) {
            return site.prices(root.multipliers());
        }
        if (!borne.hasKinkAt(best.bidKwh())) {
            return borne.prices(borne.multipliersAt(best.bidKwh()));
        }
        return HomeSearch.lastBillsPrices(
                new HomeCosts(home, new StepCosts(new double[site.steps], 0)), best.schedule(0));
    }

    void offer(Candidate plan) {
        best = plan.beats(best) ? plan : best;
    }

    Search run() {
        if (root.bound() < cutoff() && !site.hinges.isEmpty()) {
            offer(polish(best, root.bound()));
            root.blocks().forEach(block -> block.add(best));
        }
        while (!open.isEmpty()
                && open.element().bound() < cutoff()
                && !effort.spent()
                && open.size() < MAX_OPEN_NODES
                && (best.feasible() || explored < HOPELESS)) {
            Node node = open.remove();
            explored++;
            Relaxation relaxation = node.start().get();
            boolean branched = explore(relaxation, node.bound());
            double bound = Math.max(node.bound(), relaxation.bound());
            node.gained().accept(Math.min(bound, best.cost()) - node.bound());
            closedBound = branched ? closedBound : Math.min(closedBound, bound);
        }
        return this;
    }

    /** A node whose bound reaches this holds no plan that is better by more than the gap. */
    private double cutoff() {
        return best.feasible() ? best.cost() - gap.aim(best.cost(), effort) : Double.POSITIVE_INFINITY;
    }

    /** Generates columns until the node is cut off or has to be split, and tells whether it was split. */
    private boolean explore(Relaxation node, double inherited) {
        double roundedAt = gap.aim(node.bound(), effort);
        while (Math.max(inherited, node.bound()) < cutoff() && canGoOn(node)) {
            node.round();
            double doubt = node.mixCost() - node.bound();
            if (!needsSplit(node) && !(node == root && doubt < roundedAt)) {
                continue;
            }
            roundedAt = doubt / 2;
            Candidate plan = roundOff(node);
            if (needsSplit(node) && (plan == best || node == root)) {
                settle(node, plan);
            }
            if (needsSplit(node) && split(node, Math.max(inherited, node.bound()))) {
                return true;
            }
        }
        if (node.bound() < cutoff() && node.hasMix()) {
            roundOff(node);
            return node.stalled() && node.bound() < cutoff() && split(node, Math.max(inherited, node.bound()));
        }
        return false;
    }

    private boolean canGoOn(Relaxation node) {
        boolean hopeless = !best.feasible()
                && Arrays.stream(node.multipliers()).anyMatch(multiplier -> multiplier > HOPELESS * site.priceScale);
        return !effort.spent() && !node.stalled() && !hopeless;
    }

    /** Whether the mix shows that more rounds cannot cut the node off, and would raise its bound but little. */
    private boolean needsSplit(Relaxation node) {
        double tolerance = gap.aim(node.bound(), effort);
        double room = Math.min(cutoff() - node.mixCost(), 100 * tolerance);
        return node.hasMix() && room > 0 && node.mixCost() - node.bound() <= CONVERGED * Math.max(tolerance, room);
    }

    private Candidate roundOff(Relaxation node) {
        Candidate plan = rounding.round(node.blocks());
        if (plan.beats(best) || explored < POLISH_EVERY || explored % POLISH_EVERY == 0) {
            plan = polish(plan, node.bound());
        }
        offer(plan);
        return plan;
    }

    private Candidate polish(Candidate plan, double bound) {
        double tolerance = gap.aim(bound, effort);
        return rounding.polish(plan, bound + (1 - WORTHWHILE) * tolerance, WORTHWHILE * tolerance);
    }

    /** The dive: fixes every battery to its directions in the plan, and lets all devices share the work anew. */
    private void settle(Relaxation node, Candidate plan) {
        List<Restriction> patterns =
                Arrays.stream(plan.schedules()).map(Restriction::patternOf).toList();
        if (!settledPatterns.add(patterns)) {
            return;
        }
        List<DeviceGroup> blocks = new ArrayList<>();
        node.blocks().forEach(block -> blocks.addAll(block.restricted(member -> patterns.get(block.devices[member]))));
        blocks.forEach(block -> block.add(plan));
        Relaxation fixed = new Relaxation(site, blocks, node.restart(), gap, effort);
        double tolerance = gap.aim(node.bound(), effort);
        while (fixed.bound()
                        < Math.min(best.feasible() ? best.cost() : Double.MAX_VALUE, fixed.mixCost())
                                - WORTHWHILE * tolerance
                && fixed.mixCost() > node.bound() + (1 - WORTHWHILE) * tolerance
                && canGoOn(fixed)) {
            fixed.round();
        }
        if (fixed.hasMix()) {
            offer(polish(rounding.round(blocks), node.bound()));
        }
    }

    private boolean split(Relaxation node, double bound) {
        List<Branching.Child> children = branching.children(node.blocks());
        for (Branching.Child child : children) {
            if (open.size() > MAX_WARM_NODES) {
                child.blocks().forEach(block -> block.entries.clear());
            }
            TrustRegion region = node.restart();
            open.add(new Node(
                    bound, created++, () -> new Relaxation(site, child.blocks(), region, gap, effort), child.gained()));
        }
        return !children.isEmpty();
    }
}
