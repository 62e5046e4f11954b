package energy.ballast.planning;

import java.util.function.IntFunction;

/** A store's levels in a {@link SparseProgram}: each is what the row of the step before it leaves for the next. */
final class LevelChain {
    /** A store that must run flat out leaves the solver no inside to move in, unless its bounds give this little. */
    private static final double ROOM_KWH = 4e-8;

    private final double scale;
    private final double[] lowestKwh;
    /** Each level is its lowest value plus one column for each piece of its cost. */
    private final int[] firstColumn;

    /**
     * @param rows one for each step, which holds the level after it less {@code keep} times the level before
     * @param scale the share of a mix that the store stands for
     * @param loopRow holds the last level less the first; negative if there is none
     */
    LevelChain(
            SparseProgram program, int[] rows, double keep, double scale, int loopRow, IntFunction<ConvexCost> costAt) {
        this.scale = scale;
        int steps = rows.length;
        lowestKwh = new double[steps + 1];
        firstColumn = new int[steps + 2];
        for (int level = 0; level <= steps; level++) {
            ConvexCost cost = costAt.apply(level);
            double roomKwh = level == 0 && loopRow < 0 ? 0 : ROOM_KWH;
            lowestKwh[level] = cost.edgeKwh(0) - roomKwh;
            firstColumn[level] = program.columns;
            program.fixedCost += scale * (cost.at(cost.edgeKwh(0)) - cost.price(0) * cost.edgeKwh(0));
            for (int piece = 0; piece < cost.pieces(); piece++) {
                double fromKwh = piece == 0 ? lowestKwh[level] : 0;
                double toKwh = cost.edgeKwh(piece + 1)
                        - (piece == 0 ? 0 : cost.edgeKwh(piece))
                        + (piece == cost.pieces() - 1 ? roomKwh : 0);
                program.variable(scale * fromKwh, scale * toKwh, cost.price(piece));
                program.term(level > 0 ? rows[level - 1] : loopRow, level > 0 ? 1 : -1);
                program.term(level < steps ? rows[level] : loopRow, level < steps ? -keep : 1);
            }
        }
        firstColumn[steps + 1] = program.columns;
    }

    /** A row for a store that ends where it starts, or else pays {@code weight} for each kWh of up to {@code rangeKwh}. */
    static int loopRow(SparseProgram program, double weight, double rangeKwh) {
        int row = program.row(0);
        for (int sign = -1; weight != StoreModel.FIRM && sign <= 1; sign += 2) {
            program.variable(0, rangeKwh, weight);
            program.term(row, sign);
        }
        return row;
    }

    double[] levelKwh(InteriorPoint solution) {
        double[] levelKwh = lowestKwh.clone();
        for (int level = 0; level < levelKwh.length; level++) {
            for (int column = firstColumn[level]; column < firstColumn[level + 1]; column++) {
                levelKwh[level] += solution.value(column) / scale;
            }
        }
        return levelKwh;
    }
}
