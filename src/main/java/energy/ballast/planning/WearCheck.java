package energy.ballast.planning;

import energy.ballast.model.Ageing;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Series;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The part of {@link PlanCheck} that counts a battery's cycles. */
final class WearCheck {
    private static final double IDLE_KW = 1e-6;

    private WearCheck() {}

    static double cost(PlanningCase.BatteryStore store, Series powerKw, double[] level, boolean cyclic) {
        return store.wear() == PlanningCase.Wear.SWING
                ? bySwing(store, cyclic ? fromHighest(level) : level)
                : byDepth(store, powerKw, level, cyclic);
    }

    /** One cycle at the bottom of every run of discharging. Idle steps do not end a run. */
    private static double byDepth(PlanningCase.BatteryStore store, Series powerKw, double[] level, boolean cyclic) {
        int[] moves = IntStream.range(0, powerKw.size())
                .filter(step -> Math.abs(powerKw.get(step)) > IDLE_KW)
                .toArray();
        DoubleUnaryOperator cycleCost =
                kwh -> store.battery().ageing().cost(1 - kwh / store.battery().capacityKwh());
        double cost = 0;
        if (!cyclic && store.discharging() && (moves.length == 0 || powerKw.get(moves[0]) > 0)) {
            cost += cycleCost.applyAsDouble(level[0]);
        }
        for (int i = 0; i < moves.length; i++) {
            boolean ends = (i == moves.length - 1 && !cyclic) || powerKw.get(moves[(i + 1) % moves.length]) > 0;
            if (ends && powerKw.get(moves[i]) < 0) {
                cost += cycleCost.applyAsDouble(level[moves[i] + 1]);
            }
        }
        return cost;
    }

    /** Rainflow counting: a swing that lies within both its neighbours is a cycle, and each that is left is half of one. */
    private static double bySwing(PlanningCase.BatteryStore store, double[] level) {
        Ageing ageing = store.battery().ageing().bySwing();
        double capacityKwh = store.battery().capacityKwh();
        double[] turns = new double[level.length];
        int count = 0;
        double cost = 0;
        for (double kwh : level) {
            if (count > 1 && (turns[count - 1] - turns[count - 2]) * (kwh - turns[count - 1]) >= 0) {
                count--;
            }
            turns[count++] = kwh;
            while (count > 3) {
                double inner = Math.abs(turns[count - 2] - turns[count - 3]);
                if (inner > Math.abs(kwh - turns[count - 2]) || inner > Math.abs(turns[count - 3] - turns[count - 4])) {
                    break;
                }
                cost += ageing.cost(inner / capacityKwh);
                count -= 2;
                turns[count - 1] = kwh;
            }
        }
        for (int i = 1; i < count; i++) {
            cost += ageing.cost(Math.abs(turns[i] - turns[i - 1]) / capacityKwh) / 2;
        }
        return cost;
    }

    /** A loop that is cut open at its top leaves no cycle in two unequal halves. */
    private static double[] fromHighest(double[] level) {
        int top = IntStream.range(0, level.length).reduce(0, (a, b) -> level[b] > level[a] ? b : a);
        return IntStream.rangeClosed(0, level.length)
                .mapToDouble(i -> level[(top + i) % level.length])
                .toArray();
    }
}
