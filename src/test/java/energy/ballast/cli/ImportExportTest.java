package energy.ballast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.feed.HistoryFolder;
import energy.ballast.model.ManualTime;
import energy.ballast.model.Usage;
import energy.ballast.store.Examples;
import energy.ballast.store.Outsider;
import energy.ballast.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.Command;

class ImportExportTest {
    private static final Instant START = Instant.parse("2026-01-13T00:00:00Z");
    private static final String LOAD = "start,h01,h02\n2026-01-13T00:00Z,0.5,1.25\n2026-01-13T01:00Z,,0\n";
    private static final String EXPORTED_LOAD =
            "start,end,h01,h02\n2026-01-13T00:00:00Z,2026-01-13T01:00:00Z,0.5,1.25\n2026-01-13T01:00:00Z,2026-01-13T02:00:00Z,,0\n";

    @TempDir
    Path dir;

    @BeforeEach
    void writeSites() throws IOException {
        for (String name : List.of("site", "other")) {
            write(name + ".yaml", """
                site: {id: a, timezone: Europe/Berlin, latitude: 50, longitude: 10}
                data_dir: %s-data
                homes: [{id: h01}, {id: h02}]
                """.formatted(name));
        }
        write("in/load_kw.csv", LOAD);
    }

    private String write(String name, String text) throws IOException {
        Files.createDirectories(dir.resolve(name).getParent());
        return Files.writeString(dir.resolve(name), text).toString();
    }

    private Run run(Class<?> command, String path, String site, String... options) {
        String name = command.getAnnotation(Command.class).name();
        return Run.of(
                command,
                Stream.concat(
                                Stream.of(
                                        name,
                                        dir.resolve(path).toString(),
                                        "--config",
                                        dir.resolve(site + ".yaml").toString()),
                                Stream.of(options))
                        .toArray(String[]::new));
    }

    private Run succeed(Class<?> command, String path, String site, String... options) {
        Run run = run(command, path, site, options);
        assertThat(run.exitCode()).as(run.err()).isZero();
        return run;
    }

    private HistoryFolder stored(String site) throws IOException {
        try (Store store = Store.openExisting(dir.resolve(site + "-data"))) {
            return new HistoryFolder(
                    store.history(Instant.MIN, Instant.MAX),
                    store.prices(Instant.MIN, Instant.MAX),
                    store.weather(Instant.MIN, Instant.MAX));
        }
    }

    @Test
    void pricesPrintsUtcAndKilowattHours() throws IOException {
        String file = write("p.txt", "Zeit;Preis\n01/02/2026 00:00;110,98\n01/02/2026 00:15;0,00\n");
        assertThat(Run.of(
                        PricesCommand.class,
                        "prices",
                        file,
                        "--timezone",
                        "Europe/Berlin",
                        "--dates",
                        "dmy",
                        "--price-unit",
                        "mwh"))
                .isEqualTo(new Run(0, """
            start,end,price_per_kwh
            2026-01-31T23:00:00Z,2026-01-31T23:15:00Z,0.11098
            2026-01-31T23:15:00Z,2026-01-31T23:30:00Z,0
            """, ""));
        assertThat(Run.of(PricesCommand.class, "prices", file, "--price-unit", "mwh"))
                .satisfies(run -> {
                    assertThat(run.exitCode()).isEqualTo(2);
                    assertThat(run.out()).isEmpty();
                    assertThat(run.err()).hasLineCount(1).startsWith(file + ":2: '01/02/2026 00:00'");
                });
        assertThat(Run.of(PricesCommand.class, "prices", file, "--timezone", "Lisbon")
                        .err())
                .contains("did you mean 'Europe/Lisbon'");
    }

    @Test
    void importSaysWhatItTookAndIsSafeToRepeat() throws IOException {
        write("in/pv_kw.csv", "start;H01\n13.01.2026 01:00;0,5\n13.01.2026 02:00;1\n");
        write("in/hot water.csv", LOAD);
        Run run = succeed(ImportCommand.class, "in", "site");
        assertThat(run.out()).contains("3 values from 2026-01-13T00:00:00Z to 2026-01-13T02:00:00Z, mean 0.583 kW");
        assertThat(run.err())
                .contains("pv_kw.csv: times without an offset are read as Europe/Berlin", "hot water.csv is not read");

        HistoryFolder first = stored("site");
        assertThat(first.history().home("h01").pvKw().at(START)).hasValue(0.5);
        succeed(ImportCommand.class, "in", "site");
        assertThat(stored("site")).isEqualTo(first);
    }

    @Test
    void oneBadFileStopsTheWholeImport() throws IOException {
        succeed(ImportCommand.class, "in/load_kw.csv", "site");
        HistoryFolder before = stored("site");
        write("in/load_kw.csv", LOAD.replace("0.5", "0.7"));
        String bad = write("in/weather.csv", "start,temperature_c\n2026-01-13 00:00,4\n2026-01-13 01:00,cold\n");

        Run run = run(ImportCommand.class, "in", "site");
        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).hasLineCount(1).startsWith(bad + ":3: 'cold'");
        assertThat(stored("site")).isEqualTo(before);
    }

    @Test
    void unknownHomesAreNamed() throws IOException {
        write("in/load_kw.csv", LOAD.replace("h02", "ho2"));
        assertThat(run(ImportCommand.class, "in", "site").err())
                .contains("has no home 'ho2'", "did you mean 'h02'", "Nothing was imported");
        assertThat(dir.resolve("site-data")).doesNotExist();

        succeed(ImportCommand.class, "in", "site", "--skip-unknown-homes");
        assertThat(stored("site").history().homes()).containsOnlyKeys("h01");
    }

    @Test
    void aFolderWithNothingToImportIsRefused() throws IOException {
        write("empty/notes.txt", "");
        assertThat(run(ImportCommand.class, "empty", "site").err()).contains("nothing to import");
        assertThat(run(ImportCommand.class, "in/site.csv", "site").err()).contains("no such file");
    }

    @ParameterizedTest
    @ValueSource(strings = {"point", "comma"})
    void whatIsExportedImportsToTheSame(String decimal) throws IOException {
        write("in/pv_kw.csv", "start,h02\n2026-01-13T00:00Z,1.125\n2026-01-13T00:15Z,2\n2026-03-13T00:15Z,3\n");
        write("in/load_counter_kwh.csv", "start,h03\n");
        write("in/prices.csv", "start,eur_per_mwh\n2026-01-13T00:00Z,-0.01\n2026-01-13T01:00Z,1250\n");
        write(
                "in/weather.csv",
                "start,temperature_c,irradiance_w_per_m2\n2026-01-13T00:00Z,-4.5,\n2026-01-13T01:00Z,,12\n");
        succeed(ImportCommand.class, "in", "site");
        succeed(ExportCommand.class, "out", "site", "--decimal", decimal);
        succeed(ImportCommand.class, "out", "other");

        assertThat(stored("other"))
                .isEqualTo(stored("site"))
                .isEqualTo(HistoryFolder.read(dir.resolve("in"), ZoneOffset.UTC));
    }

    @Test
    void bothWorkBesideADaemonAndTextCannotBecomeAFormula() throws Exception {
        try (Store daemon = Store.forDaemon(dir.resolve("site-data"), new ManualTime(START))) {
            succeed(ImportCommand.class, "in", "site");
            Outsider.run(
                    daemon.file(),
                    "INSERT INTO battery_sample VALUES (1768262400, '=1+1', 55.5, -0.00001, NULL, 'plan', NULL, 'hold'), (1768348800, 'h01', 1, 1, 1, 'plan', 1, NULL)");
            Outsider.run(daemon.file(), "INSERT INTO battery_cycle VALUES (1768262460, 'h01', 0.4, 0.064, 0.3)");
            succeed(ExportCommand.class, "out", "site", "--from", "2026-01-13", "--to", "2026-01-13");
        }
        assertThat(dir.resolve("out/load_kw.csv")).hasContent(EXPORTED_LOAD);
        assertThat(dir.resolve("out/battery_sample.csv"))
                .hasContent(
                        "time,home,soc_percent,power_kw,setpoint_kw,reason,planned_soc_percent,mode\n2026-01-13T00:00:00Z,'=1+1,55.5,-0.00001,,plan,,hold\n");
        assertThat(dir.resolve("out/battery_cycle.csv"))
                .hasContent("time,home,depth,cost,swing\n2026-01-13T00:01:00Z,h01,0.4,0.064,0.3\n");
    }

    @Test
    void exportReplacesNothingUnlessAsked() throws IOException {
        succeed(ImportCommand.class, "in", "site");
        assertThat(run(ExportCommand.class, "in", "site").err()).contains("load_kw.csv: exists already", "--overwrite");
        assertThat(dir.resolve("in").toFile().list()).containsExactly("load_kw.csv");
        assertThat(dir.resolve("in/load_kw.csv")).hasContent(LOAD);

        Run run = Run.of(
                ExportCommand.class,
                "export",
                dir.resolve("in").toString(),
                "--data-dir",
                dir.resolve("site-data").toString(),
                "--overwrite");
        assertThat(run.out()).hasLineCount(10);
        assertThat(dir.resolve("in/load_kw.csv")).hasContent(EXPORTED_LOAD);
    }

    @Test
    void aMetersImpossibleValueDoesNotMakeTheExportUnreadable() throws IOException {
        try (Store store = Store.forDaemon(dir.resolve("site-data"), new ManualTime(START))) {
            store.recorder()
                    .record(
                            Examples.status(START, 1),
                            List.of(),
                            List.of(
                                    new Usage("h01", START, START.plusSeconds(900), 6553.5, 1.0, null, null),
                                    new Usage(
                                            "h01",
                                            START.plusSeconds(900),
                                            START.plusSeconds(1800),
                                            0.5,
                                            -2.0,
                                            null,
                                            null)),
                            Map.of());
        }
        succeed(ExportCommand.class, "out", "site");
        assertThat(succeed(ImportCommand.class, "out", "other").out())
                .contains(
                        "1 values from 2026-01-13T00:15:00Z to 2026-01-13T00:30:00Z, mean 0.500 kW",
                        "1 values from 2026-01-13T00:00:00Z to 2026-01-13T00:15:00Z, mean 1.000 kW");
    }
}
