package energy.ballast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AggregatorFileTest {
    @TempDir
    Path dir;

    @Test
    void theExampleIsValid() {
        Run run = Run.of(CheckCommand.class, "check", "--config", "config/aggregator.yaml");

        assertThat(run.err()).isEmpty();
        assertThat(run.out()).contains("is valid.", "Fleet evora in Europe/Lisbon, which bids at 10:00.");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        {fleet: {id: a, timezone: UTC}}                                          | mqtt: is missing
        {fleet: {id: a/b, timezone: UTC}, mqtt: {}}                              | fleet.id: must be
        {fleet: {id: a, timezone: UTC, grid: {import_limit: 4}}, mqtt: {}}       | import_limit_kw
        {site: {timezone: UTC}, homes: [{id: h}]}                                | is a site's file
        """)
    void aMistakeIsNamed(String text, String cause) throws IOException {
        Run run = Run.of(
                AggregateCommand.class,
                "aggregate",
                "--config",
                Files.writeString(dir.resolve("a.yaml"), text).toString());

        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains("a.yaml", cause);
    }

    @Test
    void itNamesItsDatabaseButIsNoSiteFile() throws IOException {
        String file = Files.writeString(dir.resolve("a.yaml"), "{fleet: {id: a, timezone: UTC}, mqtt: {}}")
                .toString();
        Store.open(dir.resolve("data")).close();
        Path copy = dir.resolve("copy.db");
        assertThat(Run.of(BackupCommand.class, "backup", copy.toString(), "--config", file)
                        .err())
                .isEmpty();
        assertThat(copy).isNotEmptyFile();
        assertThat(Run.of(ImportCommand.class, "import", dir.toString(), "--config", file)
                        .err())
                .hasLineCount(1)
                .contains("it is an aggregator's file");
    }
}
