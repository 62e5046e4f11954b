package energy.ballast.forecast;

import java.util.Arrays;
import java.util.List;

/**
 * Linear regression of each decile under the pinball loss, with a ridge penalty that draws the coefficients towards
 * a prior, so that few rows still give a sensible answer.
 *
 * <p>It is solved by the alternating direction method of multipliers. Every round of every decile then solves the same
 * least-squares system, which is inverted once.
 */
final class QuantileRegression {
    private static final int ROUNDS = 20;
    private static final double LEAST_SPREAD = 1e-3;

    private final double[][] columns;
    private final double[] targets;
    private final double penalty;
    private final double stride;
    private final double[][] inverse;

    private QuantileRegression(List<double[]> rows, double[] targets, double[] centralPrior, double penalty) {
        this.targets = targets;
        this.penalty = penalty;
        columns = new double[centralPrior.length][targets.length];
        double spread = 0;
        for (int row = 0; row < targets.length; row++) {
            double[] terms = rows.get(row);
            for (int term = 0; term < columns.length; term++) {
                columns[term][row] = terms[term];
            }
            spread += Math.abs(targets[row] - dot(terms, centralPrior)) / targets.length;
        }
        // The method converges fastest when a residual moves by about its usual size in a round.
        stride = Math.max(LEAST_SPREAD, spread);
        inverse = invert(normalMatrix());
    }

    /** The coefficients of each decile, given those to fall back on. */
    static double[][] fit(List<double[]> rows, double[] targets, double[][] prior, double penalty) {
        QuantileRegression regression = new QuantileRegression(rows, targets, prior[Deciles.MEDIAN], penalty);
        double[][] coefficients = new double[Deciles.COUNT][];
        Arrays.setAll(coefficients, decile -> regression.solve(Deciles.probability(decile), prior[decile]));
        return coefficients;
    }

    private double[] solve(double probability, double[] prior) {
        double[] coefficients = prior.clone();
        double[] residuals = new double[targets.length];
        double[] multipliers = new double[targets.length];
        double[] goals = new double[targets.length];
        double[] right = new double[columns.length];
        for (int round = 0; round < ROUNDS; round++) {
            fillResiduals(coefficients, residuals);
            for (int row = 0; row < targets.length; row++) {
                double sum = residuals[row] + multipliers[row];
                multipliers[row] = Math.max(stride * (probability - 1), Math.min(stride * probability, sum));
                goals[row] = targets[row] - sum + 2 * multipliers[row];
            }
            Arrays.setAll(right, term -> dot(columns[term], goals) + stride * penalty * prior[term]);
            Arrays.setAll(coefficients, term -> dot(inverse[term], right));
        }
        return coefficients;
    }

    private void fillResiduals(double[] coefficients, double[] residuals) {
        System.arraycopy(targets, 0, residuals, 0, targets.length);
        for (int term = 0; term < columns.length; term++) {
            subtract(residuals, coefficients[term], columns[term]);
        }
    }

    private double[][] normalMatrix() {
        double[][] matrix = new double[columns.length][columns.length];
        for (int one = 0; one < columns.length; one++) {
            for (int other = 0; other <= one; other++) {
                matrix[one][other] = dot(columns[one], columns[other]);
                matrix[other][one] = matrix[one][other];
            }
            matrix[one][one] += stride * penalty;
        }
        return matrix;
    }

    /** Gauss-Jordan elimination in place. The penalty makes the matrix positive definite, so it needs no pivoting. */
    private static double[][] invert(double[][] matrix) {
        for (int pivot = 0; pivot < matrix.length; pivot++) {
            double[] pivotRow = matrix[pivot];
            double divisor = pivotRow[pivot];
            pivotRow[pivot] = 1;
            Arrays.setAll(pivotRow, column -> pivotRow[column] / divisor);
            for (int row = 0; row < matrix.length; row++) {
                if (row != pivot) {
                    double factor = matrix[row][pivot];
                    matrix[row][pivot] = 0;
                    subtract(matrix[row], factor, pivotRow);
                }
            }
        }
        return matrix;
    }

    private static void subtract(double[] from, double factor, double[] values) {
        for (int index = 0; index < from.length; index++) {
            from[index] -= factor * values[index];
        }
    }

    /** Four running sums, because with one each addition would wait for the last. */
    static double dot(double[] one, double[] other) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int index = 0;
        for (; index + 3 < one.length; index += 4) {
            first += one[index] * other[index];
            second += one[index + 1] * other[index + 1];
            third += one[index + 2] * other[index + 2];
            fourth += one[index + 3] * other[index + 3];
        }
        for (; index < one.length; index++) {
            first += one[index] * other[index];
        }
        return (first + second) + (third + fourth);
    }
}
