package energy.ballast.device.modbus;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Runs one link's jobs in turn. It borrows a thread only while it has work, so idle links cost none. */
final class Worker {
    /** A job is ordered as if it had come this much later, so that the urgent go first and none waits for ever. */
    enum Urgency {
        RELEASE(0),
        WRITE(3600),
        READ(3605),
        /** Of a device that keeps failing to answer, and may hold up the link again. */
        DOUBTFUL(3620);

        private final long handicapNanos;

        Urgency(int seconds) {
            handicapNanos = TimeUnit.SECONDS.toNanos(seconds);
        }
    }

    private static final long LINGER_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    private record Job(long dueNanos, Urgency urgency, Runnable work) {}

    private final Executor threads;
    private final Runnable beforeBatch;
    private final long originNanos = System.nanoTime();
    private final Queue<Job> jobs = new PriorityQueue<>(Comparator.comparingLong(Job::dueNanos));
    private boolean running;

    /** {@code beforeBatch} runs whenever the worker wakes from idleness. */
    Worker(Executor threads, Runnable beforeBatch) {
        this.threads = threads;
        this.beforeBatch = beforeBatch;
    }

    /** Queues a job that does not throw. Each device has at most one of a kind waiting, which bounds the queue. */
    void submit(Urgency urgency, Runnable work) {
        synchronized (this) {
            jobs.add(new Job(System.nanoTime() - originNanos + urgency.handicapNanos, urgency, work));
            if (running) {
                return;
            }
            running = true;
        }
        try {
            threads.execute(this::drain);
        } catch (RejectedExecutionException closed) {
            // The bus is closed too, so every job fails at once and completes its future.
            drain();
        }
    }

    private void drain() {
        if (onlyDoubtful()) {
            // The rest of the same round is about to be submitted, and must not wait for this one's timeout.
            LockSupport.parkNanos(LINGER_NANOS);
        }
        beforeBatch.run();
        for (Job job = next(); job != null; job = next()) {
            job.work().run();
        }
    }

    private synchronized boolean onlyDoubtful() {
        return jobs.element().urgency() == Urgency.DOUBTFUL;
    }

    private synchronized @Nullable Job next() {
        running = !jobs.isEmpty();
        return jobs.poll();
    }
}
