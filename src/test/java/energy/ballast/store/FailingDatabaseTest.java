package energy.ballast.store;

import static energy.ballast.store.Examples.NOON;
import static energy.ballast.store.Examples.status;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import energy.ballast.device.Ledger;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.Alarm;
import energy.ballast.model.Cycle;
import energy.ballast.model.ManualTime;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever is wrong with the file, the daemon starts, ticks are taken, the fault is named, and recording resumes. */
class FailingDatabaseTest {
    @TempDir
    Path folder;

    private final ManualTime time = new ManualTime(NOON);

    @Test
    void aDatabaseThatIsLockedAtTheStartIsUsedOnceItIsFree() throws Exception {
        try (Store earlier = open()) {
            battery(earlier).saveSetting("reserve", 20);
        }
        Files.delete(folder.resolve(LedgerCopy.FILE_NAME));
        try (Outsider other = new Outsider(file())) {
            other.run("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE");
            try (Store store = open()) {
                assertThat(store.recorder().fault().orElseThrow()).endsWith("locked by another program");
                assertThat(battery(store).forced())
                        .as("unknown, so it gets a release")
                        .isTrue();
                battery(store).setForced(false);
                assertThatThrownBy(() -> battery(store).saveSetting("reserve", 95))
                        .isInstanceOf(IOException.class);

                other.close();
                minute(store);
                assertThat(store.recorder().fault()).isEmpty();
                assertThat(battery(store).savedSetting("reserve")).hasValue(20);
                assertThat(store.ledgers().forced()).containsExactly(new Ledgers.Key("h1", Alarm.Device.BATTERY));
            }
        }
    }

    @Test
    void aReadOnlyDatabaseStillGivesItsPlanAndLedger() throws Exception {
        ActivePlan plan = Examples.plan(NOON, NOON, 2, 1);
        try (Store earlier = open()) {
            earlier.plans().save(plan, Examples.ZONE);
            battery(earlier).saveSetting("reserve", 20);
        }
        // Permissions do not bind root. SQLite also opens a file read-only if its header names an unknown write format.
        overwrite(18, new byte[] {3});
        try (Store store = open()) {
            minute(store);
            assertThat(store.recorder().fault().orElseThrow()).endsWith("read-only");
            assertThat(store.plans().reaching(NOON)).containsExactly(plan);
            assertThat(battery(store).savedSetting("reserve")).hasValue(20);

            overwrite(18, new byte[] {2});
            minute(store);
            assertThat(store.recorder().fault()).isEmpty();
            assertThat(samples()).containsExactly("0", "60");
        }
    }

    @Test
    void givingBackThePermissionToWriteIsEnough() throws Exception {
        open().close();
        assumeTrue(file().toFile().setWritable(false) && !Files.isWritable(file()), "permissions do not bind root");
        try (Store store = open()) {
            minute(store);
            assertThat(store.recorder().fault().orElseThrow()).endsWith("read-only");
            assertThat(file().toFile().setWritable(true)).isTrue();
            minute(store);
            assertThat(samples()).containsExactly("0", "60");
        }
    }

    @Test
    void aFullDatabaseKeepsTheMinuteForLater() throws Exception {
        try (Database database = new Database(file(), true)) {
            Recorder recorder = new Recorder(database, new Ledgers(database, Duration.ofMillis(50)), time);
            // The limit belongs to the connection, so the reopening after a failure stands for space being freed.
            database.write(Database.Survives.CRASH, sql -> sql.number("PRAGMA max_page_count = 1"));
            recorder.record(status(NOON, 500), List.of(), List.of(), Map.of());
            recorder.awaitIdle();
            assertThat(recorder.fault().orElseThrow()).endsWith("the disk is full");
            assertThat(samples()).isEmpty();

            recorder.close();
            assertThat(recorder.fault()).isEmpty();
            assertThat(samples()).hasSize(500);
        }
    }

    @Test
    void aFolderThatCannotBeMadeIsTriedAgain() throws Exception {
        Path blocked = Files.createFile(folder.resolve("data"));
        try (Store store = Store.forDaemon(blocked, time)) {
            minute(store);
            assertThat(store.recorder().fault().orElseThrow()).endsWith("data is not a folder");
            Files.delete(blocked);
            minute(store);
            assertThat(store.samples().site(Instant.MIN, Instant.MAX)).hasSize(2);
        }
    }

    @Test
    void aFileOfRubbishIsKeptAsideUntilSomeoneHasSeenIt() throws Exception {
        String rubbish = "not a database ".repeat(500);
        Files.writeString(file(), rubbish);
        try (Store store = open()) {
            minute(store);
            assertThat(samples()).containsExactly("0");
            assertThat(battery(store).forced())
                    .as("unknown, so it gets a release")
                    .isTrue();
            assertThat(folder.resolve("damaged-1.db")).hasContent(rubbish);
            assertThat(store.recorder().fault().orElseThrow()).contains("damaged-1.db");

            Files.delete(folder.resolve("damaged-1.db"));
            minute(store);
            assertThat(store.recorder().fault()).isEmpty();
        }
    }

    @Test
    void aDamagedTableCostsNeitherCyclesNorSavedSettings() throws Exception {
        Cycle cycle = new Cycle(NOON, "h1", 0.5, 0.1);
        try (Store earlier = open()) {
            battery(earlier).saveSetting("reserve", 20);
            earlier.recorder().record(status(NOON.minusSeconds(60), 1), List.of(cycle), List.of(), Map.of());
        }
        long page =
                Long.parseLong(Outsider.rows(file(), "SELECT rootpage FROM sqlite_schema WHERE name = 'battery_sample'")
                        .get(0));
        overwrite((page - 1) * 4096, new byte[4096]);
        try (Store store = open()) {
            minute(store);
            assertThat(store.recorder().fault().orElseThrow()).contains("damaged");
            minute(store);
            assertThat(samples()).containsExactly("0", "60");
            assertThat(store.cycles(Instant.MIN, Instant.MAX)).containsExactly(cycle);
            assertThat(Outsider.rows(file(), "SELECT name, value FROM saved_setting"))
                    .containsExactly("reserve|20.0");
            assertThat(Outsider.rows(file(), "PRAGMA integrity_check")).containsExactly("ok");
        }
    }

    @Test
    void aDeletedDatabaseIsBegunAgainWithTheLedger() throws Exception {
        try (Store store = open()) {
            battery(store).saveSetting("reserve", 20);
            minute(store);
            Files.delete(file());
            minute(store);
            assertThat(samples()).containsExactly("60");
            assertThat(Outsider.rows(file(), "SELECT name, value FROM saved_setting"))
                    .containsExactly("reserve|20.0");
        }
    }

    @Test
    void aDiskThatHangsHoldsUpNeitherTickNorDeviceAndIsReported() throws Exception {
        try (Database database = new Database(file(), true)) {
            Ledgers ledgers = new Ledgers(database, Duration.ofMillis(50));
            Recorder recorder = new Recorder(database, ledgers, time);
            database.connect();
            ledgers.load();
            database.write(Database.Survives.CRASH, sql -> {
                for (int minute = 0; minute < 5; minute++) {
                    recorder.record(status(time.now(), 1), List.of(), List.of(), Map.of());
                    ledgers.of("h1", Alarm.Device.BATTERY).setForced(false);
                    time.advance(Duration.ofMinutes(1));
                }
                assertThat(recorder.fault().orElseThrow()).endsWith("does not finish a write");
                Ledger battery = ledgers.of("h1", Alarm.Device.BATTERY);
                assertThatThrownBy(() -> battery.saveSetting("reserve", 20))
                        .hasMessageEndingWith("does not finish a write");
                battery.setForced(true);
            });
            recorder.close();
            assertThat(samples()).hasSize(5);
            assertThat(Outsider.rows(file(), "SELECT forced FROM ledger")).containsExactly("1");
        }
    }

    @Test
    void rowsThatMakeNoSenseFailTheReadLikeAnyOtherFault() throws Exception {
        try (Store store = open()) {
            Outsider.run(file(), "INSERT INTO timeline VALUES ('price_per_kwh', '', 9, 3, 0.1)");
            assertThatThrownBy(() -> store.prices(Instant.MIN, Instant.MAX))
                    .isInstanceOf(IOException.class)
                    .hasMessageStartingWith(file() + ": ");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"deleted", "rubbish", "backup"})
    void theOwnersSettingsOutliveTheDatabase(String fate) throws Exception {
        Path backup = folder.resolve("backup.db");
        try (Store earlier = open()) {
            battery(earlier).saveSetting("limit", 20);
            earlier.backup(backup);
            battery(earlier).saveSetting("limit", 0.1 + 0.2);
        }
        switch (fate) {
            case "deleted" -> Files.delete(file());
            case "rubbish" -> Files.writeString(file(), "not a database ".repeat(500));
            default -> Files.move(backup, file(), StandardCopyOption.REPLACE_EXISTING);
        }
        try (Store store = open()) {
            assertThat(battery(store).savedSetting("limit")).hasValue(0.1 + 0.2);
            assertThat(store.ledgers().of("h2", Alarm.Device.BATTERY).forced())
                    .as("known never to have been forced")
                    .isFalse();
        }
    }

    @Test
    void withBothRecordsLostEveryDeviceCountsAsForced() throws Exception {
        open().close();
        Files.delete(file());
        Files.writeString(folder.resolve(LedgerCopy.FILE_NAME), "{");
        try (Store store = open()) {
            assertThat(battery(store).forced()).isTrue();
            assertThat(store.ledgers().forced()).containsExactly(new Ledgers.Key("h1", Alarm.Device.BATTERY));
        }
    }

    private Store open() throws IOException {
        return Store.forDaemon(folder, time);
    }

    private Path file() {
        return folder.resolve("ballast.db");
    }

    private static Ledger battery(Store store) {
        return store.ledgers().of("h1", Alarm.Device.BATTERY);
    }

    private void minute(Store store) {
        store.recorder().record(status(time.now(), 1), List.of(), List.of(), Map.of());
        store.recorder().awaitIdle();
        time.advance(Duration.ofMinutes(1));
    }

    private List<String> samples() throws Exception {
        return Outsider.rows(file(), "SELECT time - " + NOON.getEpochSecond() + " FROM battery_sample");
    }

    private void overwrite(long offset, byte[] bytes) throws IOException {
        try (RandomAccessFile out = new RandomAccessFile(file().toFile(), "rw")) {
            out.seek(offset);
            out.write(bytes);
        }
    }
}
