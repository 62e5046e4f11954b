package energy.ballast.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.format.CaseFile;
import energy.ballast.format.Document;
import energy.ballast.format.Node;
import energy.ballast.format.PlanFile;
import energy.ballast.format.Range;
import energy.ballast.model.Budget;
import energy.ballast.model.PlanningCase;
import energy.ballast.planning.Planner;
import energy.ballast.risk.SmallCases;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RiskCommandsTest {
    private static final PlanningCase PROBLEM = SmallCases.day(0);

    @TempDir
    private Path folder;

    private String caseFile;
    private String planFile;

    @BeforeEach
    void writeFiles() throws IOException {
        Files.createDirectory(folder.resolve("cases"));
        caseFile = Files.writeString(folder.resolve("cases/day.json"), CaseFile.text(PROBLEM, ZoneOffset.UTC))
                .toString();
        planFile = Files.writeString(
                        folder.resolve("plan.json"), PlanFile.text(Planner.solve(PROBLEM, Planner.Options.DEFAULT)))
                .toString();
    }

    @Test
    void evaluatePrintsTheSameForTheSameSeed() {
        Run run = Run.of(EvaluateCommand.class, "evaluate", caseFile, planFile, "--seed", "5");

        Node json = json(run);
        double mean = json.get("mean").number(Range.POSITIVE);
        Node parts = json.get("mean_cost");
        assertThat(parts.keys().stream()
                        .mapToDouble(key -> parts.get(key).number(Range.ANY))
                        .sum())
                .isCloseTo(mean, within(1e-9));
        assertThat(mean)
                .isStrictlyBetween(
                        json.get("percentiles").get("p25").number(Range.ANY),
                        json.get("percentiles").get("p75").number(Range.ANY));
        assertThat(json.get("mi_index_percent").number(Range.ANY)).isCloseTo(75, within(1e-9));
        assertThat(json.get("imbalance_kwh").get("p90").series(Range.ANY).size())
                .isEqualTo(24);
        assertThat(Run.of(EvaluateCommand.class, "evaluate", caseFile, planFile, "--seed", "5"))
                .isEqualTo(run);
        assertThat(json(Run.of(EvaluateCommand.class, "evaluate", caseFile, planFile, "--seed", "6"))
                        .get("mean")
                        .number(Range.ANY))
                .isNotEqualTo(mean)
                .isCloseTo(mean, within(0.1));
    }

    @Test
    void evaluateTakesAPlanOfAnyBudgetButWarnsOfOneForOtherBatteries() throws IOException {
        Path other = folder.resolve("other.json");
        Files.writeString(other, CaseFile.text(PROBLEM.withBudget(new Budget(24, 1, 1)), ZoneOffset.UTC));
        assertThat(Run.of(EvaluateCommand.class, "evaluate", other.toString(), planFile))
                .isEqualTo(Run.of(EvaluateCommand.class, "evaluate", caseFile, planFile));

        Files.writeString(other, Files.readString(other).replace("0.95", "0.5"));
        assertThat(Run.of(EvaluateCommand.class, "evaluate", other.toString(), planFile)
                        .err())
                .contains("warning: may not be a plan for", "h: battery")
                .hasLineCount(1);
    }

    @ParameterizedTest
    @CsvSource({"--scenarios, 0", "--scenarios, 2000000000", "--correlation, 1.5", "--correlation, NaN"})
    void evaluateRefusesAnImpossibleSampling(String option, String value) {
        Run run = Run.of(EvaluateCommand.class, "evaluate", caseFile, planFile, option, value);

        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).startsWith(option + ": " + value + " is not from").hasLineCount(1);
    }

    @Test
    void tuneAgreesWithEvaluateAndWritesItsReport() {
        Path report = folder.resolve("tune.html");

        Node json = json(
                Run.of(TuneCommand.class, "tune", caseFile, "--report", report.toString(), "--risk-aversion", "0"));

        assertThat(json.get("deterministic").get("mean").number(Range.ANY))
                .isCloseTo(
                        json(Run.of(EvaluateCommand.class, "evaluate", caseFile, planFile))
                                .get("mean")
                                .number(Range.ANY),
                        within(1e-9));
        assertThat(json.get("candidates").items()).hasSize(180);
        assertThat(json.get("pick").get("mean").number(Range.ANY))
                .isEqualTo(json.get("front").items().get(0).get("mean").number(Range.ANY));
        assertThat(json.get("pick").get("budget").keys()).containsExactly("price", "net_load", "hot_water");
        assertThat(report)
                .content(StandardCharsets.UTF_8)
                .contains("day.json", "Pareto front", "Day-ahead bid", "Battery levels", "Tank levels", "(picked)");
    }

    @Test
    void tuneSaysWhenItsDeadlineCutTheSweepShort() {
        Run run = Run.of(TuneCommand.class, "tune", caseFile, "--seconds", "0");

        assertThat(json(run).get("candidates").items()).hasSize(5);
        assertThat(run.err()).contains("after 5 of the 180 budgets");
    }

    @Test
    void tuneDoesNotWriteItsReportOverTheCase() {
        Run run = Run.of(TuneCommand.class, "tune", caseFile, "--report", caseFile);

        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains("the report would replace it");
        assertThat(CaseFile.read(Path.of(caseFile))).isEqualTo(PROBLEM);
    }

    @Test
    void experimentsShowWhatStorageEfficiencyAndAgeingAreWorth() {
        Path report = folder.resolve("experiments.html");

        Run run = Run.of(
                ExperimentsCommand.class,
                "experiments",
                folder.resolve("cases").toString(),
                "--scenarios",
                "100",
                "--report",
                report.toString());

        assertThat(run.out()).contains("Cases: 1.", "sweeps aside: 0.", "Table 2", "Table 3");
        assertThat(last(run, "Deterministic, batteries and tanks")).isLessThan(last(run, "Deterministic, batteries"));
        assertThat(last(run, "Deterministic, batteries")).isLessThan(last(run, "Robust, batteries and tanks"));
        assertThat(last(run, "1.00")).isLessThan(last(run, "0.80"));
        assertThat(last(run, "0.95")).isEqualTo(last(run, "Robust, batteries and tanks"));
        assertThat(last(run, "Ageing-aware"))
                .isStrictlyBetween(last(run, "Naive, as it appears"), last(run, "Naive, with its ageing") + 0.005);
        assertThat(report).content(StandardCharsets.UTF_8).contains("What losses cost");
    }

    @Test
    void experimentsRefuseAFolderWithoutCases() throws IOException {
        Run run = Run.of(
                ExperimentsCommand.class,
                "experiments",
                Files.createDirectory(folder.resolve("empty")).toString());

        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains("empty: has no .json files");
    }

    /** The last cell of the row with the given name. */
    private static double last(Run run, String name) {
        List<String> cells = run.out()
                .lines()
                .map(line -> List.of(line.split(" *\\| *", -1)))
                .filter(row -> row.size() > 2 && row.get(1).equals(name))
                .findFirst()
                .orElseThrow();
        return Double.parseDouble(cells.get(cells.size() - 2));
    }

    private static Node json(Run run) {
        assertThat(run.exitCode()).as(run.err()).isZero();
        return Document.json(run.out(), "output").root();
    }
}
