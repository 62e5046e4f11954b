package energy.ballast.planning;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the search has decided about one battery: the direction of some steps, and for some levels which segments of
 * the ageing curve a cycle may be priced on.
 *
 * <p>An idle step fits either direction, but the direction counts for ageing: a turn from down to up is booked.
 */
final class Restriction {
    static final Restriction NONE = new Restriction(new BitSet(), new BitSet(), Map.of());

    /** The segments from {@code first} to {@code last}, counted from the shallowest. */
    record Segments(int first, int last) {}

    private final BitSet up;
    private final BitSet down;
    private final Map<Integer, Segments> segmentsByLevel;

    private Restriction(BitSet up, BitSet down, Map<Integer, Segments> segmentsByLevel) {
        this.up = up;
        this.down = down;
        this.segmentsByLevel = segmentsByLevel;
    }

    /** Fixes every step to the direction that it has in the schedule. */
    static Restriction patternOf(Schedule schedule) {
        Restriction pattern = new Restriction(new BitSet(), new BitSet(), Map.of());
        for (int step = 0; step < schedule.down().length; step++) {
            (schedule.down()[step] ? pattern.down : pattern.up).set(step);
        }
        return pattern;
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
        Restriction narrower = new Restriction((BitSet) up.clone(), (BitSet) down.clone(), segmentsByLevel);
        (falling ? narrower.down : narrower.up).set(step);
        return narrower;
    }

    Restriction withSegments(int level, Segments segments) {
        Map<Integer, Segments> narrower = new HashMap<>(segmentsByLevel);
        narrower.put(level, segments);
        return new Restriction(up, down, narrower);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Restriction that
                && up.equals(that.up)
                && down.equals(that.down)
                && segmentsByLevel.equals(that.segmentsByLevel);
    }

    @Override
    public int hashCode() {
        return 31 * (31 * up.hashCode() + down.hashCode()) + segmentsByLevel.hashCode();
    }
}
