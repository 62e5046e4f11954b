package energy.ballast.config;

import energy.ballast.model.WaterHeater;
import java.net.URI;
import java.net.URL;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The keys that say where a water heater answers. */
final class HeaterKeys {
    private static final String TASMOTA = "tasmota";
    private static final String SHELLY = "shelly";
    private static final String ZIGBEE = "zigbee2mqtt";
    private static final String MQTT = "mqtt";
    private static final String COAP = "coap";
    // Three of Tasmota's default reports. Zigbee devices report little while nothing changes.
    private static final int USUAL_MAX_AGE_SECONDS = 900;
    private static final int ZIGBEE_MAX_AGE_SECONDS = 3600;

    static final Key<String> DRIVER = Key.optional(
            "driver",
            Types.word(TASMOTA, SHELLY, ZIGBEE, MQTT, COAP),
            "How the heater is reached. Without one, it is never contacted.");
    private static final Key<String> TOPIC = Key.required(
                    "topic",
                    Types.TOPIC,
                    "Tasmota's topic, Shelly's prefix, or Zigbee2MQTT's state topic; a name alone is taken to be under zigbee2mqtt/.")
            .onlyFor(TASMOTA, SHELLY, ZIGBEE);
    private static final Key<String> SENSOR = Key.optional(
                    "sensor", Types.TEXT, "Which probe of several, such as DS18B20-2.")
            .onlyFor(TASMOTA);
    private static final Key<String> SECOND_SENSOR = Key.optional(
                    "second_sensor", Types.TEXT, "A second probe in the tank. The first must then be named too.")
            .onlyFor(TASMOTA);
    private static final Key<Integer> RELAY = Key.optional("relay", Types.integer(1, 8, ""), "Which relay of several.")
            .onlyFor(TASMOTA);
    private static final Key<Integer> SWITCH_ID = Key.of(
                    "switch_id", Types.integer(0, 255, ""), 0, "The id of the switch.")
            .onlyFor(SHELLY);
    private static final Key<Integer> PROBE_ID = Key.of(
                    "probe_id", Types.integer(0, 255, ""), 100, "The id of the temperature probe.")
            .onlyFor(SHELLY);
    private static final Key<Integer> SECOND_PROBE_ID = Key.optional(
                    "second_probe_id", Types.integer(0, 255, ""), "The id of a second probe in the tank.")
            .onlyFor(SHELLY);
    private static final Key<String> TEMPERATURE_TOPIC = Key.required(
                    "temperature_topic", Types.TOPIC, "Where the temperature is published.")
            .onlyFor(MQTT);
    private static final Key<String> TEMPERATURE_FIELD = Key.optional(
                    "temperature_field",
                    Types.TEXT,
                    "The temperature's JSON field, as a dotted path. By default a bare number on mqtt; on zigbee2mqtt, temperature for a relay and local_temperature for a thermostat.")
            .onlyFor(ZIGBEE, MQTT);
    private static final Key<String> COMMAND_TOPIC = Key.required(
                    "command_topic", Types.TOPIC, "Where to send the setpoint.")
            .onlyFor(MQTT);
    private static final Key<String> COMMAND_FIELD = Key.optional(
                    "command_field", Types.TEXT, "The JSON field to send it in. By default a bare number.")
            .onlyFor(MQTT);
    private static final Key<String> SETPOINT_TOPIC = Key.optional(
                    "setpoint_topic", Types.TOPIC, "Where the thermostat reports its setpoint.")
            .onlyFor(MQTT);
    private static final Key<String> SETPOINT_FIELD = Key.optional(
                    "setpoint_field",
                    Types.TEXT,
                    "The setpoint's JSON field. On zigbee2mqtt, it makes the device a thermostat instead of a relay.")
            .onlyFor(ZIGBEE, MQTT);
    private static final Key<String> POWER_TOPIC = Key.optional(
                    "power_topic", Types.TOPIC, "Where the power is published, in W.")
            .onlyFor(MQTT);
    private static final Key<String> POWER_FIELD =
            Key.optional("power_field", Types.TEXT, "The power's JSON field.").onlyFor(MQTT);
    private static final Key<URI> URL = Key.required(
                    "url",
                    Secrets.url("coap://192.0.2.7:5683", "coap", "coaps"),
                    "The thermostat's coap:// or coaps:// address.")
            .onlyFor(COAP);
    private static final Key<String> PSK_IDENTITY = Key.optional(
                    "psk_identity", Types.TEXT, "The DTLS identity, with coaps://.")
            .onlyFor(COAP);
    private static final Key<Secret> PSK = Key.optional(
                    "psk", Secrets.SECRET, "The DTLS pre-shared key, with coaps://: text, or hexadecimal after 0x.")
            .onlyFor(COAP);
    private static final Type<String> RESOURCE = Types.matching(
                    "/?[A-Za-z0-9._~-]+(/[A-Za-z0-9._~-]+){0,15}", "must be a path such as 3303/0/5700")
            .map(path -> path.replaceAll("^/", ""));
    private static final Key<String> TEMPERATURE_PATH = Key.optional(
                    "temperature_path",
                    RESOURCE,
                    "The temperature's resource, such as 3303/1/5700. By default it is looked for.")
            .onlyFor(COAP);
    private static final Key<String> SETPOINT_PATH = Key.optional(
                    "setpoint_path", RESOURCE, "The setpoint's resource. By default it is looked for.")
            .onlyFor(COAP);
    private static final Key<String> POWER_PATH = Key.optional(
                    "power_path", RESOURCE, "The power's resource. By default it is looked for.")
            .onlyFor(COAP);
    private static final Key<Integer> MAX_AGE = Key.optional(
            "max_age_seconds",
            Types.integer(15, 7200, "s"),
            "A reading older than this is stale, and the thermostat takes over. By default " + USUAL_MAX_AGE_SECONDS
                    + ", or " + ZIGBEE_MAX_AGE_SECONDS + " on zigbee2mqtt.");

    private static final List<Key<?>> ALL = List.of(
            DRIVER,
            TOPIC,
            SENSOR,
            SECOND_SENSOR,
            RELAY,
            SWITCH_ID,
            PROBE_ID,
            SECOND_PROBE_ID,
            TEMPERATURE_TOPIC,
            TEMPERATURE_FIELD,
            COMMAND_TOPIC,
            COMMAND_FIELD,
            SETPOINT_TOPIC,
            SETPOINT_FIELD,
            POWER_TOPIC,
            POWER_FIELD,
            URL,
            PSK_IDENTITY,
            PSK,
            TEMPERATURE_PATH,
            SETPOINT_PATH,
            POWER_PATH,
            MAX_AGE);

    private HeaterKeys() {}

    /** The given keys, followed by those of the drivers. */
    static Key<?>[] after(Key<?>... own) {
        return Stream.concat(Stream.of(own), ALL.stream()).toArray(Key<?>[]::new);
    }

    static @Nullable HeaterDevice read(Setting block) {
        String driver = block.find(DRIVER);
        if (driver == null && ALL.stream().anyMatch(block::has)) {
            block.warn("has an address but no driver, so it is never contacted");
        }
        if (driver == null || block.at(DRIVER).node().isRejected()) {
            return null;
        }
        Duration maxAge = Duration.ofSeconds(
                block.get(MAX_AGE, driver.equals(ZIGBEE) ? ZIGBEE_MAX_AGE_SECONDS : USUAL_MAX_AGE_SECONDS));
        HeaterDevice device = switch (driver) {
            case TASMOTA ->
                new HeaterDevice.Tasmota(
                        block.get(TOPIC),
                        block.has(SECOND_SENSOR) ? block.get(SENSOR) : block.find(SENSOR),
                        block.find(RELAY),
                        maxAge,
                        block.find(SECOND_SENSOR));
            case SHELLY ->
                new HeaterDevice.Shelly(
                        block.get(TOPIC),
                        block.get(SWITCH_ID),
                        block.get(PROBE_ID),
                        maxAge,
                        block.find(SECOND_PROBE_ID));
            case ZIGBEE -> zigbee(block, maxAge);
            case MQTT -> thermostat(block, maxAge);
            default -> coap(block, maxAge);
        };
        if (!device.hasTimeout()) {
            block.at(DRIVER)
                    .warn(
                            device.kind() == WaterHeater.Kind.RELAY
                                    ? "this relay has no timeout: if the gateway dies while it is off, the water goes cold until the gateway starts again"
                                    : "this thermostat has no timeout: if the gateway dies, it keeps its last setpoint until the gateway starts again");
        }
        block.context().addresses().add(new Addresses.HeaterUse(block, device));
        return device;
    }

    static boolean namesSecondProbe(Setting block) {
        return block.has(SECOND_SENSOR) || block.has(SECOND_PROBE_ID);
    }

    /** Whether the address was read without a mistake, so that it can be compared with others. */
    static boolean hasAddress(Setting block) {
        return Stream.of(TOPIC, SWITCH_ID, COMMAND_TOPIC, URL)
                .noneMatch(key -> block.at(key).node().isRejected());
    }

    private static HeaterDevice zigbee(Setting block, Duration maxAge) {
        String topic = block.get(TOPIC);
        return new HeaterDevice.Zigbee(
                topic.contains("/") ? topic : "zigbee2mqtt/" + topic,
                block.get(TEMPERATURE_FIELD, block.has(SETPOINT_FIELD) ? "local_temperature" : "temperature"),
                block.find(SETPOINT_FIELD),
                maxAge);
    }

    private static HeaterDevice thermostat(Setting block, Duration maxAge) {
        return new HeaterDevice.MqttThermostat(
                topicField(block, TEMPERATURE_TOPIC, TEMPERATURE_FIELD),
                topicField(block, COMMAND_TOPIC, COMMAND_FIELD),
                block.has(SETPOINT_TOPIC) || block.has(SETPOINT_FIELD)
                        ? topicField(block, SETPOINT_TOPIC, SETPOINT_FIELD)
                        : null,
                block.has(POWER_TOPIC) || block.has(POWER_FIELD) ? topicField(block, POWER_TOPIC, POWER_FIELD) : null,
                maxAge);
    }

    private static HeaterDevice.TopicField topicField(Setting block, Key<String> topic, Key<String> field) {
        return new HeaterDevice.TopicField(block.get(topic), block.find(field));
    }

    private static HeaterDevice coap(Setting block, Duration maxAge) {
        URI url = block.get(URL);
        HeaterDevice.Resources resources = new HeaterDevice.Resources(
                block.find(TEMPERATURE_PATH), block.find(SETPOINT_PATH), block.find(POWER_PATH));
        if (url.getScheme().equals("coaps")) {
            Secret key = block.get(PSK);
            if (key.reveal().startsWith("0x") && !key.reveal().matches("0x(\\p{XDigit}{2})++")) {
                block.at(PSK).reject("starts with 0x, so it must be whole bytes in hexadecimal");
            }
            return new HeaterDevice.Coap(
                    url, new HeaterDevice.PreSharedKey(block.get(PSK_IDENTITY), key), resources, maxAge);
        }
        if (block.has(PSK) || block.has(PSK_IDENTITY)) {
            block.at(URL).reject("must start with coaps:// to use a pre-shared key");
        }
        return new HeaterDevice.Coap(url, null, resources, maxAge);
    }
}
