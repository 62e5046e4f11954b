package energy.ballast.model;

import java.time.Duration;

/** What a remote operator may ask for. Whatever changes a home expires. */
public sealed interface OperatorCommand {
    /** Plan again now. */
    record Replan() implements OperatorCommand {}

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

    /** End the home's overrides and pause. */
    record ResumeHome(String home) implements ForHome {}
}
