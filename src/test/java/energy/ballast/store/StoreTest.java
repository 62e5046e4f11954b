package energy.ballast.store;

import static energy.ballast.store.Examples.NOON;
import static energy.ballast.store.Examples.ZONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import energy.ballast.format.BadInputException;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.ManualTime;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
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
