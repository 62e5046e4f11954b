package energy.ballast.planning;

import java.util.Arrays;

/**
 * A linear programme of equations over bounded variables. It is quick to solve if each variable is only in rows that
 * were added close together, as those of neighbouring steps are.
 */
final class SparseProgram {
    /** A variable with less room than this is a constant. */
    private static final double FIXED = 1e-11;

    int rows;
    double[] rightSide = new double[256];

    int columns;
    double[] cost = new double[512];
    /** Each column runs from zero to this. */
    double[] width = new double[512];
    /** Where each column's entries begin, and the last one's end. */
    int[] firstEntry = new int[513];

    int[] entryRow = new int[1024];
    double[] entryValue = new double[1024];
    double fixedCost;

    private double low;
    private boolean constant;

    /** Adds a row whose terms must sum to {@code value}, and returns its index. */
    int row(double value) {
        if (rows == rightSide.length) {
            rightSide = Arrays.copyOf(rightSide, 2 * rows);
        }
        rightSide[rows] = value;
        return rows++;
    }

    /**
     * Adds a variable, which {@link #term} then puts into rows. Returns the column that holds how far it is above
     * {@code from}, or -1 if it has no room to move.
     */
    int variable(double from, double to, double price) {
        low = from;
        fixedCost += price * from;
        constant = to - from < FIXED;
        if (constant) {
            return -1;
        }
        if (columns == cost.length) {
            cost = Arrays.copyOf(cost, 2 * columns);
            width = Arrays.copyOf(width, 2 * columns);
            firstEntry = Arrays.copyOf(firstEntry, 2 * columns + 1);
        }
        cost[columns] = price;
        width[columns] = to - from;
        firstEntry[columns + 1] = firstEntry[columns];
        return columns++;
    }

    /** Puts the newest variable into a row, once. A negative row stands for none. */
    void term(int row, double factor) {
        if (row < 0) {
            return;
        }
        rightSide[row] -= factor * low;
        if (constant) {
            return;
        }
        int entry = firstEntry[columns]++;
        if (entry == entryRow.length) {
            entryRow = Arrays.copyOf(entryRow, 2 * entry);
            entryValue = Arrays.copyOf(entryValue, 2 * entry);
        }
        // Sorted by row, so that the solver can pair the entries without comparing them.
        for (; entry > firstEntry[columns - 1] && entryRow[entry - 1] > row; entry--) {
            entryRow[entry] = entryRow[entry - 1];
            entryValue[entry] = entryValue[entry - 1];
        }
        entryRow[entry] = row;
        entryValue[entry] = factor;
    }

    /** Adds a constant to a row's terms. */
    void constant(int row, double value) {
        if (row >= 0) {
            rightSide[row] -= value;
        }
    }

    /** The least cost if each row may be missed at the given price. It is a lower bound whatever the prices are. */
    double boundAt(double[] duals) {
        double bound = fixedCost;
        for (int row = 0; row < rows; row++) {
            bound += duals[row] * rightSide[row];
        }
        for (int column = 0; column < columns; column++) {
            bound += width[column] * Math.min(0, cost[column] - dot(column, duals));
        }
        return bound;
    }

    double dot(int column, double[] byRow) {
        double sum = 0;
        for (int entry = firstEntry[column]; entry < firstEntry[column + 1]; entry++) {
            sum += entryValue[entry] * byRow[entryRow[entry]];
        }
        return sum;
    }

    /** Adds a multiple of a column to {@code byRow}. */
    void addTo(double[] byRow, int column, double factor) {
        for (int entry = firstEntry[column]; entry < firstEntry[column + 1]; entry++) {
            byRow[entryRow[entry]] += factor * entryValue[entry];
        }
    }
}
