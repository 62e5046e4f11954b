package energy.ballast.config;

import energy.ballast.model.Battery;
import energy.ballast.model.Internal;
import energy.ballast.model.Site;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Where a home's devices answer. One that is null is absent, or planned and simulated but never contacted. */
public record HomeDevices(
        String home,
        @Internal @Nullable Endpoint gridMeter,
        @Internal List<Inverter> batteries,
        @Nullable HeaterDevice waterHeater,
        @Internal @Nullable Endpoint pv) {
    /** One of the home's batteries; {@code ratings} is null for an only one, which has the home's. */
    @Internal
    public record Inverter(Endpoint at, @Nullable Battery ratings) {
        public Battery ratingsIn(Site.Home home) {
            return Objects.requireNonNull(ratings != null ? ratings : home.battery());
        }
    }

    public HomeDevices(
            String home,
            @Nullable ModbusDevice meter,
            @Nullable ModbusDevice battery,
            @Nullable HeaterDevice waterHeater) {
        this(home, meter, battery == null ? List.of() : List.of(new Inverter(battery, null)), waterHeater, null);
    }

    /** The meter, if it is on Modbus. */
    public @Nullable ModbusDevice meter() {
        return gridMeter instanceof ModbusDevice device ? device : null;
    }

    /** The first battery, if it is on Modbus. */
    public @Nullable ModbusDevice battery() {
        return !batteries.isEmpty() && batteries.get(0).at() instanceof ModbusDevice device ? device : null;
    }

    @Internal
    public HomeDevices withPv(@Nullable Endpoint other) {
        return new HomeDevices(home, gridMeter, batteries, waterHeater, other);
    }
}
