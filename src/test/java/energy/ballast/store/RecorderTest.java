package energy.ballast.store;

import static energy.ballast.store.Examples.NOON;
import static energy.ballast.store.Examples.status;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.Alarm;
import energy.ballast.model.Cycle;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.ManualTime;
import energy.ballast.model.Reason;
import energy.ballast.model.SiteStatus;
import energy.ballast.model.Timeline;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecorderTest {
    private static final HomeMemory MEMORY = new HomeMemory(
            new HomeMemory.Turn(true, 31.5, NOON), NOON.minusSeconds(9), NOON.plusSeconds(9), null, NOON);

    @TempDir
    Path folder;

    private final ManualTime time = new ManualTime(NOON);
    private Store store;

    @BeforeEach
    void open() throws IOException {
        store = Store.forDaemon(folder, time);
    }

    @AfterEach
    void close() {
        store.close();
    }

    @Test
    void aDayOf25HomesTakesOneCommitAndOneSampleAMinute() throws Exception {
        for (int tick = 0; tick < 24 * 360; tick++) {
            tick(status(time.now(), 25));
        }
        assertThat(store.recorder().commits()).isEqualTo(1440);
        assertThat(rows("SELECT count(*), count(DISTINCT time / 60) FROM battery_sample"))
                .containsExactly("36000|1440");
        assertThat(store.recorder().fault()).isEmpty();
    }

    @Test
    void aSampleKeepsItsGapsItsReasonAndWhatThePlanExpected() throws Exception {
        ActivePlan plan = Examples.plan(NOON.minusSeconds(7200), NOON.minusSeconds(5400), 2, 1);
        tick(new SiteStatus(
                NOON, plan, List.of(Examples.home("h1", null, Double.NaN, Reason.STALE_READING)), List.of()));
        assertThat(
                        rows(
                                "SELECT time, home, soc_percent, power_kw, setpoint_kw, reason, round(planned_soc_percent, 6) FROM battery_sample"))
                .containsExactly("1780315200|h1|null|null|null|stale_reading|23.0");
        assertThat(
                        rows(
                                "SELECT time, home, temperature_c, power_kw, setpoint_kw, reason, round(planned_temperature_c, 6) FROM heater_sample"))
                .containsExactly("1780315200|h1|55.0|1.5|null|plan|50.0");
        assertThat(rows("SELECT grid_kw, pv_kw, load_kw FROM meter_sample")).containsExactly("2.0|null|0.5");
        assertThat(rows("SELECT * FROM site_sample")).containsExactly("1780315200|2.0|1|1.25|0.11|1|1780308000");
    }

    @Test
    void aClockThatStepsBackOverwritesNothing() throws Exception {
        for (int tick = 0; tick < 12; tick++) {
            tick(status(time.now(), 1));
        }
        time.stepTo(NOON);
        for (int tick = 0; tick < 18; tick++) {
            tick(new SiteStatus(time.now(), null, List.of(Examples.home("h1", 99.0, 0.0, Reason.PLAN)), List.of()));
        }
        store.recorder().flush();
        assertThat(rows("SELECT soc_percent FROM battery_sample ORDER BY time"))
                .containsExactly("50.0", "50.0", "99.0");
    }

    @Test
    void samplesUnderADoubtedClockDoNotVouchForIt() throws Exception {
        assertThat(store.lastSampleTime()).isEmpty();
        tick(status(NOON, 1));
        tick(status(
                NOON.plus(Duration.ofDays(9000)),
                1,
                new Alarm(Alarm.Kind.CLOCK_UNTRUSTED, null, null, "jumped", NOON)));
        store.recorder().flush();
        assertThat(store.lastSampleTime()).contains(NOON);
    }

    @Test
    void aCycleAndTheMemoryThatCountedItAreStoredTogetherOrNotAtAll() throws Exception {
        Outsider.run(
                store.file(),
                "CREATE TRIGGER refuse BEFORE INSERT ON home_memory BEGIN SELECT raise(ABORT, 'no'); END");
        Cycle cycle = new Cycle(NOON, "h1", 0.4, 0.07);
        store.recorder()
                .record(status(NOON, 1), List.of(cycle), List.of(), Map.of("h1", MEMORY, "h2", HomeMemory.EMPTY));
        store.recorder().awaitIdle();
        assertThat(store.cycles(Instant.MIN, Instant.MAX)).isEmpty();

        Outsider.run(store.file(), "DROP TRIGGER refuse");
        store.recorder().flush();
        store.close();
        store = Store.forDaemon(folder, time);
        assertThat(store.cycles(Instant.MIN, Instant.MAX)).containsExactly(cycle);
        assertThat(store.memories()).isEqualTo(Map.of("h1", MEMORY, "h2", HomeMemory.EMPTY));
    }

    @Test
    void aLockedDatabaseRaisesAFaultAndLosesNothing() throws Exception {
        try (Outsider other = new Outsider(store.file())) {
            other.run("BEGIN EXCLUSIVE");
            for (int tick = 0; tick < 6; tick++) {
                tick(status(time.now(), 1));
            }
            assertThat(store.recorder().fault().orElseThrow())
                    .endsWith("ballast.db: the database is locked by another program");
        }
        tick(status(time.now(), 1));
        assertThat(store.recorder().fault()).isEmpty();
        assertThat(rows("SELECT time - 1780315200 FROM battery_sample")).containsExactly("0", "60");
    }

    @Test
    void aLongOutageDropsTheOldestSamplesButNoCycle() throws Exception {
        Outsider.run(
                store.file(),
                "CREATE TRIGGER refuse BEFORE INSERT ON site_sample BEGIN SELECT raise(ABORT, 'no'); END");
        int fitting = Recorder.HOME_MINUTES / 1000;
        for (int minute = 0; minute < fitting + 5; minute++) {
            store.recorder()
                    .record(
                            status(time.now(), 1000),
                            List.of(new Cycle(time.now(), "h1", 0.1, 0.01)),
                            List.of(),
                            Map.of());
            store.recorder().awaitIdle();
            time.advance(Duration.ofMinutes(1));
        }
        Outsider.run(store.file(), "DROP TRIGGER refuse");
        store.recorder().flush();
        assertThat(rows("SELECT min(time) - 1780315200, count(*) FROM site_sample"))
                .containsExactly("300|" + fitting);
        assertThat(store.cycles(Instant.MIN, Instant.MAX)).hasSize(fitting + 5);
        assertThat(store.recorder().dropped()).isEqualTo(5);
    }

    @Test
    void alarmsAreRecordedWhenRaisedAndClearedEvenAcrossARestart() throws Exception {
        Alarm broker = new Alarm(Alarm.Kind.BROKER_UNREACHABLE, null, null, "down", NOON);
        tick(status(
                time.now(),
                1,
                broker,
                new Alarm(Alarm.Kind.DEVICE_SILENT, "h1", Alarm.Device.METER, "for 1 min", NOON)));
        tick(status(
                time.now(),
                1,
                broker,
                new Alarm(Alarm.Kind.DEVICE_SILENT, "h1", Alarm.Device.METER, "for 2 min", NOON)));
        for (int tick = 0; tick < 6; tick++) {
            tick(status(time.now(), 1, broker));
        }
        String query = "SELECT kind, home, device, message, cleared_time - time FROM alarm";
        assertThat(rows(query))
                .containsExactly("broker_unreachable|null|null|down|null", "device_silent|h1|meter|for 1 min|20");

        store.close();
        store = Store.forDaemon(folder, time);
        tick(status(time.now(), 1));
        assertThat(rows(query))
                .containsExactly("broker_unreachable|null|null|down|60", "device_silent|h1|meter|for 1 min|20");
    }

    @Test
    void commandsAreKeptAsTextWithTheirAnswers() throws Exception {
        store.recorder().recordCommand("'); DROP TABLE plan; --", false, "not JSON");
        store.recorder().recordCommand("x".repeat(100_000), false, "too long");
        store.close();
        assertThat(rows("SELECT time, substr(request, 1, 23), length(request), accepted, answer FROM command"))
                .containsExactly(
                        "1780315200|'); DROP TABLE plan; --|23|0|not JSON",
                        "1780315200|" + "x".repeat(23) + "|2001|0|too long");
    }

    @Test
    void aSampleThatWaitsDoesNotKeepItsPlanInMemory() throws Exception {
        tick(status(NOON.minusSeconds(60), 1));
        ActivePlan plan = Examples.plan(NOON, NOON, 2, 1);
        WeakReference<ActivePlan> kept = new WeakReference<>(plan);
        tick(new SiteStatus(NOON, plan, status(NOON, 1).homes(), List.of()));
        plan = null;

        System.gc();
        assertThat(kept.get()).isNull();
        store.recorder().flush();
        assertThat(rows("SELECT planned_grid_kw FROM site_sample ORDER BY time"))
                .containsExactly("null", "1.25");
    }

    @Test
    void pausesThatTheDatabaseRefusedAreStoredLaterAndUndoNoNewerOne() throws Exception {
        Instant until = NOON.plusSeconds(3600);
        Outsider.run(store.file(), "CREATE TRIGGER refuse BEFORE INSERT ON pause BEGIN SELECT raise(ABORT, 'no'); END");
        for (String home : List.of("h1", "h2")) {
            assertThatIOException().isThrownBy(() -> store.savePause(home, until));
        }
        Outsider.run(store.file(), "DROP TRIGGER refuse");
        store.savePause("h2", null);

        store.recorder().flush();
        assertThat(store.pauses()).isEqualTo(Map.of("h1", until));
    }

    @Test
    void anAggregatorsSeriesGoesWithTheMinutesCommit() throws Exception {
        Timeline errorKw = Examples.timeline(NOON, 60, 0.5);
        store.recorder().recordSeries(Store.FleetSeries.NET_LOAD_ERROR, errorKw);
        tick(status(NOON, 1));
        assertThat(store.read(Store.FleetSeries.NET_LOAD_ERROR, NOON)).isEqualTo(errorKw);
    }

    private void tick(SiteStatus status) {
        store.recorder().record(status, List.of(), List.of(), Map.of());
        store.recorder().awaitIdle();
        time.advance(Duration.ofSeconds(10));
    }

    private List<String> rows(String query) throws Exception {
        return Outsider.rows(store.file(), query);
    }
}
