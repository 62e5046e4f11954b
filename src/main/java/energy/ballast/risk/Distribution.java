package energy.ballast.risk;

import java.util.Arrays;

/** A sample of at least one number, and its statistics. */
public final class Distribution {
    private final double[] ascending;

    private Distribution(double[] ascending) {
        this.ascending = ascending;
    }

    public static Distribution of(double... sample) {
        if (sample.length == 0) {
            throw new IllegalArgumentException("An empty sample has no distribution");
        }
        double[] ascending = sample.clone();
        Arrays.sort(ascending);
        return new Distribution(ascending);
    }

    public double mean() {
        return Arrays.stream(ascending).sum() / ascending.length;
    }

    /** With Bessel's correction; zero for a single value. */
    public double standardDeviation() {
        double mean = mean();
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
