package energy.ballast.model;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A home's mean power over an interval that was watched throughout. A quantity that could not be told is null. */
public record Usage(
        String home,
        Instant start,
        Instant end,
        @Nullable Double loadKw,
        @Nullable Double pvKw,
        @Nullable Double hotWaterKw,
        @Nullable Double gridKw) {}
