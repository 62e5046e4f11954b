package energy.ballast.planning;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The best schedule for one home at given site prices. Two solvers alternate. The linear programme finds the best
 * schedule of a {@link Pattern}, and with it {@link StorePrices}. At those, the battery's dynamic programme either proves
 * that no pattern does better or finds one that may. Where no prices can prove it, the search branches.
 */
final class HomeSearch implements StoreAnswer {
    /** Most homes are proved within this many turns of both solvers. */
    private static final int TURNS_PER_ROUND = 3;

    /** A node is split once its bound is within this share of the way from its mix to the cutoff. */
    private static final double CONVERGED = 0.5;

    /** A node is split after this many turns in any case. */
    private static final int NODE_TURNS = 10;

    /** With no schedule inside the limits yet, the search gives up after this many turns. */
    private static final int HOPELESS = 6;

    /** The search stops at this many open nodes, before it runs out of memory. */
    private static final int MAX_OPEN_NODES = 2_000;

    private final HomeCosts costs;
    private final HomeModel home;
    private final Restriction restriction;
    private final PriorityQueue<Node> open = new PriorityQueue<>(
            Comparator.comparingDouble((Node node) -> node.bound).thenComparingInt(node -> node.order));
    private final Set<Pattern> solvedAlone = new HashSet<>();
    private final Pseudocosts pseudocosts = new Pseudocosts();
    private boolean @Nullable [] directed;
    private @Nullable Schedule best;
    private double bestCost = Double.POSITIVE_INFINITY;
    private double closedBound = Double.POSITIVE_INFINITY;
    private int created;
    private int turns;

    private final class Node {
        final Restriction restriction;
        final PatternGame game;
        final int order = created++;
        double bound;
        int turns;
        DoubleConsumer reached = value -> {};
        /** Where the dynamic programme has yet to run. */
        @Nullable
        StorePrices unpriced;
        /** A relaxation's course, whose own pattern is worth a try first. */
        @Nullable
        Schedule unrounded;
        /** What the dynamic programme found last. */
        @Nullable
        Schedule reply;
        /** The lowest mix so far. No bound of this node can be higher. */
        @Nullable
        HomeProgram mix;

        Node(Restriction restriction, PatternGame game, double bound) {
            this.restriction = restriction;
            this.game = game;
            this.bound = bound;
        }
    }

    /** Makes a first pass, after which there is a schedule and a bound. */
    HomeSearch(HomeCosts costs, Restriction restriction, @Nullable Schedule hint) {
        this.costs = costs;
        this.restriction = restriction;
        home = costs.home;
        Node root = new Node(restriction, new PatternGame(), Double.NEGATIVE_INFINITY);
        if (home.known != null) {
            offer(home.follow(home.known, restriction));
        }
        StorePrices prices = StorePrices.guessed(costs);
        boolean ages = home.battery != null && home.battery.ageing.fullCycleCost() > 0;
        Schedule similar = hint == null || !ages || !prices.matter() ? null : home.follow(hint.levelKwh(), restriction);
        if (similar != null && similar.allowed()) {
            offer(similar);
            Pattern pattern = patternOf(similar, restriction);
            root.game.add(pattern);
            root.mix = solveAlone(pattern);
            root.game.add(root.mix.prices);
            price(root, root.mix.prices);
        } else if (prices.matter() && !ages) {
            HomeProgram relaxed =
                    new HomeProgram(costs, List.of(new Pattern(restriction, Pattern.OPEN)), new double[] {1});
            offer(relaxed);
            root.bound = relaxed.value;
            root.game.add(relaxed.prices);
            root.unpriced = relaxed.prices;
            root.unrounded = home.follow(relaxed.course().joined(), restriction);
        } else {
            root.game.add(prices);
            offer(home.follow(prices.curtailing(price(root, prices), prices.tankKwh(), restriction), restriction));
        }
        open.add(root);
    }

    @Override
    public Schedule schedule() {
        return Objects.requireNonNull(best);
    }

    @Override
    public double bound() {
        return Math.min(bestCost, Math.min(closedBound, open.isEmpty() ? closedBound : open.element().bound));
    }

    @Override
    public double doubt() {
        return bound() == Double.POSITIVE_INFINITY ? 0 : bestCost - bound();
    }

    @Override
    public int improve(double tolerance, int mostRounds, Effort effort) {
        int before = turns;
        int perRound = swingsEveryStep() ? 1 : TURNS_PER_ROUND;
        while (!open.isEmpty()
                && open.element().bound < bestCost - tolerance
                && turns - before < mostRounds * perRound
                && (turns < HOPELESS || bestCost < Double.POSITIVE_INFINITY)
                && open.size() < MAX_OPEN_NODES
                && !effort.outOfTime()) {
            turns++;
            Node node = open.remove();
            if (turn(node, tolerance)) {
                open.add(node);
            }
        }
        return (turns - before + perRound - 1) / perRound;
    }

    /** Such a battery's turns are the dearest, and gain least after the first. */
    private boolean swingsEveryStep() {
        return home.battery != null
                && home.battery.swing != null
                && IntStream.range(0, home.steps).anyMatch(home.wiring::takesSides);
    }

    /** The last bill's price of one more kWh in each step, where the home follows the schedule. */
    static double[] lastBillsPrices(HomeCosts costs, Schedule schedule) {
        Pattern pattern = Pattern.of(schedule, costs.home.battery, Restriction.NONE, directed(costs));
        return new HomeProgram(costs, List.of(pattern), new double[] {1}).lastBillsPrices();
    }

    /** Solves one programme of each kind, and tells whether the node is still open afterwards. */
    private boolean turn(Node node, double tolerance) {
        if (node.unrounded != null) {
            Pattern nearest = patternOf(Pattern.takingTurns(node.unrounded, home, restriction), restriction);
            node.unrounded = null;
            node.game.add(nearest);
            node.game.add(solveAlone(nearest).prices);
            return true;
        }
        if (node.unpriced != null) {
            price(node, node.unpriced);
            node.unpriced = null;
        }
        if (node.reply == null || node.bound >= bestCost - tolerance) {
            return true;
        }
        Pattern newest = patternOf(node.reply, node.restriction);
        double before = bestCost;
        boolean alone = !solvedAlone.contains(newest) && (node.turns < 2 || node.turns % 3 == 0);
        HomeProgram program = alone ? solveAlone(newest) : node.game.bestMix(costs);
        if (!alone) {
            offer(program);
        }
        node.turns++;
        node.mix = node.mix == null || program.value < node.mix.value ? program : node.mix;
        node.game.add(program.prices);
        if (node.bound < bestCost - tolerance) {
            price(node, alone && bestCost < before ? program.prices : node.game.bestPrices());
        }
        double room = bestCost - tolerance - node.mix.value;
        boolean converged = room > 0 && node.mix.value - node.bound <= CONVERGED * Math.max(room, tolerance);
        if (node.bound >= bestCost - tolerance) {
            node.reached.accept(Math.min(bestCost, node.bound));
            node.reached = value -> {};
        } else if (converged || node.turns >= NODE_TURNS) {
            node.reached.accept(node.bound);
            split(node, node.mix);
            return false;
        }
        return true;
    }

    /** Runs the dynamic programme, which raises the node's bound or shows a pattern. Returns the battery's levels. */
    private double[] price(Node node, StorePrices prices) {
        BatteryProgramme.Lap lap = prices.cheapest(node.restriction);
        Schedule reply = prices.choices(lap.levelKwh, node.restriction);
        if (!reply.allowed()) {
            node.bound = Double.POSITIVE_INFINITY;
            return lap.levelKwh;
        }
        node.bound = Math.max(node.bound, lap.cost);
        node.reply = reply;
        Pattern pattern = patternOf(reply, node.restriction);
        node.game.add(pattern);
        node.game.note(pattern, prices, lap.cost);
        return lap.levelKwh;
    }

    private HomeProgram solveAlone(Pattern pattern) {
        solvedAlone.add(pattern);
        HomeProgram program = new HomeProgram(costs, List.of(pattern), new double[] {1});
        offer(program);
        return program;
    }

    private void split(Node node, HomeProgram mix) {
        List<Splits.Share> shares = mix.mix();
        for (Splits.Share share : shares) {
            Pattern pattern = patternOf(share.schedule(), node.restriction);
            if (shares.size() > 1 && share.weight() > 0.3 && !solvedAlone.contains(pattern)) {
                solveAlone(pattern);
            }
        }
        Splits.Split split = bestSplit(node, shares);
        if (split == null && node.reply != null) {
            split = bestSplit(
                    node, List.of(new Splits.Share(0.5, shares.get(0).schedule()), new Splits.Share(0.5, node.reply)));
        }
        if (split == null) {
            closedBound = Math.min(closedBound, node.bound);
            return;
        }
        StorePrices prices = node.game.bestPrices();
        for (boolean first : new boolean[] {true, false}) {
            Restriction narrower = first ? split.first() : split.second();
            Node child = new Node(narrower, node.game.within(narrower), node.bound);
            DoubleConsumer gained =
                    pseudocosts.recorder(split.side(0, first), first ? 1 - split.share() : split.share());
            double inherited = node.bound;
            child.reached = value -> gained.accept(value - inherited);
            child.unpriced = prices;
            open.add(child);
        }
    }

    private Splits.@Nullable Split bestSplit(Node node, List<Splits.Share> mix) {
        return new Splits(home, node.restriction, mix)
                .all().stream()
                        .filter(split -> home.battery == null || !split.onDirection() || directed()[split.step()])
                        .max(Comparator.comparingDouble(split -> pseudocosts.weigh(0, split)))
                        .orElse(null);
    }

    private Pattern patternOf(Schedule schedule, Restriction within) {
        return Pattern.of(schedule, home.battery, within, directed());
    }

    private boolean[] directed() {
        if (directed == null) {
            directed = directed(costs);
        }
        return directed;
    }

    /**
     * The steps whose direction must be decided. With wear by depth that is all. Otherwise it is those in which drawing
     * more can pay so well that the linear programme would charge and discharge at once, to burn energy.
     */
    private static boolean[] directed(HomeCosts costs) {
        BatteryModel model = costs.home.battery;
        boolean[] directed = new boolean[costs.steps];
        ConvexCost cost = new ConvexCost();
        for (int step = 0; model != null && step < costs.steps; step++) {
            directed[step] = model.ageing.fullCycleCost() > 0;
            double burntPerKwh = model.battery.terminalKw(1) + model.battery.terminalKw(-1);
            for (int index = 0; !directed[step] && index < costs.modes(step).size(); index++) {
                Wiring.Mode mode = costs.modes(step).get(index);
                cost.reset(mode.battery().fromKwh(), mode.battery().fromKwh() + 1);
                costs.addMode(cost, step, mode, costs.mildWeight);
                for (int bill = 0; bill < costs.home.bills.size(); bill++) {
                    costs.addBill(cost, bill, step, 1, costs.mildWeight);
                }
                HomeCosts.addRule(cost, mode.inverter(), costs.mildWeight);
                directed[step] =
                        cost.price(0) * burntPerKwh + (model.swing == null ? 0 : 2 * model.swing.perKwh) < 1e-9;
            }
        }
        return directed;
    }

    /** The interior of a tie curtails for nothing, so the least curtailment that is as good comes first. */
    private void offer(HomeProgram program) {
        Course course = program.course();
        if (home.wiring.curtails()) {
            offer(home.follow(program.prices.curtailing(course.batteryKwh, course.tankKwh, restriction), restriction));
        }
        offer(home.follow(course.joined(), restriction));
    }

    private void offer(Schedule schedule) {
        double cost = costs.siteCosts.total(schedule);
        if (best == null || cost < bestCost - 1e-7) {
            best = schedule;
            bestCost = cost;
        }
    }
}
