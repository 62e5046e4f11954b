package energy.ballast.model;

import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The published series that tariffs are worked out from, per kWh.
 *
 * @param bySupplier suppliers' own series, by the name in {@link Rate.Terms#supplier()}
 */
@Internal
public record Quotes(Timeline spot, Map<String, Timeline> bySupplier) {
    public Quotes {
        bySupplier = Map.copyOf(bySupplier);
    }

    public static Quotes of(Timeline spot) {
        return new Quotes(spot, Map.of());
    }

    /** A supplier's series or, for null, the day-ahead price. */
    public Timeline series(@Nullable String supplier) {
        return supplier == null ? spot : bySupplier.getOrDefault(supplier, Timeline.EMPTY);
    }

    /** These quotes with {@code newer} laid over them, series by series. */
    public Quotes updatedBy(Quotes newer) {
        Map<String, Timeline> merged = new HashMap<>(bySupplier);
        newer.bySupplier.forEach((name, series) -> merged.merge(name, series, Timeline::updatedBy));
        return new Quotes(spot.updatedBy(newer.spot), merged);
    }

    public Quotes map(UnaryOperator<Timeline> change) {
        return new Quotes(
                change.apply(spot),
                bySupplier.entrySet().stream()
                        .collect(Collectors.toMap(Map.Entry::getKey, entry -> change.apply(entry.getValue()))));
    }
}
