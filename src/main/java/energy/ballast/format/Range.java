package energy.ballast.format;

import java.math.BigDecimal;

/** The numbers that a key takes. {@code min} itself is one of them unless {@code minExcluded}. */
public record Range(double min, double max, boolean minExcluded) {
    /** Beyond any real quantity, and small enough that sums and products stay finite. */
    public static final double HUGE = 1e15;

    public static final Range ANY = of(-HUGE, HUGE);
    public static final Range NOT_NEGATIVE = of(0, HUGE);
    public static final Range POSITIVE = above(0, HUGE);

    public static Range of(double min, double max) {
        return new Range(min, max, false);
    }

    public static Range above(double min, double max) {
        return new Range(min, max, true);
    }

    public boolean contains(double value) {
        return (minExcluded ? value > min : value >= min) && value <= max;
    }

    /** As it follows "must be". */
    public String describe() {
        String lower = (minExcluded ? "above " : "at least ") + show(min);
        if (max >= HUGE) {
            return lower;
        }
        return minExcluded ? lower + " and at most " + show(max) : "from " + show(min) + " to " + show(max);
    }

    /** A number as people write it: 3, not 3.0, and no exponent unless it is extreme. */
    public static String show(double value) {
        boolean plain = value == 0 || (Math.abs(value) >= 1e-9 && Math.abs(value) <= HUGE);
        return plain ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString() : Double.toString(value);
    }
}
