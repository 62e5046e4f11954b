package energy.ballast.gateway;

import energy.ballast.control.Outcome;
import energy.ballast.model.Decision;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One device of a home, of whatever kind.
 *
 * @param freeze puts what it knows at an uptime into its place in the tick
 * @param steered null for a device that is only read
 */
record OpenDevice(
        WatchedDevice<?> watched,
        BiConsumer<OpenHome.Frozen, Duration> freeze,
        @Nullable Steered<?> steered) {
    /** The way for its commands, and its own among a home's decisions. */
    record Steered<C>(Commanded<C> commanded, Function<Outcome.Commands, @Nullable C> command) {
        static <C> Steered<C> by(Commanded<C> commanded, Function<Outcome.Commands, @Nullable Decision<C>> decision) {
            return new Steered<>(
                    commanded,
                    commands -> Optional.ofNullable(decision.apply(commands))
                            .map(Decision::command)
                            .orElse(null));
        }

        /** A device about which nothing was decided is let go. */
        CompletableFuture<Boolean> apply(Outcome.Commands commands) {
            C decided = command.apply(commands);
            return decided == null ? commanded.release() : commanded.apply(decided);
        }
    }
}
