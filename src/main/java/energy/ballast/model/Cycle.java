package energy.ballast.model;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One measured run of discharging, booked at its bottom.
 *
 * @param depth how empty it left the battery, from 0 to 1
 * @param swing how far it fell, as a share of the capacity; null if its top is not known
 */
public record Cycle(
        Instant time,
        String home,
        double depth,
        double cost,
        @Nullable Double swing) {
    public Cycle(Instant time, String home, double depth, double cost) {
        this(time, home, depth, cost, null);
    }
}
