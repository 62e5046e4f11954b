package energy.ballast.config;

import energy.ballast.format.Node;
import energy.ballast.format.Spelling;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** The ids and addresses that one site file has given out, to catch the second use of any. */
final class Addresses {
    private final Map<String, Node> taken = new HashMap<>();
    private final List<ModbusUse> modbus = new ArrayList<>();
    private final List<HeaterUse> heaters = new ArrayList<>();

    private final List<Setting> onBroker = new ArrayList<>();

    record ModbusUse(Setting at, String home, DriverCatalog.Role role, ModbusDevice device) {}

    record HeaterUse(Setting at, HeaterDevice device) {}

    void addId(Setting at, String id) {
        claim(at.node(), "id " + id.toLowerCase(Locale.ROOT), Spelling.quote(id) + " is the same id");
    }

    void add(ModbusUse use) {
        modbus.add(use);
    }

    void add(HeaterUse use) {
        heaters.add(use);
        if (!(use.device() instanceof HeaterDevice.Coap)) {
            needBroker(use.at().at(HeaterKeys.DRIVER));
        }
    }

    void needBroker(Setting driver) {
        onBroker.add(driver);
    }

    /** Checks the devices against their drivers and each other. */
    void check(DriverCatalog drivers, boolean hasOwnProfiles, boolean hasBroker) {
        Map<String, ModbusUse> units = new HashMap<>();
        Map<String, ModbusUse> lines = new HashMap<>();
        for (ModbusUse use : modbus) {
            Setting driver = use.at().at(ModbusKeys.DRIVER);
            if (!hasOwnProfiles
                    && EndpointKeys.MQTT_DRIVERS.contains(use.device().driver())) {
                driver.reject(use.device().driver()
                        + " is read through the broker in the mqtt block; give its topic, and no host or serial line");
            }
            ModbusDevice device = drivers.review(use.device(), use.role(), driver::reject, driver::warn);
            if (ModbusKeys.hasAddress(use.at())) {
                checkUnit(new ModbusUse(use.at(), use.home(), use.role(), device), units, lines);
            }
        }
        if (!hasBroker) {
            onBroker.forEach(driver -> driver.reject("needs a broker; add an mqtt block"));
        }
        for (HeaterUse use : heaters) {
            if (HeaterKeys.hasAddress(use.at())) {
                claim(use.at().node(), address(use.device()), "has the same address");
            }
        }
    }

    /** A hybrid inverter is its own home's battery and meter at one address; any other pair is a mistake. */
    private void checkUnit(ModbusUse use, Map<String, ModbusUse> units, Map<String, ModbusUse> lines) {
        ModbusDevice device = use.device();
        String link = device.link() instanceof ModbusDevice.Tcp tcp
                ? host(tcp.host()) + ":" + Objects.requireNonNullElse(tcp.port(), device.driver())
                : ((ModbusDevice.Serial) device.link()).device();
        ModbusUse first = units.putIfAbsent(
                link + " " + Objects.requireNonNullElse(device.unit(), device.driver()) + " " + device.baseAddress(),
                use);
        if (first != null && (!first.home().equals(use.home()) || first.role() == use.role())) {
            use.at()
                    .reject("has the same address and unit as "
                            + where(first.at().node()));
        }
        ModbusUse neighbour = lines.putIfAbsent(link, use);
        if (neighbour != null
                && device.link() instanceof ModbusDevice.Serial
                && !neighbour.device().link().equals(device.link())) {
            use.at()
                    .reject("shares its serial line with "
                            + where(neighbour.at().node()) + ", but not its baud, parity and stop_bits");
        }
    }

    private static String address(HeaterDevice device) {
        if (device instanceof HeaterDevice.Tasmota tasmota) {
            // Its timeout is a setting of the whole device, so its relays cannot be shared out.
            return "tasmota " + tasmota.topic();
        }
        if (device instanceof HeaterDevice.Shelly shelly) {
            return "shelly " + shelly.topic() + "#" + shelly.switchId();
        }
        if (device instanceof HeaterDevice.Zigbee zigbee) {
            return "zigbee " + zigbee.topic();
        }
        if (device instanceof HeaterDevice.MqttThermostat thermostat) {
            return "mqtt " + thermostat.command();
        }
        URI url = ((HeaterDevice.Coap) device).url();
        int port = url.getPort() > 0 ? url.getPort() : url.getScheme().equals("coaps") ? 5684 : 5683;
        return "coap " + host(url.getHost()) + ":" + port + url.getPath().replaceAll("/$", "");
    }

    private static String host(String name) {
        return name.equalsIgnoreCase("localhost") ? "127.0.0.1" : name.toLowerCase(Locale.ROOT);
    }

    void claim(Node node, String what, String clash) {
        Node first = node.isRejected() ? null : taken.putIfAbsent(what, node);
        if (first != null) {
            node.reject(clash + " as " + where(first));
        }
    }

    private static String where(Node node) {
        return node.path() + " on line " + node.line();
    }
}
