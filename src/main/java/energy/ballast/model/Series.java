package energy.ballast.model;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** An immutable row of numbers, one for each step or level of a horizon. */
public final class Series {
    private final double[] values;

    private Series(double[] values) {
        this.values = values;
    }

    public static Series of(double... values) {
        return new Series(values.clone());
    }

    public static Series constant(int size, double value) {
        return generate(size, index -> value);
    }

    public static Series generate(int size, IntToDoubleFunction valueAt) {
        double[] values = new double[size];
        Arrays.setAll(values, valueAt);
        return new Series(values);
    }

    public int size() {
        return values.length;
    }

    public double get(int index) {
        return values[index];
    }

    public double last() {
        return values[values.length - 1];
    }

    public double sum() {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
    }

    public double mean() {
        return sum() / values.length;
    }

    /** The values from {@code from} up to, and without, {@code to}. */
    public Series slice(int from, int to) {
        Objects.checkFromToIndex(from, to, values.length);
        return new Series(Arrays.copyOfRange(values, from, to));
    }

    public Series map(DoubleUnaryOperator change) {
        return generate(values.length, index -> change.applyAsDouble(values[index]));
    }

    public double[] toArray() {
        return values.clone();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Series series && Arrays.equals(values, series.values);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(values);
    }

    @Override
    public String toString() {
        return Arrays.toString(values);
    }
}
