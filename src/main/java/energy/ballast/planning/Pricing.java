package energy.ballast.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Finds each block's cheapest column at given prices. Equal members share the work, and the rest is spread over threads. */
final class Pricing {
    /** The number of battery steps from which a second thread pays. */
    private static final int HEAVY_STEPS = 1000;

    private final List<Block> blocks;
    private final Effort effort;
    private final List<Block.Member> distinct = new ArrayList<>();
    private final int[][] distinctIndex;
    private final boolean heavy;

    Pricing(List<Block> blocks, Effort effort) {
        this.blocks = blocks;
        this.effort = effort;
        Map<Block.Member, Integer> indices = new HashMap<>();
        distinctIndex = new int[blocks.size()][];
        long steps = 0;
        for (int b = 0; b < blocks.size(); b++) {
            List<Block.Member> members = blocks.get(b).members;
            distinctIndex[b] = new int[members.size()];
            for (int i = 0; i < members.size(); i++) {
                Integer known = indices.putIfAbsent(members.get(i), distinct.size());
                distinctIndex[b][i] = known == null ? distinct.size() : known;
                if (known == null) {
                    distinct.add(members.get(i));
                    steps += members.get(i).store() instanceof BatteryModel battery
                            ? battery.steps * (battery.cyclic ? 3L : 1)
                            : 0;
                }
            }
        }
        heavy = steps >= HEAVY_STEPS;
    }

    /**
     * Adds the columns to their blocks, and returns the sum of their costs. It is infinite if some member has no
     * schedule, and minus that if the deadline passes, which stops pricing only once every block has a column.
     */
    double addCheapest(double[] prices) {
        StepCosts costs = new StepCosts(prices, 0);
        Schedule[] cheapest = new Schedule[distinct.size()];
        boolean mayStop = blocks.stream().noneMatch(block -> block.entries.isEmpty());
        effort.forEach(cheapest.length, heavy, i -> {
            if (!(mayStop && effort.outOfTime())) {
                cheapest[i] =
                        distinct.get(i).store().cheapest(costs, distinct.get(i).restriction());
            }
        });
        if (Arrays.stream(cheapest).anyMatch(Objects::isNull)) {
            return Double.NEGATIVE_INFINITY;
        }
        double total = 0;
        for (int b = 0; b < blocks.size(); b++) {
            Schedule[] schedules = new Schedule[distinctIndex[b].length];
            for (int i = 0; i < schedules.length; i++) {
                schedules[i] = cheapest[distinctIndex[b][i]];
            }
            Column column = new Column(schedules);
            blocks.get(b).add(column);
            total += column.costAt(prices);
        }
        return total;
    }
}
