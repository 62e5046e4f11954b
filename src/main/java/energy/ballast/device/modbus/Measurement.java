package energy.ballast.device.modbus;

import org.jspecify.annotations.Nullable;

/** What one poll found, in W, with power into the battery or from the grid positive. Null is a gap. */
record Measurement(
        @Nullable Double socPercent,
        @Nullable Double batteryW,
        @Nullable Double gridW,
        @Nullable Double pvW,
        @Nullable Double reservePercent) {}
