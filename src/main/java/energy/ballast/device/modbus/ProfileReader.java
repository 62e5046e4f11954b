package energy.ballast.device.modbus;

import energy.ballast.device.modbus.Register.Trait;
import energy.ballast.format.Json;
import energy.ballast.format.Node;
import energy.ballast.format.Range;
import energy.ballast.format.Spelling;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a profile's connection, registers and readings. Mistakes are noted in its document. */
final class ProfileReader {
    private static final int LAST_ADDRESS = 0xFFFF;
    /** A value and its scale factor must fit into one request. */
    private static final int FARTHEST_SCALE_FACTOR = 120;

    private static final int WIDEST_BLOCK = 30;

    private final ProfileLayers root;
    private final Map<String, Register> registers = new LinkedHashMap<>();

    ProfileReader(ProfileLayers root) {
        this.root = root.only(
                "title",
                "based_on",
                "connection",
                "word_order",
                "high_first_if",
                "registers",
                "readings",
                "control",
                "pv_limit");
    }

    Profile read(String name) {
        ProfileLayers declared = root.block("registers");
        for (String key : declared.keys()) {
            registers.put(key, register(key, declared.get(key)));
        }
        Profile.Layout layout = new Profile.Layout(
                Collections.unmodifiableMap(registers),
                root.get("word_order").choice(Register.WordOrder.HIGH_FIRST),
                root.get("high_first_if").ifPresent(this::readable));
        Profile.Readings readings = readings(root.block("readings")
                .only("sunspec", "soc_percent", "reserve_percent", "battery_w", "battery_otherwise", "grid_w", "pv_w"));
        ProfileLayers control = root.block("control");
        ProfileLayers limit = root.block("pv_limit");
        return new Profile(
                name,
                root.get("title").text(name),
                connection(root.block("connection")),
                layout,
                readings,
                control.isPresent() ? new ControlReader(control, this, readings).read() : null,
                limit.isPresent() ? new PvLimitReader(limit, this).read() : null);
    }

    private static Profile.Connection connection(ProfileLayers block) {
        block.only(
                "port",
                "baud",
                "unit",
                "meter_unit",
                "write_function",
                "request_gap_ms",
                "after_write_ms",
                "after_connect_ms",
                "reply_timeout_ms");
        int unit = block.get("unit").integer(0, 255, 1);
        Node function = block.get("write_function");
        return new Profile.Connection(
                block.get("port").integer(1, 65535, 502),
                block.get("baud").integer(300, 1_000_000, 9600),
                unit,
                block.get("meter_unit").integer(0, 255, unit),
                function.isPresent() && function.word(List.of("16", "6")).equals("6"),
                new Profile.Pace(
                        millis(block, "request_gap_ms", 5000),
                        millis(block, "after_write_ms", 5000),
                        millis(block, "after_connect_ms", 10_000),
                        millis(block, "reply_timeout_ms", 30_000)));
    }

    private static Duration millis(ProfileLayers block, String key, int most) {
        return Duration.ofMillis(block.get(key).integer(0, most, 0));
    }

    private Register register(String name, Node node) {
        node.only(
                "address",
                "write_address",
                "write_block",
                "model",
                "table",
                "type",
                "word_order",
                "scale",
                "scale_factor",
                "missing",
                "medium",
                "setting",
                "optional",
                "write_only",
                "set_once",
                "grid_charging",
                "absent_reads_zero",
                "with_next");
        if (!name.matches("[A-Za-z]\\w{0,39}")) {
            node.reject("a register's name is up to 40 letters, digits and underscores, and starts with a letter");
        }
        WordType type = node.get("type").choice(WordType.class);
        int address = node.get("address").integer(0, LAST_ADDRESS + 1 - type.words());
        int lowest = Math.max(0, address - FARTHEST_SCALE_FACTOR);
        int highest = Math.min(LAST_ADDRESS, address + FARTHEST_SCALE_FACTOR);
        Set<Trait> traits = EnumSet.noneOf(Trait.class);
        Arrays.stream(Trait.values())
                .filter(trait -> node.get(Json.name(trait)).flag(false))
                .forEach(traits::add);
        Register register = new Register(
                name,
                node.get("model").ifPresent(model -> model.integer(1, LAST_ADDRESS - 1)),
                node.get("table").choice(Unit.Table.HOLDING),
                address,
                type,
                node.get("word_order").ifPresent(order -> order.choice(Register.WordOrder.class)),
                node.get("scale").number(Range.of(1e-9, 1e9), 1),
                node.get("scale_factor").ifPresent(at -> at.integer(lowest, highest)),
                new ProfileLayers(List.of(node))
                        .list("missing").stream().map(Node::number).collect(Collectors.toSet()),
                node.get("medium").choice(Register.Medium.UNKNOWN),
                traits,
                writing(node, address, type));
        if (register.writing() != null && (register.model() != null || register.is(Trait.WRITE_ONLY))) {
            node.reject("write_address and write_block are for a register that can be read, outside SunSpec's models");
        }
        if (register.model() != null && register.table() == Unit.Table.INPUT) {
            node.get("table").reject("SunSpec models are in holding registers");
        }
        if (register.is(Trait.WRITE_ONLY)
                && (register.is(Trait.SETTING)
                        || register.scaleFactor() != null
                        || register.medium() == Register.Medium.FLASH)) {
            node.get("write_only")
                    .reject("a register that cannot be read cannot be a setting, be flash or have a scale factor");
        }
        if (register.is(Trait.SET_ONCE) && !register.is(Trait.SETTING)) {
            node.get("set_once").reject("is for a setting; add 'setting: true'");
        }
        return register;
    }

    private static Register.@Nullable Writing writing(Node node, int address, WordType type) {
        Node block = node.get("write_block");
        if (!block.isPresent()) {
            Integer other = node.get("write_address").ifPresent(at -> at.integer(0, LAST_ADDRESS + 1 - type.words()));
            return other == null ? null : new Register.Writing(other, other, type.words());
        }
        if (block.items().size() != 2 || node.get("write_address").isPresent()) {
            block.reject("is the block's first and last address, and does not go with write_address");
            return null;
        }
        int first = block.items().get(0).integer(Math.max(0, address - WIDEST_BLOCK), address);
        int last = block.items()
                .get(1)
                .integer(address + type.words() - 1, Math.min(LAST_ADDRESS, address + WIDEST_BLOCK));
        return new Register.Writing(address, first, last - first + 1);
    }

    private Profile.Readings readings(ProfileLayers block) {
        Profile.Readings readings = new Profile.Readings(
                block.get("sunspec").flag(false),
                sum(block, "soc_percent"),
                sum(block, "battery_w"),
                sum(block, "grid_w"),
                sum(block, "pv_w"),
                block.get("battery_otherwise").isPresent() ? directed(block.get("battery_otherwise")) : null,
                sum(block, "reserve_percent"));
        if (readings.sunspec()
                && Stream.of(readings.soc(), readings.battery(), readings.grid(), readings.pv())
                        .anyMatch(terms -> !terms.isEmpty())) {
            root.get("readings")
                    .reject(
                            "give either 'sunspec: true' or registers; to use registers in a profile based on SunSpec, add 'sunspec: false'");
        }
        if (!readings.sunspec()
                && Stream.of("soc_percent", "grid_w", "pv_w")
                        .noneMatch(key -> block.get(key).isPresent())) {
            root.get("readings")
                    .reject("needs soc_percent for a battery, grid_w for a meter, pv_w for PV, or 'sunspec: true'");
        }
        return readings;
    }

    private Profile.@Nullable Directed directed(Node node) {
        node.only("size", "status", "charging_bits", "discharging_bits");
        Register size = readable(node.get("size"));
        Register status = readable(node.get("status"));
        int charging = node.get("charging_bits").integer(0, 0xFFFF);
        int discharging = node.get("discharging_bits").integer(charging == 0 ? 1 : 0, 0xFFFF);
        return size == null || status == null ? null : new Profile.Directed(size, status, charging, discharging);
    }

    private List<Profile.Term> sum(ProfileLayers block, String key) {
        List<Profile.Term> terms = new ArrayList<>();
        for (Node term : block.list(key)) {
            boolean negative = term.text().startsWith("-");
            Register register = readable(term.text().substring(negative ? 1 : 0), term);
            if (register != null) {
                terms.add(new Profile.Term(register, negative ? -1 : 1));
            }
        }
        return List.copyOf(terms);
    }

    /** The register that a value names, or null after a mistake. */
    @Nullable
    Register readable(Node name) {
        return readable(name.text(), name);
    }

    /** The registers that a list names, less any mistakes. */
    List<Register> readable(List<Node> names) {
        return names.stream().flatMap(name -> Stream.ofNullable(readable(name))).toList();
    }

    private @Nullable Register readable(String name, Node place) {
        Register register = named(name, place);
        if (register != null && register.is(Trait.WRITE_ONLY)) {
            place.reject(name + " is write_only, so it cannot be read");
        }
        return register;
    }

    @Nullable
    Register named(String name, Node place) {
        if (!registers.containsKey(name)) {
            place.reject("no register is called " + Spelling.quote(name) + Spelling.hint(name, registers.keySet()));
        }
        return registers.get(name);
    }
}
