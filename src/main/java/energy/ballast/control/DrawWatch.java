package energy.ballast.control;

import energy.ballast.model.Tank;
import org.jspecify.annotations.Nullable;

/** How fast heat is leaving a tank just now, from its temperature and its element. */
final class DrawWatch {

    private static final double SMOOTHING_HOURS = 5 / 60.0;

    private static final double COARSEST_PROBE_C = 1;

    private final Tank tank;
    private double probeStepC = COARSEST_PROBE_C;
    private @Nullable Double lastC;
    private double drawKw;

    DrawWatch(Tank tank) {
        this.tank = tank;
    }

    /** Takes the readings that came {@code hours} after the last ones, and returns the draw, or null without them. */
    @Nullable
    Double observe(double hours, @Nullable Double temperatureC, @Nullable Double heaterKw) {
        Double beforeC = lastC;
        lastC = temperatureC;
        if (beforeC == null || temperatureC == null || heaterKw == null || hours <= 0) {
            drawKw = 0;
            return null;
        }
        double changeC = Math.abs(beforeC - temperatureC);
        probeStepC = changeC > 0 ? Math.min(probeStepC, changeC) : probeStepC;
        double seenKw = heaterKw + tank.capacitanceKwhPerC() * (beforeC - temperatureC) / hours;
        drawKw += Math.min(1, hours / SMOOTHING_HOURS) * (seenKw - drawKw);
        // One step of a coarse probe may be an hour's standing loss, and is no shower.
        return drawKw - tank.capacitanceKwhPerC() * probeStepC / Math.max(hours, SMOOTHING_HOURS);
    }
}
