package energy.ballast.policy;

import energy.ballast.model.Draw;
import energy.ballast.model.Layers;
import energy.ballast.model.Tank;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A layered tank cut down to two numbers, its usable and its total heat, on a grid of cells; and how they move. */
final class TankGrid {
    static final int CELLS = 20;
    static final int SIDE = CELLS + 1;
    static final int STATES = SIDE * SIDE;

    /** The states that can be reached, or that lie next to one: no more heat is usable than there is. */
    static final int[] POSSIBLE = IntStream.range(0, STATES)
            .filter(state -> state % SIDE <= state / SIDE + 1)
            .toArray();

    private final Tank tank;
    private final double cellKwh;
    private final Map<Heating, Moves> moves = new HashMap<>();

    /** Where some heating and standing leaves a state, in cells, and the heat that the element took. */
    record Move(double usable, double total, double heatedKwh) {
        double valueIn(float[] byState) {
            return interpolate(byState, row() * SIDE + column(), (float) (usable - column()), (float) (total - row()));
        }

        private int column() {
            return Math.min(row(), (int) usable);
        }

        private int row() {
            return Math.min(CELLS - 1, (int) total);
        }
    }

    private record Heating(double hours, double share) {}

    /** One kind of move from each of the possible states, laid out for the inner loop. */
    static final class Moves {
        private final int[] corner = new int[POSSIBLE.length];
        private final float[] along = new float[POSSIBLE.length];
        private final float[] up = new float[POSSIBLE.length];
        private final float[] heatedKwh = new float[POSSIBLE.length];

        private Moves(IntFunction<Move> from) {
            for (int index = 0; index < corner.length; index++) {
                Move move = from.apply(POSSIBLE[index]);
                corner[index] = move.row() * SIDE + move.column();
                along[index] = (float) (move.usable() - move.column());
                up[index] = (float) (move.total() - move.row());
                heatedKwh[index] = (float) move.heatedKwh();
            }
        }

        float[] valuesIn(float[] byState) {
            float[] values = new float[corner.length];
            for (int index = 0; index < values.length; index++) {
                values[index] = interpolate(byState, corner[index], along[index], up[index]);
            }
            return values;
        }

        /** Lowers each state's cost to that of this move, if that is less at the given price of heat. */
        void lower(float[] best, float[] onward, float price) {
            for (int index = 0; index < best.length; index++) {
                best[index] = Math.min(best[index], onward[index] + price * heatedKwh[index]);
            }
        }
    }

    private static float interpolate(float[] byState, int corner, float along, float up) {
        float low = byState[corner] + along * (byState[corner + 1] - byState[corner]);
        float high = byState[corner + SIDE] + along * (byState[corner + SIDE + 1] - byState[corner + SIDE]);
        return low + up * (high - low);
    }

    TankGrid(Tank tank) {
        this.tank = tank;
        cellKwh = Math.max(1e-3, Layers.heatKwh(tank, tank.maxC())) / CELLS;
    }

    Tank tank() {
        return tank;
    }

    double cellKwh() {
        return cellKwh;
    }

    /** The move from each state, if the element is on for a share of some hours. */
    Moves moves(double hours, double share) {
        return moves.computeIfAbsent(
                new Heating(hours, share),
                unused -> new Moves(state -> move(state % SIDE, Math.floorDiv(state, SIDE), hours, share)));
    }

    /** Heat goes into the water below the hot zone, and is of no use at the tap until all of that is warm enough. */
    Move move(double usableCells, double totalCells, double hours, double share) {
        double total = Math.max(0, Math.min(CELLS, totalCells));
        double hot = Math.max(0, Math.min(total, usableCells / Layers.DELIVERED_SHARE));
        double room = CELLS * (Tank.ROOM_C - Layers.COLD_C) / (tank.maxC() - Layers.COLD_C);
        double kept = room + tank.keep(hours) * (total - room);
        hot *= total > kept ? kept / total : 1;
        double heated = Math.max(0, Math.min(CELLS - kept, share * hours * tank.powerKw() / cellKwh));
        double below = kept + heated - hot;
        double belowC = Layers.COLD_C + (tank.maxC() - Layers.COLD_C) * below / Math.max(1e-9, CELLS - hot);
        double gained = heated > 0 ? below * Layers.delivered(belowC) : 0;
        return new Move(Layers.DELIVERED_SHARE * hot + gained, Math.min(CELLS, kept + heated), heated * cellKwh);
    }

    /** The expected cost from each state just before the draws of a step, given that from just after them. */
    float[] beforeDraws(float[] after, List<Draw> draws, double unmetPerKwh) {
        double[] odds = Draw.inUnits(draws, cellKwh, CELLS);
        float unmetPerCell = (float) (unmetPerKwh * cellKwh);
        float[] before = new float[STATES];
        for (int cells = 0; cells <= CELLS; cells++) {
            float chance = (float) odds[cells];
            for (int total = 0; chance > 0 && total <= CELLS; total++) {
                int row = total * SIDE;
                int end = Math.min(CELLS, total + 1);
                int usable = 0;
                for (; usable <= end && (usable < cells || total < cells); usable++) {
                    int served = Math.min(usable, total);
                    before[row + usable] +=
                            chance * (after[row + usable - served * (SIDE + 1)] + unmetPerCell * (cells - served));
                }
                for (; usable <= end; usable++) {
                    before[row + usable] += chance * after[row + usable - cells * (SIDE + 1)];
                }
            }
        }
        return before;
    }
}
