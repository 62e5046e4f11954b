package energy.ballast.daemon;

import energy.ballast.model.Internal;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Slow work that the tick starts now and then on a thread of its own, one round at a time. Thread-safe. */
@Internal
public final class Rounds implements AutoCloseable {
    private final ExecutorService worker;
    private final Duration every;
    private CompletableFuture<Void> round = CompletableFuture.completedFuture(null);
    private Duration dueAt = Duration.ofNanos(Long.MIN_VALUE);

    public Rounds(String thread, Duration every) {
        worker = Executors.newSingleThreadExecutor(Threads.daemon(thread));
        this.every = every;
    }

    /** Starts a round if one is due and none is running. A tick that a stop has overtaken starts none. */
    public synchronized void consider(Duration uptime, Runnable work) {
        if (round.isDone() && uptime.compareTo(dueAt) >= 0 && !worker.isShutdown()) {
            dueAt = uptime.plus(every);
            round = CompletableFuture.runAsync(work, worker);
        }
    }

    /** Completes when the round under way, if any, has ended. */
    public synchronized CompletableFuture<Void> idle() {
        return round;
    }

    @Override
    public synchronized void close() {
        worker.shutdownNow();
    }
}
