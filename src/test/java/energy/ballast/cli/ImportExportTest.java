package energy.ballast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.ManualTime;
import energy.ballast.model.Usage;
import energy.ballast.store.Examples;
import energy.ballast.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** History into one site's database, out of it, and into another's. */
class ImportExportTest {
    private static final String LOAD = """
        start,end,h01,h02
        2026-10-25T00:00:00Z,2026-10-25T01:00:00Z,1.125,
        2026-10-25T01:00:00Z,2026-10-25T01:15:00Z,0,0.5
        2026-10-25T03:00:00Z,2026-10-25T03:15:00Z,2,0.25
        """;

    @TempDir
    Path dir;

    private String site(String name) throws IOException {
        return Files.writeString(dir.resolve(name + ".yaml"), """
        site: {id: pair, timezone: Europe/Lisbon, latitude: 38, longitude: -8}
        data_dir: %s
        homes: [{id: h01}, {id: h02}]
        """.formatted(name))
                .toString();
    }

    private Run importInto(String site, Path folder) throws IOException {
        return Run.of(ImportCommand.class, "import", folder.toString(), "--config", site(site));
    }

    private Path exportFrom(String site, String decimal) throws IOException {
        Path out = dir.resolve(site + "-export");
        Run run = Run.of(ExportCommand.class, "export", out.toString(), "--config", site(site), "--decimal", decimal);
        assertThat(run.exitCode()).as(run.err()).isZero();
        return out;
    }

    private Path history() throws IOException {
        Path folder = Files.createDirectory(dir.resolve("history"));
        Files.writeString(folder.resolve("load_kw.csv"), LOAD);
        return folder;
    }

    @ParameterizedTest
    @ValueSource(strings = {"point", "comma"})
    void aRepeatedImportComesBackUnchangedThroughAnotherDatabase(String decimal) throws IOException {
        Path history = history();
        assertThat(importInto("first", history).out()).contains("5 values");
        assertThat(importInto("first", history).exitCode()).isZero();
        assertThat(importInto("second", exportFrom("first", decimal)).exitCode())
                .isZero();
        assertThat(exportFrom("second", "point").resolve("load_kw.csv")).hasContent(LOAD);
    }

    @Test
    void oneBadFileKeepsTheOthersOut() throws IOException {
        Store.open(dir.resolve("first")).close();
        Path history = history();
        Files.writeString(history.resolve("pv_kw.csv"), LOAD.replace("0.25", "-3"));
        Run run = importInto("first", history);
        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains("pv_kw.csv:4:").hasLineCount(1);
        assertThat(exportFrom("first", "point").resolve("load_kw.csv")).hasContent("start,end");
    }

    @Test
    void aMetersImpossibleValueDoesNotMakeTheExportUnreadable() throws IOException {
        Instant start = Instant.parse("2026-06-01T12:00:00Z");
        try (Store store = Store.forDaemon(dir.resolve("first"), new ManualTime(start))) {
            store.recorder()
                    .record(
                            Examples.status(start, 1),
                            List.of(),
                            List.of(
                                    new Usage("h01", start, start.plusSeconds(900), 6553.5, 1.0, null, null),
                                    new Usage(
                                            "h01",
                                            start.plusSeconds(900),
                                            start.plusSeconds(1800),
                                            0.5,
                                            -2.0,
                                            null,
                                            null)),
                            Map.of());
        }
        Run run = importInto("second", exportFrom("first", "point"));
        assertThat(run.err()).isEmpty();
        assertThat(run.out())
                .contains(
                        "1 values from 2026-06-01T12:15:00Z to 2026-06-01T12:30:00Z, mean 0.500 kW",
                        "1 values from 2026-06-01T12:00:00Z to 2026-06-01T12:15:00Z, mean 1.000 kW");
    }
}
