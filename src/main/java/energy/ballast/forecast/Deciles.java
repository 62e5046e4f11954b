package energy.ballast.forecast;

import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import energy.ballast.risk.Distribution;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/** Arithmetic on one step's q10 to q90, held as an ascending array. */
final class Deciles {
    static final int COUNT = 9;
    static final int MEDIAN = 4;
    /** The standard normal distribution's deciles. */
    private static final double[] NORMAL = {-1.2816, -0.8416, -0.5244, -0.2533, 0, 0.2533, 0.5244, 0.8416, 1.2816};

    private Deciles() {}

    static double probability(int decile) {
        return (decile + 1) / 10.0;
    }

    static double normal(int decile) {
        return NORMAL[decile];
    }

    static double[] of(IntToDoubleFunction valueAt) {
        double[] deciles = new double[COUNT];
        Arrays.setAll(deciles, valueAt);
        return deciles;
    }

    /** One step of a forecast. A decile that it lacks takes the next one that it has. */
    static double[] at(Quantiles quantiles, int step) {
        return of(decile -> quantiles
                .at(quantiles.byPercent().tailMap(10 * (decile + 1)).firstKey())
                .get(step));
    }

    static double[] times(double[] deciles, double factor) {
        return of(decile -> factor * deciles[decile]);
    }

    /** The sum of two quantities that err together. */
    static double[] plus(double[] one, double[] other) {
        return of(decile -> one[decile] + other[decile]);
    }

    static double[] negated(double[] deciles) {
        return of(decile -> -deciles[COUNT - 1 - decile]);
    }

    /** The sum of two quantities that err independently, by pairing equally likely values of each. */
    static double[] independentSum(double[] one, double[] other) {
        if (one[0] == one[COUNT - 1] || other[0] == other[COUNT - 1]) {
            return plus(one, other);
        }
        double[] left = tenths(one);
        double[] right = tenths(other);
        double[] sums = new double[100];
        Arrays.setAll(sums, pair -> left[pair / 10] + right[pair % 10]);
        Arrays.sort(sums);
        return of(decile -> (sums[10 * decile + 9] + sums[10 * decile + 10]) / 2);
    }

    /** A value for each tenth of the distribution. The outer two are placed as a bell curve's tails would be. */
    private static double[] tenths(double[] deciles) {
        double[] tenths = new double[COUNT + 1];
        for (int tenth = 1; tenth < COUNT; tenth++) {
            tenths[tenth] = (deciles[tenth - 1] + deciles[tenth]) / 2;
        }
        tenths[0] = 2 * deciles[0] - deciles[1];
        tenths[COUNT] = 2 * deciles[COUNT - 1] - deciles[COUNT - 2];
        return tenths;
    }

    /** The deciles of a sample, linear between its values. */
    static double[] ofSample(double[] sample) {
        Distribution distribution = Distribution.of(sample);
        return of(decile -> distribution.quantile(probability(decile)));
    }

    static Quantiles toQuantiles(int steps, IntFunction<double[]> decilesAt) {
        double[][] byStep = new double[steps][];
        Arrays.setAll(byStep, decilesAt);
        SortedMap<Integer, Series> byPercent = new TreeMap<>();
        for (int decile = 0; decile < COUNT; decile++) {
            int column = decile;
            // Adding zero turns a negative zero into a plain one, which is what a case file gives back.
            byPercent.put(10 * (decile + 1), Series.generate(steps, step -> byStep[step][column] + 0.0));
        }
        return new Quantiles(byPercent);
    }
}
