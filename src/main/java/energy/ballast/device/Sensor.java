package energy.ballast.device;

import energy.ballast.model.Reading;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * A device that can be read. Every method may be called from any thread and returns at once: the I/O runs on the
 * connection's own worker. A driver sends nothing unasked, so a stalled tick lets the device's own timeout run out.
 */
public interface Sensor<R extends Reading> {
    /**
     * Asks for a new reading. The future completes, always normally, once the attempt has ended or been skipped for
     * back-off. Requests do not pile up behind a slow device.
     */
    CompletableFuture<Void> poll();

    /** The newest reading, however old. */
    Optional<R> latest();

    /** Why the last attempt to read failed, if it did. */
    Optional<String> readFault();
}
