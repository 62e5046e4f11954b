package energy.ballast.simulation;

import energy.ballast.config.HomeDevices;
import energy.ballast.config.SiteConfig;
import energy.ballast.device.modbus.Profiles;
import energy.ballast.emulator.HeaterSimulator;
import energy.ballast.emulator.ModbusSimulator;
import energy.ballast.emulator.TopicSimulator;
import energy.ballast.model.Site;
import energy.ballast.model.TimeSource;
import energy.ballast.replay.SimulatedHome;
import energy.ballast.replay.SimulatedTank;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** A site's homes with their physics, behind real Modbus, MQTT and CoAP servers on loopback. One thread moves it. */
public final class SimulatedSite implements AutoCloseable {
    private static final Duration REAL_STEP = Duration.ofSeconds(1);
    private static final Duration BROKER_PATIENCE = Duration.ofSeconds(10);

    private final TimeSource clock;
    private final Surroundings surroundings;
    private final List<SimulatedHome> homes;
    private final ModbusSimulator modbus;
    private final HeaterSimulator heaters;
    private final TopicSimulator topics;
    private Duration movedAt;
    private double drawnKwh;

    SimulatedSite(SiteConfig config, Profiles profiles, Surroundings surroundings, TimeSource clock)
            throws IOException {
        this.clock = clock;
        this.surroundings = surroundings;
        homes = IntStream.range(0, config.devices().size())
                .mapToObj(index ->
                        home(config.site().homes().get(index), config.devices().get(index)))
                .toList();
        movedAt = clock.uptime();
        // A moment of physics, so that the first readings show a home in use.
        run(clock.now(), Duration.ofMillis(1));
        modbus = ModbusSimulator.start(config.devices(), homes, profiles, clock);
        try {
            heaters = HeaterSimulator.start(config, homes, clock);
        } catch (IOException | RuntimeException e) {
            modbus.close();
            throw e;
        }
        try {
            topics = new TopicSimulator(config.devices(), homes, heaters::link, clock);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    private static SimulatedHome home(Site.Home home, HomeDevices devices) {
        return devices.batteries().size() > 1
                ? new SimulatedHome(
                        home,
                        devices.batteries().stream()
                                .map(one -> one.ratingsIn(home))
                                .toList())
                : new SimulatedHome(home);
    }

    /** Serves a site file's devices on the system's clock, with synthetic load, sun and hot water. */
    public static SimulatedSite serve(SiteConfig config, Profiles profiles) throws IOException {
        return new SimulatedSite(config, profiles, new SyntheticSurroundings(config.site()), TimeSource.system());
    }

    /** Waits a little for the devices on MQTT to reach their broker, and returns whether they have. */
    public boolean awaitBroker() throws InterruptedException {
        return heaters.awaitConnected(BROKER_PATIENCE);
    }

    /** Keeps up with the clock until told to stop. */
    public void runUntil(CountDownLatch stop) throws InterruptedException {
        while (!stop.await(REAL_STEP.toMillis(), TimeUnit.MILLISECONDS)) {
            catchUp();
        }
    }

    /** Runs the physics for the time that the clock has moved on, under the commands that stood during it. */
    void catchUp() {
        Duration uptime = clock.uptime();
        Duration elapsed = uptime.minus(movedAt);
        movedAt = uptime;
        modbus.expireCommands();
        topics.expireCommands();
        if (!elapsed.isZero()) {
            run(clock.now().minus(elapsed), elapsed);
        }
        heaters.update();
        topics.report();
    }

    private void run(Instant from, Duration length) {
        double hours = length.toNanos() / 3.6e12;
        for (SimulatedHome home : homes) {
            Surroundings.Demand demand = surroundings.demand(home.home(), from);
            double tapKw = home.tank() == null ? 0 : surroundings.tapKw(home.home(), from);
            home.advance(hours, demand.loadKw(), demand.pvKw(), tapKw);
            drawnKwh += hours * tapKw;
        }
    }

    List<SimulatedHome> homes() {
        return homes;
    }

    HeaterSimulator heaters() {
        return heaters;
    }

    /** All the hot water that was asked for. */
    double drawnKwh() {
        return drawnKwh;
    }

    double unmetKwh() {
        return homes.stream()
                .map(SimulatedHome::tank)
                .filter(Objects::nonNull)
                .mapToDouble(SimulatedTank::unmetKwh)
                .sum();
    }

    @Override
    public void close() {
        heaters.close();
        modbus.close();
    }
}
