package energy.ballast.config;

import java.net.URI;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Where day-ahead prices come from. {@code zone} is a bidding zone or area, as that source names it. */
public sealed interface PriceSource {
    /** No feed: only the prices that were imported. */
    record None() implements PriceSource {}

    /** A file in any supported format, read again when it changes. */
    record File(Path path, @Nullable String zone) implements PriceSource {}

    /** A topic whose payload is any supported format. */
    record Mqtt(String topic, @Nullable String zone) implements PriceSource {}

    /** A web service; {@code baseUrl} is null for its public address. */
    record Web(
            Service service,
            String zone,
            @Nullable URI baseUrl,
            @Nullable Secret token) implements PriceSource {}

    /** The services that can be asked. */
    enum Service {
        ENTSOE,
        OMIE,
        NORDPOOL,
        AWATTAR,
        ENERGY_CHARTS
    }
}
