package energy.ballast.model;

import java.time.Duration;
import java.time.Instant;

/** A clock that moves only when told to, for simulations and tests. */
public final class ManualTime implements TimeSource {
    private Instant now;
    private Duration uptime = Duration.ZERO;

    public ManualTime(Instant start) {
        now = start;
    }

    public synchronized void advance(Duration elapsed) {
        now = now.plus(elapsed);
        uptime = uptime.plus(elapsed);
    }

    /** Sets the wall clock while no time passes, as a time server does. */
    public synchronized void stepTo(Instant time) {
        now = time;
    }

    @Override
    public synchronized Instant now() {
        return now;
    }

    @Override
    public synchronized Duration uptime() {
        return uptime;
    }
}
