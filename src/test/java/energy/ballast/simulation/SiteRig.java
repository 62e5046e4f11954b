package energy.ballast.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.config.Endpoint;
import energy.ballast.config.HomeDevices;
import energy.ballast.config.ModbusDevice;
import energy.ballast.config.MqttConfig;
import energy.ballast.config.PriceSource;
import energy.ballast.config.SiteConfig;
import energy.ballast.device.Timing;
import energy.ballast.device.modbus.FaultyProxy;
import energy.ballast.device.modbus.Profiles;
import energy.ballast.emulator.HeaterSimulator;
import energy.ballast.feed.CsvWriter;
import energy.ballast.feed.DecimalMark;
import energy.ballast.gateway.Gateway;
import energy.ballast.gateway.LettingGo;
import energy.ballast.gateway.Pace;
import energy.ballast.model.Alarm;
import energy.ballast.model.Budget;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.ManualTime;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Site;
import energy.ballast.model.SiteStatus;
import energy.ballast.model.Timeline;
import energy.ballast.replay.SimulatedBattery;
import energy.ballast.replay.SimulatedHome;
import energy.ballast.replay.SimulatedTank;
import energy.ballast.scheduling.Scheduler;
import energy.ballast.store.Outsider;
import energy.ballast.store.Store;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A gateway and its simulated homes in lock step, with a proxy on the Modbus link and a broker that a test can break. */
final class SiteRig implements AutoCloseable {
    static final Duration MAX_AGE = Duration.ofMinutes(5);
    static final Profiles PROFILES = Profiles.shipped();

    final ManualTime clock;
    final EmbeddedBroker broker = EmbeddedBroker.start();
    final Surroundings surroundings;
    final SimulatedSite homes;
    final FaultyProxy proxy;
    Duration tick = Duration.ofMinutes(1);
    Duration ioTimeout = Duration.ofSeconds(10);
    SiteConfig config;
    Supplier<Scheduler> schedulers = () -> new Scheduler(config.site(), config.planning());

    @Nullable
    Gateway gateway;

    SiteRig(Path dataDir, Site site, PlanningPolicy policy, Instant start) throws IOException, InterruptedException {
        this(dataDir, site, policy, start, new SyntheticSurroundings(site));
    }

    SiteRig(Path dataDir, Site site, PlanningPolicy policy, Instant start, Surroundings surroundings)
            throws IOException, InterruptedException {
        this(dataDir, site, policy, start, surroundings, UnaryOperator.identity());
    }

    /** {@code rewire} changes the devices that each home is given. Those on Modbus must stay on the port of its meter. */
    SiteRig(
            Path dataDir,
            Site site,
            PlanningPolicy policy,
            Instant start,
            Surroundings surroundings,
            UnaryOperator<HomeDevices> rewire)
            throws IOException, InterruptedException {
        clock = new ManualTime(start);
        this.surroundings = surroundings;
        MqttConfig mqtt = new MqttConfig(broker.url(), null, null, null, null, null, true, null);
        SiteConfig served = LoopbackWiring.wire(
                site,
                policy,
                dataDir,
                mqtt,
                new PriceSource.File(dataDir.resolve("prices.csv"), null),
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                MAX_AGE);
        config = served;
        configure(false, served.devices().stream().map(rewire).toList());
        homes = new SimulatedSite(config, PROFILES, surroundings, clock);
        assertThat(homes.awaitBroker()).isTrue();
        proxy = new FaultyProxy(
                ((ModbusDevice.Tcp) served.devices().get(0).meter().link()).port(), 5);
        configure(
                false,
                config.devices().stream()
                        .map(home -> new HomeDevices(
                                home.home(),
                                proxied(home.gridMeter()),
                                home.batteries().stream()
                                        .map(one -> new HomeDevices.Inverter(proxied(one.at()), one.ratings()))
                                        .toList(),
                                home.waterHeater(),
                                proxied(home.pv())))
                        .toList());
    }

    /** Homes with a battery and a heater each, relays and thermostats in turn. */
    static Site site(String zone, int homes) {
        Site paper = DemoScene.paperSite(25);
        Site.Home both = paper.homes().get(10);
        return new Site(
                "test",
                ZoneId.of(zone),
                paper.latitude(),
                paper.longitude(),
                paper.grid(),
                IntStream.rangeClosed(1, homes)
                        .mapToObj(number ->
                                new Site.Home("h" + number, 1.5, null, true, both.battery(), both.waterHeater()))
                        .toList());
    }

    /** A fixed budget, so that no test waits for a sweep. */
    static PlanningPolicy policy(String at, int stepMinutes, @Nullable Duration replanEvery) {
        return new PlanningPolicy(
                LocalTime.parse(at),
                stepMinutes,
                new Budget(6, 0, 0.2),
                1,
                PlanningPolicy.Settlement.SPOT,
                replanEvery,
                Duration.ofMinutes(1));
    }

    private @Nullable Endpoint proxied(@Nullable Endpoint endpoint) {
        return endpoint instanceof ModbusDevice device
                ? new ModbusDevice(
                        device.driver(),
                        new ModbusDevice.Tcp("127.0.0.1", proxy.port()),
                        device.unit(),
                        null,
                        false,
                        false,
                        device.maxAge())
                : endpoint;
    }

    /** Changes the site file for the next start. */
    void configure(boolean monitorOnly, List<HomeDevices> devices) {
        configure(monitorOnly, devices, config.prices());
    }

    void withoutPriceSource() {
        configure(false, config.devices(), new PriceSource.None());
    }

    private void configure(boolean monitorOnly, List<HomeDevices> devices, PriceSource prices) {
        config = new SiteConfig(
                config.site(),
                devices,
                config.dataDir(),
                null,
                monitorOnly,
                config.planning(),
                config.mqtt(),
                prices,
                null,
                config.web(),
                config.retention());
    }

    void publishPrices(Timeline prices) throws IOException {
        StringBuilder text = new StringBuilder();
        new CsvWriter(text, DecimalMark.POINT).prices(prices);
        Files.writeString(config.dataDir().resolve("prices.csv"), text);
    }

    /** Synthetic prices from a week ago until some days ahead. */
    void publishPrices(int daysAhead) throws IOException {
        Instant hour = clock.now().truncatedTo(ChronoUnit.HOURS);
        publishPrices(surroundings.prices(hour.minus(Duration.ofDays(8)), hour.plus(Duration.ofDays(daysAhead))));
    }

    /** Starts the gateway and takes its first tick. */
    void start() throws IOException, InterruptedException {
        open();
        gateway.step();
    }

    void open() throws IOException, InterruptedException {
        gateway = Gateway.start(
                config,
                PROFILES,
                new Pace(new Timing(clock, Duration.ofMinutes(10), ioTimeout), tick, true),
                schedulers);
    }

    void stop() {
        if (gateway != null) {
            gateway.close();
        }
        gateway = null;
    }

    /** Stops with every device out of reach, so that they and the ledgers stay as a crash leaves them. */
    void crash() {
        reachable(false);
        stop();
        reachable(true);
    }

    void reachable(boolean reachable) {
        IntStream.rangeClosed(1, 247).forEach(unit -> proxy.silence(unit, !reachable));
        homes.heaters()
                .homes()
                .forEach(home -> homes.heaters()
                        .setFault(home, reachable ? HeaterSimulator.Fault.NONE : HeaterSimulator.Fault.SILENT));
    }

    /** What the daemon does when it cannot start. Returns the devices that are still forced. */
    List<String> releaseWithoutSiteFile() throws IOException, InterruptedException {
        return LettingGo.everything(config.dataDir(), new Timing(clock, Duration.ofMinutes(10), ioTimeout), false);
    }

    void step() throws InterruptedException {
        clock.advance(tick);
        homes.catchUp();
        if (gateway != null) {
            gateway.step();
        }
    }

    void run(Duration duration) throws InterruptedException {
        for (long left = duration.dividedBy(tick); left > 0; left--) {
            step();
        }
    }

    SiteStatus status() {
        return gateway.status().orElseThrow();
    }

    HomeStatus status(int home) {
        return status().homes().get(home);
    }

    List<Alarm.Kind> alarms() {
        return status().alarms().stream().map(Alarm::kind).toList();
    }

    SimulatedBattery battery(int home) {
        return homes.homes().get(home).battery();
    }

    SimulatedTank tank(int home) {
        return homes.homes().get(home).tank();
    }

    /** Whether a home's devices are as they would be without a gateway. */
    boolean leftAlone(int home) {
        SimulatedHome simulated = homes.homes().get(home);
        return !simulated.pvLimited()
                && (simulated.battery() == null || !battery(home).forced())
                && (simulated.tank() == null
                        || (tank(home).supplied()
                                && tank(home).setpointC()
                                        == simulated.home().waterHeater().thermostatC()));
    }

    Path database() {
        return config.dataDir().resolve(Store.FILE_NAME);
    }

    List<String> rows(String query) throws SQLException {
        return Outsider.rows(database(), query);
    }

    @Override
    public void close() throws IOException {
        stop();
        proxy.close();
        homes.close();
        broker.close();
    }
}
