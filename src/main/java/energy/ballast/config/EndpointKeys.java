package energy.ballast.config;

import energy.ballast.config.HeaterDevice.TopicField;
import energy.ballast.format.Json;
import energy.ballast.format.Spelling;
import energy.ballast.model.BatteryCommand;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a meter, battery or PV block on whichever bus it is. The keys here are those for MQTT. */
final class EndpointKeys {
    private static final String MQTT = "mqtt";
    private static final String EM = "shelly-em";
    private static final String THREE_EM = "shelly-3em";
    private static final String PRO = "shelly-pro-3em";
    static final List<String> MQTT_DRIVERS = List.of(MQTT, EM, THREE_EM, PRO);

    /** The first generation of Shelly reports every 30 s, and some P1 readers every minute. */
    private static final int USUAL_MAX_AGE_SECONDS = 150;

    private static final Key<String> TOPIC = Key.required(
                    "topic",
                    Types.TOPIC,
                    "Where the power is published. For a Shelly, its prefix, such as shellies/shellyem-B9E4A1.")
            .onlyFor(MQTT, EM, THREE_EM, PRO);
    private static final Key<String> FIELD = Key.optional(
                    "field",
                    Types.TEXT,
                    "The JSON field, with dots between levels. By default the payload is a bare number.")
            .onlyFor(MQTT);
    private static final Key<String> EXPORT_TOPIC = Key.optional(
                    "export_topic", Types.TOPIC, "Where export is published, if apart from import. By default topic.")
            .onlyFor(MQTT);
    private static final Key<String> EXPORT_FIELD =
            Key.optional("export_field", Types.TEXT, "Its JSON field.").onlyFor(MQTT);
    private static final Key<Integer> CHANNEL = Key.optional(
                    "channel",
                    Types.integer(0, 2, ""),
                    "One clamp alone. By default 0 on an EM, and the sum of the phases on the others.")
            .onlyFor(EM, THREE_EM, PRO);

    private static final Key<String> SOC_TOPIC = Key.required(
                    "soc_topic", Types.TOPIC, "Where the state of charge is published, in percent.")
            .onlyFor(MQTT);
    private static final Key<String> SOC_FIELD = Key.optional(
                    "soc_field", Types.TEXT, "Its JSON field. By default a bare number.")
            .onlyFor(MQTT);
    private static final Key<String> POWER_TOPIC = Key.optional(
                    "power_topic",
                    Types.TOPIC,
                    "Where its power is published, positive when charging. With power_field, by default soc_topic.")
            .onlyFor(MQTT);
    private static final Key<String> POWER_FIELD =
            Key.optional("power_field", Types.TEXT, "Its JSON field.").onlyFor(MQTT);
    private static final Key<String> COMMAND_TOPIC = Key.optional(
                    "command_topic", Types.TOPIC, "Where windows are sent. Without it the battery is only read.")
            .onlyFor(MQTT);
    private static final Key<List<BatteryCommand.Intent>> MODES = Key.optional(
                    "modes",
                    Types.choice(BatteryCommand.Intent.class).list(1, 8),
                    "The windows that the receiver can make. By default all.")
            .onlyFor(MQTT);

    private static final Key<String> POWER_UNIT = Key.of(ModbusKeys.UNIT.name(), ModbusKeys.POWER_UNIT, "w", "");

    private static final List<Key<?>> OF_A_METER = List.of(TOPIC, FIELD, EXPORT_TOPIC, EXPORT_FIELD, CHANNEL);
    private static final List<Key<?>> OF_A_BATTERY =
            List.of(SOC_TOPIC, SOC_FIELD, POWER_TOPIC, POWER_FIELD, COMMAND_TOPIC, MODES);

    private EndpointKeys() {}

    /** A block of the given keys, and those that reach a meter or a PV inverter. */
    static <T> Type<T> meter(Function<Setting, T> build, Key<?>... own) {
        return block(build, own, OF_A_METER);
    }

    static <T> Type<T> battery(Function<Setting, T> build, Key<?>... own) {
        return block(build, own, OF_A_BATTERY);
    }

    private static <T> Type<T> block(Function<Setting, T> build, Key<?>[] own, List<Key<?>> onMqtt) {
        Type<T> keys = KeyBlock.selectedBy(
                ModbusKeys.DRIVER,
                build,
                Stream.concat(Stream.of(ModbusKeys.after(own)), onMqtt.stream()).toArray(Key<?>[]::new));
        return new Type<>(block -> keys.read(withDriverChecked(block)), keys.schema());
    }

    /** A misspelt driver beside a topic is one mistake, and not a Modbus device with many. */
    private static Setting withDriverChecked(Setting block) {
        String driver = block.get(ModbusKeys.DRIVER, MQTT);
        if (hasTopic(block) && !ModbusKeys.hasLink(block) && !MQTT_DRIVERS.contains(driver)) {
            block.at(ModbusKeys.DRIVER)
                    .reject("no driver on MQTT is called " + Spelling.quote(driver)
                            + Spelling.hint(driver, MQTT_DRIVERS));
        }
        return block;
    }

    private static boolean hasTopic(Setting block) {
        return block.has(TOPIC) || block.has(SOC_TOPIC);
    }

    /** Null without a driver. {@code home} is the home's place in the file. */
    static @Nullable Endpoint read(Setting block, String home, DriverCatalog.Role role) {
        String driver = block.get(ModbusKeys.DRIVER, "");
        if (!block.isSound(ModbusKeys.DRIVER) && !ModbusKeys.hasLink(block)) {
            return null;
        }
        // An installer's own Modbus profile may have one of these names.
        if (!MQTT_DRIVERS.contains(driver) || ModbusKeys.hasLink(block)) {
            if (driver.isEmpty() && hasTopic(block)) {
                block.warn("has a topic but no driver, so it is never contacted");
            }
            return ModbusKeys.read(block, home, role);
        }
        ModbusKeys.refuseAddress(block);
        block.context().addresses().needBroker(block.at(ModbusKeys.DRIVER));
        Duration maxAge =
                Duration.ofSeconds(block.get(ModbusKeys.MAX_AGE, driver.equals(PRO) ? 60 : USUAL_MAX_AGE_SECONDS));
        if (!driver.equals(MQTT) && role == DriverCatalog.Role.BATTERY) {
            block.at(ModbusKeys.DRIVER).reject(driver + " is a meter; a battery on MQTT has the driver mqtt");
            return null;
        }
        if (!driver.equals(MQTT) && block.has(POWER_UNIT)) {
            block.at(POWER_UNIT).reject("does not fit " + driver + ", which is a meter that reports watts");
        }
        double watts = (block.get(ModbusKeys.INVERT_SIGN) ? -1 : 1)
                * (block.get(POWER_UNIT).equals("kw") ? 1000 : 1);
        if (role == DriverCatalog.Role.BATTERY) {
            return battery(block, watts, maxAge);
        }
        if (role == DriverCatalog.Role.CURTAILED_PV) {
            block.at(ModbusKeys.DRIVER)
                    .warn(driver + " cannot limit PV: it is logged, but not curtailed; remove curtail: true");
        }
        MqttMeter meter = driver.equals(MQTT) ? general(block, watts, maxAge) : shelly(block, driver, watts, maxAge);
        block.context()
                .addresses()
                .claim(block.node(), "meter " + meter.parts().get(0).source(), "has the same topic");
        return meter;
    }

    private static MqttMeter general(Setting block, double watts, Duration maxAge) {
        MqttMeter.Part in = new MqttMeter.Part(new TopicField(block.get(TOPIC), block.find(FIELD)), watts);
        if (!block.has(EXPORT_TOPIC) && !block.has(EXPORT_FIELD)) {
            return new MqttMeter(List.of(in), null, maxAge);
        }
        TopicField out = new TopicField(block.get(EXPORT_TOPIC, in.source().topic()), block.find(EXPORT_FIELD));
        if (out.equals(in.source())) {
            block.at(block.has(EXPORT_FIELD) ? EXPORT_FIELD : EXPORT_TOPIC)
                    .reject("is the import's too, so the power would always be zero");
        }
        return new MqttMeter(List.of(in, new MqttMeter.Part(out, -watts)), null, maxAge);
    }

    private static MqttMeter shelly(Setting block, String driver, double watts, Duration maxAge) {
        String prefix = block.get(TOPIC);
        Integer channel = block.find(CHANNEL);
        if (driver.equals(EM) && channel != null && channel > 1) {
            block.at(CHANNEL).reject("must be 0 or 1, since " + EM + " has two clamps");
        }
        if (!driver.equals(PRO)) {
            IntStream clamps = channel != null ? IntStream.of(channel) : IntStream.range(0, driver.equals(EM) ? 1 : 3);
            return new MqttMeter(
                    clamps.mapToObj(clamp -> new MqttMeter.Part(
                                    new TopicField(prefix + "/emeter/" + clamp + "/power", null), watts))
                            .toList(),
                    null,
                    maxAge);
        }
        // It notifies only of changes, so it is asked. The answer comes to the topic that the request names.
        String source = "ballast-" + prefix.replace('/', '-') + "-em" + (channel == null ? "" : channel);
        String request = Json.text(json -> json.put("id", 1)
                .put("src", source)
                .put("method", channel == null ? "EM.GetStatus" : "EM1.GetStatus")
                .object("params", params -> params.put("id", channel == null ? 0 : channel.longValue())));
        return new MqttMeter(
                List.of(new MqttMeter.Part(
                        new TopicField(
                                source + "/rpc", channel == null ? "result.total_act_power" : "result.act_power"),
                        watts)),
                new MqttMeter.Request(prefix + "/rpc", request),
                maxAge);
    }

    private static MqttBattery battery(Setting block, double watts, Duration maxAge) {
        TopicField soc = new TopicField(block.get(SOC_TOPIC), block.find(SOC_FIELD));
        TopicField power = block.has(POWER_TOPIC) || block.has(POWER_FIELD)
                ? new TopicField(block.get(POWER_TOPIC, soc.topic()), block.find(POWER_FIELD))
                : null;
        String commands = block.find(COMMAND_TOPIC);
        if (commands == null) {
            block.warn("has no command_topic: the battery is logged, but not controlled");
        } else if (commands.equals(soc.topic()) || (power != null && commands.equals(power.topic()))) {
            block.at(COMMAND_TOPIC).reject("is where the battery reports; give commands a topic of their own");
        } else {
            block.context()
                    .addresses()
                    .claim(block.at(COMMAND_TOPIC).node(), "battery " + commands, "is the same topic");
        }
        Set<BatteryCommand.Intent> modes = EnumSet.of(BatteryCommand.Intent.RELEASE);
        modes.addAll(block.get(MODES, List.of(BatteryCommand.Intent.values())));
        return new MqttBattery(
                soc, power == null ? null : new MqttMeter.Part(power, watts), commands, Set.copyOf(modes), maxAge);
    }
}
