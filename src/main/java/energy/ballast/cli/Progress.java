package energy.ballast.cli;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.LongSupplier;

/** Says now and then how far a long run has come. A short run stays silent. Several threads may report. */
final class Progress {
    private static final Duration INTERVAL = Duration.ofSeconds(3);

    private final PrintWriter err;
    private final String things;
    private final int total;
    private final LongSupplier nanos;
    private final long started;
    private long printed;
    private int done;

    /** {@code things} names what is counted, in the plural. */
    Progress(PrintWriter err, String things, int total) {
        this(err, things, total, System::nanoTime);
    }

    Progress(PrintWriter err, String things, int total, LongSupplier nanos) {
        this.err = err;
        this.things = things;
        this.total = total;
        this.nanos = nanos;
        started = nanos.getAsLong();
        printed = started;
    }

    synchronized void advance() {
        done++;
        long now = nanos.getAsLong();
        if (now - printed >= INTERVAL.toNanos() && done < total) {
            printed = now;
            long secondsLeft = Math.max(1, Math.round((now - started) / 1e9 * (total - done) / done));
            err.println(done + " of " + total + " " + things + ", about " + secondsLeft + " s left");
        }
    }
}
