package energy.ballast.config;

import energy.ballast.model.Battery;
import energy.ballast.model.Site;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A home's PV inverter. */
final class PvKeys {
    private static final Key<Boolean> CURTAIL = Key.of(
            "curtail",
            Types.FLAG,
            false,
            "Lets Ballast limit it: where exporting costs money, and to keep the home's export limit.");

    static final Key<Setting> PV = Key.optional(
            "pv",
            EndpointKeys.meter(block -> block, CURTAIL, ModbusKeys.ALLOW_UNCONFIRMED),
            "The PV inverter. For a hybrid, give the battery's address again.");

    /** Both are null without the block. Without a driver it is planned and simulated, but never contacted. */
    record Entry(Site.@Nullable Pv pv, @Nullable Endpoint device) {}

    private PvKeys() {}

    static Entry read(Setting home, boolean metered, @Nullable Battery battery, List<HomeDevices.Inverter> batteries) {
        Setting block = home.find(PV);
        if (block == null) {
            return new Entry(null, null);
        }
        boolean curtail = block.get(CURTAIL);
        Endpoint device = EndpointKeys.read(
                block, home.node().path(), curtail ? DriverCatalog.Role.CURTAILED_PV : DriverCatalog.Role.PV);
        if (curtail && device != null && !metered) {
            block.at(CURTAIL).warn("without a meter, the gateway cannot see what the home exports");
        }
        boolean hybrid = (battery != null && battery.rules().inverterKw() != null)
                || (device instanceof ModbusDevice own
                        && batteries.stream()
                                .anyMatch(other -> other.at() instanceof ModbusDevice at && sameUnit(block, own, at)));
        return new Entry(new Site.Pv(curtail && !(device instanceof MqttMeter), hybrid), device);
    }

    /** The drivers' defaults are not known to every command, so it goes by what the file says. */
    private static boolean sameUnit(Setting block, ModbusDevice pv, ModbusDevice battery) {
        if (!sameLink(pv.link(), battery.link())) {
            return false;
        }
        if ((pv.unit() == null) != (battery.unit() == null)) {
            block.warn("shares the battery's link, but only one of them gives its unit, so the other's is taken as 1"
                    + " in telling whether they are one inverter; give both");
        }
        return Objects.requireNonNullElse(pv.unit(), 1).equals(Objects.requireNonNullElse(battery.unit(), 1));
    }

    private static boolean sameLink(ModbusDevice.Link one, ModbusDevice.Link other) {
        if (one instanceof ModbusDevice.Tcp first && other instanceof ModbusDevice.Tcp second) {
            return first.host().equalsIgnoreCase(second.host())
                    && (first.port() == null
                            || second.port() == null
                            || first.port().equals(second.port()));
        }
        return one instanceof ModbusDevice.Serial first
                && other instanceof ModbusDevice.Serial second
                && first.device().equals(second.device());
    }
}
