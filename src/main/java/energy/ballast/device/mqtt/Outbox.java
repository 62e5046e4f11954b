package energy.ballast.device.mqtt;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What waits to be published: the newest state of each retained topic, and the latest events. */
final class Outbox {
    static final int MAX_EVENTS = 2000;
    private static final int MAX_STATES = 100_000;
    private static final int MAX_UNACKNOWLEDGED = 64;
    /** States go out in sweeps this far apart, so that a fast clock does not flood the broker. */
    private static final long SWEEP_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

    /** The payload is made only when it is sent, so a state that is replaced costs nothing. */
    record Letter(String topic, Supplier<byte[]> payload, boolean retained) {}

    private final Map<String, Letter> states = new LinkedHashMap<>();
    private final Deque<Letter> events = new ArrayDeque<>();
    private final Deque<Letter> unacknowledged = new ArrayDeque<>();
    private final Quarantine quarantine;
    private int leftInSweep;
    private long nextSweepNanos = System.nanoTime();
    private boolean draining;
    private long drainedByNanos;

    /** A topic that makes the broker hang up is held back for {@code heldFor}. */
    Outbox(Duration heldFor) {
        quarantine = new Quarantine(heldFor);
    }

    synchronized void add(Letter letter) {
        for (Letter held : quarantine.release()) {
            putBack(held);
            notifyAll();
        }
        if (letter.retained()) {
            if (states.isEmpty()) {
                notifyAll();
            }
            states.put(letter.topic(), letter);
            if (states.size() > MAX_STATES) {
                states.remove(oldestTopic());
            }
        } else {
            events.addLast(letter);
            if (events.size() > MAX_EVENTS) {
                events.removeFirst();
            }
            notifyAll();
        }
    }

    /** Waits for the next letter. Returns null once {@code stop} holds, or the outbox has drained. */
    synchronized @Nullable Letter take(BooleanSupplier stop) throws InterruptedException {
        while (!stop.getAsBoolean() && !drained()) {
            // A broker that hangs up loses earlier acknowledgements too, so only a letter sent alone can be blamed.
            boolean room = unacknowledged.size() < (quarantine.undecided() ? 1 : MAX_UNACKNOWLEDGED);
            Letter letter = room ? next() : null;
            if (letter != null && quarantine.holds(letter)) {
                continue;
            }
            if (letter != null) {
                unacknowledged.addLast(letter);
                return letter;
            }
            if (draining || (room && !states.isEmpty())) {
                TimeUnit.NANOSECONDS.timedWait(this, (draining ? drainedByNanos : nextSweepNanos) - System.nanoTime());
            } else {
                wait();
            }
        }
        return null;
    }

    private boolean drained() {
        boolean empty = states.isEmpty() && events.isEmpty() && unacknowledged.isEmpty();
        return draining && (empty || System.nanoTime() - drainedByNanos >= 0);
    }

    private @Nullable Letter next() {
        if (!events.isEmpty() || states.isEmpty()) {
            return events.pollFirst();
        }
        if (leftInSweep == 0) {
            if (!draining && System.nanoTime() - nextSweepNanos < 0) {
                return null;
            }
            leftInSweep = states.size();
            nextSweepNanos = System.nanoTime() + SWEEP_NANOS;
        }
        leftInSweep--;
        return states.remove(oldestTopic());
    }

    private String oldestTopic() {
        return states.keySet().iterator().next();
    }

    synchronized void done(Letter letter) {
        unacknowledged.remove(letter);
        quarantine.acquit(letter.topic());
        notifyAll();
    }

    /** After a lost connection, puts back what the broker never acknowledged, unless something newer took its place. */
    synchronized void restoreUnacknowledged() {
        unacknowledged.stream().map(Letter::topic).distinct().forEach(quarantine::suspect);
        while (!unacknowledged.isEmpty()) {
            putBack(unacknowledged.removeLast());
        }
    }

    private void putBack(Letter letter) {
        if (letter.retained()) {
            states.putIfAbsent(letter.topic(), letter);
        } else if (events.size() < MAX_EVENTS) {
            events.addFirst(letter);
        }
    }

    /** Lets what is waiting go out, for this long at most. */
    synchronized void drain(long millis) {
        draining = true;
        drainedByNanos = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
        notifyAll();
    }

    /** Has {@link #take} look at its condition again. */
    synchronized void wake() {
        notifyAll();
    }
}
