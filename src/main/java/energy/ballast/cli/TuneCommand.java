package energy.ballast.cli;

import energy.ballast.format.BadInputException;
import energy.ballast.format.CaseFile;
import energy.ballast.format.Json;
import energy.ballast.format.Range;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.planning.Planner;
import energy.ballast.risk.BudgetSweep;
import energy.ballast.risk.Outcome;
import energy.ballast.risk.Sampling;
import energy.ballast.risk.Uncertainty;
import energy.ballast.web.report.Report;
import energy.ballast.web.report.TuneReport;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "tune",
        description =
                "Plans a case with 180 budgets, settles all on the same scenarios, and prints the Pareto front as JSON.")
final class TuneCommand implements Callable<Integer> {
    /** A limit on work, not on time, so that one hard budget cannot stall the sweep and every run agrees. */
    static final Planner.Options SOLVER = Planner.Options.DEFAULT.withMaxRounds(2000);

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "CASE", description = "The case, as JSON. Its own budget is ignored.")
    private Path caseFile;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Also writes a report with charts.")
    private @Nullable Path report;

    @Option(
            names = "--risk-aversion",
            paramLabel = "K",
            description = "The pick has the least mean plus K standard deviations (default: ${DEFAULT-VALUE}).")
    private double riskAversion = PlanningPolicy.DEFAULT.riskAversion();

    @Option(
            names = "--seconds",
            paramLabel = "S",
            description = "A deadline for the sweep, which then leaves out the largest budgets (default: none).")
    private @Nullable Double seconds;

    @Mixin
    private SamplingOptions options;

    @Override
    public Integer call() throws IOException {
        if (!Range.NOT_NEGATIVE.contains(riskAversion)) {
            throw new BadInputException("--risk-aversion: " + riskAversion + " is not a number from 0 upwards");
        }
        Planner.Options solver = solver();
        if (report != null) {
            Report.checkWritable(report, caseFile);
        }
        PlanningCase problem = CaseFile.read(caseFile);
        Sampling sampling = options.sampling(problem);
        Progress progress = new Progress(spec.commandLine().getErr(), "budgets", BudgetSweep.BUDGETS.size());
        BudgetSweep sweep = BudgetSweep.run(problem, sampling, solver, progress::advance);
        if (sweep.candidates().size() < BudgetSweep.BUDGETS.size()) {
            spec.commandLine()
                    .getErr()
                    .println("The deadline came after " + sweep.candidates().size() + " of the "
                            + BudgetSweep.BUDGETS.size() + " budgets.");
        }
        print(problem, sampling, sweep);
        if (report != null) {
            new TuneReport(problem, sampling, solver, sweep, riskAversion)
                    .build(String.valueOf(caseFile.getFileName()))
                    .write(report);
        }
        return ExitCode.OK;
    }

    private Planner.Options solver() {
        if (seconds == null) {
            return SOLVER;
        }
        if (!Range.NOT_NEGATIVE.contains(seconds)) {
            throw new BadInputException("--seconds: " + seconds + " is not a number from 0 upwards");
        }
        return SOLVER.withDeadline(Duration.ofNanos((long) (seconds * 1e9)));
    }

    private void print(PlanningCase problem, Sampling sampling, BudgetSweep sweep) {
        BiConsumer<Json, Outcome> outcome = (json, one) -> json.put("mean", one.mean())
                .put("standard_deviation", one.standardDeviation())
                .put("probability_below_deterministic_mean", sweep.probabilityBelowDeterministic(one))
                .put("unmet_hot_water_kwh", one.unmetHotWaterKwh())
                .put("beyond_limits_kwh", one.beyondLimitsKwh())
                .put("status", one.status());
        BiConsumer<Json, BudgetSweep.Candidate> candidate = (json, one) ->
                outcome.accept(json.object("budget", one.budget(), CaseFile::writeBudget), one.outcome());
        Json.print(spec.commandLine().getOut(), json -> {
            SamplingOptions.write(json, sampling);
            json.put("mi_index_percent", Uncertainty.of(problem).meanIntervalPercent())
                    .put("risk_aversion", riskAversion)
                    .object("deterministic", sweep.deterministic(), outcome)
                    .object("pick", sweep.pick(riskAversion), candidate)
                    .objects("front", sweep.front(), candidate)
                    .objects("candidates", sweep.candidates(), candidate);
        });
    }
}
