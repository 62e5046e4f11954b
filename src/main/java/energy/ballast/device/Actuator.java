package energy.ballast.device;

import energy.ballast.model.Reading;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** A device that can also be commanded. The threading rules of {@link Sensor} hold. */
public interface Actuator<R extends Reading, C> extends Sensor<R> {
    /**
     * States the command in force; the gateway does so at every tick. The driver writes only what has changed, failed
     * before, or is due for renewal, and a newer command replaces one still waiting. The first command after a start
     * assumes nothing about the device's state.
     *
     * @return completes, always normally, with whether the device is now known to have the command
     */
    CompletableFuture<Boolean> apply(C command);

    /** Lets the next release be tried at once, however often the device has failed: a shutdown has no later chance. */
    void endBackOff();

    /** Why the last attempt to write failed, if it did. */
    Optional<String> writeFault();

    /** False if the device is read-only, or its control is unconfirmed and not turned on. */
    boolean controllable();

    /** Whether the device has a mode for such a command. Given one that it lacks, the driver falls back by itself. */
    default boolean supports(C command) {
        return true;
    }
}
