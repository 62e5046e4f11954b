package energy.ballast.policy;

import energy.ballast.model.Internal;
import energy.ballast.model.Series;
import java.time.Instant;

/**
 * One step that lies ahead of a home.
 *
 * @param netKw equally likely values of all that it draws besides its battery, less its PV, in rising order
 * @param pvKw the PV that goes with each
 * @param floorKwh the level that the battery should have reached by the step's end
 */
@Internal
public record Prospect(Instant start, int minutes, Terms terms, Series netKw, Series pvKw, double floorKwh) {
    /** The same step with one more load. */
    public Prospect plus(double loadKw) {
        return new Prospect(start, minutes, terms, netKw.map(kw -> kw + loadKw), pvKw, floorKwh);
    }

    public double hours() {
        return minutes / 60.0;
    }

    public Instant end() {
        return start.plusSeconds(60L * minutes);
    }
}
