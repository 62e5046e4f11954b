package energy.ballast.emulator;

import energy.ballast.device.modbus.Profile;
import energy.ballast.device.modbus.Refusal;
import energy.ballast.device.modbus.Register;
import energy.ballast.device.modbus.Unit.Table;
import energy.ballast.device.modbus.WordType;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** The registers that a profile names, and no others. Its unit's lock guards it. */
final class ProfileWords {
    private record Cell(Table table, int address) {}

    private final Register.WordOrder wordOrder;
    private final Map<Cell, Integer> words = new HashMap<>();

    private final Map<Integer, Integer> readAt = new HashMap<>();

    ProfileWords(Profile.Layout layout) {
        wordOrder = layout.wordOrder();
        for (Register register : layout.registers().values()) {
            if (register.writing() != null) {
                readAt.put(register.writing().address(), register.address());
            }
            int scaleFactor = Objects.requireNonNullElse(register.scaleFactor(), register.address());
            for (int at = Math.min(scaleFactor, register.address());
                    at < Math.max(scaleFactor + 1, register.end());
                    at++) {
                words.put(new Cell(register.table(), at), 0);
            }
        }
        if (layout.highFirstIf() != null) {
            set(layout.highFirstIf(), wordOrder == Register.WordOrder.HIGH_FIRST ? 1 : 0);
        }
    }

    /** Where what is written to an address can be read. */
    int readAt(int address) {
        return readAt.getOrDefault(address, address);
    }

    int[] read(Table table, int address, int count) throws Refusal {
        int[] found = new int[count];
        for (int i = 0; i < count; i++) {
            Integer word = words.get(new Cell(table, address + i));
            if (word == null) {
                throw new Refusal(Refusal.ILLEGAL_ADDRESS, address);
            }
            found[i] = word;
        }
        return found;
    }

    void write(int address, int... written) throws Refusal {
        read(Table.HOLDING, address, written.length);
        IntStream.range(0, written.length).forEach(i -> words.put(new Cell(Table.HOLDING, address + i), written[i]));
    }

    double get(Register register) {
        int[] wire = IntStream.range(register.address(), register.end())
                .map(at -> words.getOrDefault(new Cell(register.table(), at), 0))
                .toArray();
        return Objects.requireNonNullElse(register.decode(wire, wordOrder), 0.0) * register.scale();
    }

    void set(Register register, double value) {
        double raw = value / register.scale();
        int[] wire = register.encode(register.type() == WordType.F32 ? raw : Math.rint(raw), wordOrder);
        IntStream.range(0, wire.length)
                .forEach(i -> words.put(new Cell(register.table(), register.address() + i), wire[i]));
    }
}
