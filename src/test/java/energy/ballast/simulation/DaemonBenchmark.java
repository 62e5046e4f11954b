package energy.ballast.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import energy.ballast.Loopback;
import energy.ballast.config.SiteConfig;
import energy.ballast.config.SiteFile;
import energy.ballast.model.TimeSource;
import energy.ballast.model.Weather;
import energy.ballast.store.Outsider;
import energy.ballast.store.Store;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Runs {@code ballast run} against {@code ./ballast simulate} in real time, with twelve weeks of synthetic history and a
 * nightly plan on the way, and prints the daemon's start time, its peak resident memory and how it kept its tick. It does
 * so without a tariff and with one. Linux only. Arguments: homes, seconds, and optionally another release's launcher, which
 * goes first on the same site file.
 */
public final class DaemonBenchmark {
    private static final int HOMES_ON_A_PORT = 25;
    private static final String OURS = "./ballast";
    private static final String TARIFF = "tariff: {currency: EUR, buy: {add: 0.18, vat_percent: 19}, sell: 0.08}\n";

    private DaemonBenchmark() {}

    public static void main(String[] arguments) throws Exception {
        Path dir = Files.createTempDirectory("ballast-benchmark-");
        String site = siteFile(Integer.parseInt(arguments[0]));
        Duration length = Duration.ofSeconds(Long.parseLong(arguments[1]));
        Path history = history(dir, site);
        if (arguments.length > 2) {
            measure(arguments[2], dir.resolve("other"), site, history, length);
        }
        measure(OURS, dir.resolve("ours"), site, history, length);
        measure(OURS, dir.resolve("tariff"), site.replace(", import_fee: 0.05", "") + TARIFF, history, length);
    }

    /** As files, because each release must make its own database. */
    private static Path history(Path dir, String site) throws Exception {
        SiteConfig config = SiteFile.read(Files.writeString(dir.resolve("site.yaml"), site));
        Surroundings surroundings = new SyntheticSurroundings(config.site());
        Instant now = TimeSource.system().now().truncatedTo(ChronoUnit.HOURS);
        try (Store store = Store.open(config.dataDir())) {
            Instant from = now.minus(Duration.ofDays(84));
            store.importAll(
                    surroundings.history(config.site(), from, now),
                    surroundings.prices(from, now.plus(Duration.ofDays(3))),
                    Weather.NONE);
        }
        Path history = dir.resolve("history");
        assertThat(ballast(OURS, dir, "export", history.toString()).waitFor()).isZero();
        return history;
    }

    private static void measure(String launcher, Path dir, String site, Path history, Duration length)
            throws Exception {
        SiteConfig config =
                SiteFile.read(Files.writeString(Files.createDirectory(dir).resolve("site.yaml"), site));
        System.out.println("\n" + launcher + " in " + dir);
        assertThat(ballast(launcher, dir, "import", history.toString()).waitFor())
                .isZero();
        Process simulator = ballast(OURS, dir, "simulate", "--broker");
        try {
            await().atMost(Duration.ofMinutes(5))
                    .until(() -> Files.readString(dir.resolve("simulate.log")).contains("Serving"));
            Process daemon = ballast(launcher, dir, "run");
            try {
                watch(daemon, URI.create("http://127.0.0.1:" + config.web().getPort() + "/metrics"), length);
            } finally {
                daemon.destroy();
                System.out.println("Exit code " + daemon.waitFor());
            }
        } finally {
            simulator.destroy();
            simulator.waitFor();
        }
        Path database = config.dataDir().resolve(Store.FILE_NAME);
        System.out.println(
                "Plans (hours, status, solve seconds): "
                        + Outsider.rows(
                                database,
                                "SELECT (end_time - start_time) / 3600, status, round(plan_json ->> 'solve_seconds', 2) FROM plan"));
        System.out.println(
                "Last battery samples by reason: "
                        + Outsider.rows(
                                database,
                                "SELECT reason, count(*) FROM battery_sample WHERE time = (SELECT max(time) FROM battery_sample) GROUP BY reason"));
    }

    private static void watch(Process daemon, URI metrics, Duration length) throws Exception {
        TimeSource stopwatch = TimeSource.system();
        HttpClient client = HttpClient.newHttpClient();
        Callable<String> fetch =
                () -> client.send(HttpRequest.newBuilder(metrics).build(), HttpResponse.BodyHandlers.ofString())
                        .body();
        await().ignoreExceptions()
                .pollInterval(Duration.ofMillis(50))
                .atMost(Duration.ofMinutes(2))
                .until(() -> metric(fetch.call(), "ticks_total") > 0);
        System.out.printf(
                Locale.ROOT,
                "First tick after %.1f s, and %.1f s of CPU%n",
                stopwatch.uptime().toMillis() / 1000.0,
                cpuSeconds(daemon));
        Map<Double, Double> tookByTick = new TreeMap<>();
        double oldestSeconds = 0;
        while (stopwatch.uptime().compareTo(length) < 0) {
            String text = fetch.call();
            tookByTick.put(metric(text, "ticks_total"), 1000 * metric(text, "tick_duration_seconds"));
            oldestSeconds = Math.max(oldestSeconds, metric(text, "tick_age_seconds"));
            Thread.sleep(2000);
        }
        List<Double> took = tookByTick.values().stream().sorted().toList();
        System.out.printf(
                Locale.ROOT,
                "%d ticks in %d s; a tick took %.0f ms (median), %.0f ms at most; none was seen older than %.1f s; CPU %.1f s%n",
                took.size(),
                length.toSeconds(),
                took.get(took.size() / 2),
                took.get(took.size() - 1),
                oldestSeconds,
                cpuSeconds(daemon));
        Files.readAllLines(Path.of("/proc", String.valueOf(daemon.pid()), "status")).stream()
                .filter(line -> line.matches("(VmHWM|VmRSS|Threads).*"))
                .forEach(System.out::println);
    }

    private static double cpuSeconds(Process process) {
        return process.info().totalCpuDuration().orElseThrow().toMillis() / 1000.0;
    }

    private static double metric(String text, String name) {
        Matcher value = Pattern.compile("(?m)^ballast_" + name + "\\S* (\\S+)$").matcher(text);
        assertThat(value.find()).as(name).isTrue();
        return Double.parseDouble(value.group(1));
    }

    private static Process ballast(String launcher, Path dir, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(launcher));
        command.addAll(List.of(arguments));
        command.addAll(List.of("--config", dir.resolve("site.yaml").toString()));
        return new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(dir.resolve(arguments[0] + ".log").toFile())
                .start();
    }

    /** The paper's fleet, or one home with both devices. The planning time has always passed, so the nightly plan follows the first at once. */
    private static String siteFile(int homes) throws IOException {
        StringBuilder text = new StringBuilder(
                """
                site: {id: benchmark, timezone: UTC, latitude: 38.57, longitude: -7.91, grid: {import_limit_kw: %1$d, export_limit_kw: %1$d, import_fee: 0.05}}
                data_dir: data
                web: {port: %2$d}
                mqtt: {url: "tcp://127.0.0.1:%3$d"}
                planning: {at: "00:00"}
                homes:
                """.formatted(Math.max(12, 4 * homes), Loopback.freeTcpPort(), Loopback.freeTcpPort()));
        int coapPort = Loopback.freeUdpPort();
        int port = 0;
        for (int home = 0; home < homes; home++) {
            int slot = home % HOMES_ON_A_PORT;
            port = slot == 0 ? Loopback.freeTcpPort() : port;
            String modbus = "driver: sunspec, host: 127.0.0.1, port: " + port;
            text.append(
                    "  - id: h%d\n    pv_kwp: 1.5\n    meter: {%s, unit: %d}\n".formatted(home, modbus, 101 + slot));
            if (slot <= 15) {
                text.append("    battery: {%s, unit: %d, %s}\n"
                        .formatted(
                                modbus,
                                1 + slot,
                                slot < 15
                                        ? "capacity_kwh: 3.3, charge_kw: 3, discharge_kw: 3"
                                        : "capacity_kwh: 20, charge_kw: 10, discharge_kw: 10"));
            }
            if (slot >= 10 || homes == 1) {
                text.append("    water_heater: {%s, litres: 100, power_kw: 1.5, min_c: 45, max_c: 70}\n"
                        .formatted(
                                home % 2 == 0
                                        ? "driver: tasmota, topic: tank" + home
                                        : "driver: coap, url: \"coap://127.0.0.1:" + coapPort + "/h" + home + "\""));
            }
        }
        return text.toString();
    }
}
