package energy.ballast.device.modbus;

import energy.ballast.device.modbus.Register.Trait;
import energy.ballast.format.Json;
import energy.ballast.format.Node;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a profile's {@code pv_limit} block, and rejects one under which another's limit could not be kept. */
final class PvLimitReader {
    private final ProfileLayers block;
    private final ProfileReader registers;
    private final Set<Register> used = new HashSet<>();

    PvLimitReader(ProfileLayers block, ProfileReader registers) {
        this.block = block.only("unconfirmed", "limits", "switch", "unlimited", "values", "timer", "change_every_s");
        this.registers = registers;
    }

    PvLimit read() {
        boolean switched = block.get("switch").isPresent();
        Register selector = switched ? written(block.get("switch").text(), block.get("switch")) : null;
        Node unlimited = block.get("unlimited");
        List<PvLimit.Form> forms = new ArrayList<>();
        block.list("values").forEach(node -> forms.add(form(node, switched, forms.isEmpty())));
        if (forms.isEmpty() || (!switched && forms.size() > 1)) {
            block.get("values")
                    .reject(switched ? "needs at least one entry" : "needs exactly one entry without a switch");
        }
        List<Control.Write> timer = timer();
        return new PvLimit(
                block.get("limits").choice(PvLimit.Quantity.class),
                selector,
                switched || unlimited.isPresent() ? number(unlimited, selector) : null,
                List.copyOf(forms),
                timer,
                Allowance.read(block, used.stream()),
                block.get("unconfirmed").flag(false));
    }

    private PvLimit.Form form(Node node, boolean switched, boolean first) {
        node.only(switched ? List.of("when", "register", "percent_of") : List.of("register", "percent_of"));
        Node value = node.get("register");
        return new PvLimit.Form(
                switched ? node.get("when").number() : null,
                first || value.isPresent() ? written(value.text(), value) : null,
                registers.readable(new ProfileLayers(List.of(node)).list("percent_of")));
    }

    private List<Control.Write> timer() {
        List<Control.Write> writes = new ArrayList<>();
        for (Node step : block.list("timer")) {
            if (step.keys().size() != 1) {
                step.reject("a step of the timer writes one register");
            }
            for (String name : step.keys()) {
                Node value = step.get(name);
                Register register = written(name, value);
                if (register != null) {
                    writes.add(
                            value.text().equals("lease")
                                    ? new Control.Write(register, Control.Source.LEASE, 1)
                                    : new Control.Write(register, Control.Source.CONSTANT, number(value, register)));
                }
            }
        }
        if (!writes.isEmpty() && writes.get(writes.size() - 1).source() != Control.Source.LEASE) {
            block.get("timer").reject("must end with the step that writes the lease");
        } else if (!writes.isEmpty() && used.stream().anyMatch(one -> one.medium() == Register.Medium.FLASH)) {
            block.get("timer").reject("flash is written on a change only, so it cannot renew a timeout");
        }
        return List.copyOf(writes);
    }

    private static double number(Node node, @Nullable Register register) {
        double value = node.number();
        if (register != null
                && register.scaleFactor() == null
                && !register.type().holds(value / register.scale())) {
            node.reject("does not fit a register of type " + Json.name(register.type()));
        }
        return value;
    }

    private @Nullable Register written(String name, Node place) {
        Register register = registers.named(name, place);
        if (register == null) {
            return null;
        }
        if (register.is(Trait.WRITE_ONLY)) {
            place.reject(name + " is write_only, so a limit that the grid operator set there could not be kept");
        } else if (register.table() == Unit.Table.INPUT) {
            place.reject("an input register cannot be written");
        } else if (!used.add(register)) {
            place.reject(name + " is used twice");
        }
        return register;
    }
}
