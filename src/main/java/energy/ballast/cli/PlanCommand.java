package energy.ballast.cli;

import energy.ballast.format.CaseFile;
import energy.ballast.format.PlanFile;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.planning.PlanCheck;
import energy.ballast.planning.Planner;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Prints the plan for a case file. */
@Command(name = "plan", description = "Solves a case and prints the plan as JSON.")
final class PlanCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "CASE", description = "The case, as a JSON file.")
    Path caseFile;

    @Mixin
    SolverOptions solving;

    @Option(
            names = "--solver",
            paramLabel = "NAME",
            description =
                    "columns (the default), or milp to hand the whole model to ojAlgo as a cross-check for small cases.")
    Solver solver = Solver.COLUMNS;

    enum Solver {
        COLUMNS,
        MILP
    }

    @Override
    public Integer call() {
        Planner.Options options = solving.options();
        PlanningCase source = CaseFile.read(caseFile);
        Plan plan = solver == Solver.MILP ? Planner.solveWholeModel(source, options) : Planner.solve(source, options);
        List<String> faults = PlanCheck.faults(source, plan);
        if (!faults.isEmpty()) {
            spec.commandLine()
                    .getErr()
                    .println("ballast: the plan for " + caseFile + " failed its check: " + faults.get(0));
            return CommandLine.ExitCode.SOFTWARE;
        }
        PlanFile.print(spec.commandLine().getOut(), plan);
        return CommandLine.ExitCode.OK;
    }
}
