package energy.ballast.planning;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * What the search has decided about one battery or home: the direction of some steps, the modes that some may not take,
 * and for some levels which segments of the ageing curve a cycle may be priced on.
 *
 * <p>An idle step fits either direction, but the direction counts for ageing: a turn from down to up is booked.
 */
final class Restriction {
    static final Restriction NONE = new Restriction(new BitSet(), new BitSet(), new BitSet(), Map.of());

    /** The segments from {@code first} to {@code last}, counted from the shallowest. */
    record Segments(int first, int last) {}

    private final BitSet up;
    private final BitSet down;
    /** {@link Wiring#MAX_MODES} bits for each step. */
    private final BitSet banned;

    private final Map<Integer, Segments> segmentsByLevel;

    private Restriction(BitSet up, BitSet down, BitSet banned, Map<Integer, Segments> segmentsByLevel) {
        this.up = up;
        this.down = down;
        this.banned = banned;
        this.segmentsByLevel = segmentsByLevel;
    }

    /** Fixes every step to the direction and the mode that it has in the schedule. */
    static Restriction patternOf(Schedule schedule) {
        return NONE.fixing(schedule, step -> true);
    }

    /** Adds the schedule's modes, and its directions in the given steps. */
    Restriction fixing(Schedule schedule, IntPredicate directed) {
        Restriction pattern =
                new Restriction((BitSet) up.clone(), (BitSet) down.clone(), (BitSet) banned.clone(), segmentsByLevel);
        for (int step = 0; step < schedule.down().length; step++) {
            if (directed.test(step) && !fixes(step)) {
                (schedule.down()[step] ? pattern.down : pattern.up).set(step);
            }
        }
        for (int step = 0; step < schedule.modes().length; step++) {
            if (schedule.modes()[step] >= 0) {
                pattern.keepOnly(step, schedule.modes()[step]);
            }
        }
        return pattern;
    }

    private void keepOnly(int step, int mode) {
        banned.set(step * Wiring.MAX_MODES, (step + 1) * Wiring.MAX_MODES);
        banned.clear(step * Wiring.MAX_MODES + mode);
    }

    /** Whether this decides all that {@code wider} does, in the same way. */
    boolean within(Restriction wider) {
        return contains(up, wider.up)
                && contains(down, wider.down)
                && contains(banned, wider.banned)
                && wider.segmentsByLevel.entrySet().stream().allMatch(entry -> {
                    Segments mine = segmentsByLevel.get(entry.getKey());
                    return mine != null
                            && mine.first() >= entry.getValue().first()
                            && mine.last() <= entry.getValue().last();
                });
    }

    private static boolean contains(BitSet all, BitSet some) {
        BitSet others = (BitSet) some.clone();
        others.andNot(all);
        return others.isEmpty();
    }

    boolean allowsMode(int step, int mode) {
        return !banned.get(step * Wiring.MAX_MODES + mode);
    }

    boolean mustRise(int step) {
        return up.get(step);
    }

    boolean mustFall(int step) {
        return down.get(step);
    }

    boolean fixes(int step) {
        return mustRise(step) || mustFall(step);
    }

    @Nullable
    Segments segmentsAt(int level) {
        return segmentsByLevel.isEmpty() ? null : segmentsByLevel.get(level);
    }

    Restriction withDirection(int step, boolean falling) {
        Restriction narrower = new Restriction((BitSet) up.clone(), (BitSet) down.clone(), banned, segmentsByLevel);
        (falling ? narrower.down : narrower.up).set(step);
        return narrower;
    }

    /** A copy in which the step must take the mode, or may not. */
    Restriction withMode(int step, int mode, boolean taken) {
        Restriction narrower = new Restriction(up, down, (BitSet) banned.clone(), segmentsByLevel);
        if (taken) {
            narrower.keepOnly(step, mode);
        } else {
            narrower.banned.set(step * Wiring.MAX_MODES + mode);
        }
        return narrower;
    }

    Restriction withSegments(int level, Segments segments) {
        Map<Integer, Segments> narrower = new HashMap<>(segmentsByLevel);
        narrower.put(level, segments);
        return new Restriction(up, down, banned, narrower);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Restriction that
                && up.equals(that.up)
                && down.equals(that.down)
                && banned.equals(that.banned)
                && segmentsByLevel.equals(that.segmentsByLevel);
    }

    @Override
    public int hashCode() {
        return 31 * (31 * (31 * up.hashCode() + down.hashCode()) + banned.hashCode()) + segmentsByLevel.hashCode();
    }
}
