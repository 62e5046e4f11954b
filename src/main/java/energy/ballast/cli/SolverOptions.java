package energy.ballast.cli;

import energy.ballast.format.BadInputException;
import energy.ballast.planning.Planner;
import java.time.Duration;
import picocli.CommandLine.Option;

/** The options that say when the planner stops. */
final class SolverOptions {
    @Option(
            names = "--gap",
            paramLabel = "G",
            description =
                    "The share of the cost that may stay unproved (default: 0.001). An amount of 10 times G, at most 0.01, is allowed too.")
    double gap = Planner.Options.DEFAULT.gap();

    @Option(
            names = "--seconds",
            paramLabel = "S",
            description = "The time after which the best plan so far is taken (default: 60).")
    double seconds = 60;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "The most threads to use (default: all cores). The plan does not depend on it.")
    int threads = Planner.Options.DEFAULT.threads();

    Planner.Options options() {
        require(gap >= 0 && gap <= 1, "--gap must be a share from 0 to 1, such as 0.001, not " + gap);
        require(seconds >= 0, "--seconds must be 0 or more, not " + seconds);
        require(threads >= 1, "--threads must be 1 or more, not " + threads);
        return new Planner.Options(gap, Duration.ofNanos((long) (seconds * 1e9)), threads, Long.MAX_VALUE);
    }

    private static void require(boolean holds, String message) {
        if (!holds) {
            throw new BadInputException("ballast: " + message);
        }
    }
}
