package energy.ballast.model;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Wear by rainflow counting (three-point method): each closed loop of the level costs one cycle of its own swing. */
@Internal
public final class Rainflow {
    private final Ageing ageing;
    private final List<Double> turns = new ArrayList<>();
    private double closedCost;

    public Rainflow(Ageing ageing) {
        this.ageing = ageing;
    }

    /** Takes the next level, as a share of the capacity. */
    public void add(double level) {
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
    public double cost() {
        return closedCost
                + IntStream.range(1, turns.size())
                        .mapToDouble(turn -> ageing.exactCost(swing(turn)) / 2)
                        .sum();
    }

    /** The turning points whose loops have not closed, oldest first. They are all that later costs depend on. */
    public Series openTurns() {
        return Series.generate(turns.size(), turns::get);
    }

    private double swing(int toTurn) {
        return Math.abs(turns.get(toTurn) - turns.get(toTurn - 1));
    }
}
