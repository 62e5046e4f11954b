package energy.ballast.model;

import java.time.Duration;
import java.time.Instant;

/** What a remote operator may ask for. Whatever changes a home expires. */
public sealed interface OperatorCommand {
    /** Plan again now. */
    record Replan() implements OperatorCommand {}

    /** Keep the whole exchange within limits for a time. Without any, all that were given before end. */
    @Internal
    record Limit(GridLimits limits) implements OperatorCommand {}

    /** A command for one home. */
    sealed interface ForHome extends OperatorCommand {
        String home();
    }

    /** Run the battery at a power, within its ratings, band and fuse. */
    record OverrideBattery(String home, double powerKw, Duration duration) implements ForHome {}

    /** Heat the tank to its maximum. */
    record BoostHeater(String home, Duration duration) implements ForHome {}

    /** Release the home's devices. */
    record PauseHome(String home, Duration duration) implements ForHome {}

    /** Let the tank cool until the household comes back. */
    @Internal
    record Away(String home, Instant until) implements ForHome {}

    /** End the home's overrides, its pause and its time away. */
    record ResumeHome(String home) implements ForHome {}
}
