package energy.ballast.model;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What control must remember of a home across a restart. It is stored in the same transaction as the cycles, so none is
 * counted twice.
 *
 * @param turn the battery's last turning point, or null before its first reading
 * @param hygieneDoneAt when the last hygiene cycle was confirmed
 * @param hygieneDueAt when the next must be complete
 * @param hotSince when the tank's present unbroken time at the hygiene temperature began
 * @param hotSeenAt the last reading of that time
 */
public record HomeMemory(
        @Nullable Turn turn,
        @Nullable Instant hygieneDoneAt,
        @Nullable Instant hygieneDueAt,
        @Nullable Instant hotSince,
        @Nullable Instant hotSeenAt) {
    public static final HomeMemory EMPTY = new HomeMemory(null, null, null, null, null);

    /** The lowest state of charge of an open run of discharging, or else the highest since the last one. */
    public record Turn(boolean discharging, double socPercent, Instant time) {
        /** The cycle that has its bottom here. */
        public Cycle cycle(String home, Ageing ageing) {
            double depth = 1 - socPercent / 100;
            return new Cycle(time, home, depth, ageing.cost(depth));
        }
    }
}
