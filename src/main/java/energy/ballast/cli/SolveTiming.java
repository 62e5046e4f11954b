package energy.ballast.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import energy.ballast.format.BadInputException;
import energy.ballast.format.CaseFile;
import energy.ballast.format.PlanFile;
import energy.ballast.model.Plan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** How one solver did on one case. A figure that it did not give is NaN. */
record SolveTiming(String status, double cost, double lowerBound, double seconds) {
    /** The status of a plan that failed the check. */
    static final String REJECTED = "rejected";

    /** A process is stopped when it has overrun its time by this much. */
    private static final double GRACE_SECONDS = 30;

    /** Runs a command that prints a plan. Its figures are taken as it states them. */
    static SolveTiming ofProcess(String command, Path caseFile, double seconds)
            throws IOException, InterruptedException {
        List<String> words = Arrays.stream(command.strip().split("\\s+", -1))
                .map(word -> word.replace("{seconds}", String.format(Locale.ROOT, "%.3f", seconds))
                        .replace("{case}", caseFile.toString()))
                .toList();
        Path output = Files.createTempFile("ballast-benchmark", ".json");
        try {
            long began = System.nanoTime();
            Process process = new ProcessBuilder(words)
                    .redirectOutput(output.toFile())
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            boolean ended = process.waitFor((long) (1000 * (seconds + GRACE_SECONDS)), TimeUnit.MILLISECONDS);
            double took = (System.nanoTime() - began) / 1e9;
            process.destroyForcibly();
            return ended && process.exitValue() == 0
                    ? read(output, caseFile, took)
                    : without(ended ? "failed" : "stopped", took);
        } finally {
            Files.delete(output);
        }
    }

    private static SolveTiming read(Path output, Path caseFile, double seconds) throws IOException {
        String text = new String(Files.readAllBytes(output), UTF_8);
        try {
            // Some solvers log to standard output before the plan.
            Plan plan =
                    PlanFile.parse(text.substring(Math.max(0, text.indexOf('{'))), "the plan", CaseFile.read(caseFile));
            return new SolveTiming(
                    plan.status().name().toLowerCase(Locale.ROOT), plan.cost().total(), plan.lowerBound(), seconds);
        } catch (BadInputException e) {
            return without("no plan", seconds);
        }
    }

    private static SolveTiming without(String status, double seconds) {
        return new SolveTiming(status, Double.NaN, Double.NaN, seconds);
    }
}
