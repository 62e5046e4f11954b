package energy.ballast.cli;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Json;
import energy.ballast.model.PlanningCase;
import energy.ballast.risk.Sampling;
import energy.ballast.risk.Scenarios;
import picocli.CommandLine.Option;

/** The options of every command that settles plans on scenarios. */
final class SamplingOptions {
    @Option(
            names = "--scenarios",
            paramLabel = "N",
            description = "How many scenarios to draw (default: ${DEFAULT-VALUE}).")
    private int scenarios = Sampling.DEFAULT.scenarios();

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "The same seed draws the same scenarios (default: ${DEFAULT-VALUE}).")
    private long seed = Sampling.DEFAULT.seed();

    @Option(
            names = "--correlation",
            paramLabel = "R",
            description = "From 0 to 1: how far an error lasts through the day. The default, 0, draws each step anew.")
    private double correlation = Sampling.DEFAULT.correlation();

    Sampling sampling(PlanningCase problem) {
        int most = Scenarios.MAX_VALUES / problem.time().steps();
        if (scenarios < 1 || scenarios > most) {
            throw new BadInputException("--scenarios: " + scenarios + " is not from 1 to " + most
                    + ", the most for a case of " + problem.time().steps() + " steps");
        }
        if (!(correlation >= 0 && correlation <= 1)) {
            throw new BadInputException("--correlation: " + correlation + " is not from 0 to 1");
        }
        return new Sampling(scenarios, seed, correlation);
    }

    static void write(Json json, Sampling sampling) {
        json.put("scenarios", sampling.scenarios())
                .put("seed", sampling.seed())
                .put("correlation", sampling.correlation());
    }
}
