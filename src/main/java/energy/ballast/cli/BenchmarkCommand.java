package energy.ballast.cli;

import energy.ballast.format.BadInputException;
import energy.ballast.format.CaseFile;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.planning.PlanCheck;
import energy.ballast.planning.Planner;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Times the planner on any cases, with other solvers beside it in the same run. */
@Command(name = "benchmark", description = "Times the planner on cases, and other solvers beside it.")
final class BenchmarkCommand implements Callable<Integer> {
    private static final int MAX_HOMES = 100_000;

    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "PATH", arity = "1..*", description = "Case files, or folders of them.")
    List<Path> paths = List.of();

    @Mixin
    SolverOptions solving;

    @Option(
            names = "--repeat",
            paramLabel = "N",
            description = "Solves of each case, of which the median time is shown (default: 3).")
    int repeat = 3;

    @Option(
            names = "--warm-up",
            paramLabel = "S",
            description = "Seconds of solving before anything is timed (default: 3).")
    double warmUpSeconds = 3;

    @Option(
            names = "--beside",
            paramLabel = "COMMAND",
            description =
                    "A command that prints a plan, timed as a whole process. It is split at spaces, and {case} and {seconds} are filled in. May be repeated.")
    List<String> beside = new ArrayList<>();

    @Option(
            names = "--factor",
            paramLabel = "F",
            description =
                    "Gives each later --beside command F times the time that the first one took, instead of --seconds.")
    double factor;

    @Option(
            names = "--homes",
            paramLabel = "N",
            split = ",",
            description =
                    "Grows each case to these numbers of homes, all different, and compares the times with the first.")
    List<Integer> fleetSizes = new ArrayList<>();

    @Override
    public Integer call() throws IOException, InterruptedException {
        Planner.Options options = solving.options();
        if (repeat < 1 || !(factor >= 0)) {
            throw new BadInputException("ballast: --repeat must be 1 or more, and --factor 0 or more");
        }
        if (fleetSizes.stream().anyMatch(size -> size < 1 || size > MAX_HOMES)) {
            throw new BadInputException("ballast: --homes must be from 1 to " + MAX_HOMES);
        }
        if (!fleetSizes.isEmpty() && !beside.isEmpty()) {
            throw new BadInputException("ballast: --beside needs a case file, so it cannot be used with --homes");
        }
        List<Path> files = CaseFiles.in(paths);
        warmUp(files, options);
        row("case", "solver", "status", "cost", "lower bound", "seconds");
        List<SolveTiming> results = new ArrayList<>();
        for (Path file : files) {
            if (!fleetSizes.isEmpty()) {
                results.addAll(measureFleets(file, options));
                continue;
            }
            SolveTiming ours = measure(CaseFile.read(file), options);
            results.add(ours);
            print(file, "warm", ours);
            runOthers(file);
        }
        summarise(results);
        return results.stream().anyMatch(result -> result.status().equals(SolveTiming.REJECTED))
                ? CommandLine.ExitCode.SOFTWARE
                : CommandLine.ExitCode.OK;
    }

    private void warmUp(List<Path> files, Planner.Options options) {
        long began = System.nanoTime();
        for (int next = 0; System.nanoTime() - began < warmUpSeconds * 1e9; next++) {
            Planner.solve(CaseFile.read(files.get(next % files.size())), options.withDeadline(Duration.ofSeconds(1)));
        }
    }

    private List<SolveTiming> measureFleets(Path file, Planner.Options options) {
        PlanningCase source = CaseFile.read(file);
        if (source.homes().isEmpty()) {
            throw new BadInputException(file + ": has no homes to make a fleet of");
        }
        List<SolveTiming> results = new ArrayList<>();
        for (int size : fleetSizes) {
            results.add(measure(Fleets.grown(source, size), options));
            print(file, "n=" + size, results.get(results.size() - 1));
        }
        for (int index = 1; index < results.size(); index++) {
            spec.commandLine()
                    .getOut()
                    .printf(
                            Locale.ROOT,
                            "%d homes take %.1f times as long as %d%n",
                            fleetSizes.get(index),
                            results.get(index).seconds() / results.get(0).seconds(),
                            fleetSizes.get(0));
        }
        return results;
    }

    private SolveTiming measure(PlanningCase source, Planner.Options options) {
        Plan plan = Planner.solve(source, options);
        double[] seconds = new double[repeat];
        Arrays.setAll(seconds, run -> (run == 0 ? plan : Planner.solve(source, options)).solveSeconds());
        String status = PlanCheck.faults(source, plan).isEmpty()
                ? plan.status().name().toLowerCase(Locale.ROOT)
                : SolveTiming.REJECTED;
        return new SolveTiming(status, plan.cost().total(), plan.lowerBound(), median(seconds));
    }

    private void runOthers(Path file) throws IOException, InterruptedException {
        double seconds = solving.seconds;
        for (int index = 0; index < beside.size(); index++) {
            SolveTiming other = SolveTiming.ofProcess(beside.get(index), file, seconds);
            print(file, "beside " + (index + 1), other);
            seconds = index == 0 && factor > 0 ? factor * other.seconds() : seconds;
        }
    }

    private void summarise(List<SolveTiming> results) {
        double[] seconds = results.stream().mapToDouble(SolveTiming::seconds).toArray();
        Map<String, Long> statuses = results.stream()
                .collect(Collectors.groupingBy(SolveTiming::status, TreeMap::new, Collectors.counting()));
        String counts = statuses.entrySet().stream()
                .map(entry -> entry.getValue() + " " + entry.getKey())
                .collect(Collectors.joining(", "));
        spec.commandLine()
                .getOut()
                .printf(
                        Locale.ROOT,
                        "%s; median %.4f s, slowest %.4f s%n",
                        counts,
                        median(seconds),
                        Arrays.stream(seconds).max().orElseThrow());
    }

    private static double median(double[] values) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
    }

    private void print(Path file, String solver, SolveTiming result) {
        row(
                CaseFiles.name(file),
                solver,
                result.status(),
                figure(result.cost()),
                figure(result.lowerBound()),
                figure(result.seconds()));
    }

    private void row(String name, String solver, String status, String cost, String bound, String seconds) {
        spec.commandLine()
                .getOut()
                .printf(Locale.ROOT, "%-44s %-9s %-10s %14s %14s %10s%n", name, solver, status, cost, bound, seconds)
                .flush();
    }

    private static String figure(double value) {
        return Double.isFinite(value) ? String.format(Locale.ROOT, "%.4f", value) : "-";
    }
}
