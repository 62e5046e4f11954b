package energy.ballast.device.heater;

import energy.ballast.device.HeaterFault;
import energy.ballast.device.HeaterReports;
import energy.ballast.model.TimeSource;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** When to try again after a fault. Not thread-safe. */
final class HeaterRetry {
    private static final Duration MAX_AFTER_SILENCE = Duration.ofMinutes(2);
    private static final Duration MAX_AFTER_REFUSAL = Duration.ofMinutes(15);

    private final TimeSource clock;
    private final HeaterReports reports;
    private @Nullable HeaterFault fault;
    private Duration since = Duration.ZERO;
    private Duration retryAt = Duration.ZERO;
    private long temperatures;

    HeaterRetry(TimeSource clock, HeaterReports reports) {
        this.clock = clock;
        this.reports = reports;
    }

    /** A device that was silent is tried as soon as it is heard again. */
    boolean due() {
        return fault == null
                || clock.uptime().compareTo(retryAt) >= 0
                || (fault.kind() == HeaterFault.Kind.SILENT && reports.temperatures() != temperatures);
    }

    /** The wait grows with the time that the fault has lasted. A request that never left cost nothing, and needs none. */
    void failed(HeaterFault latest) {
        Duration now = clock.uptime();
        if (fault == null || fault.kind() != latest.kind()) {
            since = now;
        }
        Duration lasted = now.minus(since);
        retryAt = now.plus(
                switch (latest.kind()) {
                    case UNREACHABLE -> Duration.ZERO;
                    case SILENT -> Collections.min(List.of(lasted.dividedBy(4), MAX_AFTER_SILENCE));
                    case REFUSED -> Collections.min(List.of(lasted, MAX_AFTER_REFUSAL));
                });
        fault = latest;
        temperatures = reports.temperatures();
    }

    void clear() {
        fault = null;
    }
}
