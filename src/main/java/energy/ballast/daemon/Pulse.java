package energy.ballast.daemon;

import energy.ballast.model.Internal;
import energy.ballast.model.TimeSource;
import energy.ballast.web.Health;
import java.time.Duration;
import java.util.function.Supplier;

/** Times a daemon's ticks in real time, also in a simulation. Any thread may ask for its health. */
@Internal
public final class Pulse {
    private record Beat(Duration endedAt, Duration took, long ticks) {}

    private final TimeSource stopwatch = TimeSource.system();
    private volatile Beat last = new Beat(Duration.ZERO, Duration.ZERO, 0);

    public <T> T timed(Supplier<T> tick) {
        Duration began = stopwatch.uptime();
        T result = tick.get();
        Duration ended = stopwatch.uptime();
        last = new Beat(ended, ended.minus(began), last.ticks() + 1);
        return result;
    }

    public Health health(PlanRunner runner) {
        Beat beat = last;
        return new Health(
                stopwatch.uptime().minus(beat.endedAt()), beat.took(), beat.ticks(), runner.made(), runner.failures());
    }
}
