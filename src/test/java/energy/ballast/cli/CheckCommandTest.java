package energy.ballast.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            meter: {driver: shelly_em, topic: a}                          | driver: no driver on MQTT is called 'shelly_em'; did you mean 'shelly-em'?
            meter: {driver: shelly-em, host: 127.0.0.1}                   | driver: shelly-em is read through the broker
            meter: {driver: shelly-em, topic: a, channel: 2}              | channel: must be 0 or 1
            battery: {driver: shelly-em, capacity_kwh: 5, charge_kw: 2}   | driver: shelly-em is a meter
            tariff: {buy: {prices: {source: mqtt, topic: a, unit: cent}}, sell: {prices: {source: mqtt, topic: a, unit: mwh}}} | not with the same unit
            tariff: {currency: DKK, buy: {prices: {source: energi-data-service, zone: DK1}}} | give that source series: dkk
            """)
    void oneMistakeGetsOneLine(String keys, String cause) throws IOException {
        Run run = check("  - {id: a, " + keys + "}\nmqtt: {}");
        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err())
                .hasLineCount(1)
                .startsWith("site.yaml:3: homes[0].")
                .contains(cause);
    }

    @Test
    void aDriversNameMayHaveCapitals() throws IOException {
        assertThat(check("  - {id: a, meter: {driver: Shelly-EM, topic: a}}\nmqtt: {}")
                        .out())
                .contains("is valid.", "1 meter");
    }

    @ParameterizedTest
    @CsvSource({"SEK, 1.04, 1", "SEK, 11.2, 0", "GBP, 1, 1", "GBP, 0.85, 0", "eur, 1, 0"})
    void warnsOfEurosThatAreTakenForAnotherCurrency(String currency, double spot, int warnings) throws IOException {
        Run run = check("  - id: a\nprices: {source: nordpool, zone: SE3}\ntariff: {currency: " + currency
                + ", buy: {spot: " + spot + "}}");
        assertThat(run.err().lines()).hasSize(warnings).allMatch(line -> line.contains("comes in EUR"));
    }

    @Test
    void aPipeIsReadOnlyOnce() throws Exception {
        Path pipe = folder.resolve("pipe");
        assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor())
                .isZero();
        // A reader that opens it again finds it empty, rather than waiting for ever.
        Process writer = new ProcessBuilder(
                        "sh",
                        "-c",
                        "echo '{site: {timezone: UTC}, homes: [{id: a}]}' > \"$0\"; while :; do : > \"$0\"; done",
                        pipe.toString())
                .start();
        try {
            assertThat(Run.of(CheckCommand.class, "check", "--config", pipe.toString())
                            .out())
                    .contains("is valid.");
        } finally {
            writer.destroy();
        }
    }
}
