package energy.ballast.device;

import energy.ballast.model.Internal;
import energy.ballast.model.TimeSource;
import java.time.Duration;
import java.util.Collections;
import java.util.List;

/** A ration of something that wears a device: a few at once, and then one in each period. Not thread-safe. */
@Internal
public final class Credits {
    private final int most;
    private final Duration period;
    private final TimeSource clock;
    private Duration fullAt;

    public Credits(int most, Duration period, TimeSource clock) {
        this.most = most;
        this.period = period;
        this.clock = clock;
        fullAt = clock.uptime();
    }

    public boolean has(int count) {
        return fullAt.minus(clock.uptime()).compareTo(period.multipliedBy(most - count)) <= 0;
    }

    public void spend() {
        fullAt = Collections.max(List.of(fullAt, clock.uptime())).plus(period);
    }
}
