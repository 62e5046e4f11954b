package energy.ballast.device.modbus;

import energy.ballast.model.TimeSource;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What a forced power would cost on a hybrid that takes it as a ceiling for PV too. A charge above the harvest costs
 * nothing. A discharge stops the harvest altogether, so that only the strings' voltage still shows the day. Thread-safe.
 */
final class Sunshine {
    private static final double LEAST_KW = 0.05;
    /** Throttled PV settles about a tenth under the forced power. */
    private static final double NEAR_CEILING = 0.8;
    /** A cloud is no reason to force the battery again. */
    private static final Duration MEMORY = Duration.ofMinutes(10);

    private final TimeSource clock;
    private double peakKw;
    private Duration peakAt = Duration.ZERO;
    private boolean daylight;

    Sunshine(TimeSource clock) {
        this.clock = clock;
    }

    synchronized void see(@Nullable Double pvKw, boolean daylight) {
        this.daylight = daylight;
        Duration now = clock.uptime();
        // Without a reading, the strings decide alone.
        double kw = pvKw != null ? pvKw : daylight ? Double.POSITIVE_INFINITY : 0;
        if (kw >= peakKw || now.minus(peakAt).compareTo(MEMORY) >= 0) {
            peakKw = kw;
            peakAt = now;
        }
    }

    synchronized boolean lostBy(double powerKw) {
        return powerKw < 0
                ? daylight || peakKw >= LEAST_KW
                : powerKw > 0 && peakKw >= Math.max(LEAST_KW, NEAR_CEILING * powerKw);
    }
}
