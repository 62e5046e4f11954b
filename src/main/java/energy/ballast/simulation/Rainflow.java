package energy.ballast.simulation;

import energy.ballast.model.Ageing;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Ageing by rainflow counting (three-point method). The planner charges each run of discharging by how empty it leaves
 * the battery; this charges each closed loop by its own swing, so it judges a plan by a measure that the plan did not see.
 */
final class Rainflow {
    private final Ageing ageing;
    private final List<Double> turns = new ArrayList<>();
    private double closedCost;

    Rainflow(Ageing ageing) {
        this.ageing = ageing;
    }

    /** Takes the next level, as a share of the capacity. */
    void add(double level) {
        int last = turns.size() - 1;
        if (last >= 1 && (level - turns.get(last)) * (turns.get(last) - turns.get(last - 1)) >= 0) {
            turns.set(last, level);
        } else if (last < 0 || level != turns.get(last)) {
            turns.add(level);
        }
        while (turns.size() >= 3 && swing(turns.size() - 1) >= swing(turns.size() - 2)) {
            double cost = ageing.exactCost(swing(turns.size() - 2));
            if (turns.size() == 3) {
                closedCost += cost / 2;
                turns.remove(0);
            } else {
                closedCost += cost;
                turns.subList(turns.size() - 3, turns.size() - 1).clear();
            }
        }
    }

    /** The cost so far. Swings that no loop has closed count as half cycles. */
    double cost() {
        return closedCost
                + IntStream.range(1, turns.size())
                        .mapToDouble(turn -> ageing.exactCost(swing(turn)) / 2)
                        .sum();
    }

    private double swing(int toTurn) {
        return Math.abs(turns.get(toTurn) - turns.get(toTurn - 1));
    }
}
