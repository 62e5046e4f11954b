package energy.ballast.device.modbus;

import org.jspecify.annotations.Nullable;

/** How a number is laid out in registers. Words are given high word first. */
public enum WordType {
    U16(1, 0, 0xFFFF),
    I16(1, Short.MIN_VALUE, Short.MAX_VALUE),
    U32(2, 0, 0xFFFF_FFFFL),
    I32(2, Integer.MIN_VALUE, Integer.MAX_VALUE),
    // SolarEdge marks a missing value with the lowest float, and no real quantity comes near it.
    F32(2, -1e30, 1e30);

    private final int words;
    private final double lowest;
    private final double highest;

    WordType(int words, double lowest, double highest) {
        this.words = words;
        this.lowest = lowest;
        this.highest = highest;
    }

    public int words() {
        return words;
    }

    /** The number, or null for the type's "not implemented" pattern. */
    @Nullable
    Double decode(int... high) {
        int bits = words == 1 ? high[0] : high[0] << 16 | high[1];
        double raw = switch (this) {
            case U16, I32 -> bits;
            case I16 -> (short) bits;
            case U32 -> (double) Integer.toUnsignedLong(bits);
            case F32 -> Float.intBitsToFloat(bits);
        };
        return holds(raw) ? raw : null;
    }

    /** The extreme value of each type is taken: it means "not implemented". */
    boolean holds(double raw) {
        return lowest < 0 ? raw > lowest && raw <= highest : raw >= 0 && raw < highest;
    }

    /** Rounds towards zero, so that a power never comes out higher than was asked. */
    int[] encode(double raw) {
        // The nudge keeps 33.3 / 0.1 from becoming 332.
        int bits =
                this == F32 ? Float.floatToIntBits((float) (raw + 0.0)) : (int) (long) (raw + Math.copySign(1e-6, raw));
        return words == 1 ? new int[] {bits & 0xFFFF} : new int[] {bits >>> 16, bits & 0xFFFF};
    }
}
