package energy.ballast.model;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** A forecast as one series for each probability, in percent. It has at least q10, q50 and q90. */
public record Quantiles(SortedMap<Integer, Series> byPercent) {
    public Quantiles {
        if (!byPercent.keySet().containsAll(List.of(10, 50, 90))) {
            throw new IllegalArgumentException("q10, q50 and q90 are required");
        }
        byPercent = Collections.unmodifiableSortedMap(new TreeMap<>(byPercent));
    }

    public static Quantiles of(Series q10, Series q50, Series q90) {
        return new Quantiles(new TreeMap<>(Map.of(10, q10, 50, q50, 90, q90)));
    }

    /** A series that is known for certain. */
    public static Quantiles exactly(Series series) {
        return of(series, series, series);
    }

    public Series at(int percent) {
        return Objects.requireNonNull(byPercent.get(percent), "no such quantile");
    }

    public Series low() {
        return at(10);
    }

    public Series median() {
        return at(50);
    }

    public Series high() {
        return at(90);
    }

    public Quantiles map(UnaryOperator<Series> change) {
        SortedMap<Integer, Series> changed = new TreeMap<>(byPercent);
        changed.replaceAll((percent, series) -> change.apply(series));
        return new Quantiles(changed);
    }
}
