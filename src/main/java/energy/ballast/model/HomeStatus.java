package energy.ballast.model;

import org.jspecify.annotations.Nullable;

/** One home at one tick. A part is null if the home lacks it, and a quantity if it is stale or unknown. */
public record HomeStatus(
        String id,
        @Nullable BatteryStatus battery,
        @Nullable HeaterStatus waterHeater,
        @Nullable MeterStatus meter) {
    /** The battery; {@code setpointKw} is null while it is released. */
    public record BatteryStatus(
            @Nullable Double socPercent,
            @Nullable Double powerKw,
            @Nullable Double setpointKw,
            Reason reason) {}

    /** The water heater; {@code setpointKw} is null while it is released. */
    public record HeaterStatus(
            @Nullable Double temperatureC,
            @Nullable Double powerKw,
            @Nullable Double setpointKw,
            Reason reason) {}

    /** The meter; {@code loadKw} leaves out the battery and the water heater. */
    public record MeterStatus(
            @Nullable Double gridKw,
            @Nullable Double pvKw,
            @Nullable Double loadKw) {}
}
