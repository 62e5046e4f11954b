package energy.ballast.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.Loopback;
import energy.ballast.config.SiteConfig;
import energy.ballast.config.SiteFile;
import energy.ballast.device.modbus.Profiles;
import energy.ballast.model.ManualTime;
import energy.ballast.store.Outsider;
import energy.ballast.store.Store;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kills the daemon with SIGKILL at seeded random moments while its devices run on. {@code -Dkill.count=50} runs the long form. */
class KillIT {
    /** With fewer than ten, the batteries have no time for the two cycles that are held against each other. */
    private static final int KILLS = Math.max(10, Integer.getInteger("kill.count", 0));

    private static final Duration TICK = Duration.ofMinutes(2);
    private static final List<String> COMMITTED = List.of(
            "SELECT id, time, length(case_json), length(plan_json) FROM plan",
            "SELECT * FROM battery_sample",
            "SELECT * FROM heater_sample",
            "SELECT * FROM battery_cycle");

    @TempDir
    Path dir;

    private final Random random = new Random(9);
    private final ManualTime clock = new ManualTime(Instant.parse("2026-04-14T00:00:00Z"));
    private final Map<String, NavigableMap<Long, Double>> trueSocPercent = new HashMap<>();

    @Test
    void everyKillLeavesAWholeDatabaseAndDispatchResumes() throws Exception {
        try (EmbeddedBroker broker = EmbeddedBroker.start()) {
            SiteConfig config = SiteFile.read(siteFile(broker));
            Surroundings surroundings = new SyntheticSurroundings(config.site());
            try (Store store = Store.open(config.dataDir())) {
                store.updatePrices(surroundings.prices(clock.now(), clock.now().plus(Duration.ofDays(60))));
            }
            Path database = config.dataDir().resolve(Store.FILE_NAME);
            try (SimulatedSite homes = new SimulatedSite(config, Profiles.shipped(), surroundings, clock)) {
                assertThat(homes.awaitBroker()).isTrue();
                for (int kill = 0; kill < KILLS; kill++) {
                    List<List<String>> committed = runAndKill(homes, database, kill % 5 == 3);
                    assertThat(Outsider.rows(database, "PRAGMA integrity_check"))
                            .containsExactly("ok");
                    for (int query = 0; query < committed.size(); query++) {
                        assertThat(new HashSet<>(Outsider.rows(database, COMMITTED.get(query)))
                                        .containsAll(committed.get(query)))
                                .as(COMMITTED.get(query))
                                .isTrue();
                    }
                }
            }
            checkCycles(database);
            System.out.println(
                    "Kills: " + KILLS + "; plans, samples, cycles: "
                            + Outsider.rows(
                                    database,
                                    "SELECT (SELECT count(*) FROM plan), (SELECT count(*) FROM battery_sample), (SELECT count(*) FROM battery_cycle)"));
        }
    }

    private Path siteFile(EmbeddedBroker broker) throws IOException {
        StringBuilder text = new StringBuilder("""
                site: {id: kill, timezone: UTC, latitude: 38, longitude: -8}
                data_dir: data
                web: false
                mqtt: {url: "%s"}
                planning: {budget: {price: 0, net_load: 0, hot_water: 0}}
                retention: {replan_days: 90}
                homes:
                """.formatted(broker.url()));
        int port = Loopback.freeTcpPort();
        for (int home = 1; home <= 3; home++) {
            text.append("""
                      - id: h%1$d
                        meter: {driver: sunspec, host: 127.0.0.1, port: %2$d, unit: 10%1$d, max_age_seconds: 300}
                        battery: {driver: sunspec, host: 127.0.0.1, port: %2$d, unit: %1$d, max_age_seconds: 300,
                                  capacity_kwh: 5, charge_kw: 2, discharge_kw: 2, replacement_cost: 500}
                        water_heater: {driver: tasmota, topic: tank%1$d, litres: 150, power_kw: 1.5, min_c: 45, max_c: 70}
                    """.formatted(home, port));
        }
        return Files.writeString(dir.resolve("site.yaml"), text);
    }

    /** Returns rows that were committed before the kill, which comes during start-up or some time after dispatch resumed. */
    private List<List<String>> runAndKill(SimulatedSite homes, Path database, boolean whileStarting) throws Exception {
        List<List<String>> committed = committed(database);
        Path log = dir.resolve("daemon.log");
        Process daemon = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Djava.io.tmpdir=" + dir,
                        "-cp",
                        System.getProperty("java.class.path"),
                        SteppedDaemon.class.getName(),
                        dir.resolve("site.yaml").toString(),
                        clock.now().toString())
                .redirectError(log.toFile())
                .start();
        try (BufferedReader answers = daemon.inputReader(UTF_8)) {
            PrintWriter times = new PrintWriter(daemon.outputWriter(UTF_8), true);
            if (!whileStarting) {
                for (int ticks = 0; !"dispatching".equals(tick(homes, times, answers)); ticks++) {
                    assertThat(ticks)
                            .as(() -> "ticks until dispatch resumed; see " + log)
                            .isLessThan(3);
                }
                assertThat(homes.homes()).allMatch(home -> home.battery().forced());
                for (int ticks = random.nextInt(150); ticks > 0; ticks--) {
                    assertThat(tick(homes, times, answers)).isNotNull();
                }
                committed = committed(database);
            }
            CompletableFuture.delayedExecutor(random.nextInt(whileStarting ? 1500 : 300), TimeUnit.MILLISECONDS)
                    .execute(daemon.toHandle()::destroyForcibly);
            while (tick(homes, times, answers) != null) {
                assertThat(clock.uptime()).isLessThan(Duration.ofDays(58));
            }
        } finally {
            daemon.destroyForcibly().waitFor();
        }
        assertThat(daemon.exitValue()).as(Files.readString(log)).isEqualTo(128 + 9);
        for (int ticksDown = random.nextInt(10); ticksDown > 0; ticksDown--) {
            advance(homes);
        }
        return committed;
    }

    private static List<List<String>> committed(Path database) throws SQLException {
        List<List<String>> rows = new ArrayList<>();
        for (String query : COMMITTED) {
            rows.add(Outsider.rows(database, query));
        }
        return rows;
    }

    private @Nullable String tick(SimulatedSite homes, PrintWriter times, BufferedReader answers) throws IOException {
        advance(homes);
        times.println(clock.now());
        return answers.readLine();
    }

    private void advance(SimulatedSite homes) {
        clock.advance(TICK);
        homes.catchUp();
        homes.homes()
                .forEach(home -> trueSocPercent
                        .computeIfAbsent(home.home().id(), id -> new TreeMap<>())
                        .put(clock.now().getEpochSecond(), home.battery().socPercent()));
    }

    /** Between two cycles the simulated battery must really have been charged above both bottoms. */
    private void checkCycles(Path database) throws SQLException {
        List<String> pairs = Outsider.rows(
                database,
                "SELECT * FROM (SELECT home, lag(time) OVER w AS before, time, 100 - 100 * min(depth, lag(depth) OVER w) FROM battery_cycle WINDOW w AS (PARTITION BY home ORDER BY time)) WHERE before IS NOT NULL");
        assertThat(pairs).isNotEmpty().allSatisfy(pair -> {
            String[] cell = pair.split("\\|", -1);
            Collection<Double> between = trueSocPercent
                    .get(cell[0])
                    .subMap(Long.parseLong(cell[1]), Long.parseLong(cell[2]))
                    .values();
            assertThat(between).anyMatch(socPercent -> socPercent > Double.parseDouble(cell[3]) + 1.9);
        });
    }
}
