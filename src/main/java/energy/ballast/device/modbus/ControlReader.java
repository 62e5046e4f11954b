package energy.ballast.device.modbus;

import energy.ballast.device.modbus.Control.Source;
import energy.ballast.device.modbus.Register.Trait;
import energy.ballast.format.Json;
import energy.ballast.format.Node;
import energy.ballast.format.Spelling;
import energy.ballast.model.BatteryCommand.Intent;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a profile's {@code control} block, and rejects one that could leave a battery forced or wear its flash. */
final class ControlReader {
    private static final int LONGEST_TIMEOUT_S = 900;
    private static final int USUAL_RENEWAL_S = 300;
    private static final int MOST_WORDS = 123;
    private static final Set<Intent> POWERED =
            Set.of(Intent.CHARGE, Intent.DISCHARGE, Intent.CHARGE_AT_LEAST, Intent.DISCHARGE_AT_LEAST);
    private static final Set<Intent> FURTHER =
            Set.of(Intent.NO_CHARGE, Intent.CHARGE_AT_LEAST, Intent.DISCHARGE_AT_LEAST);
    private static final List<String> SOURCES = Arrays.stream(Source.values())
            .filter(source -> source != Source.CONSTANT && source != Source.COPY)
            .map(Json::name)
            .toList();

    private final ProfileLayers block;
    private final ProfileReader registers;
    private final Profile.Readings readings;
    private final Map<Register, Double> setOnce = new HashMap<>();

    ControlReader(ProfileLayers block, ProfileReader registers, Profile.Readings readings) {
        this.block = block.only(
                "unconfirmed",
                "timeout_s",
                "never_expire",
                "renew",
                "renewed_by_polling",
                "renew_every_s",
                "change_every_s",
                "percent_of",
                "power_step_w",
                "requires",
                "throttles_pv",
                "release",
                "hold",
                "freeze",
                "charge",
                "discharge",
                "no_charge",
                "charge_at_least",
                "discharge_at_least");
        this.registers = registers;
        this.readings = readings;
    }

    Control read() {
        Map<Intent, List<Control.Step>> steps = new EnumMap<>(Intent.class);
        for (Intent intent : Intent.values()) {
            if (intent == Intent.RELEASE || has(intent)) {
                List<Node> items = at(intent).items();
                steps.put(
                        intent,
                        IntStream.range(0, items.size())
                                .mapToObj(index -> step(items.get(index), intent, index == items.size() - 1))
                                .toList());
            }
        }
        Node timeout = block.get("timeout_s");
        boolean fixed = isNumber(timeout);
        boolean none = !fixed && timeout.word(List.of("none", "lease")).equals("none");
        int timeoutS = fixed ? timeout.integer(10, LONGEST_TIMEOUT_S) : LONGEST_TIMEOUT_S;
        Set<Intent> expiring = EnumSet.noneOf(Intent.class);
        steps.keySet().stream()
                .filter(intent -> !none && intent != Intent.RELEASE && (fixed || !untimed(intent, steps)))
                .forEach(expiring::add);
        block.list("never_expire").forEach(intent -> expiring.remove(intent.choice(Intent.class)));
        Stream<Register> changed = steps.values().stream()
                .flatMap(List::stream)
                .flatMap(step -> step.writes().stream())
                .map(Control.Write::register)
                .filter(register -> !register.is(Trait.SET_ONCE));
        Control control = new Control(
                Map.copyOf(steps),
                Set.copyOf(expiring),
                fixed ? Duration.ofSeconds(timeoutS) : null,
                renew(),
                Duration.ofSeconds(
                        block.get("renew_every_s").integer(1, timeoutS / 2, Math.min(USUAL_RENEWAL_S, timeoutS / 3))),
                Allowance.read(block, changed),
                registers.readable(block.list("percent_of")),
                block.get("power_step_w").integer(1, 1000, 1),
                requirements(),
                block.get("unconfirmed").flag(false),
                block.get("throttles_pv").ifPresent(this::daylight));
        steps.keySet().stream().filter(intent -> intent != Intent.RELEASE).forEach(intent -> check(control, intent));
        return control;
    }

    /** A base's further modes were written for its own steps, so a profile that changes those does not inherit them. */
    private boolean has(Intent intent) {
        return at(intent).isPresent()
                && (!FURTHER.contains(intent)
                        || Arrays.stream(Intent.values())
                                .filter(other -> !FURTHER.contains(other))
                                .allMatch(other -> depth(other) >= depth(intent)));
    }

    /** Whether a profile has replaced an intent of a base that has a timer by one that does without. */
    private boolean untimed(Intent intent, Map<Intent, List<Control.Step>> steps) {
        return depth(intent) < block.depth("timeout_s")
                && steps.getOrDefault(intent, List.of()).stream().noneMatch(step -> has(step.writes(), Source.LEASE));
    }

    private int depth(Intent intent) {
        return block.depth(Json.name(intent));
    }

    private Control.Daylight daylight(Node node) {
        node.only("daylight", "above");
        List<Register> signs = registers.readable(new ProfileLayers(List.of(node)).list("daylight"));
        return new Control.Daylight(
                signs, signs.isEmpty() ? 0 : node.get("above").number());
    }

    private Node at(Intent intent) {
        return block.get(Json.name(intent));
    }

    private static boolean isNumber(Node node) {
        return node.text().matches("[-+\u2212]?[\\d.].*");
    }

    private Control.Step step(Node node, Intent intent, boolean last) {
        List<Control.Write> writes = new ArrayList<>();
        for (String name : node.keys()) {
            Register register = registers.named(name, node.get(name));
            if (register != null) {
                writes.add(write(register, node.get(name), intent));
            }
        }
        writes.sort(Comparator.comparingInt(write -> write.register().address()));
        for (int i = 1; i < writes.size(); i++) {
            Register before = writes.get(i - 1).register();
            Register next = writes.get(i).register();
            if (before.end() != next.address() || !Objects.equals(before.model(), next.model())) {
                node.reject("one step is one request, but " + before.name() + " and " + next.name()
                        + " are not adjacent; give each a step of its own");
            } else if (Stream.of(before, next)
                    .anyMatch(one -> one.is(Trait.OPTIONAL)
                            || one.is(Trait.SETTING)
                            || one.is(Trait.WITH_NEXT)
                            || one.writing() != null
                            || one.medium() == Register.Medium.FLASH)) {
                node.reject(
                        "a register that is optional, a setting, flash or with_next, or is written elsewhere or in a block, needs a step of its own");
            }
        }
        if (node.keys().isEmpty()
                || writes.stream()
                                .mapToInt(write -> write.register().type().words())
                                .sum()
                        > MOST_WORDS) {
            node.reject("a step writes 1 to " + MOST_WORDS + " registers");
        }
        if (last && writes.stream().anyMatch(write -> write.register().is(Trait.WITH_NEXT))) {
            node.reject("is written with the next step, but there is none");
        }
        return new Control.Step(List.copyOf(writes));
    }

    private Control.Write write(Register register, Node value, Intent intent) {
        Control.Write write = value.isMapping()
                ? new Control.Write(
                        register,
                        Source.COPY,
                        1,
                        registers.readable(value.only("copy").get("copy")))
                : isNumber(value)
                        ? new Control.Write(register, Source.CONSTANT, value.number())
                        : computed(register, value);
        Source source = write.source();
        if (register.table() == Unit.Table.INPUT) {
            value.reject("an input register cannot be written");
        } else if (source == Source.CONSTANT
                ? register.scaleFactor() == null && !register.type().holds(write.factor() / register.scale())
                : write.factor() < 0 && !register.type().holds(-1)) {
            value.reject("does not fit a register of type " + Json.name(register.type()));
        } else if (intent == Intent.RELEASE && register.is(Trait.SETTING)) {
            value.reject("a release restores a setting to the user's value; leave it out here");
        } else if (register.is(Trait.SET_ONCE)
                && (source != Source.CONSTANT
                        || setOnce.computeIfAbsent(register, first -> write.factor()) != write.factor())) {
            value.reject("is set once, so every intent must give it the same number");
        } else if ((source == Source.POWER || source == Source.PERCENT) && !POWERED.contains(intent)) {
            value.reject("only charge and discharge have a power");
        } else if (source == Source.PERCENT && !block.get("percent_of").isPresent()) {
            value.reject("needs percent_of, the register that holds the power of 100 percent");
        } else if (source.live() && (intent == Intent.RELEASE || register.wears())) {
            value.reject("changes at every tick, so it needs a forced intent and a register with 'medium: ram'");
        } else if (source.live()
                && (readings.grid().isEmpty() || readings.battery().isEmpty())) {
            value.reject("needs grid_w and battery_w under readings");
        } else if (source == Source.OUTPUT_SETPOINT && readings.pv().isEmpty()) {
            value.reject("needs pv_w under readings");
        }
        return write;
    }

    private static Control.Write computed(Register register, Node value) {
        boolean negative = value.text().startsWith("-");
        String name = value.text().substring(negative ? 1 : 0);
        if (!SOURCES.contains(name)) {
            value.reject(
                    Spelling.quote(name) + " is neither a number nor a known value" + Spelling.hint(name, SOURCES));
            return new Control.Write(register, Source.CONSTANT, 0);
        }
        return new Control.Write(register, Source.valueOf(name.toUpperCase(Locale.ROOT)), negative ? -1 : 1);
    }

    private Set<Register> renew() {
        Set<Register> renew = new HashSet<>();
        for (Node name : block.list("renew")) {
            Register register = registers.named(name.text(), name);
            if (register != null) {
                renew.add(register);
                if (register.medium() == Register.Medium.FLASH) {
                    name.reject("flash is written on a change only, so it cannot renew a timeout");
                }
            }
        }
        return Set.copyOf(renew);
    }

    private List<Control.Requirement> requirements() {
        List<Control.Requirement> requirements = new ArrayList<>();
        for (Node node : block.list("requires")) {
            node.only("register", "is", "otherwise");
            Register register = registers.readable(node.get("register"));
            Node is = node.get("is");
            List<Double> values = (is.isList() && !is.items().isEmpty() ? is.items() : List.of(is))
                    .stream().map(Node::number).toList();
            String otherwise = node.get("otherwise").text();
            if (register != null) {
                requirements.add(new Control.Requirement(register, values, otherwise));
            }
        }
        return List.copyOf(requirements);
    }

    private void check(Control control, Intent intent) {
        List<Control.Write> writes = control.writesOf(intent);
        if (at(intent).items().stream()
                .anyMatch(step -> step.isRejected()
                        || step.keys().stream().anyMatch(key -> step.get(key).isRejected()))) {
            return;
        }
        boolean expires = control.expiring().contains(intent);
        Set<Register> own = written(control, intent);
        if (own.size() != writes.size() || writes.isEmpty()) {
            at(intent).reject("must write at least one register, and none twice");
        } else if (POWERED.contains(intent)
                && !has(
                        writes,
                        Source.POWER,
                        Source.PERCENT,
                        Source.GRID_SETPOINT,
                        Source.BATTERY_SETPOINT,
                        Source.OUTPUT_SETPOINT)) {
            at(intent).reject("must write power, percent or a setpoint, or it could exceed the commanded power");
        } else if (expires && control.fixedTimeout() == null && !has(writes, Source.LEASE)) {
            at(intent).reject("writes no lease; write one, or list the intent under never_expire");
        } else if (expires
                && !block.get("renewed_by_polling").flag(false)
                && own.stream().noneMatch(one -> control.renew().contains(one) || one.is(Trait.WRITE_ONLY))) {
            at(intent).reject("writes no register that is listed under renew, so it would run out");
        }
        for (Intent other : Intent.values()) {
            // A release that writes nothing leaves it to the timeout.
            boolean lapses = other == Intent.RELEASE
                    && expires
                    && control.writesOf(other).isEmpty();
            if (control.steps().containsKey(other) && !lapses) {
                Set<Register> others = written(control, other);
                own.stream()
                        .filter(one -> !one.is(Trait.SETTING)
                                && !one.is(Trait.WITH_NEXT)
                                && !others.contains(one)
                                && !countsDown(one, writes))
                        .findFirst()
                        .ifPresent(left -> at(other)
                                .reject("must also write " + left.name() + ", or what " + Json.name(intent)
                                        + " wrote there would stay; or make that register a setting"));
            }
        }
    }

    /** A heartbeat runs out by itself, so nothing of it stays. */
    private static boolean countsDown(Register register, List<Control.Write> writes) {
        return register.is(Trait.WRITE_ONLY)
                && writes.stream()
                        .anyMatch(write -> write.register().equals(register) && write.source() == Source.LEASE);
    }

    private static Set<Register> written(Control control, Intent intent) {
        return control.writesOf(intent).stream()
                .map(Control.Write::register)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    private static boolean has(List<Control.Write> writes, Source... sources) {
        return writes.stream().anyMatch(write -> List.of(sources).contains(write.source()));
    }
}
