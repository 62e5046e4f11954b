package energy.ballast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.config.HomeDevices;
import energy.ballast.config.ModbusDevice;
import energy.ballast.config.SiteConfig;
import energy.ballast.config.SiteFile;
import energy.ballast.device.modbus.Bank;
import energy.ballast.device.modbus.Devices;
import energy.ballast.device.modbus.Sheet;
import energy.ballast.emulator.ServedUnits;
import energy.ballast.format.Document;
import energy.ballast.format.Node;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ProbeCommandTest {
    @Test
    void findsAnInverterAndItsMeterAndPrintsABlockThatASiteFileTakes(@TempDir Path folder) throws IOException {
        Bank inverter = Devices.fronius();
        try (ServedUnits server = new ServedUnits(Map.of(1, inverter, 200, Devices.froniusMeter()))) {
            Run run = probe("127.0.0.1:" + server.port());

            assertThat(run.exitCode()).isZero();
            assertThat(run.out())
                    .contains(
                            "Unit 1: Fronius Symo GEN24 10.0",
                            "62.5 %, discharging 1.2 kW",
                            "Unit 200",
                            "importing 0.3 kW");
            SiteConfig site =
                    SiteFile.parse("""
                    site: {id: test, timezone: UTC, latitude: 0, longitude: 0}
                    prices: {source: file, path: prices.csv}
                    homes:
                      - id: h01
                    """ + run.out().substring(run.out().indexOf("# For")), folder.resolve("site.yaml"));
            HomeDevices devices = site.devices().get(0);
            assertThat(devices.battery().driver()).isEqualTo("fronius-gen24");
            assertThat(devices.battery().link()).isEqualTo(new ModbusDevice.Tcp("127.0.0.1", server.port()));
            assertThat(devices.pv()).isEqualTo(devices.battery());
            assertThat(run.out()).contains("# curtail: true");
            assertThat(devices.meter().unit()).isEqualTo(200);
            assertThat(site.site().homes().get(0).battery().capacityKwh()).isEqualTo(10.24);
        }
        assertThat(inverter.takeWrites()).isEmpty();
    }

    @Test
    void jsonNamesTheMakerTheModelsAndTheCharge() throws IOException {
        try (ServedUnits server = new ServedUnits(Map.of(1, Devices.fronius(), 200, Devices.froniusMeter()))) {
            Node inverter = Document.json(
                            probe("127.0.0.1:" + server.port(), "--json").out(), "out")
                    .root();
            assertThat(inverter.get("manufacturer").text()).isEqualTo("Fronius");
            assertThat(inverter.get("models").items())
                    .map(Node::text)
                    .containsExactly("1", "103", "120", "121", "122", "123", "160", "124");
            assertThat(inverter.get("soc_percent").number()).isEqualTo(62.5);

            Node meter = Document.json(
                            probe("127.0.0.1:" + server.port(), "--unit", "200", "--json")
                                    .out(),
                            "out")
                    .root();
            assertThat(meter.get("soc_percent").isBlank()).isTrue();
            assertThat(meter.get("grid_kw").number()).isEqualTo(0.3);
        }
    }

    @Test
    void recognisesAVendorsMapAndSaysWhenItCannotTellTwoApart() throws IOException {
        try (ServedUnits victron = new ServedUnits(Map.of(100, Devices.victron()));
                ServedUnits deye = new ServedUnits(Map.of(7, Devices.deye()))) {
            assertThat(probe("127.0.0.1:" + victron.port()).out())
                    .contains("driver: victron-gx\n", "unit: 100", "capacity_kwh:  # fill in");
            assertThat(probe("127.0.0.1:" + deye.port(), "--unit", "7", "--driver", "deye-hv")
                            .out())
                    .contains("discharging 12 kW");
            assertThat(probe("127.0.0.1:" + deye.port(), "--unit", "7").out()).contains("driver: deye  # or deye-hv");
        }
    }

    /** The floats are -1,800, 1,600, 1,500 and 1,300 W. */
    @ParameterizedTest
    @CsvSource({"0x44C8, 0x44BB, 0x44A2, eastron-sdm630", "0x44C8, 0x4348, 0, eastron-sdm630", "0, 0, 0, eastron-sdm120"
    })
    void theMeterThatExplainsMostRegistersComesFirst(int second, int third, int total, String driver)
            throws IOException {
        Bank meter = new Bank().input(12, 0xC4E1, 0, second, 0, third, 0x8000).input(52, total, 0x8000);
        try (ServedUnits server = new ServedUnits(Map.of(1, meter))) {
            assertThat(probe("127.0.0.1:" + server.port(), "--unit", "1").out())
                    .contains("    meter:\n      driver: " + driver);
        }
    }

    @Test
    void aSevenHundredSeriesBatteryGetsTheDriverForThePointsThatItHas() throws IOException {
        try (ServedUnits server =
                new ServedUnits(Map.of(1, Devices.der(), 2, Devices.der().set(40301, 0x8000, 0)))) {
            assertThat(probe("127.0.0.1:" + server.port(), "--unit", "1").out()).contains("driver: sunspec-704\n");
            assertThat(probe("127.0.0.1:" + server.port(), "--unit", "2").out())
                    .contains("driver: sunspec-704-percent\n");
        }
    }

    @Test
    void zerosInAMakersOwnMapAreNoBattery() throws IOException {
        Bank inverter = new Bank()
                .set(30000, new int[2000])
                .sunspec(40000)
                .model(1, 66)
                .text(40004, 16, "SMA")
                .model(101, 50, 14, 900);
        try (ServedUnits server = new ServedUnits(Map.of(1, inverter))) {
            assertThat(probe("127.0.0.1:" + server.port()).out())
                    .contains("battery   none", "0.9 kW", "    pv:\n      driver: sunspec")
                    .doesNotContain("sma", "battery:", "curtail");
        }
    }

    @Test
    void aDevicesTextCannotControlTheTerminal() throws IOException {
        try (ServedUnits server =
                new ServedUnits(Map.of(1, Devices.froniusMeter().text(40004, 16, "A\u001b[2J\nhomes: \"x\" ")))) {
            assertThat(probe("127.0.0.1:" + server.port(), "--unit", "1").out())
                    .startsWith("Unit 1: A [2J homes: \"x\" Smart Meter");
        }
    }

    @Test
    void nothingRecognisedIsAFailureWithItsCause() throws IOException {
        int port;
        try (ServedUnits server =
                new ServedUnits(Map.of(1, new Bank().set(0, new int[1000]).input(0, new int[100])))) {
            port = server.port();
            assertThat(probe("127.0.0.1:" + port, "--unit", "1", "--driver", "sunspec"))
                    .isEqualTo(new Run(
                            1,
                            "",
                            "ballast: 127.0.0.1:" + port
                                    + ": no SunSpec marker at register 40000 or 0 or 50000 (tried unit 1)\n"));
            assertThat(probe("127.0.0.1:" + port, "--unit", "1").err()).contains("it answers, but no profile fits");
        }
        assertThat(probe("127.0.0.1:" + port).err())
                .startsWith("ballast: 127.0.0.1:" + port + ": cannot connect")
                .hasLineCount(1);
    }

    @ParameterizedTest
    @CsvSource({
        "127.0.0.1:70000, --json, the port must be",
        "tcp://127.0.0.1:1, --json, is not an address",
        "127.0.0.1:1, --unit=256, --unit must be",
        "127.0.0.1:1, --driver=sunspek, 'sunspec'"
    })
    void badArgumentsExitWithTwo(String address, String option, String message) {
        Run run = probe(address, option);
        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains(message);
    }

    private static Run probe(String... args) {
        return Run.of(
                ProbeCommand.class,
                Stream.concat(Stream.of("probe"), Stream.of(args)).toArray(String[]::new));
    }

    @ParameterizedTest
    @MethodSource("energy.ballast.device.modbus.Sheet#all")
    void aMakeIsRecognisedAtItsUsualUnit(Sheet sheet) throws IOException {
        try (ServedUnits served = new ServedUnits(Map.of(sheet.unit(), sheet.bank()))) {
            assertThat(probe("127.0.0.1:" + served.port()).out())
                    .containsPattern("battery:\\n +driver: ([^\\n]* or )?" + sheet.driver() + "[ :\\n]");
        }
    }
}
