package energy.ballast.daemon;

import energy.ballast.model.Internal;
import energy.ballast.model.TimeSource;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Ticks a gateway in real time. The loop itself feeds the watchdog, so a tick that stalls gets the daemon restarted. */
@Internal
public final class TickLoop {
    /** Devices are asked this share of a tick ahead, so that their answers are there when it freezes them. */
    private static final double POLL_LEAD = 0.3;
    /** A tick falls just after a whole multiple of its length, and so after each step's boundary. */
    private static final long LATE_MILLIS = 5;

    private static final Logger LOG = LoggerFactory.getLogger(TickLoop.class);

    private final TimeSource time;
    private final long lengthMillis;
    private final CountDownLatch stop;

    public TickLoop(TimeSource time, Duration length, CountDownLatch stop) {
        this.time = time;
        this.lengthMillis = length.toMillis();
        this.stop = stop;
    }

    /** Ticks at once, and returns when stopped. Waits are monotonic, so a step of the clock delays one tick at most. */
    public void run(Supplier<CompletableFuture<Void>> poll, Supplier<CompletableFuture<Void>> tick, Runnable watchdog)
            throws InterruptedException {
        long leadMillis = Math.round(POLL_LEAD * lengthMillis);
        while (stop.getCount() > 0) {
            leave(tick.get());
            watchdog.run();
            long waitMillis = lengthMillis - Math.floorMod(time.now().toEpochMilli(), lengthMillis) + LATE_MILLIS;
            Duration due = time.uptime().plusMillis(waitMillis);
            if (stop.await(waitMillis - leadMillis, TimeUnit.MILLISECONDS)) {
                return;
            }
            leave(poll.get());
            if (stop.await(due.minus(time.uptime()).toMillis(), TimeUnit.MILLISECONDS)) {
                return;
            }
        }
    }

    /** Device I/O goes on by itself. Drivers report a device's failures, so one that surfaces here is their own. */
    private static void leave(CompletableFuture<Void> io) {
        io.exceptionally(failure -> {
            LOG.error("A driver failed", failure);
            return null;
        });
    }
}
