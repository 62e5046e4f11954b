package energy.ballast.planning;

/**
 * Solves a {@link SparseProgram} by Mehrotra's predictor and corrector. A general simplex takes a hundred times as long
 * on a chain of steps, and ends with duals at a corner; these lie in the middle of their range, where they also hold
 * for neighbouring schedules.
 *
 * <p>It may stop short of the optimum. Nothing relies on it: schedules are replayed, and bounds worked out anew.
 */
final class InteriorPoint {
    private static final int MAX_ITERATIONS = 70;
    private static final double GAP = 1e-8;
    private static final double RESIDUAL = 1e-8;

    /** The share of the way to the nearest bound that a step takes. */
    private static final double NEARLY = 0.9995;

    /** Keeps the weight of a variable that is far from both bounds finite. */
    private static final double DAMPING = 1e-9;

    private final SparseProgram program;
    private final NormalEquations equations;
    private final int size;
    private final double[] duals;
    private final double[] residual;
    private final double[] dualStep;

    // Each variable's distance from its two bounds, and the multipliers of those.
    private final double[] above;
    private final double[] below;
    private final double[] lowPrice;
    private final double[] highPrice;

    private final double[] overAbove;
    private final double[] overBelow;
    private final double[] weight;
    private final double[] reduced;
    private final double[] pull;
    private final double[] step;
    private final double[] lowStep;
    private final double[] highStep;
    private double primalLength;
    private double dualLength;

    /** {@code typicalCost} is the size of what one variable can add to the cost. */
    InteriorPoint(SparseProgram program, double typicalCost) {
        this.program = program;
        equations = new NormalEquations(program);
        size = program.columns;
        duals = new double[program.rows];
        residual = new double[program.rows];
        dualStep = new double[program.rows];
        above = new double[size];
        below = new double[size];
        lowPrice = new double[size];
        highPrice = new double[size];
        overAbove = new double[size];
        overBelow = new double[size];
        weight = new double[size];
        reduced = new double[size];
        pull = new double[size];
        step = new double[size];
        lowStep = new double[size];
        highStep = new double[size];
        centre(typicalCost);
        int iteration = 0;
        while (iteration < MAX_ITERATIONS && iterate()) {
            iteration++;
        }
    }

    /** How far a column is above its lower bound; zero for the -1 of a constant. */
    double value(int column) {
        return column < 0 ? 0 : above[column];
    }

    /** What one more on each row's right side would cost. */
    double[] duals() {
        return duals;
    }

    /** Starts each variable where its own cost balances the barrier, so that only the rows are left to meet. */
    private void centre(double barrier) {
        for (int j = 0; j < size; j++) {
            double width = program.width[j];
            double tilt = Math.abs(program.cost[j]) * width / (2 * barrier);
            double near = width / (1 + tilt + Math.sqrt(1 + tilt * tilt));
            above[j] = program.cost[j] > 0 ? near : width - near;
            below[j] = program.cost[j] > 0 ? width - near : near;
            lowPrice[j] = barrier / above[j];
            highPrice[j] = barrier / below[j];
            reduced[j] = program.cost[j];
        }
    }

    private boolean iterate() {
        double gap = prepare();
        double missed = 0;
        for (double value : residual) {
            missed = Math.max(missed, Math.abs(value));
        }
        // Rows that are still missed when the gap is far below its aim cannot be met at all.
        if (gap < GAP * (missed < RESIDUAL ? 1 : 1e-4)) {
            return false;
        }
        equations.factor(weight);
        equations.solve(dualStep);
        double shrink = predict() / gap;
        correct(shrink * shrink * shrink * gap / (2 * size));
        if (!Double.isFinite(Numbers.dot(dualStep, dualStep))) {
            return false;
        }
        for (int j = 0; j < size; j++) {
            above[j] += primalLength * step[j];
            below[j] -= primalLength * step[j];
            lowPrice[j] += dualLength * lowStep[j];
            highPrice[j] += dualLength * highStep[j];
            reduced[j] -= dualLength * pull[j];
        }
        Numbers.add(duals, dualLength, dualStep);
        return true;
    }

    /** Works out the weights, the rows' residuals and the predictor's right side, and returns the duality gap. */
    private double prepare() {
        System.arraycopy(program.rightSide, 0, residual, 0, residual.length);
        System.arraycopy(program.rightSide, 0, dualStep, 0, residual.length);
        int[] rows = program.entryRow;
        double[] entries = program.entryValue;
        double gap = 0;
        for (int j = 0; j < size; j++) {
            overAbove[j] = 1 / above[j];
            overBelow[j] = 1 / below[j];
            weight[j] = 1 / (lowPrice[j] * overAbove[j] + highPrice[j] * overBelow[j] + DAMPING);
        }
        for (int j = 0; j < size; j++) {
            gap += above[j] * lowPrice[j] + below[j] * highPrice[j];
            double aim = above[j] - weight[j] * reduced[j];
            for (int entry = program.firstEntry[j]; entry < program.firstEntry[j + 1]; entry++) {
                residual[rows[entry]] -= entries[entry] * above[j];
                dualStep[rows[entry]] -= entries[entry] * aim;
            }
        }
        return gap;
    }

    /** The step straight towards a gap of zero. Returns the gap that is left where it meets the bounds. */
    private double predict() {
        double primal = 1;
        double dual = 1;
        double gap = 0;
        double byPrimal = 0;
        double byDual = 0;
        double byBoth = 0;
        for (int j = 0; j < size; j++) {
            double move = weight[j] * (program.dot(j, dualStep) - reduced[j]);
            double up = move * overAbove[j];
            double down = -move * overBelow[j];
            step[j] = move;
            lowStep[j] = -lowPrice[j] * (1 + up);
            highStep[j] = -highPrice[j] * (1 + down);
            if (-up > primal || -down > primal) {
                primal = Math.max(-up, -down);
            }
            if (1 + up > dual || 1 + down > dual) {
                dual = 1 + Math.max(up, down);
            }
            gap += above[j] * lowPrice[j] + below[j] * highPrice[j];
            byPrimal += move * (lowPrice[j] - highPrice[j]);
            byDual += above[j] * lowStep[j] + below[j] * highStep[j];
            byBoth += move * (lowStep[j] - highStep[j]);
        }
        return Math.max(0, gap + byPrimal / primal + byDual / dual + byBoth / (primal * dual));
    }

    /** The step towards the given barrier, which allows for the predictor's error. */
    private void correct(double barrier) {
        System.arraycopy(residual, 0, dualStep, 0, residual.length);
        for (int j = 0; j < size; j++) {
            lowStep[j] = (barrier - step[j] * lowStep[j]) * overAbove[j];
            highStep[j] = (barrier + step[j] * highStep[j]) * overBelow[j];
            step[j] = lowStep[j] - highStep[j] - reduced[j];
            program.addTo(dualStep, j, -weight[j] * step[j]);
        }
        equations.solve(dualStep);
        double primal = NEARLY;
        double dual = 1 / NEARLY;
        for (int j = 0; j < size; j++) {
            pull[j] = program.dot(j, dualStep);
            step[j] = weight[j] * (step[j] + pull[j]);
            double up = step[j] * overAbove[j];
            double down = -step[j] * overBelow[j];
            lowStep[j] -= lowPrice[j] * (1 + up);
            highStep[j] -= highPrice[j] * (1 + down);
            if (-up > primal || -down > primal) {
                primal = Math.max(-up, -down);
            }
            if (lowPrice[j] + dual * lowStep[j] < 0) {
                dual = -lowPrice[j] / lowStep[j];
            }
            if (highPrice[j] + dual * highStep[j] < 0) {
                dual = -highPrice[j] / highStep[j];
            }
        }
        primalLength = NEARLY / primal;
        dualLength = NEARLY * dual;
    }
}
