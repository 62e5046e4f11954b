package energy.ballast.gateway;

import energy.ballast.config.HeaterDevice;
import energy.ballast.config.ModbusDevice;
import energy.ballast.config.MqttConfig;
import energy.ballast.config.Secret;
import energy.ballast.format.Json;
import energy.ballast.format.Node;
import energy.ballast.model.Alarm;
import energy.ballast.store.Ledgers;
import energy.ballast.store.SideFile;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The routes of the last good site file, in the data folder. They hold the broker's password and the CoAP keys, since
 * what went wrong may be the very file or variable that those came from.
 */
final class RouteFile {
    static final String NAME = "routes.json";
    /** A release reads no measurement, so any age will do. */
    private static final Duration MAX_AGE = Duration.ofMinutes(15);

    private final SideFile file;

    RouteFile(Path dataDir) {
        file = new SideFile(dataDir.resolve(NAME));
    }

    /** None if the file is missing or spoilt. */
    Map<Ledgers.Key, Route> read() {
        return file.read(root -> {
                    Map<Ledgers.Key, Route> routes = new LinkedHashMap<>();
                    for (Node entry : root.get("devices").items()) {
                        Alarm.Device device = entry.get("device").choice(Alarm.Device.class);
                        routes.put(
                                new Ledgers.Key(entry.get("home").text(), device),
                                device == Alarm.Device.WATER_HEATER
                                        ? new Route.Heater(
                                                heater(entry),
                                                entry.get("broker").ifPresent(RouteFile::broker))
                                        : entry.get("command_topic").isPresent()
                                                ? new Route.Topic(
                                                        entry.get("command_topic")
                                                                .text(),
                                                        broker(entry.get("broker")),
                                                        entry.get("charge_kw").number(),
                                                        entry.get("discharge_kw")
                                                                .number())
                                                : modbus(entry));
                    }
                    return routes;
                })
                .orElse(Map.of());
    }

    void write(Map<Ledgers.Key, Route> routes) throws IOException {
        file.write(Json.text(json -> json.objects("devices", routes.entrySet(), (entry, route) -> {
            entry.put("home", route.getKey().home())
                    .put("device", route.getKey().device());
            put(entry, route.getValue());
        })));
    }

    /** Whether the file would say the same of both, secrets included. */
    static boolean same(Route one, Route other) {
        return Json.text(json -> put(json, one)).equals(Json.text(json -> put(json, other)));
    }

    private static void put(Json json, Route route) {
        if (route instanceof Route.Modbus modbus) {
            putModbus(json, modbus);
        } else if (route instanceof Route.Topic battery) {
            json.put("command_topic", battery.topic())
                    .put("charge_kw", battery.chargeKw())
                    .put("discharge_kw", battery.dischargeKw())
                    .object("broker", battery.broker(), RouteFile::putBroker);
        } else if (route instanceof Route.Heater heater) {
            putHeater(json, heater.device());
            json.object("broker", heater.broker(), RouteFile::putBroker);
        }
    }

    private static void putModbus(Json json, Route.Modbus route) {
        ModbusDevice device = route.device();
        json.put("driver", device.driver())
                .put("profile", route.profile())
                .put("unit", text(device.unit()))
                .put("base_address", text(device.baseAddress()))
                .put("charge_kw", route.chargeKw())
                .put("discharge_kw", route.dischargeKw());
        if (device.link() instanceof ModbusDevice.Tcp tcp) {
            json.put("host", tcp.host()).put("port", text(tcp.port()));
        } else if (device.link() instanceof ModbusDevice.Serial line) {
            json.put("serial", line.device())
                    .put("baud", text(line.baud()))
                    .put("parity", line.parity())
                    .put("stop_bits", line.stopBits());
        }
    }

    private static Route modbus(Node entry) {
        ModbusDevice.Link link = entry.get("serial").isPresent()
                ? new ModbusDevice.Serial(
                        entry.get("serial").text(),
                        whole(entry, "baud"),
                        entry.get("parity").choice(ModbusDevice.Parity.class),
                        entry.get("stop_bits").integer(1, 2))
                : new ModbusDevice.Tcp(entry.get("host").text(), whole(entry, "port"));
        return new Route.Modbus(
                new ModbusDevice(
                        entry.get("driver").text(),
                        link,
                        whole(entry, "unit"),
                        whole(entry, "base_address"),
                        false,
                        false,
                        MAX_AGE),
                text(entry, "profile"),
                entry.get("charge_kw").number(),
                entry.get("discharge_kw").number());
    }

    private static void putHeater(Json json, HeaterDevice device) {
        if (device instanceof HeaterDevice.Tasmota tasmota) {
            json.put("driver", "tasmota").put("topic", tasmota.topic()).put("relay", text(tasmota.relay()));
        } else if (device instanceof HeaterDevice.Shelly shelly) {
            json.put("driver", "shelly")
                    .put("topic", shelly.topic())
                    .put("switch_id", shelly.switchId())
                    .put("probe_id", shelly.probeId());
        } else if (device instanceof HeaterDevice.Zigbee zigbee) {
            json.put("driver", "zigbee2mqtt")
                    .put("topic", zigbee.topic())
                    .put("temperature_field", zigbee.temperatureField())
                    .put("setpoint_field", zigbee.setpointField());
        } else if (device instanceof HeaterDevice.MqttThermostat thermostat) {
            json.put("driver", "mqtt")
                    .object("temperature", thermostat.temperature(), RouteFile::putTopic)
                    .object("command", thermostat.command(), RouteFile::putTopic)
                    .object("setpoint", thermostat.setpoint(), RouteFile::putTopic);
        } else if (device instanceof HeaterDevice.Coap coap) {
            json.put("driver", "coap")
                    .put("url", coap.url().toString())
                    .put("setpoint_path", coap.resources().setpoint())
                    .object(
                            "psk",
                            coap.key(),
                            (psk, key) -> psk.put("identity", key.identity())
                                    .put("key", key.key().reveal()));
        }
    }

    private static HeaterDevice heater(Node entry) {
        Node topic = entry.get("topic");
        return switch (entry.get("driver").word(List.of("tasmota", "shelly", "zigbee2mqtt", "mqtt", "coap"))) {
            case "tasmota" -> new HeaterDevice.Tasmota(topic.text(), null, whole(entry, "relay"), MAX_AGE);
            case "shelly" ->
                new HeaterDevice.Shelly(
                        topic.text(),
                        entry.get("switch_id").integer(0, Integer.MAX_VALUE),
                        entry.get("probe_id").integer(0, Integer.MAX_VALUE),
                        MAX_AGE);
            case "zigbee2mqtt" ->
                new HeaterDevice.Zigbee(
                        topic.text(), entry.get("temperature_field").text(), text(entry, "setpoint_field"), MAX_AGE);
            case "mqtt" ->
                new HeaterDevice.MqttThermostat(
                        topic(entry.get("temperature")),
                        topic(entry.get("command")),
                        entry.get("setpoint").ifPresent(RouteFile::topic),
                        null,
                        MAX_AGE);
            default ->
                new HeaterDevice.Coap(
                        URI.create(entry.get("url").text()),
                        entry.get("psk")
                                .ifPresent(psk -> new HeaterDevice.PreSharedKey(
                                        psk.get("identity").text(),
                                        new Secret(psk.get("key").text()))),
                        new HeaterDevice.Resources(null, text(entry, "setpoint_path"), null),
                        MAX_AGE);
        };
    }

    private static void putTopic(Json json, HeaterDevice.TopicField source) {
        json.put("topic", source.topic()).put("field", source.field());
    }

    private static HeaterDevice.TopicField topic(Node source) {
        return new HeaterDevice.TopicField(source.get("topic").text(), text(source, "field"));
    }

    private static void putBroker(Json json, MqttConfig broker) {
        Secret password = broker.password();
        json.put("url", broker.url().toString())
                .put("username", broker.username())
                .put("password", password == null ? null : password.reveal())
                .put("ca_file", text(broker.caFile()))
                .put("certificate_file", text(broker.certificateFile()))
                .put("key_file", text(broker.keyFile()));
    }

    private static MqttConfig broker(Node broker) {
        return new MqttConfig(
                URI.create(broker.get("url").text()),
                text(broker, "username"),
                broker.get("password").ifPresent(password -> new Secret(password.text())),
                path(broker, "ca_file"),
                path(broker, "certificate_file"),
                path(broker, "key_file"),
                false,
                null);
    }

    private static @Nullable String text(@Nullable Object value) {
        return value == null ? null : Objects.toString(value);
    }

    private static @Nullable String text(Node block, String key) {
        return block.get(key).ifPresent(Node::text);
    }

    private static @Nullable Integer whole(Node block, String key) {
        return block.get(key).ifPresent(value -> Integer.valueOf(value.text()));
    }

    private static @Nullable Path path(Node block, String key) {
        return block.get(key).ifPresent(value -> Path.of(value.text()));
    }
}
