package energy.ballast.device.modbus;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Some of a device's registers as they were read, in as few requests as their addresses allow. */
final class RegisterSnapshot {
    /** Eastron meters allow no more in one request. */
    private static final int LONGEST_RUN = 60;

    private record Cell(Unit.Table table, int address) {}

    private final Profile.Layout layout;
    private final Map<Cell, Integer> words = new HashMap<>();
    private final Map<Integer, Chain.Model> models = new HashMap<>();

    private RegisterSnapshot(Profile.Layout layout) {
        this.layout = layout;
    }

    /** Reads the registers. One that the device lacks is left out; any other failure is thrown. */
    static RegisterSnapshot read(Target target, Collection<Register> wanted) throws IOException {
        RegisterSnapshot snapshot = new RegisterSnapshot(target.profile().layout());
        List<Register> plain = new ArrayList<>();
        for (Register register : wanted) {
            if (register.model() != null) {
                snapshot.readModel(target, register.model(), wanted);
            } else if (!register.is(Register.Trait.WRITE_ONLY)) {
                plain.add(register);
            }
        }
        if (snapshot.layout.highFirstIf() != null) {
            plain.add(snapshot.layout.highFirstIf());
        }
        for (List<Register> run : runs(plain)) {
            snapshot.readRun(target.unit(), run);
        }
        return snapshot;
    }

    /** For a write, since a wrong scale factor would force a wrong power, and a wrong setting would be kept for good. */
    static RegisterSnapshot readTwice(Target target, Collection<Register> wanted) throws IOException {
        RegisterSnapshot seen = read(target, wanted);
        if (!seen.agrees(read(target, wanted), wanted)) {
            throw new IOException("the control registers changed while they were read");
        }
        return seen;
    }

    private void readModel(Target target, int id, Collection<Register> wanted) throws IOException {
        Chain.Model model =
                models.containsKey(id) ? null : target.chain().first(id).orElse(null);
        if (model != null) {
            List<Register> points = wanted.stream()
                    .filter(register -> Objects.equals(register.model(), id))
                    .distinct()
                    .toList();
            Block block = Block.read(target.unit(), model, Math.max(2, spanEnd(points)));
            for (Register point : points) {
                put(
                        Unit.Table.HOLDING,
                        model.address() + point.address(),
                        block.words(point.address(), point.type().words()));
                Integer scaleFactor = point.scaleFactor();
                if (scaleFactor != null) {
                    put(Unit.Table.HOLDING, model.address() + scaleFactor, block.words(scaleFactor, 1));
                }
            }
            models.put(id, model);
        }
    }

    /** Only adjacent registers share a request, since many devices refuse one that covers a hole. */
    private static List<List<Register>> runs(List<Register> registers) {
        List<List<Register>> runs = new ArrayList<>();
        List<Register> run = new ArrayList<>();
        for (Register next : registers.stream()
                .distinct()
                .sorted(Comparator.comparing(Register::table).thenComparingInt(RegisterSnapshot::spanStart))
                .toList()) {
            if (run.isEmpty()
                    || next.table() != run.get(0).table()
                    || spanStart(next) > spanEnd(run)
                    || spanEnd(next) - spanStart(run.get(0)) > LONGEST_RUN) {
                run = new ArrayList<>();
                runs.add(run);
            }
            run.add(next);
        }
        return runs;
    }

    private void readRun(Unit unit, List<Register> run) throws IOException {
        Unit.Table table = run.get(0).table();
        int start = spanStart(run.get(0));
        try {
            put(table, start, unit.read(table, start, spanEnd(run) - start));
        } catch (Refusal e) {
            if (!e.lasting()) {
                throw e;
            }
            if (run.size() > 1) {
                for (Register register : run) {
                    readRun(unit, List.of(register));
                }
            }
        }
    }

    private void put(Unit.Table table, int start, int[] read) {
        for (int i = 0; i < read.length; i++) {
            words.put(new Cell(table, start + i), read[i]);
        }
    }

    /** A value is read together with its scale factor, which may change with it. */
    private static int spanStart(Register register) {
        return Math.min(register.address(), Objects.requireNonNullElse(register.scaleFactor(), register.address()));
    }

    private static int spanEnd(Register register) {
        return Math.max(register.end(), Objects.requireNonNullElse(register.scaleFactor(), 0) + 1);
    }

    private static int spanEnd(List<Register> run) {
        return run.stream().mapToInt(RegisterSnapshot::spanEnd).max().orElseThrow();
    }

    boolean isEmpty() {
        return words.isEmpty();
    }

    /** Whether the device has the register, and a usable scale factor for it. */
    boolean has(Register register) {
        boolean there = register.is(Register.Trait.WRITE_ONLY)
                ? register.model() == null || models.containsKey(register.model())
                : words(register).length > 0;
        return there && step(register) != null;
    }

    /** The wire address of a register that the device has. */
    int address(Register register) {
        return register.address()
                + (register.model() == null
                        ? 0
                        : Objects.requireNonNull(models.get(register.model())).address());
    }

    /** The register as it is on the wire; empty if it was not read. */
    int[] words(Register register) {
        return register.is(Register.Trait.WRITE_ONLY)
                ? new int[0]
                : words(register, register.address(), register.type().words());
    }

    private int[] words(Register register, int at, int count) {
        Chain.Model model = register.model() == null ? null : models.get(register.model());
        if (register.model() != null && (model == null || at + count > model.length() + 2)) {
            return new int[0];
        }
        int[] found = new int[count];
        for (int i = 0; i < count; i++) {
            Integer word = words.get(new Cell(register.table(), (model == null ? 0 : model.address()) + at + i));
            if (word == null) {
                return new int[0];
            }
            found[i] = word;
        }
        return found;
    }

    /** What one count of the register is worth now, or null if its scale factor is missing. */
    @Nullable
    Double step(Register register) {
        if (register.scaleFactor() == null) {
            return register.scale();
        }
        int[] word = words(register, register.scaleFactor(), 1);
        Double multiplier = word.length == 0 ? null : Block.multiplier(word[0]);
        return multiplier == null ? null : register.scale() * multiplier;
    }

    @Nullable
    Double value(Register register) {
        int[] wire = words(register);
        Double raw = wire.length == 0 ? null : register.decode(wire, wordOrder());
        Double step = step(register);
        return raw == null || step == null ? null : Register.scaled(raw, step);
    }

    /** Null if a part is missing, unless that part is optional and another is there. */
    @Nullable
    Double sum(List<Profile.Term> terms) {
        double sum = 0;
        boolean any = false;
        for (Profile.Term term : terms) {
            Double value = value(term.register());
            if (value != null) {
                sum += term.sign() * value;
                any = true;
            } else if (!term.register().is(Register.Trait.OPTIONAL)) {
                return null;
            }
        }
        return any ? sum : null;
    }

    /** The power of 100 percent, from the first of the registers that has one. */
    double referenceW(List<Register> registers, String hint) throws Unfit {
        return registers.stream()
                .map(this::value)
                .filter(watts -> watts != null && watts > 0)
                .findFirst()
                .orElseThrow(() -> new Unfit("it reports no power in "
                        + registers.stream().map(Register::describe).collect(Collectors.joining(" or ")) + hint));
    }

    /** The words that give a register a value. */
    int[] encode(Register register, double value) throws Unfit {
        Double step = step(register);
        if (step == null || !register.type().holds(value / step)) {
            throw new Unfit("register " + register.name() + " cannot hold " + value);
        }
        return register.encode(value / step, wordOrder());
    }

    /** Whether both saw the same in each of the registers. */
    private boolean agrees(RegisterSnapshot other, Collection<Register> registers) {
        return wordOrder() == other.wordOrder()
                && registers.stream()
                        .allMatch(one -> Arrays.equals(words(one), other.words(one))
                                && Objects.equals(step(one), other.step(one)));
    }

    private Register.WordOrder wordOrder() {
        int[] flag = layout.highFirstIf() == null ? new int[0] : words(layout.highFirstIf());
        return flag.length == 0
                ? layout.wordOrder()
                : flag[0] == 0 ? Register.WordOrder.LOW_FIRST : Register.WordOrder.HIGH_FIRST;
    }
}
