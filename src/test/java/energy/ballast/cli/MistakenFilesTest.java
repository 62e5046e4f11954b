package energy.ballast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What people give to {@code prices}, {@code import}, {@code export} and {@code backup} by mistake. */
class MistakenFilesTest {
    @TempDir
    Path dir;

    private String write(String name, String text) throws IOException {
        return Files.writeString(dir.resolve(name), text).toString();
    }

    private String site() throws IOException {
        return write("site.yaml", """
        site: {id: one, timezone: Europe/Lisbon, latitude: 38, longitude: -8}
        data_dir: .
        homes: [{id: h01}]
        """);
    }

    private Run export(String dataDir, String... more) {
        return Run.of(
                ExportCommand.class,
                Stream.concat(
                                Stream.of("export", dir.resolve("out").toString(), "--data-dir", dataDir),
                                Stream.of(more))
                        .toArray(String[]::new));
    }

    private static void assertRefused(Run run, String... words) {
        assertThat(run.exitCode()).as(run.err()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains(words).doesNotContain("java.");
    }

    @Test
    void aRowCutShortInItsPriceIsNotReadAsASmallerPrice() throws IOException {
        String whole =
                "start;eur_per_mwh;currency\n2026-01-13T00:00Z;110,98;EUR\n2026-01-13T01:00Z;106,91;EUR\n2026-01-13T02:00Z;10";
        assertRefused(Run.of(PricesCommand.class, "prices", write("cut.csv", whole)), "cut.csv:4:", "cut short");
        assertThat(Run.of(PricesCommand.class, "prices", write("remarks.csv", whole.replaceFirst(";EUR", "")))
                        .out())
                .endsWith(",0.01\n");
    }

    @Test
    void aTimeZoneGivenAsTheZoneIsTakenAsOne() throws IOException {
        String file = write("local.csv", "start,eur_per_mwh\n2026-07-13 01:00,100\n2026-07-13 02:00,50\n");
        assertThat(Run.of(PricesCommand.class, "prices", file, "--zone", "Europe/Lisbon")
                        .out())
                .contains("2026-07-13T00:00:00Z,2026-07-13T01:00:00Z,0.1\n");
        assertThat(Run.of(PricesCommand.class, "prices", file, "--zone", "UTC").out())
                .contains("2026-07-13T01:00:00Z,2026-07-13T02:00:00Z,0.1\n");
        assertRefused(
                Run.of(PricesCommand.class, "prices", file, "--zone", "Europe/Lisbon", "--timezone", "UTC"),
                "two time zones");
    }

    @Test
    void columnsThatAreNoZonesAreNotOfferedAsZones() throws IOException {
        String file = write("load_kw.csv", "start,h01,h02\n2026-01-13T00:00Z,0.4,1\n2026-01-13T01:00Z,0.5,1\n");
        assertRefused(Run.of(PricesCommand.class, "prices", file), "no column of prices");
    }

    @Test
    void anEmptiedDatabaseIsNeitherBackedUpNorChanged() throws IOException {
        Path database = Path.of(write("ballast.db", ""));
        assertRefused(
                Run.of(
                        BackupCommand.class,
                        "backup",
                        "--data-dir",
                        dir.toString(),
                        dir.resolve("copy.db").toString()),
                "ballast.db: the database is empty");
        assertRefused(export(dir.toString()), "ballast.db: the database is empty");
        assertThat(database).isEmptyFile();
    }

    @Test
    void theDatabaseInPlaceOfItsFolderIsPointedOut() throws IOException {
        Store.open(dir).close();
        assertRefused(export(dir.resolve("ballast.db").toString()), "is a file; name the folder");
    }

    @Test
    void exportExplainsItsDates() {
        assertRefused(export(dir.toString(), "--from", "1.2.2026"), "is not a date such as");
        assertRefused(export(dir.toString(), "--to", "+999999999-12-31"), "is not in the years");
        assertRefused(export(dir.toString(), "--from", "2026-01-02", "--to", "2026-01-01"), "is before --from");
    }

    @Test
    void aHistoryTooShortToScoreSaysHowMuchIsNeeded() throws IOException {
        write("load_kw.csv", "start,h01\n2026-01-13T00:00Z,0.4\n2026-01-13T01:00Z,0.5\n2026-01-15T01:00Z,0.5\n");
        assertRefused(
                Run.of(ScoreCommand.class, "score", "--config", site(), "--history", dir.toString()),
                "the first 28 days are left to learn from");
    }
}
