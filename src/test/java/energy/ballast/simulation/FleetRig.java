package energy.ballast.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import energy.ballast.MqttPeer;
import energy.ballast.aggregator.Aggregator;
import energy.ballast.config.AggregatorFile;
import energy.ballast.config.MqttConfig;
import energy.ballast.config.PriceSource;
import energy.ballast.config.SiteConfig;
import energy.ballast.device.Timing;
import energy.ballast.feed.CsvWriter;
import energy.ballast.feed.DecimalMark;
import energy.ballast.fleet.Dispatch;
import energy.ballast.gateway.Gateway;
import energy.ballast.gateway.Pace;
import energy.ballast.model.Budget;
import energy.ballast.model.FleetStatus;
import energy.ballast.model.GridLimits;
import energy.ballast.model.ManualTime;
import energy.ballast.model.Site;
import energy.ballast.model.SiteStatus;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import energy.ballast.store.Store;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An aggregator and a gateway for each home, in lock step with the simulated homes. The devices have a broker of their own. */
final class FleetRig implements AutoCloseable {
    final ManualTime clock;
    final SiteConfig whole;
    final SimulatedSite homes;
    final List<SiteConfig> sites;
    final List<Gateway> gateways = new ArrayList<>();
    Duration tick = Duration.ofMinutes(1);
    Duration offerWait = MqttPeer.PATIENCE;

    @Nullable
    Aggregator aggregator;

    private final EmbeddedBroker devices = EmbeddedBroker.start();
    private final Surroundings surroundings;
    private final Function<String, MqttConfig> fleetBroker;

    /** {@code fleetBroker} is asked by a site's id, and for the aggregator by {@code aggregator.evora}. */
    FleetRig(Path dir, Site site, Instant start, Function<String, MqttConfig> fleetBroker)
            throws IOException, InterruptedException {
        this.fleetBroker = fleetBroker;
        clock = new ManualTime(start);
        surroundings = new SyntheticSurroundings(site);
        whole = LoopbackWiring.wire(
                new Site("evora", site.zone(), site.latitude(), site.longitude(), site.grid(), site.homes()),
                SiteRig.policy("11:00", 60, Duration.ofHours(1)).withBudget(new Budget(0, 0, 0)),
                dir,
                MqttConfig.open(devices.url()),
                new PriceSource.File(dir.resolve("prices.csv"), null),
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                SiteRig.MAX_AGE);
        Instant hour = start.truncatedTo(ChronoUnit.HOURS);
        StringBuilder prices = new StringBuilder();
        new CsvWriter(prices, DecimalMark.POINT)
                .prices(surroundings.prices(hour.minus(Duration.ofDays(8)), hour.plus(Duration.ofDays(9))));
        Files.writeString(dir.resolve("prices.csv"), prices);
        homes = new SimulatedSite(whole, SiteRig.PROFILES, surroundings, clock);
        assertThat(homes.awaitBroker()).isTrue();
        sites = new ArrayList<>(DemoDaemons.members(whole).stream()
                .map(one -> one.withOperators(
                        null,
                        null,
                        new SiteConfig.Aggregator(
                                "evora", fleetBroker.apply(one.site().id()), true)))
                .toList());
    }

    /** Starts a gateway that has two weeks of history. */
    Gateway open(SiteConfig config) throws IOException, InterruptedException {
        if (!Files.exists(config.dataDir().resolve(Store.FILE_NAME))) {
            Instant hour = clock.now().truncatedTo(ChronoUnit.HOURS);
            try (Store store = Store.open(config.dataDir())) {
                store.importAll(
                        surroundings.history(config.site(), hour.minus(Duration.ofDays(14)), hour),
                        Timeline.EMPTY,
                        Weather.NONE);
            }
        }
        return Gateway.start(config, SiteRig.PROFILES, pace());
    }

    void startGateways() throws IOException, InterruptedException {
        for (SiteConfig site : sites) {
            gateways.add(open(site));
        }
    }

    void restart(int index) throws IOException, InterruptedException {
        gateways.get(index).close();
        gateways.set(index, open(sites.get(index)));
    }

    void startAggregator(Path dataDir) throws IOException, InterruptedException {
        MqttConfig own = fleetBroker.apply("aggregator.evora");
        SiteConfig fleet = DemoDaemons.aggregatorOf(whole, offerWait).config();
        aggregator = Aggregator.start(
                new AggregatorFile(
                        new SiteConfig(
                                fleet.site(),
                                List.of(),
                                dataDir,
                                null,
                                false,
                                fleet.planning(),
                                new MqttConfig(
                                        own.url(),
                                        null,
                                        null,
                                        own.caFile(),
                                        own.certificateFile(),
                                        own.keyFile(),
                                        true,
                                        null),
                                fleet.prices(),
                                null,
                                fleet.web(),
                                fleet.retention()),
                        offerWait,
                        List.of()),
                pace());
    }

    void stopAggregator() {
        if (aggregator != null) {
            aggregator.close();
        }
        aggregator = null;
    }

    private Pace pace() {
        return new Pace(Timing.standard(clock), Duration.ofMinutes(1), true);
    }

    void step() throws InterruptedException {
        clock.advance(tick);
        homes.catchUp();
        for (Gateway gateway : gateways) {
            gateway.step();
        }
        if (aggregator != null) {
            aggregator.step();
        }
    }

    void until(org.awaitility.core.ThrowingRunnable assertion) {
        await().atMost(Duration.ofMinutes(2))
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(20))
                .ignoreException(NoSuchElementException.class)
                .untilAsserted(() -> {
                    step();
                    assertion.run();
                });
    }

    SiteStatus status() {
        return aggregator.status().orElseThrow();
    }

    List<FleetStatus.Condition> conditions() {
        return status().standing().fleet().gateways().stream()
                .map(FleetStatus.Gateway::condition)
                .toList();
    }

    void untilAllFollow() {
        until(() -> assertThat(conditions()).hasSameSizeAs(sites).containsOnly(FleetStatus.Condition.FOLLOWING));
    }

    /** The import limit that a gateway has stored for a time. */
    double limitKw(int index, Instant time) throws IOException {
        Path file = sites.get(index).dataDir().resolve("dispatch.json");
        return Files.exists(file)
                ? Dispatch.read(Files.readAllBytes(file)).limits().kw(GridLimits.Kind.IMPORT, time)
                : Double.POSITIVE_INFINITY;
    }

    double limitsKw(Instant time) throws IOException {
        double sumKw = 0;
        for (int index = 0; index < sites.size(); index++) {
            sumKw += limitKw(index, time);
        }
        return sumKw;
    }

    @Override
    public void close() {
        stopAggregator();
        gateways.parallelStream().forEach(Gateway::close);
        homes.close();
        devices.close();
    }
}
