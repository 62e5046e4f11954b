package energy.ballast.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.MqttPeer;
import energy.ballast.config.HeaterDevice;
import energy.ballast.config.HomeDevices;
import energy.ballast.config.MqttConfig;
import energy.ballast.config.SiteConfig;
import energy.ballast.config.SiteFile;
import energy.ballast.device.Actuator;
import energy.ballast.device.MemoryLedger;
import energy.ballast.device.Timing;
import energy.ballast.device.heater.HeaterDrivers;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.emulator.HeaterSimulator;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.ManualTime;
import energy.ballast.model.Reading;
import energy.ballast.model.Site;
import energy.ballast.model.Tank;
import energy.ballast.model.WaterHeater;
import energy.ballast.replay.SimulatedHome;
import energy.ballast.replay.SimulatedTank;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** The real drivers against simulated heaters, in lock step. Each heater is in a home of its own, h0, h1 and so on. */
public final class HeaterRig implements AutoCloseable {
    static final Duration MAX_AGE = Duration.ofMinutes(15);

    static final double OWN_SETPOINT_C = 60;
    private static final AtomicInteger SITES = new AtomicInteger();

    final ManualTime time = new ManualTime(Instant.parse("2026-03-01T00:00:00Z"));
    final List<SimulatedHome> homes = new ArrayList<>();
    final List<MemoryLedger> ledgers = new ArrayList<>();
    final SiteConfig config;
    final HeaterSimulator simulator;
    final MqttLink link;
    private final HeaterDrivers factory;
    private final HeaterDrivers impatient;

    HeaterRig(URI broker, Duration ioTimeout, List<? extends HeaterDevice> devices)
            throws IOException, InterruptedException {
        config = site(broker, devices);
        config.site().homes().forEach(home -> {
            homes.add(new SimulatedHome(home));
            ledgers.add(new MemoryLedger());
        });
        link = MqttLink.forSite(config.mqtt(), config.site().id());
        simulator = HeaterSimulator.start(config, homes, time);
        factory = new HeaterDrivers(link, new Timing(time, Duration.ofMinutes(10), ioTimeout));
        impatient = new HeaterDrivers(link, new Timing(time, Duration.ofMinutes(10), Duration.ofMillis(300)));
        assertThat(link.awaitConnected(MqttPeer.PATIENCE) && simulator.awaitConnected(MqttPeer.PATIENCE))
                .isTrue();
    }

    static SiteConfig site(URI broker, List<? extends HeaterDevice> devices) {
        SiteConfig base = SiteFile.parse("""
                site: {id: rig%d, timezone: UTC, latitude: 38, longitude: -8}
                prices: {source: file, path: prices.csv}
                homes: [{id: h0}]
                """.formatted(SITES.incrementAndGet()), Path.of("site.yaml"));
        List<Site.Home> homes = new ArrayList<>();
        List<HomeDevices> addresses = new ArrayList<>();
        for (HeaterDevice device : devices) {
            String id = "h" + homes.size();
            homes.add(new Site.Home(id, 0, null, false, null, heater(device)));
            addresses.add(new HomeDevices(id, null, null, device));
        }
        Site site =
                new Site(base.site().id(), ZoneOffset.UTC, 38, -8, base.site().grid(), homes);
        return new SiteConfig(
                site,
                addresses,
                base.dataDir(),
                null,
                false,
                base.planning(),
                MqttConfig.open(broker),
                base.prices(),
                null,
                null,
                base.retention());
    }

    public static WaterHeater heater(HeaterDevice device) {
        return new WaterHeater(
                Tank.ofLitres(150, 1.5, 45, 70, 568),
                device.kind(),
                OWN_SETPOINT_C,
                Duration.ZERO,
                Duration.ZERO,
                null);
    }

    /** A driver as a freshly started gateway has it, with the ledger that the last one left. */
    Actuator<Reading.OfHeater, HeaterCommand> driver(int home) {
        return open(factory, home);
    }

    /** One that gives up on a reply soon. */
    Actuator<Reading.OfHeater, HeaterCommand> impatientDriver(int home) {
        return open(impatient, home);
    }

    private Actuator<Reading.OfHeater, HeaterCommand> open(HeaterDrivers drivers, int home) {
        HeaterDevice device = config.devices().get(home).waterHeater();
        return drivers.open(device, heater(device), ledgers.get(home));
    }

    SimulatedTank tank(int home) {
        return homes.get(home).tank();
    }

    void advance(int minutes, double drawKw) {
        homes.forEach(home -> home.advance(minutes / 60.0, 0, 0, drawKw));
        time.advance(Duration.ofMinutes(minutes));
        simulator.update();
    }

    @Override
    public void close() {
        factory.close();
        impatient.close();
        simulator.close();
        link.close();
    }
}
