package energy.ballast.device.modbus;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a probe saw at one unit through one driver. What the device did not give is null.
 *
 * @param nameplate null unless the unit speaks SunSpec
 * @param battery null without one
 */
public record Finding(
        int unit,
        String driver,
        @Nullable Nameplate nameplate,
        @Nullable Storage battery,
        boolean meter,
        @Nullable Double gridKw,
        @Nullable Double pvKw) {
    /** A SunSpec device's identity, the address of its marker, and the ids of its models in their order. */
    public record Nameplate(
            @Nullable String manufacturer,
            @Nullable String model,
            @Nullable String version,
            @Nullable String serialNumber,
            int baseAddress,
            List<Integer> models) {}

    /** A battery's state and ratings. */
    public record Storage(
            double socPercent,
            @Nullable Double powerKw,
            @Nullable Double capacityKwh,
            @Nullable Double chargeKw,
            @Nullable Double dischargeKw) {}
}
