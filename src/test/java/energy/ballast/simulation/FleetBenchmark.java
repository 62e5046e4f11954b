package energy.ballast.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.Mosquitto;
import energy.ballast.MqttPeer;
import energy.ballast.aggregator.Aggregator;
import energy.ballast.config.AggregatorFile;
import energy.ballast.config.MqttConfig;
import energy.ballast.device.Timing;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.feed.CsvWriter;
import energy.ballast.feed.DecimalMark;
import energy.ballast.fleet.Answer;
import energy.ballast.fleet.Dispatch;
import energy.ballast.fleet.FleetTopics;
import energy.ballast.fleet.Offer;
import energy.ballast.fleet.Request;
import energy.ballast.format.CaseFile;
import energy.ballast.gateway.Pace;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.ManualTime;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Site;
import energy.ballast.model.SiteStatus;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.TimeSource;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import energy.ballast.scheduling.Agenda;
import energy.ballast.scheduling.HomeState;
import energy.ballast.scheduling.Scheduler;
import energy.ballast.scheduling.Situation;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Times one round of a fleet through Mosquitto, beside {@code plan} on the same case. The simulated gateways share one connection. */
class FleetBenchmark {
    private static final Instant NOW = Instant.parse("2026-04-14T00:00:00Z");
    private static final FleetTopics TOPICS = new FleetTopics("evora");

    @TempDir
    Path dir;

    @Test
    void run() throws Exception {
        for (int gateways : new int[] {100, 1000, 10_000}) {
            round(gateways, Files.createDirectory(dir.resolve("of-" + gateways)));
        }
    }

    private void round(int count, Path folder) throws Exception {
        Site paper = DemoScene.paperSite(25);
        Surroundings world = new SyntheticSurroundings(paper);
        Timeline prices = world.prices(NOW.minus(Duration.ofDays(1)), NOW.plus(Duration.ofDays(1)));
        StringBuilder text = new StringBuilder();
        new CsvWriter(text, DecimalMark.POINT).prices(prices);
        Files.writeString(folder.resolve("prices.csv"), text);
        TimeGrid grid = new TimeGrid(NOW, 60, 24);
        Map<String, HomeState> levels = paper.homes().stream()
                .collect(Collectors.toMap(Site.Home::id, home -> HomeState.assumed(home, Agenda.EMPTY, NOW)));
        List<PlanningCase.Home> homes = new Scheduler(paper, PlanningPolicy.DEFAULT)
                .offer(
                        grid,
                        new Situation(
                                NOW,
                                world.history(paper, NOW.minus(Duration.ofDays(14)), NOW),
                                prices,
                                Weather.NONE,
                                levels,
                                Agenda.EMPTY))
                .homes();
        TimeSource stopwatch = TimeSource.system();
        try (Mosquitto broker = new Mosquitto(folder, "allow_anonymous true", "max_queued_messages 200000");
                MqttLink gateways = MqttLink.connect(MqttConfig.open(broker.url()), "gateways");
                MqttLink watcher = MqttLink.connect(MqttConfig.open(broker.url()), "watcher")) {
            CountDownLatch answers = new CountDownLatch(count);
            AtomicReference<Duration> lastOffer = new AtomicReference<>();
            LongConsumer offerAll = request -> IntStream.range(0, count)
                    .forEach(at -> gateways.retain(TOPICS.up("g" + at, FleetTopics.OFFER), () -> {
                        lastOffer.set(stopwatch.uptime());
                        return new Offer(NOW, request, grid, 100, 100, List.of(varied(homes.get(at % 25), at)))
                                .payload();
                    }));
            gateways.subscribe(
                    TOPICS.request(),
                    message -> offerAll.accept(Request.read(message.payload()).id()));
            gateways.subscribe(TOPICS.dispatch("+"), message -> {
                Dispatch dispatch = Dispatch.read(message.payload());
                if (!dispatch.homes().isEmpty()) {
                    gateways.retain(
                            TOPICS.up(TOPICS.siteOf(message.topic()), FleetTopics.ANSWER),
                            new Answer(dispatch.id(), true, null)::payload);
                }
            });
            watcher.subscribe(TOPICS.up("+", FleetTopics.ANSWER), message -> answers.countDown());
            CountDownLatch retained = new CountDownLatch(1);
            watcher.subscribe(TOPICS.up("g" + (count - 1), FleetTopics.OFFER), message -> retained.countDown());
            assertThat(watcher.awaitConnected(MqttPeer.PATIENCE)).isTrue();
            offerAll.accept(0);
            retained.await();
            Path file = Files.writeString(folder.resolve("aggregator.yaml"), """
                    fleet: {id: evora, timezone: UTC, offer_seconds: 120, grid: {import_limit_kw: %d}}
                    mqtt: {url: "%s"}
                    prices: {source: file, path: prices.csv}
                    planning: {budget: {price: 0, net_load: 0, hot_water: 0}, deadline_seconds: 600}
                    web: false
                    """.formatted(4 * count, broker.url()));
            try (Aggregator aggregator = Aggregator.start(
                    AggregatorFile.read(file),
                    new Pace(Timing.standard(new ManualTime(NOW)), Duration.ofSeconds(10), true))) {
                while (!answers.await(
                        aggregator.status().map(SiteStatus::plan).isPresent() ? 60_000 : 1000, TimeUnit.MILLISECONDS)) {
                    aggregator.step();
                }
                double seconds = stopwatch.uptime().minus(lastOffer.get()).toMillis() / 1000.0;
                aggregator.step();
                ActivePlan plan = aggregator.status().orElseThrow().plan();
                assertThat(aggregator.status().orElseThrow().standing().fleet().covered())
                        .as("no offer is lost")
                        .isEqualTo(count);
                try (Writer out = Files.newBufferedWriter(folder.resolve("case.json"))) {
                    CaseFile.print(out, plan.planningCase(), ZoneOffset.UTC);
                }
                System.gc();
                long heap = Runtime.getRuntime().totalMemory()
                        - Runtime.getRuntime().freeMemory();
                Duration began = stopwatch.uptime();
                Process solver = new ProcessBuilder(
                                Path.of("ballast").toAbsolutePath().toString(),
                                "plan",
                                folder.resolve("case.json").toString())
                        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                        .start();
                assertThat(solver.waitFor()).isZero();
                System.out.printf(
                        Locale.ROOT,
                        "%d gateways: %.2f s from the last offer to the last answer, %.2f s of it solving; plan takes %.2f s; %d MB of heap in use%n",
                        count,
                        seconds,
                        plan.plan().solveSeconds(),
                        stopwatch.uptime().minus(began).toMillis() / 1000.0,
                        heap >> 20);
            }
        }
    }

    /** No two homes are alike, since the planner would solve those once. */
    private static PlanningCase.Home varied(PlanningCase.Home home, int seed) {
        double share = 0.8 + 0.2 * new SplittableRandom(seed).nextDouble();
        PlanningCase.BatteryStore cells = home.battery();
        PlanningCase.TankStore tank = home.waterHeater();
        return home.withBattery(
                        cells == null
                                ? null
                                : new PlanningCase.BatteryStore(
                                        cells.battery(), share * cells.startKwh(), cells.endKwh(), false))
                .withWaterHeater(
                        tank == null
                                ? null
                                : new PlanningCase.TankStore(
                                        tank.tank(),
                                        tank.startKwh(),
                                        tank.endKwh(),
                                        tank.drawKw().map(kw -> kw.map(one -> share * one)),
                                        tank.floorKwh(),
                                        tank.ceilingKwh()));
    }
}
