package energy.ballast.simulation;

import energy.ballast.config.MqttConfig;
import energy.ballast.config.PriceSource;
import energy.ballast.config.Secret;
import energy.ballast.config.SiteConfig;
import energy.ballast.device.Timing;
import energy.ballast.device.modbus.Profiles;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.feed.CsvWriter;
import energy.ballast.feed.DecimalMark;
import energy.ballast.fleet.FleetTopics;
import energy.ballast.format.BadInputException;
import energy.ballast.gateway.Pace;
import energy.ballast.model.Cycle;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.ManualTime;
import energy.ballast.model.Saving;
import energy.ballast.model.Site;
import energy.ballast.model.TimeSource;
import energy.ballast.replay.SavingsBook;
import energy.ballast.store.Store;
import energy.ballast.store.Totals;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The real daemon against simulated devices on loopback sockets, on a fast clock. */
public final class Demo {
    /** Day-ahead prices come out at about this local time. */
    private static final LocalTime PUBLICATION = LocalTime.of(13, 0);
    /** Up to this speed the daemon ticks as it does in a home; beyond it, once a minute, or less often in a fleet. */
    private static final double FULL_TICK_SPEED = 120;

    /**
     * How a demo runs.
     *
     * @param speed simulated seconds in a real one; infinite for as fast as it goes
     * @param broker null for an embedded one
     * @param port the page's, or null for the usual one if that is free
     * @param fleet whether each home has a gateway of its own, under an aggregator
     */
    public record Options(
            int days,
            double speed,
            Path dataDir,
            @Nullable MqttConfig broker,
            @Nullable Integer port,
            boolean fleet) {
        public Options(int days, double speed, Path dataDir, @Nullable MqttConfig broker) {
            this(days, speed, dataDir, broker, null, false);
        }
    }

    /** What a demo measured. It ended early if {@code to} is before the last day's end. */
    public record Summary(
            Site site,
            String origin,
            Instant from,
            Instant to,
            Totals totals,
            List<Cycle> cycles,
            double drawnKwh,
            double unmetKwh,
            Path database,
            double saving) {
        public Summary(
                Site site,
                String origin,
                Instant from,
                Instant to,
                Totals totals,
                List<Cycle> cycles,
                double drawnKwh,
                double unmetKwh,
                Path database) {
            this(site, origin, from, to, totals, cycles, drawnKwh, unmetKwh, database, Double.NaN);
        }
    }

    private final DemoScene scene;
    private final Options options;
    private final Consumer<String> progress;
    private final Duration tick;
    private final Path priceFile;

    public Demo(DemoScene scene, Options options, Consumer<String> progress) {
        this.scene = scene;
        this.options = options;
        this.progress = progress;
        tick = options.speed() <= FULL_TICK_SPEED
                ? Duration.ofSeconds(10)
                : Duration.ofMinutes(options.fleet() ? 3 : 1);
        priceFile = options.dataDir().resolve("demo-prices.csv").toAbsolutePath();
    }

    /** Runs the days, or until {@code stop} opens. */
    public Summary run(CountDownLatch stop) throws IOException, InterruptedException {
        LocalDate firstDay = prepareDatabase(options.dataDir(), scene.site());
        String password = Long.toString(new SecureRandom().nextLong(1L << 36, 1L << 41), Character.MAX_RADIX);
        String origin = scene.describe(firstDay, options.days());
        Instant from = scene.midnight(firstDay);
        ManualTime clock = new ManualTime(from);
        Profiles profiles = Profiles.shipped();
        try (EmbeddedBroker embedded = options.broker() == null ? EmbeddedBroker.start() : null) {
            MqttConfig mqtt =
                    embedded == null ? Objects.requireNonNull(options.broker()) : MqttConfig.open(embedded.url());
            SiteConfig config = LoopbackWiring.wire(
                    scene.site(),
                    scene.policy(),
                    options.dataDir().toAbsolutePath(),
                    mqtt,
                    new PriceSource.File(priceFile, null),
                    LoopbackWiring.page(),
                    Duration.ofMinutes(5));
            config = config.withOperators(
                    options.port() == null ? config.web() : page(options.port()), new Secret(password), null);
            List<SiteConfig> sites = options.fleet() ? DemoDaemons.members(config) : List.of(config);
            for (SiteConfig member : options.fleet() ? sites : List.<SiteConfig>of()) {
                prepareDatabase(member.dataDir(), member.site());
            }
            publishPrices(firstDay);
            try (SimulatedSite homes = new SimulatedSite(config, profiles, scene.surroundings(), clock)) {
                if (!homes.awaitBroker()) {
                    throw new IOException("the broker at " + mqtt.url() + " does not answer");
                }
                try (DemoDaemons daemons = new DemoDaemons()) {
                    daemons.start(config, options.fleet(), new Pace(Timing.standard(clock), tick, true));
                    int count = config.site().homes().size();
                    progress.accept("Simulating " + count + (count == 1 ? " home" : " homes")
                            + (options.fleet() ? ", each with its own gateway," : "") + " from " + firstDay + ". "
                            + origin);
                    daemons.pageUrl()
                            .ifPresent(url -> progress.accept("Status page: " + url
                                    + (options.fleet()
                                            ? ""
                                            : "   (the password for its actions is " + password + ")")));
                    progress.accept("Telemetry:   " + mqtt.url() + ", under "
                            + (options.fleet()
                                    ? new FleetTopics(config.site().id()).prefix()
                                    : MqttLink.siteTopic(config.site().id())));
                    play(daemons, homes, clock, scene.midnight(firstDay.plusDays(options.days())), stop);
                }
                return summary(config, sites, origin, from, clock.now(), homes);
            }
        }
    }

    private static InetSocketAddress page(int port) throws IOException {
        try (ServerSocket probe = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return new InetSocketAddress(probe.getInetAddress(), probe.getLocalPort());
        } catch (BindException e) {
            throw new IOException("the page cannot listen on port " + port + ": " + e.getMessage(), e);
        }
    }

    private Summary summary(
            SiteConfig whole, List<SiteConfig> sites, String origin, Instant from, Instant to, SimulatedSite homes)
            throws IOException {
        Totals totals = new Totals(0, 0, 0, 0, 0, 0, 0);
        List<Cycle> cycles = new ArrayList<>();
        Saving saving = Saving.NONE;
        ZoneId zone = whole.site().zone();
        int stepMinutes = whole.planning().stepMinutes();
        for (SiteConfig site : sites) {
            try (Store store = Store.open(site.dataDir())) {
                totals = totals.plus(store.totals(site.site(), stepMinutes, from, to));
                cycles.addAll(cycles(store, from));
                new SavingsBook(site.site(), stepMinutes, store, true).update(to);
                saving =
                        store
                                .savings()
                                .sums(LocalDate.ofInstant(from, zone), LocalDate.ofInstant(to, zone))
                                .values()
                                .stream()
                                .reduce(saving, Saving::plus);
            }
        }
        return new Summary(
                whole.site(),
                origin,
                from,
                to,
                totals,
                cycles,
                homes.drawnKwh(),
                homes.unmetKwh(),
                whole.dataDir().resolve(Store.FILE_NAME),
                saving.measured().total());
    }

    /** The booked cycles and, as the planner counts at the end of a horizon, each run of discharging that is still open. */
    private List<Cycle> cycles(Store store, Instant from) throws IOException {
        List<Cycle> cycles = new ArrayList<>(store.cycles(from, Instant.MAX));
        Map<String, HomeMemory> memories = store.memories();
        for (Site.Home home : scene.site().homes()) {
            HomeMemory.Turn turn =
                    memories.getOrDefault(home.id(), HomeMemory.EMPTY).turn();
            if (home.battery() != null && turn != null && turn.discharging()) {
                cycles.add(turn.cycle(home.id(), home.battery().ageing()));
            }
        }
        return cycles;
    }

    /** Returns the first day: the scene's, or the one after an earlier demo in the same folder. */
    private LocalDate prepareDatabase(Path folder, Site site) throws IOException {
        boolean used = Files.exists(folder.resolve(Store.FILE_NAME));
        try (Store store = Store.open(folder)) {
            if (used && !store.simulated()) {
                throw new BadInputException(
                        store.file()
                                + ": this database holds a real site's data; give the demo a folder of its own with --data-dir");
            }
            store.markSimulated();
            Optional<LocalDate> nextDay = store.lastSampleTime()
                    .map(last -> LocalDate.ofInstant(
                                    last.minusSeconds(1), scene.site().zone())
                            .plusDays(1))
                    .filter(day -> !day.isBefore(scene.firstDay()));
            if (nextDay.isEmpty()) {
                scene.storePast(store, site);
            }
            return nextDay.orElse(scene.firstDay());
        }
    }

    private void play(DemoDaemons daemons, SimulatedSite homes, ManualTime clock, Instant end, CountDownLatch stop)
            throws IOException, InterruptedException {
        TimeSource stopwatch = TimeSource.system();
        daemons.step();
        while (clock.now().isBefore(end)) {
            long dueNanos = (long) (clock.uptime().plus(tick).toNanos() / options.speed());
            if (stop.await(dueNanos - stopwatch.uptime().toNanos(), TimeUnit.NANOSECONDS)) {
                return;
            }
            clock.advance(tick);
            homes.catchUp();
            ZonedDateTime local = clock.now().atZone(scene.site().zone());
            if (local.toLocalTime().equals(PUBLICATION)) {
                publishPrices(local.toLocalDate().plusDays(1));
            }
            daemons.step();
            if (local.getMinute() == 30 && local.getSecond() == 0) {
                daemons.status().map(status -> DemoProgress.line(status, local)).ifPresent(progress);
            }
        }
    }

    /** Puts a day's prices where the daemon's price feed looks, no sooner than a market would. */
    private void publishPrices(LocalDate day) throws IOException {
        StringBuilder text = new StringBuilder();
        new CsvWriter(text, DecimalMark.POINT)
                .prices(scene.surroundings().prices(scene.midnight(day), scene.midnight(day.plusDays(1))));
        Files.writeString(priceFile, text);
    }
}
