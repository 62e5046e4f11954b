package energy.ballast.device.heater;

import energy.ballast.model.HeaterCommand;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** What a command means for one kind of heater. Its driver calls it from one thread at a time. */
interface HeaterControl {
    /** The command that will be written for {@code wanted}, given the one that the device has. */
    default HeaterCommand adapt(HeaterCommand wanted, @Nullable HeaterCommand present) {
        return wanted;
    }

    /** What to tell a person, while the device's own protection forbids every command but a release. Any thread may ask. */
    default Optional<String> tripped() {
        return Optional.empty();
    }

    /** Whether a command that the device confirmed this long ago can be left as it is. */
    boolean stands(HeaterCommand command, Duration age);

    CompletableFuture<?> write(HeaterCommand command);
}
