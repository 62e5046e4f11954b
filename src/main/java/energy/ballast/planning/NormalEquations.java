package energy.ballast.planning;

import java.util.Arrays;

/**
 * The matrix A D Aᵀ of a programme, factored as L D Lᵀ. Each row is stored only from its first entry, where the factor
 * has no others either, so the work grows with the number of steps and not with its cube.
 */
final class NormalEquations {
    /** A pivot that shrinks to this share of itself belongs to a row that the others already imply. */
    private static final double DEPENDENT = 1e-15;

    private final SparseProgram program;
    private final int[] firstColumn;
    /** Where each row's column 0 would be in {@link #values}. */
    private final int[] origin;

    private final double[] values;
    private final double[] inversePivot;

    NormalEquations(SparseProgram program) {
        this.program = program;
        firstColumn = new int[program.rows];
        Arrays.setAll(firstColumn, row -> row);
        for (int column = 0; column < program.columns; column++) {
            int first = program.firstEntry[column];
            for (int entry = first + 1; entry < program.firstEntry[column + 1]; entry++) {
                int row = program.entryRow[entry];
                firstColumn[row] = Math.min(firstColumn[row], program.entryRow[first]);
            }
        }
        origin = new int[program.rows];
        int size = 0;
        for (int row = 0; row < program.rows; row++) {
            origin[row] = size - firstColumn[row];
            size += row - firstColumn[row] + 1;
        }
        values = new double[size];
        inversePivot = new double[program.rows];
    }

    void factor(double[] diagonal) {
        assemble(diagonal);
        for (int row = 0; row < inversePivot.length; row++) {
            int mine = origin[row];
            int first = firstColumn[row];
            for (int column = first + 1; column < row; column++) {
                int theirs = origin[column];
                double sum = values[mine + column];
                for (int k = Math.max(first, firstColumn[column]); k < column; k++) {
                    sum -= values[mine + k] * values[theirs + k];
                }
                values[mine + column] = sum;
            }
            double pivot = values[mine + row];
            for (int column = first; column < row; column++) {
                double scaled = values[mine + column] * inversePivot[column];
                pivot -= scaled * values[mine + column];
                values[mine + column] = scaled;
            }
            inversePivot[row] = pivot > DEPENDENT * values[mine + row] ? 1 / pivot : 0;
        }
    }

    private void assemble(double[] diagonal) {
        int[] rows = program.entryRow;
        double[] entries = program.entryValue;
        Arrays.fill(values, 0);
        for (int column = 0; column < program.columns; column++) {
            int first = program.firstEntry[column];
            for (int entry = first; entry < program.firstEntry[column + 1]; entry++) {
                double scaled = diagonal[column] * entries[entry];
                int mine = origin[rows[entry]];
                for (int other = first; other <= entry; other++) {
                    values[mine + rows[other]] += scaled * entries[other];
                }
            }
        }
    }

    /** Replaces a right side by its solution. */
    void solve(double[] vector) {
        for (int row = 0; row < vector.length; row++) {
            int mine = origin[row];
            double sum = vector[row];
            for (int column = firstColumn[row]; column < row; column++) {
                sum -= values[mine + column] * vector[column];
            }
            vector[row] = sum;
        }
        for (int row = 0; row < vector.length; row++) {
            vector[row] *= inversePivot[row];
        }
        for (int row = vector.length - 1; row > 0; row--) {
            int mine = origin[row];
            double solved = vector[row];
            for (int column = firstColumn[row]; column < row; column++) {
                vector[column] -= values[mine + column] * solved;
            }
        }
    }
}
