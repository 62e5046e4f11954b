package energy.ballast.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.format.CaseFile;
import energy.ballast.format.PlanFile;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.planning.PlanCheck;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the product against what release 0.1.0 wrote of itself. Those files are never edited; see {@link Surface}. */
class ReleaseTest {
    private static final Path RELEASE = Path.of("src/test/resources/energy/ballast/cli/release-0.1.0");

    @TempDir
    Path scratch;

    @Test
    void itsCommandsFlagsKeysAndCodesAreStillThere() throws IOException {
        assertKept("declared.txt", CommandSurface.declared().facts());
    }

    @Test
    void itsSiteFilesAndProfilesGiveItsFieldsColumnsAndExitCodes() throws IOException {
        assertKept("printed.txt", new CommandSurface(RELEASE, scratch).printed().facts());
    }

    @Test
    void itsTopicsRoutesMetricsAndTablesAreStillServed() throws Exception {
        assertKept("served.txt", DaemonSurface.observe(RELEASE, scratch).facts());
    }

    @Test
    void itsPublicTypesAreStillPublicAndEveryNewOneIsMarkedAsInternal() throws IOException {
        List<String> promised = PublicTypes.names(type -> !PublicTypes.isInternal(type));
        assertKept("public-types.txt", promised);
        List<String> released = Files.readAllLines(RELEASE.resolve("public-types.txt"));
        assertThat(promised.stream().filter(type -> !released.contains(type)))
                .as("new public types: make each package-private, or annotate it with @Internal")
                .isEmpty();
    }

    @Test
    void itsStoredPlanStillHoldsAndItsCaseCostsTheSame() throws IOException {
        PlanningCase problem = CaseFile.read(RELEASE.resolve("case.json"));
        Plan stored = PlanFile.read(RELEASE.resolve("plan.json"), problem);
        assertThat(PlanCheck.faults(problem, stored)).isEmpty();

        Plan today = PlanFile.parse(CommandSurface.output("plan", RELEASE.resolve("case.json")), "plan", problem);
        assertThat(today.status()).isEqualTo(Plan.Status.OPTIMAL);
        assertThat(today.cost().total()).isGreaterThanOrEqualTo(stored.lowerBound() - 1e-6);
        assertThat(today.lowerBound()).isLessThanOrEqualTo(stored.cost().total() + 1e-6);
        assertThat(Surface.JSON
                        .readTree(CommandSurface.evaluate(RELEASE))
                        .get("mean")
                        .doubleValue())
                .isCloseTo(
                        Surface.JSON
                                .readTree(RELEASE.resolve("evaluation.json").toFile())
                                .get("mean")
                                .doubleValue(),
                        within(1e-6));
    }

    private static void assertKept(String file, Collection<String> today) throws IOException {
        List<String> released = Files.readAllLines(RELEASE.resolve(file));
        assertThat(released).isNotEmpty();
        assertThat(released.stream().filter(fact -> !today.contains(fact)))
                .as("what %s promises and no longer holds", file)
                .isEmpty();
    }
}
