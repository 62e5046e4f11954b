package energy.ballast.emulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.Loopback;
import energy.ballast.config.HomeDevices;
import energy.ballast.config.ModbusDevice;
import energy.ballast.device.Actuator;
import energy.ballast.device.MemoryLedger;
import energy.ballast.device.Sensor;
import energy.ballast.device.Timing;
import energy.ballast.device.modbus.ModbusDrivers;
import energy.ballast.device.modbus.Profiles;
import energy.ballast.device.modbus.Sheet;
import energy.ballast.format.BadInputException;
import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.ManualTime;
import energy.ballast.model.PvCommand;
import energy.ballast.model.Reading;
import energy.ballast.model.Site;
import energy.ballast.replay.SimulatedHome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModbusSimulatorTest {
    private static final Battery RATINGS = Battery.paper(10, 4);

    private final ManualTime clock = new ManualTime(Instant.EPOCH);
    private final SimulatedHome home = home("h01");
    private final ModbusDrivers drivers =
            new ModbusDrivers(Profiles.shipped(), new Timing(clock, Duration.ofMinutes(10), Duration.ofSeconds(30)));
    private ModbusSimulator simulator;
    private boolean seesPv = true;
    private Actuator<Reading.OfBattery, BatteryCommand> battery;
    private Sensor<Reading.OfMeter> meter;

    @AfterEach
    void close() {
        drivers.close();
        if (simulator != null) {
            simulator.close();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sunspec",
                "fronius-gen24",
                "sunspec-704",
                "sunspec-704-percent",
                "victron-gx",
                "sma",
                "sungrow-sh",
                "sungrow-sh-forced",
                "sungrow-sh-heartbeat",
                "huawei-luna2000",
                "solaredge",
                "kostal-plenticore"
            })
    void aBatteryFollowsEveryCommandAndItsMeterShowsIt(String driver, @TempDir Path folder) throws IOException {
        Profiles profiles = quick(driver, folder);
        ModbusDevice device = device("quick", Loopback.freeTcpPort(), null);
        simulator = ModbusSimulator.start(
                List.of(new HomeDevices("h01", device, device, null)), List.of(home), profiles, clock);
        try (ModbusDrivers own =
                new ModbusDrivers(profiles, new Timing(clock, Duration.ofMinutes(10), Duration.ofSeconds(30)))) {
            battery = own.battery(device, RATINGS, new MemoryLedger());
            meter = own.meter(device);
            follows(BatteryCommand.RELEASE, 1.5, 0.5, -1);
            follows(BatteryCommand.atPower(2), 1.5, 0.5, 2);
            // In daylight a Huawei is never forced to discharge, and only serves its home.
            follows(BatteryCommand.atPower(-3), 1.5, 0.5, driver.startsWith("huawei") ? -1 : -3);
            follows(BatteryCommand.HOLD, 1.5, 0.5, 0);
            follows(BatteryCommand.HOLD, 0.5, 2, driver.contains("704") ? 0 : 1.5);
            follows(BatteryCommand.FREEZE, 0.5, 2, 0);
            follows(BatteryCommand.atPower(1), 0.5, 2, driver.startsWith("huawei") ? 1.5 : 1);
            clock.advance(Duration.ofHours(1));
            follows(BatteryCommand.NO_CHARGE, 1.5, 0, -1.5);
            follows(BatteryCommand.NO_CHARGE, 3, 0, -3);
            BatteryCommand giving = new BatteryCommand(BatteryCommand.Intent.DISCHARGE_AT_LEAST, -2);
            BatteryCommand taking = new BatteryCommand(BatteryCommand.Intent.CHARGE_AT_LEAST, 1);
            follows(giving, 1, 0, -2);
            follows(giving, 3, 0, battery.supports(giving) ? -3 : -2);
            follows(taking, 1, 0.5, 1);
            follows(taking, 0.5, 3, battery.supports(taking) || driver.startsWith("huawei") ? 2.5 : 1);
            follows(BatteryCommand.NO_CHARGE, 0.5, 2, driver.contains("704") ? 1.5 : 0);
            follows(BatteryCommand.RELEASE, 0.5, 2, 1.5);
            assertThat(home.battery().forced()).isFalse();
        }
    }

    @ParameterizedTest
    @MethodSource("energy.ballast.device.modbus.Sheet#all")
    void aMakeWithASheetKeepsToEachOfItsWindowsAndEndsWhatExpires(Sheet sheet, @TempDir Path folder)
            throws IOException {
        Profiles profiles = quick(sheet.driver(), folder);
        ModbusDevice device = device("quick", Loopback.freeTcpPort(), null);
        ModbusDevice grid =
                profiles.named("quick").readsMeter() ? device : device("sunspec", Loopback.freeTcpPort(), null);
        simulator = ModbusSimulator.start(
                List.of(new HomeDevices("h01", grid, device, null)), List.of(home), profiles, clock);
        try (ModbusDrivers own =
                new ModbusDrivers(profiles, new Timing(clock, Duration.ofMinutes(10), Duration.ofSeconds(30)))) {
            battery = own.battery(device, RATINGS, new MemoryLedger());
            meter = own.meter(grid);
            seesPv = !profiles.named("quick").readings().pv().isEmpty();
            double stepW = profiles.named("quick").control().powerStepW();
            for (BatteryCommand command :
                    sheet.commands().stream().map(Map.Entry::getKey).toList()) {
                long watts = Math.round(1000 * command.powerKw());
                BatteryCommand stepped = new BatteryCommand(command.intent(), (watts - watts % stepW) / 1000);
                follows(command, 1.5, 0.5, stepped.powerAt(-1));
                follows(command, 0.5, 3, stepped.powerAt(2.5));
            }
            follows(BatteryCommand.atPower(2), 1, 0, 2);
            step(Duration.ofMinutes(10), 1, 0);
            assertThat(home.battery().powerKw())
                    .isEqualTo(profiles.named("quick").control().expiring().isEmpty() ? 2 : -1);
        }
    }

    @Test
    void aBatteryWithoutASetpointKeepsToOneDirection() throws IOException {
        int port = Loopback.freeTcpPort();
        serve(device("eastron-sdm630", port, 2), device("deye-single-phase", port, 1));

        follows(BatteryCommand.HOLD, 1.5, 0.5, 0);
        follows(BatteryCommand.atPower(3), 0.5, 2, 1.5);
        follows(BatteryCommand.NO_CHARGE, 0.5, 2, 0);
        follows(BatteryCommand.NO_CHARGE, 1.5, 0.5, -1);
        follows(BatteryCommand.RELEASE, 0.5, 2, 1.5);
    }

    @ParameterizedTest
    @CsvSource({"sunspec-802, sunspec", "sunspec-802, eastron-sdm630", "sunspec-802, eastron-sdm120"})
    void readOnlyDevicesReportTheirHome(String batteryDriver, String meterDriver) throws IOException {
        int port = Loopback.freeTcpPort();
        serve(device(meterDriver, port, 2), device(batteryDriver, port, 1));
        step(Duration.ofSeconds(10), 1.5, 0.5);

        assertThat(battery.controllable()).isFalse();
        assertThat(battery.apply(BatteryCommand.atPower(1)).join()).isFalse();
        assertThat(battery.latest().orElseThrow().powerKw()).isEqualTo(-1);
        assertThat(battery.latest().orElseThrow().socPercent()).isCloseTo(55, within(0.1));
        assertThat(meter.latest().orElseThrow().gridKw()).isZero();
    }

    /** Predbat 766: the gateway is killed during forced charging. */
    @ParameterizedTest
    @CsvSource({"sunspec, 600", "sma, 300", "solaredge, 600", "kostal-plenticore, 30", "sungrow-sh-heartbeat, 600"})
    void aDeviceWithATimeoutRevertsAlone(String driver, int seconds) throws IOException {
        ModbusDevice device = device(driver, Loopback.freeTcpPort(), null);
        serve(device, device);
        assertThat(battery.apply(BatteryCommand.atPower(2)).join()).isTrue();

        step(Duration.ofSeconds(seconds - 1), 1, 0);
        assertThat(home.battery().powerKw()).isEqualTo(2);
        step(Duration.ofSeconds(1), 1, 0);
        assertThat(home.battery().powerKw()).isEqualTo(-1);
    }

    /** The home uses 1 kW of 6, and may export nothing. */
    @ParameterizedTest
    @CsvSource({
        "sunspec, true, true",
        "sunspec, false, true",
        "sunspec-704, true, true",
        "victron-gx, true, false",
        "sungrow-sh, true, false",
        "huawei-luna2000, true, false",
        "solaredge, true, false",
        "kostal-plenticore, true, false",
        "deye, true, false",
        "goodwe-et, true, false",
        "solax, true, false",
        "sigenergy, true, false",
        "growatt, true, false",
        "solis, true, false",
        "sofar, true, false",
        "fox-ess-smart, true, false"
    })
    void pvIsLimitedWhileTheBatteryCharges(String driver, boolean hybrid, boolean reverts, @TempDir Path folder)
            throws IOException {
        Profiles profiles = quick(driver, folder);
        int port = Loopback.freeTcpPort();
        ModbusDevice inverter = device("quick", port, 1);
        ModbusDevice roof = hybrid ? inverter : device("quick", port, 2);
        SimulatedHome sunny = new SimulatedHome(
                new Site.Home("h01", 6, null, true, RATINGS, null, new Site.Pv(true, hybrid), Site.Contract.NONE));
        simulator = ModbusSimulator.start(
                List.of(new HomeDevices("h01", inverter, inverter, null).withPv(roof)),
                List.of(sunny),
                profiles,
                clock);
        try (ModbusDrivers own =
                new ModbusDrivers(profiles, new Timing(clock, Duration.ofMinutes(10), Duration.ofSeconds(30)))) {
            Actuator<Reading.OfPv, PvCommand> pv = own.pv(roof, sunny.home(), new MemoryLedger());
            assertThat(own.battery(inverter, RATINGS, new MemoryLedger())
                            .apply(BatteryCommand.RELEASE)
                            .join())
                    .isTrue();
            assertThat(pv.apply(new PvCommand(hybrid ? 1 : 5, 0)).join()).isTrue();
            sunny.advance(0.01, 1, 6, 0);
            pv.poll().join();
            assertThat(pv.latest().orElseThrow().pvKw()).isCloseTo(5, within(0.02));
            assertThat(sunny.battery().powerKw()).isCloseTo(4, within(0.02));

            clock.advance(Duration.ofMinutes(10));
            simulator.expireCommands();
            sunny.advance(0.01, 1, 6, 0);
            assertThat(sunny.pvKw()).as("left alone").isCloseTo(reverts ? 6 : 5, within(0.02));

            assertThat(pv.apply(PvCommand.RELEASE).join()).isTrue();
            sunny.advance(0.01, 1, 6, 0);
            assertThat(sunny.curtailedKw()).isZero();
        }
    }

    @Test
    void aHomeWithOnlyAMeterShowsItsPv() throws IOException {
        ModbusDevice device = device("sunspec", Loopback.freeTcpPort(), 200);
        simulator = ModbusSimulator.start(
                List.of(new HomeDevices("h01", device, null, null)), List.of(home), Profiles.shipped(), clock);
        meter = drivers.meter(device);
        home.battery().confine(0, 0);
        home.advance(0.01, 0.4, 41.5, 0);
        meter.poll().join();

        assertThat(meter.latest()).contains(new Reading.OfMeter(Duration.ZERO, -41.1, 41.5));
    }

    @Test
    void aSiteFileThatInvertsSignsAndMovesTheBaseStillReadsTrue() throws IOException {
        ModbusDevice device = new ModbusDevice(
                "sunspec",
                new ModbusDevice.Tcp("localhost", Loopback.freeTcpPort()),
                1,
                4096,
                true,
                false,
                Duration.ofMinutes(1));
        serve(device, device);
        follows(BatteryCommand.atPower(2), 1, 0, 2);
    }

    @Test
    void otherHostsAndSharedUnitsAreRefused() {
        ModbusDevice remote = new ModbusDevice(
                "sunspec", new ModbusDevice.Tcp("inverter.invalid", 502), 1, null, false, false, Duration.ofMinutes(1));
        assertThatThrownBy(() -> ModbusSimulator.start(
                        List.of(new HomeDevices("h01", remote, null, null)), List.of(home), Profiles.shipped(), clock))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("h01")
                .hasMessageContaining("loopback only");
        ModbusDevice shared = device("sunspec", 1502, 1);
        assertThatThrownBy(() -> ModbusSimulator.start(
                        List.of(new HomeDevices("h01", shared, null, null), new HomeDevices("h02", shared, null, null)),
                        List.of(home, home("h02")),
                        Profiles.shipped(),
                        clock))
                .hasMessage("home h02: another device already answers as unit 1 on port 1502");
    }

    private void serve(ModbusDevice meterDevice, ModbusDevice batteryDevice) throws IOException {
        simulator = ModbusSimulator.start(
                List.of(new HomeDevices("h01", meterDevice, batteryDevice, null)),
                List.of(home),
                Profiles.shipped(),
                clock);
        battery = drivers.battery(batteryDevice, RATINGS, new MemoryLedger());
        meter = drivers.meter(meterDevice);
    }

    private void follows(BatteryCommand command, double loadKw, double pvKw, double expectedKw) {
        for (int tick = 0; tick < 4; tick++) {
            assertThat(battery.apply(command).join())
                    .as("%s: %s", command, battery.writeFault())
                    .isTrue();
            step(Duration.ofSeconds(10), loadKw, pvKw);
        }
        Reading.OfBattery reading = battery.latest().orElseThrow();
        assertThat(reading.powerKw()).as("%s", command).isCloseTo(expectedKw, within(0.002));
        assertThat(reading.socPercent()).isCloseTo(home.battery().socPercent(), within(0.5));
        assertThat(reading.pvKw()).isEqualTo(seesPv ? pvKw : null);
        assertThat(meter.latest().orElseThrow().gridKw()).isCloseTo(loadKw - pvKw + expectedKw, within(0.002));
    }

    private void step(Duration time, double loadKw, double pvKw) {
        clock.advance(time);
        simulator.expireCommands();
        home.advance(time.toSeconds() / 3600.0, loadKw, pvKw, 0);
        CompletableFuture.allOf(battery.poll(), meter.poll()).join();
    }

    /** The driver without its pauses, under the name "quick". */
    private static Profiles quick(String driver, Path folder) throws IOException {
        Files.writeString(
                folder.resolve("quick.yaml"),
                "based_on: " + driver + "\nconnection: {request_gap_ms: 0, after_write_ms: 0, after_connect_ms: 0}");
        return Profiles.load(folder);
    }

    private static SimulatedHome home(String id) {
        return new SimulatedHome(new Site.Home(id, 3, null, true, RATINGS, null));
    }

    private static ModbusDevice device(String driver, int port, Integer unit) {
        return new ModbusDevice(
                driver, new ModbusDevice.Tcp("127.0.0.1", port), unit, null, false, true, Duration.ofMinutes(1));
    }
}
