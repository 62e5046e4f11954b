package energy.ballast.device.modbus;

import static energy.ballast.model.BatteryCommand.RELEASE;
import static energy.ballast.model.BatteryCommand.atPower;
import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.Loopback;
import energy.ballast.Program;
import energy.ballast.config.ModbusDevice;
import energy.ballast.device.Actuator;
import energy.ballast.device.MemoryLedger;
import energy.ballast.device.Sensor;
import energy.ballast.device.Timing;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.ManualTime;
import energy.ballast.model.Reading;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The drivers against pymodbus, with mbpoll as the witness of what they wrote. */
class PymodbusIT {
    private final ManualTime clock = new ManualTime(Instant.EPOCH);
    private final ModbusDrivers drivers = new ModbusDrivers(Profiles.shipped(), Timing.standard(clock));

    @TempDir
    Path folder;

    @AfterEach
    void close() {
        drivers.close();
    }

    @Test
    void sunSpecOverTcp() throws Exception {
        int port = Loopback.freeTcpPort();
        ModbusDevice.Link link = new ModbusDevice.Tcp("127.0.0.1", port);
        String mbpoll = "-p " + port + " -a 1 -r 40348 -c 13 127.0.0.1";
        try (Program server =
                pymodbus(Map.of(1, Devices.fronius(), 200, Devices.froniusMeter()), "tcp", Integer.toString(port))) {
            Actuator<Reading.OfBattery, BatteryCommand> battery =
                    drivers.battery(device("fronius-gen24", link, null), Rig.RATINGS, new MemoryLedger());
            assertThat(read(battery)).isEqualTo(new Reading.OfBattery(Duration.ZERO, 62.5, -1.2, 0.8));
            assertThat(read(drivers.meter(device("fronius-gen24", link, null))).gridKw())
                    .isEqualTo(0.3);

            assertThat(battery.apply(atPower(2.5)).join()).isTrue();
            assertThat(Mbpoll.read(folder, mbpoll))
                    .containsAllEntriesOf(Map.of(40348, 3, 40355, 0xEC78, 40356, 5000, 40358, 600, 40360, 1));
            assertThat(battery.apply(RELEASE).join()).isTrue();
            assertThat(Mbpoll.read(folder, mbpoll))
                    .containsAllEntriesOf(Map.of(40348, 0, 40355, 10000, 40356, 10000, 40358, 0, 40360, 0));

            assertThat(new Probe(Profiles.shipped(), link, null, null).run(1))
                    .singleElement()
                    .extracting(Finding::driver)
                    .isEqualTo("fronius-gen24");
        }
    }

    @Test
    void fourUnitsOnOneSerialLineOfWhichOneIsSilent() throws Exception {
        Path ours = folder.resolve("ours");
        ModbusDevice.Link link = new ModbusDevice.Serial(ours.toString(), 9600, ModbusDevice.Parity.NONE, 1);
        try (Program cable = new Program(
                folder, List.of("socat", "-d", "-d", "pty,raw,echo=0,link=ours", "pty,raw,echo=0,link=theirs"))) {
            cable.awaitOutput("starting data transfer loop");
            try (Program server = pymodbus(
                    Map.of(1, Devices.sungrow(), 2, new Bank().input(52, 0xC496, 0), 3, Devices.fronius()),
                    "rtu",
                    "theirs")) {
                Actuator<Reading.OfBattery, BatteryCommand> sungrow =
                        drivers.battery(device("sungrow-sh", link, 1), Rig.RATINGS, new MemoryLedger());
                Actuator<Reading.OfBattery, BatteryCommand> sunspec =
                        drivers.battery(device("sunspec", link, 3), Rig.RATINGS, new MemoryLedger());
                Sensor<Reading.OfMeter> silent = drivers.meter(device("eastron-sdm120", link, 9));
                assertThat(read(sungrow)).isEqualTo(new Reading.OfBattery(Duration.ZERO, 62.5, -1.2, 0.8));
                silent.poll().join();
                assertThat(silent.readFault().orElseThrow()).contains("unit 9: no valid reply");
                assertThat(read(drivers.meter(device("eastron-sdm630", link, 2)))
                                .gridKw())
                        .isEqualTo(-1.2);
                assertThat(read(sunspec).powerKw()).isEqualTo(-1.2);

                assertThat(sungrow.apply(atPower(2)).join()).isTrue();
                assertThat(sunspec.apply(atPower(-1)).join()).isTrue();
                drivers.close();
                String line = "-m rtu -b 9600 -P none ";
                assertThat(Mbpoll.read(folder, line + "-a 1 -r 13049 -c 3 " + ours))
                        .isEqualTo(Map.of(13049, 2, 13050, 0xAA, 13051, 2000));
                assertThat(Mbpoll.read(folder, line + "-a 3 -r 40355 -c 2 " + ours))
                        .isEqualTo(Map.of(40355, 2000, 40356, 0x10000 - 2000));
            }
        }
    }

    private Program pymodbus(Map<Integer, Bank> units, String kind, String where) throws IOException {
        Files.write(
                folder.resolve("registers"),
                units.entrySet().stream()
                        .flatMap(unit -> unit.getValue().lines().map(line -> unit.getKey() + " " + line))
                        .toList());
        Program server = new Program(
                folder,
                List.of(
                        "/usr/bin/python3",
                        Path.of("src/test/resources/modbus/serve.py")
                                .toAbsolutePath()
                                .toString(),
                        "registers",
                        kind,
                        where));
        try {
            server.awaitOutput("ready\n");
            return server;
        } catch (RuntimeException e) {
            server.close();
            throw e;
        }
    }

    private static <R extends Reading> R read(Sensor<R> sensor) {
        sensor.poll().join();
        assertThat(sensor.readFault()).isEmpty();
        return sensor.latest().orElseThrow();
    }

    private static ModbusDevice device(String driver, ModbusDevice.Link link, Integer unit) {
        return new ModbusDevice(driver, link, unit, null, false, false, Duration.ofMinutes(1));
    }
}
