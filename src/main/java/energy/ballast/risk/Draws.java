package energy.ballast.risk;

import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import java.util.List;
import java.util.function.IntFunction;

/**
 * One uncertain series in every scenario. Each value is a pure function of the seed, the series, the step and the
 * scenario, so a large fleet's draws need not be kept: they come out the same whenever they are asked for.
 */
final class Draws {
    private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;
    private static final int WHOLE_SERIES = -1;

    private final Sampling sampling;
    private final long key;
    /** A step's inverse distribution function, at each whole percent. */
    private final IntFunction<double[]> inverseAt;

    private final double least;

    private Draws(Sampling sampling, int series, IntFunction<double[]> inverseAt, double least) {
        this.sampling = sampling;
        this.key = child(mix(sampling.seed()), series);
        this.inverseAt = inverseAt;
        this.least = least;
    }

    static Draws uniform(Sampling sampling, int series, Series low, Series high) {
        return new Draws(
                sampling,
                series,
                step -> inverse(new int[] {0, 100}, new double[] {low.get(step), high.get(step)}),
                Double.NEGATIVE_INFINITY);
    }

    /** Linear between the quantiles, with the outer segments continued to 0 and 1, and never below {@code least}. */
    static Draws of(Sampling sampling, int series, Quantiles quantiles, double least) {
        int[] percents = quantiles.byPercent().keySet().stream()
                .mapToInt(Integer::intValue)
                .toArray();
        List<Series> levels = List.copyOf(quantiles.byPercent().values());
        return new Draws(
                sampling,
                series,
                step -> inverse(
                        percents,
                        levels.stream().mapToDouble(level -> level.get(step)).toArray()),
                least);
    }

    private static double[] inverse(int[] percents, double[] values) {
        double[] inverse = new double[101];
        int from = 0;
        for (int percent = 0; percent <= 100; percent++) {
            if (from + 2 < percents.length && percent > percents[from + 1]) {
                from++;
            }
            inverse[percent] = values[from]
                    + (values[from + 1] - values[from])
                            * (percent - percents[from])
                            / (percents[from + 1] - percents[from]);
        }
        return inverse;
    }

    /** The value of one step in each scenario. */
    double[] at(int step) {
        double[] inverse = inverseAt.apply(step);
        double[] values = new double[sampling.scenarios()];
        long stepKey = child(key, step);
        long seriesKey = child(key, WHOLE_SERIES);
        // Two steps both take the scenario's shared rank with the square of this probability.
        double shared = Math.sqrt(sampling.correlation());
        for (int scenario = 0; scenario < values.length; scenario++) {
            long own = child(stepKey, scenario);
            double percent = 100 * unit(shared > 0 && unit(mix(own)) < shared ? child(seriesKey, scenario) : own);
            int whole = (int) percent;
            values[scenario] =
                    Math.max(least, inverse[whole] + (percent - whole) * (inverse[whole + 1] - inverse[whole]));
        }
        return values;
    }

    private static long child(long parent, int index) {
        return mix(parent + GOLDEN_GAMMA * (index + 2L));
    }

    /** The output function of the SplitMix64 generator. */
    private static long mix(long state) {
        long bits = (state ^ (state >>> 30)) * 0xbf58476d1ce4e5b9L;
        bits = (bits ^ (bits >>> 27)) * 0x94d049bb133111ebL;
        return bits ^ (bits >>> 31);
    }

    private static double unit(long bits) {
        return (bits >>> 11) * 0x1.0p-53;
    }
}
