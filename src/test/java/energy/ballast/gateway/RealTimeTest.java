package energy.ballast.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import energy.ballast.MqttPeer;
import energy.ballast.config.SiteConfig;
import energy.ballast.config.SiteFile;
import energy.ballast.device.Timing;
import energy.ballast.device.modbus.Profiles;
import energy.ballast.model.Alarm;
import energy.ballast.model.Budget;
import energy.ballast.model.ManualTime;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.TimeSource;
import energy.ballast.scheduling.Forecasts;
import energy.ballast.scheduling.Scheduler;
import energy.ballast.scheduling.Solver;
import energy.ballast.simulation.EmbeddedBroker;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The daemon on its own threads and the system's clock, with a short tick and homes that are never contacted. */
class RealTimeTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    @TempDir
    Path dir;

    private SiteConfig site() {
        return SiteFile.parse("""
                site: {id: quick, timezone: UTC, latitude: 50, longitude: 8}
                data_dir: data
                web: false
                planning: {deadline_seconds: 1, budget: {price: 0, net_load: 0, hot_water: 0}}
                homes:
                  - {id: h1, battery: {capacity_kwh: 5, charge_kw: 3, discharge_kw: 3}}
                """, dir.resolve("site.yaml"));
    }

    private static Pace pace(TimeSource clock) {
        return new Pace(Timing.standard(clock), Duration.ofMillis(100), false);
    }

    private static FutureTask<Void> inBackground(Gateway gateway, SystemdNotifier systemd) {
        FutureTask<Void> loop = new FutureTask<>(() -> {
            gateway.run(systemd);
            return null;
        });
        new Thread(loop, "tick").start();
        return loop;
    }

    @Test
    void aStalledTickStopsFeedingTheWatchdog() throws Exception {
        Semaphore tickMayRun = new Semaphore(1);
        TimeSource system = TimeSource.system();
        TimeSource stalling = new TimeSource() {
            @Override
            public Instant now() {
                if (Thread.currentThread().getName().equals("tick")) {
                    tickMayRun.acquireUninterruptibly();
                    tickMayRun.release();
                }
                return system.now();
            }

            @Override
            public Duration uptime() {
                return system.uptime();
            }
        };
        FutureTask<Void> loop;
        try (NotifySocket systemd = new NotifySocket(dir.resolve("notify").toString());
                Gateway gateway = Gateway.start(site(), Profiles.shipped(), pace(stalling))) {
            loop = inBackground(gateway, SystemdNotifier.fromEnvironment(systemd.environment()));
            await().atMost(PATIENCE).until(() -> systemd.drain().contains("WATCHDOG=1"));
            tickMayRun.acquire();
            try {
                await().atMost(PATIENCE).until(tickMayRun::hasQueuedThreads);
                systemd.drain();
                await().during(Duration.ofMillis(600))
                        .failFast(() -> !systemd.drain().isEmpty())
                        .atMost(PATIENCE)
                        .until(() -> true);
            } finally {
                tickMayRun.release();
            }
            await().atMost(PATIENCE).until(() -> systemd.drain().contains("WATCHDOG=1"));
        }
        loop.get();
    }

    @Test
    void aSolverThatNeverReturnsDelaysNoTickAndIsReplaced() throws Exception {
        SiteConfig config = site();
        Semaphore never = new Semaphore(0);
        Solver stuck = new Solver() {
            @Override
            public Plan solve(PlanningCase problem) {
                never.acquireUninterruptibly();
                throw new IllegalStateException("too late");
            }

            @Override
            public @Nullable Budget budget(PlanningCase problem) {
                return null;
            }
        };
        Iterator<Solver> solvers =
                List.of(stuck, Solver.of(config.planning(), 1)).iterator();
        ManualTime clock = new ManualTime(Instant.parse("2026-04-14T03:00:00Z"));
        FutureTask<Void> loop;
        try (Gateway gateway = Gateway.start(
                config,
                Profiles.shipped(),
                new Pace(Timing.standard(clock), Duration.ofMillis(50), true),
                () -> new Scheduler(
                        config.site(),
                        config.planning(),
                        new Forecasts(config.site(), config.planning(), 1),
                        solvers.next()))) {
            loop = inBackground(gateway, SystemdNotifier.fromEnvironment(Map.of()));
            await().atMost(PATIENCE).until(never::hasQueuedThreads);
            clock.advance(Duration.ofSeconds(5));
            await().atMost(PATIENCE)
                    .until(() -> gateway.status().orElseThrow().time().equals(clock.now()));
            clock.advance(Duration.ofSeconds(10));
            await().atMost(PATIENCE).until(() -> kinds(gateway).contains(Alarm.Kind.PLANNING_FAILED));
            assertThat(gateway.status().orElseThrow().plan()).isNull();
            clock.advance(Duration.ofMinutes(1));
            await().atMost(PATIENCE)
                    .until(() -> gateway.status().orElseThrow().plan() != null
                            && !kinds(gateway).contains(Alarm.Kind.PLANNING_FAILED));
        } finally {
            never.release();
        }
        loop.get();
    }

    private static List<Alarm.Kind> kinds(Gateway gateway) {
        return gateway.status().orElseThrow().alarms().stream().map(Alarm::kind).toList();
    }

    @Test
    void aTickThatAStopHasOvertakenEndsQuietly() throws Exception {
        ManualTime clock = new ManualTime(Instant.parse("2026-04-14T03:00:00Z"));
        Gateway gateway = Gateway.start(
                site(), Profiles.shipped(), new Pace(Timing.standard(clock), Duration.ofSeconds(10), true));
        gateway.close();

        assertThatNoException().isThrownBy(gateway::step);
    }

    @Test
    void aStartThatFailsLateLeavesTheBroker() throws Exception {
        try (EmbeddedBroker broker = EmbeddedBroker.start();
                MqttPeer operator = new MqttPeer(broker.url())) {
            SiteConfig config = SiteFile.parse("""
                    site: {id: late, timezone: UTC}
                    data_dir: data
                    mqtt: {url: "%s"}
                    homes:
                      - {id: h1, meter: {driver: unheard-of, host: 127.0.0.1}}
                    """.formatted(broker.url()), dir.resolve("site.yaml"));
            Supplier<Scheduler> onceConnected = () -> {
                operator.last("ballast/late/status");
                return new Scheduler(config.site(), config.planning());
            };

            assertThatThrownBy(() -> Gateway.start(config, Profiles.shipped(), Pace.realTime(), onceConnected))
                    .hasMessageContaining("unheard-of");
            MqttPeer.eventually(
                    () -> assertThat(operator.last("ballast/late/status")).isEqualTo("offline"));
        }
    }
}
