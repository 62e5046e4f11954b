package energy.ballast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.format.CaseFile;
import energy.ballast.format.PlanFile;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.planning.PlanCheck;
import energy.ballast.planning.RandomCases;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlanCommandTest {
    private static final PlanningCase SOURCE = RandomCases.ordinary(1, 1, 4);

    @TempDir
    Path folder;

    private String caseFile() throws IOException {
        return Files.writeString(folder.resolve("day.json"), CaseFile.text(SOURCE, ZoneOffset.UTC))
                .toString();
    }

    @Test
    void bothSolversPrintAPlanThatPassesTheCheck() throws IOException {
        for (String solver : List.of("columns", "milp")) {
            Plan plan = PlanFile.parse(
                    Run.of(PlanCommand.class, "plan", caseFile(), "--solver", solver)
                            .out(),
                    solver,
                    SOURCE);
            assertThat(plan.status()).isEqualTo(Plan.Status.OPTIMAL);
            assertThat(PlanCheck.faults(SOURCE, plan)).isEmpty();
        }
    }

    @Test
    void pricesOfAnotherLengthThanEveryForecastGetOneMessage() throws IOException {
        PlanningCase homes = RandomCases.ordinary(1, 3, 4);
        String text = CaseFile.text(homes, ZoneOffset.ofHours(1)).replace("+01:00", "+0100");
        assertThat(CaseFile.parse(text, "day").time()).isEqualTo(homes.time());
        Path file = Files.writeString(
                folder.resolve("odd.json"), text.replaceAll("(\"(central|low|high)\": ?\\[)", "$10.1,"));
        assertThat(Run.of(PlanCommand.class, "plan", file.toString()).err().lines())
                .singleElement()
                .asString()
                .contains("price.central", "the homes' forecasts have");
    }

    @Test
    void aBadOptionGetsOneMessage() throws IOException {
        Run run = Run.of(PlanCommand.class, "plan", caseFile(), "--gap", "NaN");
        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err().lines()).singleElement().asString().contains("--gap");
    }

    @Test
    void householdsArePlannedEvaluatedAndTuned() throws IOException {
        PlanningCase homes = RandomCases.households(2, 2, 4, false);
        String file = Files.writeString(folder.resolve("homes.json"), CaseFile.text(homes, ZoneOffset.UTC))
                .toString();
        String plan = Run.of(PlanCommand.class, "plan", file).out();
        assertThat(homes.billedByHome()).isTrue();
        assertThat(PlanCheck.faults(homes, PlanFile.parse(plan, "plan", homes))).isEmpty();
        String planFile = Files.writeString(folder.resolve("plan.json"), plan).toString();
        Run evaluated = Run.of(EvaluateCommand.class, "evaluate", file, planFile);
        assertThat(evaluated.out()).contains("\"mean_cost\"");
        assertThat(evaluated.err()).isEmpty();
        assertThat(Run.of(TuneCommand.class, "tune", file, "--scenarios", "20").out())
                .contains("\"pick\"");
    }

    @Test
    void theBenchmarkGrowsACaseIntoFleetsOfDifferentHomes() throws IOException {
        PlanningCase fleet = Fleets.grown(SOURCE, 6);
        assertThat(fleet.homes())
                .extracting(PlanningCase.Home::loadKw)
                .hasSize(6)
                .doesNotHaveDuplicates();
        assertThat(fleet.market().importLimitKw()).isEqualTo(6 * SOURCE.market().importLimitKw());
        Run run = Run.of(BenchmarkCommand.class, "benchmark", caseFile(), "--warm-up", "0", "--homes", "2,6");
        assertThat(run.out())
                .containsPattern("day +n=6 +optimal")
                .containsPattern("6 homes take [0-9.]+ times as long as 2");
        assertThat(Run.of(BenchmarkCommand.class, "benchmark", caseFile(), "--homes", "0")
                        .exitCode())
                .isEqualTo(2);
    }

    @Test
    void theBenchmarkShowsAnotherProgramBesideThePlanner() throws IOException {
        caseFile();
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Run run = Run.of(
                BenchmarkCommand.class,
                "benchmark",
                folder.toString(),
                "--warm-up",
                "0",
                "--beside",
                java + " --version");
        assertThat(run.out())
                .containsPattern("day +warm +optimal")
                .containsPattern("day +beside 1 +no plan")
                .contains("1 optimal; median");
    }
}
