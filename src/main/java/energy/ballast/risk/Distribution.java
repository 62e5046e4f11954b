package energy.ballast.risk;

import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** A sample of at least one number, and its statistics. */
public final class Distribution {
    private final double[] ascending;
    private final double mean;

    private Distribution(double[] ascending) {
        this.ascending = ascending;
        mean = Series.of(ascending).mean();
    }

    public static Distribution of(double... sample) {
        if (sample.length == 0) {
            throw new IllegalArgumentException("An empty sample has no distribution");
        }
        double[] ascending = sample.clone();
        Arrays.sort(ascending);
        return new Distribution(ascending);
    }

    /** The quartiles and outer deciles of each step's sample. */
    static Quantiles quantiles(List<Distribution> byStep) {
        SortedMap<Integer, Series> byPercent = new TreeMap<>();
        for (int percent : List.of(10, 25, 50, 75, 90)) {
            byPercent.put(
                    percent,
                    Series.generate(byStep.size(), step -> byStep.get(step).quantile(percent / 100.0)));
        }
        return new Quantiles(byPercent);
    }

    public double mean() {
        return mean;
    }

    /** With Bessel's correction; zero for a single value. */
    public double standardDeviation() {
        double squares = 0;
        for (double value : ascending) {
            squares += (value - mean) * (value - mean);
        }
        return Math.sqrt(squares / Math.max(1, ascending.length - 1));
    }

    /** Linear between the sample's values; the least at 0 and the greatest at 1. */
    public double quantile(double probability) {
        double position = probability * (ascending.length - 1);
        int below = (int) position;
        int above = Math.min(below + 1, ascending.length - 1);
        return ascending[below] + (position - below) * (ascending[above] - ascending[below]);
    }

    public double shareBelow(double limit) {
        return Arrays.stream(ascending).filter(value -> value < limit).count() / (double) ascending.length;
    }
}
