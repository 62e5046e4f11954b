package energy.ballast.cli;

import energy.ballast.format.CaseFile;
import energy.ballast.format.Json;
import energy.ballast.format.PlanFile;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.planning.PlanCheck;
import energy.ballast.risk.Distribution;
import energy.ballast.risk.Sampling;
import energy.ballast.risk.Scenarios;
import energy.ballast.risk.Settlement;
import energy.ballast.risk.Uncertainty;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "evaluate",
        description = "Settles a plan on random scenarios of its case, and prints the cost's distribution as JSON.")
final class EvaluateCommand implements Runnable {
    private static final List<Integer> PERCENTS = List.of(1, 5, 10, 25, 50, 75, 90, 95, 99);

    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "CASE", description = "The case, as JSON.")
    private Path caseFile;

    @Parameters(index = "1", paramLabel = "PLAN", description = "A plan for the case's devices, made with any budget.")
    private Path planFile;

    @Mixin
    private SamplingOptions options;

    @Override
    public void run() {
        PlanningCase problem = CaseFile.read(caseFile);
        Sampling sampling = options.sampling(problem);
        Plan plan = PlanFile.read(planFile, problem);
        warnOfBatteries(problem, plan);
        Settlement settlement = new Scenarios(problem, sampling).settle(plan);
        Distribution cost = settlement.cost();
        Distribution unmet = settlement.unmetHotWaterKwh();
        Json.print(spec.commandLine().getOut(), json -> {
            json.put("mean", cost.mean())
                    .put("standard_deviation", cost.standardDeviation())
                    .put("standard_error", cost.standardDeviation() / Math.sqrt(sampling.scenarios()))
                    .object(
                            "percentiles",
                            one -> PERCENTS.forEach(percent -> one.put("p" + percent, cost.quantile(percent / 100.0))))
                    .object("mean_cost", settlement.meanCost(), EvaluateCommand::writeParts)
                    .put("unmet_hot_water_kwh", unmet.mean())
                    .put("unmet_hot_water_p95_kwh", unmet.quantile(0.95))
                    .put("beyond_limits_kwh", settlement.beyondLimitsKwh().mean())
                    .put("mi_index_percent", Uncertainty.of(problem).meanIntervalPercent())
                    .object("imbalance_kwh", settlement.imbalance(), EvaluateCommand::writeImbalance);
            SamplingOptions.write(json, sampling);
        });
    }

    /** A plan's bid and tank levels depend on the budget that it was made with, but its batteries must fit any. */
    private void warnOfBatteries(PlanningCase problem, Plan plan) {
        PlanCheck.faults(problem, plan).stream()
                .filter(fault -> fault.contains(": battery"))
                .findFirst()
                .ifPresent(fault -> spec.commandLine()
                        .getErr()
                        .println(planFile + ": warning: may not be a plan for " + caseFile + ": " + fault));
    }

    private static void writeParts(Json json, Settlement.Parts parts) {
        json.put("energy", parts.energy())
                .put("imbalance", parts.imbalance())
                .put("ageing", parts.ageing())
                .put("tank_deficit", parts.tankDeficit());
    }

    private static void writeImbalance(Json json, Settlement.Imbalance imbalance) {
        json.put("mean", imbalance.meanKwh());
        imbalance.kwh().byPercent().forEach((percent, series) -> json.put("p" + percent, series));
    }
}
