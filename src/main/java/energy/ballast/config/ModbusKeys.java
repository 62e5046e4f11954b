package energy.ballast.config;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The keys that say where a meter, battery or PV inverter answers. */
final class ModbusKeys {
    static final Key<String> DRIVER = Key.optional(
            "driver",
            Types.ID.map(name -> name.toLowerCase(Locale.ROOT)),
            "A Modbus profile, such as sunspec; or mqtt, shelly-em, shelly-3em or shelly-pro-3em. Without one, it is never contacted.");
    private static final Key<String> HOST = Key.optional(
            "host",
            Types.matching(
                    "[A-Za-z0-9_][A-Za-z0-9_.-]{0,252}|[0-9A-Fa-f]*:[0-9A-Fa-f]*:[0-9A-Fa-f:.]*(%[A-Za-z0-9]+)?",
                    "must be a host name or IP address alone; the port has its own key"),
            "The host name or IP address, for Modbus TCP.");
    private static final Key<Integer> PORT =
            Key.optional("port", Types.integer(1, 65535, ""), "The TCP port. By default the profile's.");
    private static final Key<Path> SERIAL =
            Key.optional("serial", Types.PATH, "The serial device, such as /dev/ttyUSB0, for Modbus RTU.");
    private static final Key<Integer> BAUD = Key.optional(
            "baud", Types.integer(300, 1_000_000, "bit/s"), "The serial line's speed. By default the profile's.");
    private static final Key<ModbusDevice.Parity> PARITY = Key.of(
            "parity", Types.choice(ModbusDevice.Parity.class), ModbusDevice.Parity.NONE, "The serial line's parity.");
    private static final Key<Integer> STOP_BITS =
            Key.of("stop_bits", Types.oneOf(List.of(1, 2)), 1, "The serial line's stop bits.");
    private static final Type<Integer> UNIT_ID = Types.integer(0, 255, "");
    static final Type<String> POWER_UNIT = Types.word("w", "kw");
    static final Key<Integer> UNIT = Key.optional(
            "unit",
            new Type<>(
                    UNIT_ID.reader(),
                    json -> json.objects(
                            "anyOf",
                            List.of(UNIT_ID.schema(), POWER_UNIT.schema()),
                            (option, one) -> one.accept(option))),
            "The Modbus unit id, by default the profile's. With the driver mqtt, the unit of power: w, the default, or kw.");
    private static final Key<Integer> BASE_ADDRESS = Key.optional(
            "base_address", Types.integer(0, 65533, ""), "Where the SunSpec map begins, if not at 40000, 0 or 50000.");
    static final Key<Boolean> INVERT_SIGN = Key.of(
            "invert_sign",
            Types.FLAG,
            false,
            "Turns the sign of the measured power. Importing and charging must be positive.");
    static final Key<Integer> MAX_AGE = Key.of(
            "max_age_seconds",
            Types.integer(15, 3600, "s"),
            60,
            "A reading older than this is stale, and the gateway lets go. On MQTT, 150 for a device that is not asked.");
    static final Key<Boolean> ALLOW_UNCONFIRMED =
            Key.of("allow_unconfirmed", Types.FLAG, false, "Turns on control whose register or sign is unconfirmed.");

    private static final List<Key<?>> ADDRESS =
            List.of(HOST, PORT, SERIAL, BAUD, PARITY, STOP_BITS, UNIT, BASE_ADDRESS);

    private ModbusKeys() {}

    /** The given keys, followed by those of the link. */
    static Key<?>[] after(Key<?>... own) {
        return Stream.of(List.of(own), List.<Key<?>>of(DRIVER), ADDRESS, List.<Key<?>>of(INVERT_SIGN, MAX_AGE))
                .flatMap(List::stream)
                .toArray(Key<?>[]::new);
    }

    static @Nullable ModbusDevice read(Setting block, String home, DriverCatalog.Role role) {
        if (!block.has(DRIVER)) {
            if (hasLink(block)) {
                block.warn("has an address but no driver, so it is never contacted");
            }
            return null;
        }
        ModbusDevice device = new ModbusDevice(
                block.get(DRIVER),
                link(block),
                block.find(UNIT),
                block.find(BASE_ADDRESS),
                block.get(INVERT_SIGN),
                block.get(ALLOW_UNCONFIRMED),
                Duration.ofSeconds(block.get(MAX_AGE)));
        block.context().addresses().add(new Addresses.ModbusUse(block, home, role, device));
        return device;
    }

    static boolean hasLink(Setting block) {
        return block.has(HOST) || block.has(SERIAL);
    }

    /** For a device on MQTT. */
    static void refuseAddress(Setting block) {
        Stream.of(PORT, BAUD, PARITY, STOP_BITS, BASE_ADDRESS)
                .filter(block::has)
                .forEach(key -> block.at(key).reject("is for Modbus, but this device is on MQTT"));
    }

    /** Whether the address was read without a mistake, so that it can be compared with others. */
    static boolean hasAddress(Setting block) {
        return ADDRESS.stream().noneMatch(key -> block.at(key).node().isRejected());
    }

    private static ModbusDevice.Link link(Setting block) {
        boolean serial = block.has(SERIAL);
        for (Key<?> key : serial ? List.<Key<?>>of(HOST, PORT) : List.<Key<?>>of(BAUD, PARITY, STOP_BITS)) {
            if (block.has(key)) {
                block.at(key)
                        .reject(
                                serial
                                        ? "is for Modbus TCP, but this device has a serial line"
                                        : "is for a serial line, but this device has none");
            }
        }
        if (serial) {
            return new ModbusDevice.Serial(
                    block.get(SERIAL).toString(), block.find(BAUD), block.get(PARITY), block.get(STOP_BITS));
        }
        if (!block.has(HOST)) {
            block.at(HOST).reject("is missing; give host for Modbus TCP, or serial for RTU");
        }
        return new ModbusDevice.Tcp(block.get(HOST), block.find(PORT));
    }
}
