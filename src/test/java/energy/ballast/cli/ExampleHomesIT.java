package energy.ballast.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import energy.ballast.Loopback;
import energy.ballast.Mosquitto;
import energy.ballast.MqttPeer;
import energy.ballast.Program;
import energy.ballast.model.TimeSource;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Three shipped site files, each run by the packaged daemon against the simulator, Mosquitto and a made-up price service. */
class ExampleHomesIT {
    @TempDir
    Path dir;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        goodwe-dynamic    | goodwe | battery      | 'override_battery','power_kw':1.5 | override | 1.5
        octopus-agile     | agile  | battery      | 'override_battery','power_kw':1.5 | override | 1.5
        heater-and-shelly | shelly | water_heater | 'pause_home'                      | paused   | 0
        """)
    void itIsReadPlannedAndCommanded(
            String example, String site, String device, String command, String reason, double powerKw)
            throws Exception {
        HttpServer prices = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        prices.createContext("/", ExampleHomesIT::answer);
        prices.start();
        try (Mosquitto broker = new Mosquitto(dir);
                MqttPeer operator = new MqttPeer(broker.url())) {
            Files.writeString(
                    dir.resolve("site.yaml"),
                    Files.readString(Path.of("config", example + ".yaml"))
                                    .replace(":1883", ":" + broker.port())
                                    .replace("port: 1502", "port: " + Loopback.freeTcpPort())
                                    .replace(
                                            "{source: ",
                                            "{base_url: 'http://127.0.0.1:"
                                                    + prices.getAddress().getPort() + "', source: ")
                            + "data_dir: data\nweb: false\n");
            try (Program simulator = ballast("simulate")) {
                simulator.awaitOutput("Serving");
                try (Program daemon = ballast("run")) {
                    String topics = "ballast/" + site + "/";
                    await().atMost(Duration.ofMinutes(2)).untilAsserted(() -> {
                        assertThat(last(operator, topics + "homes/h01/meter")
                                        .path("load_kw")
                                        .asDouble())
                                .isPositive();
                        assertThat(last(operator, topics + "plan")
                                        .path("status")
                                        .asText())
                                .isIn("optimal", "feasible");
                        assertThat(last(operator, topics + "alarms").findValuesAsText("kind"))
                                .isEmpty();
                    });
                    assertThat(last(operator, topics + "homes/h01/" + device)
                                    .path("reason")
                                    .asText())
                            .doesNotContain("stale", "monitor_only");
                    operator.say(
                            topics + "command",
                            ("{'home':'h01','minutes':10,'command':" + command + "}").replace('\'', '"'));
                    await().atMost(Duration.ofMinutes(2)).untilAsserted(() -> {
                        JsonNode state = last(operator, topics + "homes/h01/" + device);
                        assertThat(state.path("reason").asText())
                                .as(daemon.output())
                                .isEqualTo(reason);
                        assertThat(state.path("power_kw").asDouble(Double.NaN)).isCloseTo(powerKw, within(0.1));
                    });
                }
            }
        } finally {
            prices.stop(0);
        }
    }

    private Program ballast(String command) throws IOException {
        return new Program(
                dir, List.of(Path.of("ballast").toAbsolutePath().toString(), command, "--config", "site.yaml"));
    }

    private static JsonNode last(MqttPeer operator, String topic) throws IOException {
        return new ObjectMapper().readTree(operator.last(topic));
    }

    /** Hourly prices from ten days ago until three days ahead. */
    private static void answer(HttpExchange exchange) throws IOException {
        Instant first = TimeSource.system().now().truncatedTo(ChronoUnit.HOURS).minus(Duration.ofDays(10));
        BiFunction<String, Function<Instant, Object>, String> list = (name, row) -> IntStream.range(0, 13 * 24)
                .mapToObj(hour -> row.apply(first.plus(Duration.ofHours(hour))).toString())
                .collect(Collectors.joining(",", "'" + name + "':[", "]"));
        Function<Instant, Object> price =
                hour -> 5 + hour.atZone(ZoneOffset.UTC).getHour();
        String reply = exchange.getRequestURI().getPath().contains("AGILE")
                ? list.apply(
                        "results",
                        hour -> "{'valid_from':'%s','valid_to':'%s','value_inc_vat':%s}"
                                .formatted(hour, hour.plusSeconds(3600), price.apply(hour)))
                : list.apply("unix_seconds", Instant::getEpochSecond) + "," + list.apply("price", price)
                        + ",'unit':'EUR / MWh'";
        byte[] body = ("{" + reply + "}").replace('\'', '"').getBytes(UTF_8);
        exchange.sendResponseHeaders(200, body.length);
        exchange.getResponseBody().write(body);
        exchange.close();
    }
}
