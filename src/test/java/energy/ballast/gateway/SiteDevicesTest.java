package energy.ballast.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.config.SiteConfig;
import energy.ballast.config.SiteFile;
import energy.ballast.control.Outcome;
import energy.ballast.control.Tick;
import energy.ballast.device.Timing;
import energy.ballast.device.modbus.Bank;
import energy.ballast.device.modbus.Devices;
import energy.ballast.device.modbus.Profiles;
import energy.ballast.emulator.ServedUnits;
import energy.ballast.model.Alarm;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Decision;
import energy.ballast.model.ManualTime;
import energy.ballast.model.PvCommand;
import energy.ballast.model.Reason;
import energy.ballast.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A hybrid of 8 kW that is its home's battery and PV inverter, on which the grid operator has set 60 %. */
class SiteDevicesTest {
    private final ManualTime clock = new ManualTime(Instant.parse("2026-06-01T12:00:00Z"));
    private final Bank hybrid =
            Devices.fronius().set(40151, 8000).set(40232, 6000).set(40236, 1).set(40250, -2);

    @TempDir
    Path folder;

    private ServedUnits server;
    private Store store;
    private SiteDevices fleet;

    @BeforeEach
    void serve() throws IOException {
        server = new ServedUnits(Map.of(1, hybrid));
        start(false);
    }

    @AfterEach
    void close() {
        crash();
        server.close();
    }

    @Test
    void eachDeviceFillsItsPlaceInTheTickAndTakesItsOwnDecision() {
        Tick.Home home = freeze();
        assertThat(home.pv().pvKw()).isEqualTo(0.8);
        assertThat(List.of(home.pvAccess(), home.batteryAccess(), home.heaterAccess()))
                .containsExactly(Tick.Access.CONTROL, Tick.Access.CONTROL, Tick.Access.NONE);
        assertThat(home.batteryModes()).containsExactlyInAnyOrder(BatteryCommand.Intent.values());

        assertThat(apply(BatteryCommand.HOLD, new PvCommand(2, 0))).contains("40348=2", "40232=2500");
        assertThat(apply(BatteryCommand.HOLD, null))
                .as("no decision lets it go")
                .containsExactly("40232=6000");
    }

    @Test
    void theOperatorsLimitIsBackAfterAShutdown() {
        apply(BatteryCommand.RELEASE, new PvCommand(2, 0));
        assertThat(fleet.end().join()).isTrue();
        assertThat(hybrid.takeWrites()).containsExactly("40232=6000");
    }

    @Test
    void andAfterACrashEvenIfTheSiteIsNowOnlyMonitored() throws IOException {
        apply(BatteryCommand.RELEASE, new PvCommand(2, 0));
        crash();
        start(true);
        fleet.releaseLeftovers().join();
        assertThat(hybrid.takeWrites()).containsExactly("40232=6000");
        assertThat(store.ledgers().forced()).isEmpty();
        assertThat(apply(BatteryCommand.RELEASE, new PvCommand(2, 0))).isEmpty();
    }

    @Test
    void andAfterACrashThatCostTheDatabase() throws IOException {
        apply(BatteryCommand.RELEASE, new PvCommand(2, 0));
        crash();
        Files.delete(folder.resolve(Store.FILE_NAME));
        start(false);
        fleet.releaseLeftovers().join();
        assertThat(hybrid.takeWrites()).containsExactly("40232=6000");
    }

    @Test
    void aSilentPvInverterIsAnAlarmOnlyByDay() {
        server.close();
        clock.advance(Duration.ofHours(11));
        assertThat(alarms()).containsExactly(Alarm.Device.BATTERY);
        clock.advance(Duration.ofHours(10));
        assertThat(alarms()).containsExactly(Alarm.Device.BATTERY, Alarm.Device.PV);
    }

    private void start(boolean monitorOnly) throws IOException {
        SiteConfig config = SiteFile.parse("""
                site: {id: test, timezone: UTC, latitude: 50, longitude: 0}
                monitor_only: %s
                homes:
                  - id: h01
                    pv_kwp: 8
                    battery: {driver: sunspec, host: 127.0.0.1, port: %2$s, capacity_kwh: 10, charge_kw: 5}
                    pv: {driver: sunspec, host: 127.0.0.1, port: %2$s, curtail: true}
                """.formatted(monitorOnly, server.port()), folder.resolve("site.yaml"));
        store = Store.forDaemon(folder, clock);
        fleet = new SiteDevices(
                config,
                Profiles.shipped(),
                store.ledgers(),
                Map.of(),
                null,
                new Timing(clock, Duration.ofMinutes(10), Duration.ofSeconds(30)));
    }

    /** Nothing is released. */
    private void crash() {
        fleet.close();
        store.close();
    }

    private Tick.Home freeze() {
        fleet.poll().join();
        return fleet.freeze(clock.uptime(), new Leases(clock)).get(0);
    }

    private List<String> apply(BatteryCommand battery, PvCommand pv) {
        fleet.apply(List.of(new Outcome.Commands(
                        new Decision<>(battery, null, Reason.PLAN),
                        null,
                        pv == null ? null : new Decision<>(pv, null, Reason.PLAN))))
                .join();
        return hybrid.takeWrites();
    }

    private List<Alarm.Device> alarms() {
        freeze();
        List<Alarm.Device> devices = new ArrayList<>();
        fleet.report(clock.now(), clock.uptime(), alarm -> devices.add(alarm.device()));
        return devices;
    }
}
