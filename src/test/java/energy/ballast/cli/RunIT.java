package energy.ballast.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import energy.ballast.Loopback;
import energy.ballast.Mosquitto;
import energy.ballast.Program;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.TimeSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged daemon against a separate simulator and Debian's Mosquitto, watched with Debian's clients. */
class RunIT {
    private static final Duration PATIENCE = Duration.ofSeconds(90);
    private static final ObjectMapper JSON = new ObjectMapper();

    @TempDir
    Path dir;

    private final List<Process> started = new ArrayList<>();
    private int modbusPort;
    private int coapPort;

    private Process ballast(String command) throws IOException {
        Process process = new ProcessBuilder(
                        Path.of("ballast").toAbsolutePath().toString(), command, "--config", "site.yaml")
                .directory(dir.toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(
                        dir.resolve(command + ".log").toFile()))
                .start();
        started.add(process);
        return process;
    }

    @AfterEach
    void endProcesses() {
        started.forEach(process -> process.destroyForcibly().onExit().join());
    }

    @Test
    void runDrivesSimulateResumesAfterAKillAndReleasesOnSigterm() throws Exception {
        try (Mosquitto broker = new Mosquitto(dir)) {
            writeSite(broker);
            ballast("simulate");
            await().atMost(Duration.ofMinutes(5))
                    .until(() -> Files.readString(dir.resolve("simulate.log")).contains("Serving"));
            assertThat(thermostatC()).isEqualTo(70);
            assertThat(storageControl()).isZero();

            Process daemon = ballast("run");
            await().atMost(PATIENCE).untilAsserted(() -> {
                assertThat(topic(broker, "homes/h01/battery")
                                .path("setpoint_kw")
                                .isNumber())
                        .isTrue();
                assertThat(topic(broker, "homes/h01/water_heater")
                                .path("setpoint_kw")
                                .isNumber())
                        .isTrue();
                assertThat(storageControl()).isNotZero();
                // Any planned temperature is below the owner's own, whether or not this step heats.
                assertThat(thermostatC()).isBetween(45.0, 65.0);
            });
            assertThat(broker.firstMessage("ballast/it/status")).isEqualTo("online");
            assertThat(topic(broker, "homes/h01/battery").path("soc_percent").asDouble())
                    .isBetween(50.0, 60.0);
            assertThat(topic(broker, "homes/h01/meter").path("load_kw").asDouble())
                    .isPositive();
            assertThat(topic(broker, "plan").path("status").asText()).isIn("optimal", "relaxed");

            daemon.destroyForcibly().waitFor();
            await().atMost(PATIENCE)
                    .until(() -> broker.firstMessage("ballast/it/status").equals("offline"));
            String killedAt = topic(broker, "homes/h01/battery").path("time").asText();
            Process restarted = ballast("run");
            await().atMost(PATIENCE).untilAsserted(() -> {
                JsonNode battery = topic(broker, "homes/h01/battery");
                assertThat(battery.path("time").asText()).isNotEqualTo(killedAt);
                assertThat(battery.path("setpoint_kw").isNumber()).isTrue();
                assertThat(storageControl()).isNotZero();
            });

            restarted.destroy();
            assertThat(restarted.waitFor()).isZero();
            assertThat(storageControl()).isZero();
            assertThat(thermostatC()).isEqualTo(70);
            assertThat(broker.firstMessage("ballast/it/status")).isEqualTo("offline");
            assertThat(topic(broker, "homes/h01/water_heater").path("reason").asText())
                    .isEqualTo("shutdown");
            assertThat(Files.readString(dir.resolve("run.log")))
                    .contains("Every device is released")
                    .doesNotContain("Exception");
        }
    }

    private void writeSite(Mosquitto broker) throws IOException {
        modbusPort = Loopback.freeTcpPort();
        coapPort = Loopback.freeUdpPort();
        Instant now = TimeSource.system().now();
        // A zone in which it is now about noon, so that no day ends while the test runs. Prices fall by the hour, so
        // tanks wait.
        ZoneOffset zone = ZoneOffset.ofHours(12 - now.atZone(ZoneOffset.UTC).getHour());
        TimeGrid hours = TimeGrid.day(LocalDate.ofInstant(now, zone), zone, 60);
        Files.write(
                dir.resolve("prices.csv"),
                Stream.concat(
                                Stream.of("start,eur_per_mwh"),
                                IntStream.range(0, 24).mapToObj(hour -> hours.startOf(hour) + "," + (500 - 20 * hour)))
                        .toList());
        Files.writeString(
                dir.resolve("site.yaml"),
                String.format(Locale.ROOT, """
                site: {id: it, timezone: Etc/GMT%+d, latitude: 38.57, longitude: -7.91}
                data_dir: data
                web: false
                mqtt: {url: "%s"}
                prices: {source: file, path: prices.csv}
                homes:
                  - id: h01
                    pv_kwp: 1.5
                    meter: {driver: sunspec, host: 127.0.0.1, port: %3$d, unit: 200}
                    battery: {driver: sunspec, host: 127.0.0.1, port: %3$d, unit: 1, capacity_kwh: 13, charge_kw: 3, discharge_kw: 3}
                    water_heater: {driver: tasmota, topic: h01-tank, litres: 150, power_kw: 1.5, min_c: 45, max_c: 70}
                  - id: h02
                    water_heater: {driver: coap, url: "coap://127.0.0.1:%4$d", litres: 100, power_kw: 1.5, min_c: 45, max_c: 65, thermostat_c: 70}
                """, -zone.getTotalSeconds() / 3600, broker.url(), modbusPort, coapPort));
    }

    private static JsonNode topic(Mosquitto broker, String name) throws Exception {
        return JSON.readTree(broker.firstMessage("ballast/it/" + name));
    }

    private double thermostatC() throws Exception {
        return Double.parseDouble(
                Program.run(dir, "coap-client-notls -m get coap://127.0.0.1:" + coapPort + "/3308/0/5900")
                        .strip());
    }

    /** StorCtl_Mod, found by walking the battery's chain of models to 124. */
    private int storageControl() throws Exception {
        int model = 40002;
        while (register(model) != 124) {
            model += 2 + register(model + 1);
        }
        return register(model + 5);
    }

    private int register(int address) throws Exception {
        Matcher value = Pattern.compile("\\[" + address + "]:\\s+(\\d+)")
                .matcher(Program.run(dir, "mbpoll -1 -0 -a 1 -r " + address + " -p " + modbusPort + " 127.0.0.1"));
        assertThat(value.find()).isTrue();
        return Integer.parseInt(value.group(1));
    }
}
