package energy.ballast.web;

import energy.ballast.model.Series;
import energy.ballast.model.TimeGrid;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Samples sorted into the steps of a grid. */
final class Slots<T> {
    /** A quantity that may be unknown. */
    interface Value<T> {
        @Nullable
        Double of(T source);
    }

    private final List<List<T>> slots;

    Slots(TimeGrid grid, List<T> samples, Function<T, Instant> time) {
        slots = Stream.<List<T>>generate(ArrayList::new).limit(grid.steps()).toList();
        for (T sample : samples) {
            if (grid.contains(time.apply(sample))) {
                slots.get(grid.stepAt(time.apply(sample))).add(sample);
            }
        }
    }

    List<T> in(int slot) {
        return slots.get(slot);
    }

    /** The mean of what is known in one slot, or NaN. */
    double mean(int slot, Value<T> value) {
        return rounded(in(slot).stream()
                .map(value::of)
                .filter(Objects::nonNull)
                .mapToDouble(Double::doubleValue)
                .average()
                .orElse(Double.NaN));
    }

    Series means(Value<T> value) {
        return Series.generate(slots.size(), slot -> mean(slot, value));
    }

    /** To five decimals, which is finer than any chart and a third of the bytes. NaN for null. */
    static double rounded(@Nullable Double value) {
        return value == null ? Double.NaN : Math.rint(value * 1e5) / 1e5;
    }
}
