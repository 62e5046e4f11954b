package energy.ballast.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.linear.LinearSolver;
import org.ojalgo.structure.Mutate2D;

/**
 * The master LP, which ojAlgo solves: the best mix of each block's columns, with each hinge's multiplier kept between
 * a low and a high value. A hinge whose two values are equal is a plain price, and needs no row.
 *
 * <p>ojAlgo starts every solve from zero, so the variables are the changes from each block's heaviest column, and each
 * row is written for the side of its hinge that those columns are on. Zero is then feasible, and close to the optimum.
 */
final class Master {
    private static final double MIN_WEIGHT = 1e-9;

    private final ExchangeCost site;
    private final List<DeviceGroup> blocks;
    private final double[] low;
    private final double[] high;
    private final int[] rows;
    private final List<DeviceGroup.Entry> keys = new ArrayList<>();
    private final double[] keyBidKwh;
    private final int columns;

    /** The LP's dual solution, and the price risk's threshold in its primal one. */
    static final class Solution {
        final double[] multipliers;
        final double threshold;

        private Solution(double[] multipliers, double threshold) {
            this.multipliers = multipliers;
            this.threshold = threshold;
        }
    }

    Master(ExchangeCost site, List<DeviceGroup> blocks, double[] low, double[] high) {
        this.site = site;
        this.blocks = blocks;
        this.low = low;
        this.high = high;
        rows = IntStream.range(0, low.length).filter(k -> high[k] > low[k]).toArray();
        keyBidKwh = site.loadKwh.clone();
        int others = 0;
        for (DeviceGroup block : blocks) {
            DeviceGroup.Entry key = block.heaviest();
            keys.add(key);
            Numbers.add(keyBidKwh, 1, key.column.energyKwh);
            others += block.entries.size() - 1;
        }
        columns = others;
    }

    /** Sets the weights of the blocks' entries. Returns null, and changes nothing, if ojAlgo finds no optimum. */
    @Nullable
    Solution solve(Effort effort) {
        LinearSolver.Builder program = program();
        for (boolean retry : new boolean[] {false, true}) {
            Optimisation.Options options = new Optimisation.Options();
            options.sparse = false;
            options.iterations_abort = 50 * (rows.length + blocks.size() + 10);
            options.time_abort = Math.min(options.time_abort, 1 + effort.nanosLeft() / 1_000_000);
            if (!retry) {
                options.linear().primal();
            } else {
                options.linear().dual();
            }
            LinearSolver solver = program.build(options);
            Optimisation.Result result = solver.solve();
            if (result.getState().isOptimal()) {
                return read(result, solver);
            }
        }
        return null;
    }

    /** +1 if the key columns are short of the hinge's kink, and -1 if they are beyond it. */
    private int side(int hinge) {
        return site.hinges.get(hinge).beyondKwh(keyBidKwh, 0) > 0 ? -1 : 1;
    }

    /** The multipliers on the key columns' side of each hinge. */
    private double[] startingMultipliers() {
        double[] multipliers = low.clone();
        for (int k : rows) {
            multipliers[k] = side(k) > 0 ? low[k] : high[k];
        }
        return multipliers;
    }

    /** The variables are the columns other than the keys, how far each row is past its kink, and the threshold. */
    private LinearSolver.Builder program() {
        double[] multipliers = startingMultipliers();
        double[] prices = site.prices(multipliers);
        int threshold = columns + rows.length;
        double[] cost = new double[threshold + 1];
        double[][] body = new double[rows.length + blocks.size()][threshold + 1];
        double[] limit = Numbers.filled(body.length + 1, 1);
        int[] step = new int[rows.length];
        double[] sign = new double[rows.length];
        double spare = site.riskSteps;
        for (int k = 0; k < low.length; k++) {
            spare -= low[k] * site.hinges.get(k).perThreshold();
        }
        cost[threshold] = Math.max(0, spare) * site.priceScale;
        for (int row = 0; row < rows.length; row++) {
            int k = rows[row];
            ExchangeCost.Hinge hinge = site.hinges.get(k);
            step[row] = hinge.step();
            sign[row] = side(k) * hinge.sign();
            limit[row] = Math.abs(hinge.beyondKwh(keyBidKwh, 0));
            body[row][columns + row] = -1;
            cost[columns + row] = high[k] - low[k];
            body[row][threshold] = -side(k) * hinge.perThreshold() * site.priceScale;
            cost[threshold] -= (multipliers[k] - low[k]) * hinge.perThreshold() * site.priceScale;
        }
        int variable = 0;
        for (int b = 0; b < blocks.size(); b++) {
            Column key = keys.get(b).column;
            double keyCost = key.costAt(prices);
            for (DeviceGroup.Entry entry : blocks.get(b).entries) {
                if (entry.column == key) {
                    continue;
                }
                for (int row = 0; row < rows.length; row++) {
                    double change = entry.column.energyKwh[step[row]] - key.energyKwh[step[row]];
                    body[row][variable] = Math.abs(change) < 1e-10 ? 0 : sign[row] * change;
                }
                body[rows.length + b][variable] = 1;
                cost[variable++] = entry.column.costAt(prices) - keyCost;
            }
        }
        LinearSolver.Builder builder = LinearSolver.newBuilder(cost);
        Mutate2D matrix = builder.inequalities(limit);
        for (int row = 0; row < body.length; row++) {
            for (int column = 0; column <= threshold; column++) {
                if (body[row][column] != 0) {
                    matrix.set(row, column, body[row][column]);
                }
            }
        }
        return builder;
    }

    private Solution read(Optimisation.Result result, LinearSolver solver) {
        int variable = 0;
        for (int b = 0; b < blocks.size(); b++) {
            DeviceGroup.Entry key = keys.get(b);
            double others = 0;
            for (DeviceGroup.Entry entry : blocks.get(b).entries) {
                if (entry.column != key.column) {
                    double weight = result.doubleValue(variable++);
                    entry.weight = weight < MIN_WEIGHT ? 0 : weight;
                    others += entry.weight;
                }
            }
            key.weight = 1 - others < MIN_WEIGHT ? 0 : 1 - others;
            double total = others + key.weight;
            blocks.get(b).entries.forEach(entry -> entry.weight /= total);
        }
        double[] multipliers = startingMultipliers();
        for (int row = 0; row < rows.length; row++) {
            int k = rows[row];
            multipliers[k] = Numbers.clamp(multipliers[k] + side(k) * solver.getDualMultiplier(row), low[k], high[k]);
        }
        return new Solution(site.admissible(multipliers), result.doubleValue(columns + rows.length) * site.priceScale);
    }
}
