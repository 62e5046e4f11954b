package energy.ballast.device;

import energy.ballast.model.Alarm;
import energy.ballast.model.Reading;
import java.util.Map;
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

    /**
     * Announces a shutdown, which has no later chance. The next release is tried at once, however often the device has
     * failed, and restores even the settings that stay between commands.
     */
    void endBackOff();

    /** Why the last attempt to write failed, if it did. */
    Optional<String> writeFault();

    /** False if the device is read-only, has switched itself off, or its control is unconfirmed and not turned on. */
    boolean controllable();

    /** What the device itself shows that needs a person, as the message of each kind of alarm. */
    default Map<Alarm.Kind, String> concerns() {
        return Map.of();
    }

    /** Whether the device can carry out such a command now. Given one that it cannot, the driver falls back by itself. */
    default boolean supports(C command) {
        return true;
    }
}
