package energy.ballast.device.modbus;

import energy.ballast.model.Internal;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One number in a device.
 *
 * @param model the SunSpec model that holds it; its addresses are then offsets from the model's id word
 * @param wordOrder null to follow the profile
 * @param scale what one count is worth, in W, percent or seconds
 * @param scaleFactor the address of a power of ten that multiplies it
 * @param missing raw values that mean "no value", besides the type's own
 * @param writing null if it is written alone, where it is read
 */
public record Register(
        String name,
        @Nullable Integer model,
        Unit.Table table,
        int address,
        WordType type,
        @Nullable WordOrder wordOrder,
        double scale,
        @Nullable Integer scaleFactor,
        Set<Double> missing,
        Medium medium,
        Set<Trait> traits,
        @Nullable Writing writing) {
    /** Where a write goes: to {@code address}, in one request with all of the {@code words} from {@code first}, the others as they are. */
    @Internal
    public record Writing(int address, int first, int words) {}

    public Register(
            String name,
            @Nullable Integer model,
            Unit.Table table,
            int address,
            WordType type,
            @Nullable WordOrder wordOrder,
            double scale,
            @Nullable Integer scaleFactor,
            Set<Double> missing,
            Medium medium,
            Set<Trait> traits) {
        this(name, model, table, address, type, wordOrder, scale, scaleFactor, missing, medium, traits, null);
    }

    public Register {
        missing = Set.copyOf(missing);
        traits = Set.copyOf(traits);
    }

    /** Which half of a 32-bit value has the lower address. */
    public enum WordOrder {
        HIGH_FIRST,
        LOW_FIRST
    }

    /** Where the device keeps what is written. What is unknown is spared like flash. */
    public enum Medium {
        RAM,
        UNKNOWN,
        FLASH
    }

    /** What sets a register apart. */
    public enum Trait {
        /** The user's own: saved before it is changed, and restored once no command needs it. */
        SETTING,
        /** A device may lack it; sums and commands then go without. */
        OPTIONAL,
        /** It cannot be read back, so every command writes it. */
        WRITE_ONLY,
        /** A setting that stays between commands, until the gateway stops or has had no use for it for a day. */
        SET_ONCE,
        /** The permission to charge from the grid, which is left alone where the site file forbids that. */
        GRID_CHARGING,
        /** It reads 0 when the device has lost the battery or the meter that it comes from. */
        ABSENT_READS_ZERO,
        /** Writing it has an effect that reading does not show, so it is written whenever the step after it is. */
        WITH_NEXT
    }

    /** Divides where it can, since 603 / 10 is 60.3 but 603 * 0.1 is not. */
    static double scaled(double raw, double step) {
        return step < 1 ? raw / (1 / step) : raw * step;
    }

    boolean is(Trait trait) {
        return traits.contains(trait);
    }

    boolean wears() {
        return medium != Medium.RAM;
    }

    /** Its name and place, for a message. */
    String describe() {
        return name + (model == null ? " (register " + address : " (SunSpec model " + model) + ")";
    }

    /** The address after its last word. */
    public int end() {
        return address + type.words();
    }

    /** The number in words as they are on the wire, before scaling; null if they mean "no value". */
    public @Nullable Double decode(int[] wire, WordOrder usual) {
        Double raw = type.decode(ordered(wire, usual));
        return raw == null || missing.contains(raw) ? null : raw;
    }

    public int[] encode(double raw, WordOrder usual) {
        return ordered(type.encode(raw), usual);
    }

    private int[] ordered(int[] words, WordOrder usual) {
        boolean swap = words.length == 2 && Objects.requireNonNullElse(wordOrder, usual) == WordOrder.LOW_FIRST;
        return swap ? new int[] {words[1], words[0]} : words;
    }
}
