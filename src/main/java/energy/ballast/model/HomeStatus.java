package energy.ballast.model;

import org.jspecify.annotations.Nullable;

/** One home at one tick. A part is null if the home lacks it, and a quantity if it is stale or unknown. */
public record HomeStatus(
        String id,
        @Nullable BatteryStatus battery,
        @Nullable HeaterStatus waterHeater,
        @Nullable MeterStatus meter,
        @Nullable PvStatus pv) {
    public HomeStatus(
            String id,
            @Nullable BatteryStatus battery,
            @Nullable HeaterStatus waterHeater,
            @Nullable MeterStatus meter) {
        this(id, battery, waterHeater, meter, null);
    }

    /** A PV inverter of its own; {@code limitKw} is on its output, and null while it is released. */
    @Internal
    public record PvStatus(
            @Nullable Double powerKw, @Nullable Double limitKw, Reason reason) {}

    /**
     * The battery. {@code setpointKw} is the power that its command should bring about, and null while it is released;
     * {@code mode} is the shape of that command's window.
     */
    public record BatteryStatus(
            @Nullable Double socPercent,
            @Nullable Double powerKw,
            @Nullable Double setpointKw,
            Reason reason,
            BatteryCommand.Intent mode) {
        public BatteryStatus(
                @Nullable Double socPercent, @Nullable Double powerKw, @Nullable Double setpointKw, Reason reason) {
            this(
                    socPercent,
                    powerKw,
                    setpointKw,
                    reason,
                    (setpointKw == null ? BatteryCommand.RELEASE : BatteryCommand.atPower(setpointKw)).intent());
        }
    }

    /**
     * The water heater; {@code setpointKw} is null while it is released.
     *
     * @param hotWaterLitres the estimate of what the taps can get, at 40 °C
     * @param meanC the estimate of its mean temperature
     */
    public record HeaterStatus(
            @Nullable Double temperatureC,
            @Nullable Double powerKw,
            @Nullable Double setpointKw,
            Reason reason,
            @Nullable Double hotWaterLitres,
            @Nullable Double meanC) {
        public HeaterStatus(
                @Nullable Double temperatureC, @Nullable Double powerKw, @Nullable Double setpointKw, Reason reason) {
            this(temperatureC, powerKw, setpointKw, reason, null, null);
        }
    }

    /** The meter; {@code loadKw} leaves out the battery and the water heater. */
    public record MeterStatus(
            @Nullable Double gridKw,
            @Nullable Double pvKw,
            @Nullable Double loadKw) {}
}
