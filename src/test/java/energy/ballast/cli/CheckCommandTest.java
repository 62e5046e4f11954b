package energy.ballast.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckCommandTest {
    @TempDir
    Path folder;

    private Run check(String homes) throws IOException {
        Path file = Files.writeString(folder.resolve("site.yaml"), "site: {timezone: Europe/Berlin}\nhomes:\n" + homes);
        Run run = Run.of(CheckCommand.class, "check", "--config", file.toString());
        return new Run(
                run.exitCode(), run.out().replace(folder + "/", ""), run.err().replace(folder + "/", ""));
    }

    @Test
    void reportsEveryMistakeAtOnce() throws IOException {
        Run run = check("""
                  - id: a
                    battery: {driver: sunspek, host: 127.0.0.1, capacity_kwh: -5, charge_kw: 3}
                    meter: {driver: sma, host: 127.0.0.2}
                  - id: A
                    pv_kw: 3
                    battery: {driver: eastron-sdm120, serial: /dev/ttyUSB0, capacity_kwh: 5, charge_kw: 3}
                    meter: {driver: sma, host: 127.0.0.2, port: 502, unit: 3}
                """);
        assertThat(run).isEqualTo(new Run(2, "", """
                site.yaml:4: homes[0].battery.capacity_kwh: must be above 0 and at most 2000, not -5
                site.yaml:4: homes[0].battery.driver: no Modbus driver is called 'sunspek'; did you mean 'sunspec'?
                site.yaml:6: homes[1].id: 'A' is the same id as homes[0].id on line 3
                site.yaml:7: homes[1].pv_kw: unknown key; did you mean 'pv_kwp'?
                site.yaml:8: homes[1].battery.driver: the driver eastron-sdm120 cannot read a battery
                site.yaml:9: homes[1].meter: has the same address and unit as homes[0].meter on line 5
                """));
    }

    @Test
    void warnsOfDevicesWithoutATimeout() throws IOException {
        Run run = check("""
                  - id: a
                    battery: {driver: sungrow-sh, host: 127.0.0.1, capacity_kwh: 5, charge_kw: 3}
                    water_heater: {driver: coap, url: "coap://127.0.0.1/a", litres: 80, power_kw: 2}
                  - id: b
                    battery: {capacity_kwh: 5, charge_kw: 3}
                    water_heater: {driver: coap, url: "coap://127.0.0.1/b", litres: 80, power_kw: 2}
                """);
        assertThat(run.exitCode()).isZero();
        assertThat(run.err().lines())
                .satisfiesExactly(
                        line -> assertThat(line)
                                .startsWith("site.yaml:4: homes[0].battery.driver: warning: sungrow-sh has no timeout"),
                        line -> assertThat(line)
                                .startsWith(
                                        "site.yaml:5: homes[0].water_heater.driver: warning: this thermostat has no timeout")
                                .endsWith("(here and in 1 more)"));
        assertThat(run.out()).startsWith("""
                site.yaml is valid, with 2 warnings.
                Site home in Europe/Berlin: 2 homes, 0 meters, 2 batteries (1 without a driver), 2 water heaters.
                """);
    }

    @Test
    void triesThePriceFile() throws IOException {
        String site = "  - id: a\nprices: {source: file, path: prices.csv}";
        Files.writeString(
                folder.resolve("prices.csv"), "start,price_per_kwh\n2026-01-01T00:00Z,0.1\n2026-01-01T01:00Z,0.2\n");
        assertThat(check(site).err()).isEmpty();
        Files.writeString(folder.resolve("prices.csv"), "<html>Not found</html>");
        assertThat(check(site).err()).startsWith("warning: the price file cannot be used: prices.csv");
    }

    @Test
    void triesTheCertificates() throws IOException {
        Files.writeString(folder.resolve("ca.pem"), "not a certificate");
        Run run = check("  - id: a\nmqtt: {url: 'ssl://127.0.0.1', ca_file: ca.pem}");
        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).startsWith("ca.pem: not a PEM file");
    }

    @Test
    void oneSerialLineHasOneSpeed() throws IOException {
        assertThat(check("""
                  - {id: a, meter: {driver: eastron-sdm630, serial: /dev/ttyUSB0, unit: 1, baud: 9600}}
                  - {id: b, meter: {driver: eastron-sdm630, serial: /dev/ttyUSB0, unit: 2, baud: 2400}}
                """).err())
                .startsWith("site.yaml:4: homes[1].meter: shares its serial line with homes[0].meter on line 3");
    }

    @Test
    void theExamplesAreValid() {
        assertThat(Run.of(CheckCommand.class, "check", "--config", "config/one-home.yaml")
                        .out())
                .contains("is valid.", "1 home, 1 meter, 1 battery, 1 water heater.");
        assertThat(Run.of(CheckCommand.class, "check", "--config", "config/demonstrator.yaml")
                        .out())
                .contains("25 homes, 25 meters, 16 batteries, 15 water heaters.");
    }

    @Test
    void theShippedSchemaIsCurrent() {
        assertThat(Path.of("config/site.schema.json"))
                .as("to update: ./ballast check --schema > config/site.schema.json")
                .content(UTF_8)
                .isEqualTo(Run.of(CheckCommand.class, "check", "--schema").out());
    }
}
