package energy.ballast.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import energy.ballast.config.SiteConfig;
import energy.ballast.device.Timing;
import energy.ballast.device.modbus.Bank;
import energy.ballast.device.modbus.Devices;
import energy.ballast.device.modbus.ModbusDrivers;
import energy.ballast.emulator.ServedUnits;
import energy.ballast.format.BadInputException;
import energy.ballast.gateway.Gateway;
import energy.ballast.gateway.LettingGo;
import energy.ballast.gateway.Pace;
import energy.ballast.gateway.SystemdNotifier;
import energy.ballast.model.Alarm;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.TimeSource;
import energy.ballast.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A battery with a profile of the installer's own, and a site file that changes under it. */
class DaemonTest {
    private static final Duration PATIENCE = Duration.ofMinutes(1);
    private static final String FORCED = "40348=2";
    private static final String RELEASED = "40348=0";

    @TempDir
    Path dir;

    private final Bank battery = Devices.fronius();
    private Duration ioTimeout = Duration.ofSeconds(10);
    private ServedUnits server;
    private Path file;

    @BeforeEach
    void writeSite() throws IOException {
        server = new ServedUnits(Map.of(1, battery));
        Files.writeString(Files.createDirectory(dir.resolve("profiles")).resolve("mine.yaml"), "based_on: sunspec\n");
        file = Files.writeString(dir.resolve("site.yaml"), """
                site: {timezone: UTC}
                data_dir: elsewhere
                profiles_dir: profiles
                monitor_only: true
                web: false
                homes:
                  - {id: h1, battery: {driver: mine, host: 127.0.0.1, port: %s, unit: 1, capacity_kwh: 10, charge_kw: 5}}
                """.formatted(server.port()));
    }

    @AfterEach
    void close() {
        server.close();
    }

    private Pace pace() {
        return new Pace(
                new Timing(TimeSource.system(), Duration.ofMinutes(10), ioTimeout), Duration.ofMillis(100), false);
    }

    private Daemon daemon() {
        return new Daemon(file, pace(), SystemdNotifier.fromEnvironment(Map.of()));
    }

    private void edit(String from, String to) throws IOException {
        Files.writeString(file, Files.readString(file).replace(from, to));
    }

    private void forceAndCrash() throws Exception {
        Daemon earlier = daemon();
        earlier.end();
        earlier.run();
        DrivenSite site = DrivenSite.read(file);
        SiteConfig config = site.config();
        try (Store store = Store.forDaemon(config.dataDir(), TimeSource.system());
                ModbusDrivers drivers = new ModbusDrivers(site.profiles(), pace().timing())) {
            drivers.battery(
                            config.devices().get(0).battery(),
                            config.site().homes().get(0).battery(),
                            store.ledgers().of("h1", Alarm.Device.BATTERY))
                    .apply(BatteryCommand.HOLD)
                    .join();
        }
        assertThat(battery.takeWrites()).contains(FORCED);
    }

    @Test
    void aStartWithAMistakeReleasesFirstEvenIfTheProfileIsGoneToo() throws Exception {
        forceAndCrash();
        edit("data_dir", "data_dri");
        Files.delete(dir.resolve("profiles/mine.yaml"));
        assertThatThrownBy(daemon()::run).isInstanceOf(BadInputException.class).hasMessageContaining("data_dri");
        assertThat(battery.takeWrites()).contains(RELEASED);
    }

    @Test
    void andFailsSoAsToBeStartedAgainWhileThatDoesNotSucceed() throws Exception {
        forceAndCrash();
        Files.delete(file);
        server.close();
        ioTimeout = Duration.ofMillis(20);
        assertThatThrownBy(daemon()::run)
                .isInstanceOf(IOException.class)
                .hasMessageEndingWith("Still forced: battery of h1");
        assertThat(LettingGo.everything(dir.resolve("elsewhere"), pace().timing(), true))
                .containsExactly("battery of h1");
        assertThat(CommandSurface.output("release", "--config", file)).contains("Nothing is forced");
        assertThatThrownBy(daemon()::run).isInstanceOf(BadInputException.class);
    }

    @Test
    void aMistypedUnitIsReleasedAtTheOldOne() throws Exception {
        forceAndCrash();
        edit("unit: 1", "unit: 11");
        DrivenSite site = DrivenSite.read(file);
        ioTimeout = Duration.ofSeconds(1);
        Gateway.start(site.config(), site.profiles(), pace()).close();
        assertThat(battery.takeWrites()).contains(RELEASED);
    }

    @Test
    void aReloadTakesAGoodFileAndRunsOnWithAnAlarmAfterABadOne() throws Exception {
        Daemon daemon = daemon();
        FutureTask<Void> running = new FutureTask<>(() -> {
            daemon.run();
            return null;
        });
        new Thread(running, "daemon").start();
        try {
            await().atMost(PATIENCE).until(() -> daemon.status().isPresent());
            edit("capacity_kwh", "capacity_kw");
            daemon.reload();
            await().atMost(PATIENCE)
                    .untilAsserted(
                            () -> assertThat(daemon.status().orElseThrow().alarms())
                                    .anyMatch(alarm -> alarm.kind() == Alarm.Kind.SITE_FILE_REJECTED
                                            && alarm.message().contains("capacity_kw")));

            edit("capacity_kw", "capacity_kwh");
            edit("h1", "h2");
            daemon.reload();
            await().atMost(PATIENCE)
                    .until(() -> daemon.status()
                            .filter(status -> status.homes().get(0).id().equals("h2"))
                            .isPresent());
            assertThat(daemon.status().orElseThrow().alarms())
                    .noneMatch(alarm -> alarm.kind() == Alarm.Kind.SITE_FILE_REJECTED);
        } finally {
            daemon.end();
        }
        running.get();
    }
}
