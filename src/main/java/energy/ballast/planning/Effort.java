package energy.ballast.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** What one solve may still spend: rounds, which repeat exactly, and time, which does not. */
final class Effort {
    private final long beganNanos;
    private final long allowedNanos;
    private final long maxRounds;
    private final int threads;
    private final @Nullable Effort whole;
    private long rounds;

    Effort(Planner.Options options) {
        this(
                options.deadline() == null ? Long.MAX_VALUE : TimeUnit.NANOSECONDS.convert(options.deadline()),
                options.maxRounds(),
                options.threads(),
                null);
    }

    private Effort(long allowedNanos, long maxRounds, int threads, @Nullable Effort whole) {
        this.allowedNanos = allowedNanos;
        this.maxRounds = maxRounds;
        this.threads = threads;
        this.whole = whole;
        beganNanos = System.nanoTime();
    }

    /** A part of this effort, which leaves at least half of what remains for later. */
    Effort part(long mostRounds) {
        return new Effort(nanosLeft() / 2, Math.min(mostRounds, (maxRounds - rounds) / 2), threads, this);
    }

    void countRounds(int count) {
        rounds += count;
        if (whole != null) {
            whole.countRounds(count);
        }
    }

    long rounds() {
        return rounds;
    }

    long roundsLeft() {
        return maxRounds - rounds;
    }

    /** An interrupt counts as the deadline, so that a daemon can stop at once. */
    boolean spent() {
        return rounds >= maxRounds || outOfTime();
    }

    boolean outOfTime() {
        return nanosLeft() <= 0 || Thread.currentThread().isInterrupted();
    }

    long nanosLeft() {
        return allowedNanos - (System.nanoTime() - beganNanos);
    }

    double seconds() {
        return (System.nanoTime() - beganNanos) / 1e9;
    }

    /** Runs independent tasks, on several threads if {@code heavy} says that handing them over pays. */
    void forEach(int tasks, boolean heavy, IntConsumer task) {
        AtomicInteger next = new AtomicInteger();
        Runnable worker = () -> {
            for (int index = next.getAndIncrement(); index < tasks; index = next.getAndIncrement()) {
                task.accept(index);
            }
        };
        List<ForkJoinTask<?>> others = new ArrayList<>();
        for (int thread = 1; heavy && thread < Math.min(threads, tasks); thread++) {
            others.add(ForkJoinTask.adapt(worker).fork());
        }
        worker.run();
        others.forEach(ForkJoinTask::join);
    }
}
