package energy.ballast.cli;

import static energy.ballast.store.Examples.NOON;
import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.ManualTime;
import energy.ballast.store.Examples;
import energy.ballast.store.Outsider;
import energy.ballast.store.Store;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackupCommandTest {
    @TempDir
    Path data;

    @TempDir
    Path elsewhere;

    @Test
    void aCopyTakenDuringAWriteHasWhatWasCommittedAndCanBeRunOn() throws Exception {
        Path copy = elsewhere.resolve("ballast.db");
        try (Store daemon = Store.forDaemon(data, new ManualTime(NOON));
                Outsider writer = new Outsider(daemon.file())) {
            daemon.recorder().record(Examples.status(NOON, 3), List.of(), List.of(), Map.of());
            daemon.recorder().flush();
            writer.run("BEGIN IMMEDIATE; DELETE FROM battery_sample");
            assertThat(backup(copy)).isEqualTo(new Run(0, "Wrote " + copy + " (" + Files.size(copy) + " bytes)\n", ""));
        }
        assertThat(elsewhere.toFile().list()).containsExactly("ballast.db");
        assertThat(Outsider.rows(copy, "PRAGMA integrity_check")).containsExactly("ok");
        try (Store restored = Store.forDaemon(elsewhere, new ManualTime(NOON))) {
            assertThat(restored.samples().battery("h3", Instant.MIN, Instant.MAX))
                    .hasSize(1);
        }
    }

    @Test
    void mistakesAreNamedAndNothingIsCreatedOrReplaced() throws Exception {
        assertRefused(elsewhere.resolve("copy.db"), "there is no database here");
        assertThat(data).isEmptyDirectory();
        Store.open(data).close();
        assertRefused(elsewhere.resolve("missing/copy.db"), "does not exist");
        assertRefused(elsewhere, "is a folder");
        Path earlier = Files.writeString(elsewhere.resolve("copy.db"), "earlier");
        assertRefused(earlier, "already exists");
        assertThat(earlier).hasContent("earlier");
    }

    @Test
    void aDamagedDatabaseFailsAndIsLeftAlone() throws Exception {
        Path file = Files.writeString(data.resolve("ballast.db"), "rubbish ".repeat(100));
        assertThat(backup(elsewhere.resolve("copy.db")))
                .extracting(Run::exitCode, run -> run.err().strip())
                .containsExactly(1, "ballast: " + file + ": the file is damaged, or is not a database");
        assertThat(data.toFile().list()).containsExactly("ballast.db");
        assertThat(elsewhere).isEmptyDirectory();
    }

    private void assertRefused(Path target, String why) {
        Run run = backup(target);
        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains(why).hasLineCount(1);
    }

    private Run backup(Path target) {
        return Run.of(BackupCommand.class, "backup", "--data-dir", data.toString(), target.toString());
    }
}
