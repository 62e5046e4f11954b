package energy.ballast.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Finds each block's cheapest column at given prices. Equal members share the work, and the rest is spread over threads. */
final class Pricing {
    /** The number of battery steps from which a second thread pays. */
    private static final int HEAVY_STEPS = 1000;

    /** A home's step takes about as long as this many of a battery's. */
    private static final int HOME_WEIGHT = 5;

    private final List<DeviceGroup> blocks;
    private final Effort effort;
    private final List<DeviceGroup.Member> distinct = new ArrayList<>();
    private final int[][] distinctIndex;
    private final int[] copies;
    private final int homes;
    private final boolean heavy;
    private final @Nullable Schedule[] latest;

    /** The sum of the columns' costs, and a lower bound on the least that it could be; {@code cut} if more rounds might narrow that. */
    record Result(double cost, double bound, boolean cut) {}

    Pricing(List<DeviceGroup> blocks, Effort effort) {
        this.blocks = blocks;
        this.effort = effort;
        Map<DeviceGroup.Member, Integer> indices = new HashMap<>();
        distinctIndex = new int[blocks.size()][];
        for (int b = 0; b < blocks.size(); b++) {
            List<DeviceGroup.Member> members = blocks.get(b).members;
            distinctIndex[b] = new int[members.size()];
            for (int i = 0; i < members.size(); i++) {
                Integer known = indices.putIfAbsent(members.get(i), distinct.size());
                distinctIndex[b][i] = known == null ? distinct.size() : known;
                if (known == null) {
                    distinct.add(members.get(i));
                }
            }
        }
        copies = new int[distinct.size()];
        latest = new Schedule[distinct.size()];
        for (int b = 0; b < blocks.size(); b++) {
            Column heaviest =
                    blocks.get(b).entries.isEmpty() ? null : blocks.get(b).heaviest().column;
            for (int i = 0; i < distinctIndex[b].length; i++) {
                copies[distinctIndex[b][i]]++;
                latest[distinctIndex[b][i]] = heaviest == null ? null : heaviest.schedules[i];
            }
        }
        long steps = 0;
        int count = 0;
        for (int i = 0; i < copies.length; i++) {
            if (distinct.get(i).store() instanceof BatteryModel battery) {
                steps += battery.steps * (battery.cyclic ? 3L : 1);
            } else if (distinct.get(i).store() instanceof HomeModel home) {
                steps += (long) HOME_WEIGHT * home.steps;
                count += copies[i];
            }
        }
        homes = count;
        heavy = steps >= HEAVY_STEPS;
    }

    /**
     * Adds the columns to their blocks. The cost is infinite if some member has no schedule, and minus that if the
     * deadline passes, which stops pricing only once every block has a column.
     *
     * @param doubt by how much the cost may exceed a given bound, which is NaN while there is none
     * @param mostRounds what the homes may spend on that
     */
    Result addCheapest(double[] prices, DoubleUnaryOperator doubt, long mostRounds) {
        StepCosts costs = new StepCosts(prices, 0);
        StoreAnswer[] answers = new StoreAnswer[distinct.size()];
        boolean mayStop = blocks.stream().noneMatch(block -> block.entries.isEmpty());
        double share = doubt.applyAsDouble(Double.NaN) / Math.max(1, homes);
        int[] taken = new int[answers.length];
        // Every home gets one round. After that, homes that are proved leave their share of the doubt to the others.
        effort.forEach(answers.length, heavy, i -> {
            if (!(mayStop && effort.outOfTime())) {
                answers[i] =
                        distinct.get(i).store().answer(costs, distinct.get(i).restriction(), latest[i]);
                taken[i] = answers[i].improve(share, 1, effort);
                answers[i] = answers[i].doubt() > share ? answers[i] : new StoreAnswer.Settled(answers[i]);
            }
        });
        if (Arrays.asList(answers).contains(null)) {
            return new Result(Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY, false);
        }
        effort.countRounds(Arrays.stream(taken).max().orElse(0));
        boolean cut = homes > 0 && !narrow(answers, doubt, mostRounds);
        Arrays.setAll(latest, i -> answers[i].schedule());
        double total = 0;
        for (int b = 0; b < blocks.size(); b++) {
            Column column = new Column(latest(b));
            blocks.get(b).add(column);
            total += column.costAt(prices);
        }
        return new Result(total, bound(answers), cut);
    }

    /** What the members of a block answered last. */
    Schedule[] latest(int block) {
        Schedule[] schedules = new Schedule[distinctIndex[block].length];
        Arrays.setAll(schedules, i -> Objects.requireNonNull(latest[distinctIndex[block][i]]));
        return schedules;
    }

    private double bound(StoreAnswer[] answers) {
        double bound = 0;
        for (int i = 0; i < answers.length; i++) {
            bound += copies[i] * answers[i].bound();
        }
        return bound;
    }

    /**
     * Searches on in the doubtful homes until the sum of all doubts is small enough, and tells whether they have done what
     * they can. Side by side, their rounds count once.
     */
    private boolean narrow(StoreAnswer[] answers, DoubleUnaryOperator doubt, long mostRounds) {
        int[] taken = new int[answers.length];
        long left = mostRounds;
        for (int batch = 1; ; batch = Math.min(2 * batch, 16)) {
            double tolerance = evenShare(answers, doubt.applyAsDouble(bound(answers)));
            if (tolerance == Double.MAX_VALUE || left <= 0 || effort.spent()) {
                return tolerance == Double.MAX_VALUE;
            }
            int rounds = (int) Math.min(Math.min(batch, left), effort.roundsLeft());
            effort.forEach(answers.length, heavy, i -> taken[i] = answers[i].improve(tolerance, rounds, effort));
            int most = Arrays.stream(taken).max().orElse(0);
            if (most == 0) {
                return true;
            }
            effort.countRounds(most);
            left -= most;
        }
    }

    /** The doubt to which the worst homes must come down for the sum to be as allowed; infinite if it already is. */
    private double evenShare(StoreAnswer[] answers, double allowed) {
        Integer[] order = new Integer[answers.length];
        Arrays.setAll(order, i -> i);
        Arrays.sort(order, (a, b) -> Double.compare(answers[a].doubt(), answers[b].doubt()));
        double left = allowed;
        int others = Arrays.stream(copies).sum();
        for (int i : order) {
            if (answers[i].doubt() * others > left) {
                return Math.max(0, left / others);
            }
            left -= copies[i] * answers[i].doubt();
            others -= copies[i];
        }
        return Double.MAX_VALUE;
    }
}
