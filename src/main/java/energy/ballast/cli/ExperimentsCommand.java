package energy.ballast.cli;

import energy.ballast.format.CaseFile;
import energy.ballast.risk.Experiment;
import energy.ballast.risk.Sampling;
import energy.ballast.web.report.ExperimentsReport;
import energy.ballast.web.report.Report;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "experiments",
        description = "Repeats the paper's experiments on a set of cases, and prints its tables.")
final class ExperimentsCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(arity = "1..*", paramLabel = "CASE", description = "Case files, or folders of them.")
    private List<Path> paths;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Also writes a report with charts.")
    private @Nullable Path report;

    @Mixin
    private SamplingOptions options;

    @Override
    public Integer call() throws IOException {
        List<Path> files = CaseFiles.in(paths);
        if (report != null) {
            Report.checkWritable(report, files.toArray(Path[]::new));
        }
        // A mistake in the last file should not wait for the experiments on all the others.
        List<Sampling> samplings = files.stream()
                .map(file -> options.sampling(CaseFile.read(file)))
                .toList();
        Progress progress = new Progress(spec.commandLine().getErr(), "cases", files.size());
        List<Experiment> experiments = new ArrayList<>();
        for (Path file : files) {
            experiments.add(
                    Experiment.run(CaseFiles.name(file), CaseFile.read(file), samplings.get(0), TuneCommand.SOLVER));
            progress.advance();
        }
        ExperimentsReport results = new ExperimentsReport(experiments);
        PrintWriter out = spec.commandLine().getOut();
        out.print(results.summary() + "\n");
        results.tables().forEach(table -> out.print("\n" + table.title() + "\n\n" + table.markdown()));
        if (report != null) {
            results.build().write(report);
        }
        return ExitCode.OK;
    }
}
