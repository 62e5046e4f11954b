package energy.ballast.store;

import static energy.ballast.store.Examples.NOON;
import static energy.ballast.store.Examples.ZONE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import energy.ballast.format.BadInputException;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.Alarm;
import energy.ballast.model.Cycle;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.ManualTime;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreTest {
    @TempDir
    Path folder;

    @Test
    void aRestartGetsThePlansThatCanStillComeIntoForce() throws Exception {
        ActivePlan replaced = Examples.plan(hour(-2), hour(-2), 6, 2);
        ActivePlan today = Examples.plan(hour(-3), hour(-1), 5, 2);
        ActivePlan tomorrow = Examples.plan(NOON, hour(4), 24, 2);
        try (Store store = daemon()) {
            // The clock stepped back between the second and the third.
            for (ActivePlan plan : List.of(Examples.plan(hour(-9), hour(-9), 9, 2), replaced, today, tomorrow)) {
                store.plans().save(plan, ZONE);
            }
        }
        try (Store store = daemon()) {
            assertThat(store.plans().reaching(NOON)).containsExactly(tomorrow, today);
            Outsider.run(store.file(), "UPDATE plan SET plan_json = '{' WHERE id = 3");
            assertThat(store.plans().reaching(NOON)).containsExactly(tomorrow, replaced);
        }
    }

    @Test
    void aSecondDaemonIsRefusedUntilTheFirstHasGone() throws Exception {
        try (Store first = daemon()) {
            assertThatThrownBy(this::daemon)
                    .isInstanceOf(IOException.class)
                    .hasMessage(folder + ": another Ballast daemon is using this data folder");
            assertThat(first.simulated()).isFalse();
            first.markSimulated();
        }
        try (Store second = daemon()) {
            assertThat(second.simulated()).isTrue();
        }
    }

    @Test
    void aNewerFileIsRefusedUntouched() throws Exception {
        daemon().close();
        assertRefusedUntouched(
                "PRAGMA journal_mode = DELETE; PRAGMA user_version = " + (Schema.VERSION + 1),
                "a newer Ballast wrote this database");
    }

    @Test
    void anotherProgramsFileIsRefusedUntouched() throws Exception {
        assertRefusedUntouched("CREATE TABLE recipes (name)", "another program's database");
    }

    @Test
    void aFolderMayHaveAnyName() throws Exception {
        Path odd = folder.resolve("50% off? #1 & 'more'");
        try (Store store = Store.forDaemon(odd, new ManualTime(NOON))) {
            assertThat(store.recorder().fault()).isEmpty();
            store.backup(odd.resolve("copy?.db"));
        }
        assertThat(Outsider.rows(odd.resolve("copy?.db"), "PRAGMA user_version"))
                .containsExactly(Integer.toString(Schema.VERSION));
    }

    /** The fixture is a dump of what the first release wrote. It is never edited: every later release must open it. */
    @Test
    void aDatabaseOfVersion1OpensWithEverythingInIt() throws Exception {
        try (InputStream dump = StoreTest.class.getResourceAsStream("frozen-version-1.sql")) {
            Outsider.run(folder.resolve("ballast.db"), new String(dump.readAllBytes(), UTF_8));
        }
        try (Store store = daemon();
                Store fresh = Store.open(folder.resolve("fresh"))) {
            String layout =
                    "SELECT s.name, c.name, c.type, c.\"notnull\", c.pk FROM sqlite_schema AS s LEFT JOIN pragma_table_info(s.name) AS c ORDER BY 1, c.cid";
            assertThat(Outsider.rows(store.file(), layout)).isEqualTo(Outsider.rows(fresh.file(), layout));
            assertThat(store.plans().reaching(NOON))
                    .singleElement()
                    .satisfies(plan -> assertThat(plan.plan().cost().total()).isEqualTo(1.75));
            assertThat(store.samples().battery("h1", NOON, hour(1)))
                    .containsExactly(new Samples.OfStore(NOON, 21.0, 2.0, 2.0, "plan", 20.0));
            assertThat(store.cycles(NOON, hour(1))).containsExactly(new Cycle(NOON, "h1", 0.5, 0.25));
            assertThat(store.hourlyHistory(hour(-1), hour(1)).home("h1").loadKw())
                    .isEqualTo(Examples.timeline(hour(-1), 60, 0.75, 0.5));
            assertThat(store.prices(NOON, hour(1))).isEqualTo(Examples.timeline(NOON, 60, 0.125));
            assertThat(store.memories().get("h1").turn()).isEqualTo(new HomeMemory.Turn(true, 21, NOON));
            assertThat(store.ledgers().of("h1", Alarm.Device.BATTERY).savedSetting("reserve"))
                    .hasValue(20);
            assertThat(store.pauses()).isEqualTo(Map.of("h1", hour(1)));
            assertThat(store.lastSampleTime()).contains(NOON);
        }
    }

    private void assertRefusedUntouched(String script, String why) throws Exception {
        Path file = folder.resolve("ballast.db");
        Outsider.run(file, script);
        byte[] before = Files.readAllBytes(file);
        for (Callable<Store> open : List.<Callable<Store>>of(
                this::daemon, this::daemon, () -> Store.open(folder), () -> Store.openExisting(folder))) {
            assertThatThrownBy(open::call)
                    .isInstanceOf(BadInputException.class)
                    .hasMessageStartingWith(file + ": ")
                    .hasMessageContaining(why);
        }
        assertThat(file).hasBinaryContent(before);
    }

    private Store daemon() throws IOException {
        return Store.forDaemon(folder, new ManualTime(NOON));
    }

    private static Instant hour(int hours) {
        return NOON.plusSeconds(3600L * hours);
    }
}
