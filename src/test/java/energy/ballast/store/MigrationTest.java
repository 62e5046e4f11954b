package energy.ballast.store;

import static energy.ballast.store.Examples.NOON;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import energy.ballast.model.Alarm;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Cycle;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.ManualTime;
import energy.ballast.model.Quotes;
import energy.ballast.model.Reason;
import energy.ballast.model.Saving;
import energy.ballast.model.Series;
import energy.ballast.model.SiteStatus;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each fixture is a dump of what a release wrote. It is never edited: every later release must open it. */
class MigrationTest {
    private static final Instant LATER = NOON.plusSeconds(60);
    private static final Cycle SWUNG = new Cycle(LATER, "h1", 0.75, 0.02, 0.125);
    private static final HomeMemory MEMORY = HomeMemory.EMPTY
            .withBattery(new HomeMemory.Turn(true, 21, NOON), Series.of(100, 1e-5, 200.0 / 3), NOON.minusSeconds(7))
            .withMetered(new HomeMemory.Metered(LATER, 4.5, 0.25, -0.125))
            .withAwayUntil(Instant.ofEpochSecond(1_781_000_000));
    private static final Quotes SUPPLIED = new Quotes(
            Timeline.EMPTY,
            Map.of(
                    "file:agile.csv", Examples.timeline(NOON, 30, 0.31, -0.02),
                    "mqtt:prices/sell", Examples.timeline(NOON, 15, 0.12)));

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aDatabaseOfAnyVersionOpensWithEverythingInIt(int version) throws Exception {
        thaw(version);
        try (Store store = daemon();
                Store fresh = Store.open(folder.resolve("fresh"))) {
            String layout =
                    "SELECT s.name, c.name, c.type, c.\"notnull\", c.pk FROM sqlite_schema AS s LEFT JOIN pragma_table_info(s.name) AS c ORDER BY 1, c.cid";
            assertThat(Outsider.rows(store.file(), layout)).isEqualTo(Outsider.rows(fresh.file(), layout));
            assertThat(store.plans().reaching(NOON))
                    .singleElement()
                    .satisfies(plan -> assertThat(plan.plan().cost().total()).isEqualTo(1.75));
            assertThat(store.samples().battery("h1", NOON, LATER))
                    .containsExactly(new Samples.OfStore(NOON, 21.0, 2.0, 2.0, "plan", 20.0));
            assertThat(store.cycles(NOON, LATER)).containsExactly(new Cycle(NOON, "h1", 0.5, 0.25, null));
            assertThat(store.hourlyHistory(hour(-1), hour(1)).home("h1").loadKw())
                    .isEqualTo(Examples.timeline(hour(-1), 60, 0.75, 0.5));
            assertThat(store.prices(NOON, hour(1))).isEqualTo(Examples.timeline(NOON, 60, 0.125));
            assertThat(store.memories().get("h1").turn()).isEqualTo(new HomeMemory.Turn(true, 21, NOON));
            assertThat(store.ledgers().of("h1", Alarm.Device.BATTERY).savedSetting("reserve"))
                    .hasValue(20);
            assertThat(store.pauses()).isEqualTo(Map.of("h1", hour(1)));
            assertThat(store.lastSampleTime()).contains(version == 1 ? NOON : LATER);
        }
    }

    @Test
    void whatVersion1DidNotRecordIsUnknownAndTheRestSurvivesARestart() throws Exception {
        thaw(1);
        try (Store store = daemon()) {
            assertThat(store.memories().get("h1"))
                    .extracting(HomeMemory::swingsPercent, HomeMemory::fullAt, HomeMemory::metered)
                    .containsExactly(Series.of(), null, null);
            HomeStatus home = new HomeStatus(
                    "h1",
                    new HomeStatus.BatteryStatus(25.0, -1.0, -1.0, Reason.PLAN, BatteryCommand.Intent.NO_CHARGE),
                    null,
                    null,
                    new HomeStatus.PvStatus(2.5, 3.0, Reason.PLAN));
            store.recorder()
                    .record(
                            new SiteStatus(LATER, null, List.of(home), List.of()),
                            List.of(SWUNG),
                            List.of(),
                            Map.of("h1", MEMORY));
            store.updateOutlook(SUPPLIED, Weather.NONE);
        }
        assertHasTheRowsOfVersion2();
    }

    @Test
    void aDatabaseOfVersion2KeepsWhatThatVersionAdded() throws Exception {
        thaw(2);

        assertHasTheRowsOfVersion2();
        try (Store store = daemon()) {
            assertThat(store.savings()
                            .soFar(LocalDate.parse("2026-06-02"))
                            .get("h1")
                            .month())
                    .isEqualTo(new Saving(
                            24,
                            2.5,
                            new Saving.Parts(0.75, Double.NaN),
                            Saving.Parts.UNKNOWN,
                            new Saving.Energy(9, 1, 6, 4, 3.5, 0)));
        }
    }

    @Test
    void aMigrationThatFailsLeavesTheOldVersionWhole() throws Exception {
        thaw(1);
        Outsider.run(file(), "CREATE TABLE pv_sample (made_by_hand)");
        assertThatThrownBy(() -> Store.open(folder))
                .isInstanceOf(IOException.class)
                .hasMessageContaining("pv_sample");
        assertThat(Outsider.rows(file(), "PRAGMA user_version")).containsExactly("1");
        assertThat(Outsider.rows(file(), "SELECT * FROM battery_cycle")).containsExactly("1780315200|h1|0.5|0.25");
    }

    @Test
    void aBackupBeforeAnUpgradeIsOneThatTheOldReleaseCanRestore() throws Exception {
        thaw(1);
        byte[] before = Files.readAllBytes(file());
        try (Store store = Store.openUnchanged(folder)) {
            store.backup(folder.resolve("copy.db"));
            assertThat(store.quotes(NOON, hour(1))).isEqualTo(Quotes.of(Examples.timeline(NOON, 60, 0.125)));
        }
        assertThat(file()).hasBinaryContent(before);
        assertThat(Outsider.rows(folder.resolve("copy.db"), "PRAGMA user_version"))
                .containsExactly("1");
    }

    @Test
    void aDamagedFileOfAnOlderVersionGivesUpItsCyclesAndMemories() throws Exception {
        thaw(1);
        long page =
                Long.parseLong(Outsider.rows(file(), "SELECT rootpage FROM sqlite_schema WHERE name = 'battery_sample'")
                        .get(0));
        try (RandomAccessFile bytes = new RandomAccessFile(file().toFile(), "rw")) {
            bytes.seek((page - 1) * 4096);
            bytes.write(new byte[4096]);
        }
        try (Store store = Store.open(folder.resolve("fresh"));
                Sql fresh = Sql.open(store.file(), Duration.ZERO)) {
            Salvage.copy(file(), fresh);
            assertThat(store.cycles(NOON, LATER)).containsExactly(new Cycle(NOON, "h1", 0.5, 0.25));
            assertThat(store.memories().get("h1").turn()).isEqualTo(new HomeMemory.Turn(true, 21, NOON));
        }
    }

    private void assertHasTheRowsOfVersion2() throws Exception {
        try (Store store = daemon()) {
            assertThat(store.memories()).containsEntry("h1", MEMORY);
            assertThat(store.cycles(LATER, hour(1))).containsExactly(SWUNG);
            assertThat(store.quotes(NOON, hour(1)).bySupplier()).isEqualTo(SUPPLIED.bySupplier());
        }
        assertThat(Outsider.rows(file(), "SELECT reason, mode FROM battery_sample ORDER BY time"))
                .containsExactly("plan|null", "plan|no_charge");
        assertThat(Outsider.rows(file(), "SELECT home, power_kw, limit_kw, reason FROM pv_sample"))
                .containsExactly("h1|2.5|3.0|plan");
    }

    private void thaw(int version) throws IOException, SQLException {
        try (InputStream dump = MigrationTest.class.getResourceAsStream("frozen-version-" + version + ".sql")) {
            Outsider.run(file(), new String(dump.readAllBytes(), UTF_8));
        }
    }

    private Path file() {
        return folder.resolve(Store.FILE_NAME);
    }

    private Store daemon() throws IOException {
        return Store.forDaemon(folder, new ManualTime(NOON));
    }

    private static Instant hour(int hours) {
        return NOON.plusSeconds(3600L * hours);
    }
}
