package energy.ballast.device.mqtt;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds back a topic on which the connection keeps breaking. Brokers hang up on a message that is too large or not
 * allowed, and repeating it at each reconnect would cut off every water heater too. Not thread-safe.
 */
final class Quarantine {
    private static final Logger LOG = LoggerFactory.getLogger(Quarantine.class);
    private static final int STRIKES = 3;

    private final Duration term;
    private final Map<String, Integer> strikes = new HashMap<>();
    /** The newest letter of each topic. */
    private final Map<String, Outbox.Letter> held = new HashMap<>();

    private long endNanos;

    Quarantine(Duration term) {
        this.term = term;
    }

    /** The connection broke while a letter on this topic was unacknowledged. */
    void suspect(String topic) {
        if (strikes.merge(topic, 1, Integer::sum) == STRIKES) {
            LOG.warn(
                    "The broker hangs up on {}, which is held back for {} minutes; check its size limit and access rules",
                    topic,
                    term.toMinutes());
        }
    }

    /** Whether a topic is suspected, and neither acquitted nor held back yet. */
    boolean undecided() {
        return strikes.values().stream().anyMatch(count -> count < STRIKES);
    }

    void acquit(String topic) {
        strikes.remove(topic);
    }

    /** Keeps the letter if its topic is held back. */
    boolean holds(Outbox.Letter letter) {
        if (strikes.getOrDefault(letter.topic(), 0) < STRIKES) {
            return false;
        }
        if (held.isEmpty()) {
            endNanos = System.nanoTime() + term.toNanos();
        }
        held.put(letter.topic(), letter);
        return true;
    }

    /** The letters whose term is over. Each gets one more try. */
    List<Outbox.Letter> release() {
        if (held.isEmpty() || System.nanoTime() - endNanos < 0) {
            return List.of();
        }
        List<Outbox.Letter> letters = List.copyOf(held.values());
        held.keySet().forEach(topic -> strikes.put(topic, STRIKES - 1));
        held.clear();
        return letters;
    }
}
