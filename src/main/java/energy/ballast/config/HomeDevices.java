package energy.ballast.config;

import org.jspecify.annotations.Nullable;

/** Where a home's devices answer. One that is null is absent, or planned and simulated but never contacted. */
public record HomeDevices(
        String home,
        @Nullable ModbusDevice meter,
        @Nullable ModbusDevice battery,
        @Nullable HeaterDevice waterHeater,
        @Nullable ModbusDevice pv) {
    public HomeDevices(
            String home,
            @Nullable ModbusDevice meter,
            @Nullable ModbusDevice battery,
            @Nullable HeaterDevice waterHeater) {
        this(home, meter, battery, waterHeater, null);
    }
}
