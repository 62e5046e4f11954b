package energy.ballast.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import energy.ballast.config.HomeDevices;
import energy.ballast.model.Alarm;
import energy.ballast.store.Outsider;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A crash leaves two batteries, a relay and a thermostat forced, and then something else is wrong too. */
class LettingGoTest {
    @TempDir
    Path dir;

    private SiteRig rig;

    @BeforeEach
    void forceAndCrash() throws Exception {
        rig = new SiteRig(
                dir, SiteRig.site("UTC", 2), SiteRig.policy("23:00", 60, null), Instant.parse("2026-04-14T03:00:00Z"));
        rig.ioTimeout = Duration.ofMillis(150);
        rig.publishPrices(2);
        rig.start();
        // Steps of no length, so that no lease runs out and does the gateway's work.
        rig.tick = Duration.ofSeconds(1);
        until(() -> {
            rig.step();
            return rig.battery(0).forced()
                    && rig.battery(1).forced()
                    && !rig.tank(0).supplied()
                    && rig.tank(1).setpointC() != 70;
        });
        rig.crash();
        assertThat(List.of(rig.leftAlone(0), rig.leftAlone(1))).containsOnly(false);
    }

    @AfterEach
    void close() throws IOException {
        rig.close();
    }

    private static void until(Callable<Boolean> condition) {
        await().atMost(Duration.ofMinutes(1))
                .pollInterval(Duration.ofMillis(5))
                .pollInSameThread()
                .until(condition);
    }

    private boolean released() {
        return rig.leftAlone(0) && rig.leftAlone(1);
    }

    @Test
    void neitherSiteFileNorDatabaseIsNeeded() throws Exception {
        Outsider.run(rig.database(), "DELETE FROM ledger");
        Outsider.run(rig.database(), "DELETE FROM saved_setting");
        Outsider.run(rig.database(), "PRAGMA user_version = 99");
        rig.ioTimeout = Duration.ofSeconds(10);
        assertThat(rig.releaseWithoutSiteFile()).isEmpty();
        assertThat(released()).isTrue();
        assertThat(Files.getPosixFilePermissions(dir.resolve("routes.json")))
                .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }

    @Test
    void aSiteThatIsNowOnlyMonitoredAndHasLostItsDatabase() throws Exception {
        Files.delete(rig.database());
        rig.configure(true, rig.config.devices());
        rig.ioTimeout = Duration.ofSeconds(10);
        rig.open();
        until(this::released);
    }

    @Test
    void devicesThatWereRemovedAreAnAlarmUntilTheyAnswer() throws Exception {
        rig.configure(
                false,
                rig.config.devices().stream()
                        .map(home -> new HomeDevices(home.home(), null, null, null))
                        .toList());
        rig.reachable(false);
        rig.start();
        assertThat(rig.alarms()).filteredOn(Alarm.Kind.LEFT_FORCED::equals).hasSize(4);

        rig.reachable(true);
        until(() -> {
            rig.step();
            return !rig.alarms().contains(Alarm.Kind.LEFT_FORCED);
        });
        assertThat(released()).isTrue();
    }
}
