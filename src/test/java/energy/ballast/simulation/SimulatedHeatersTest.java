package energy.ballast.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import energy.ballast.Loopback;
import energy.ballast.MqttPeer;
import energy.ballast.config.HeaterDevice;
import energy.ballast.config.Secret;
import energy.ballast.config.SiteConfig;
import energy.ballast.device.Actuator;
import energy.ballast.device.Sensor;
import energy.ballast.emulator.HeaterSimulator;
import energy.ballast.format.BadInputException;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.Reading;
import energy.ballast.model.WaterHeater;
import energy.ballast.replay.SimulatedHome;
import energy.ballast.replay.SimulatedTank;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every driver against its simulated device, over a real broker and real UDP. */
class SimulatedHeatersTest {
    private static final HeaterCommand RELEASE = new HeaterCommand.Release();
    private static EmbeddedBroker broker;
    private static HeaterRig rig;

    enum Make {
        TASMOTA,
        SHELLY,
        ZIGBEE_RELAY,
        ZIGBEE_THERMOSTAT,
        GENERIC,
        COAP,
        COAP_DTLS;

        /** Its place in {@link #everyMake()}. */
        int home() {
            return List.of(values()).indexOf(this);
        }
    }

    @BeforeAll
    static void start() throws Exception {
        broker = EmbeddedBroker.start();
        rig = new HeaterRig(broker.url(), MqttPeer.PATIENCE, everyMake());
    }

    static List<HeaterDevice> everyMake() throws IOException {
        Duration age = HeaterRig.MAX_AGE;
        return List.of(
                new HeaterDevice.Tasmota("tank", null, null, age),
                new HeaterDevice.Shelly("shellyplus1pm-a8", 0, 100, age),
                new HeaterDevice.Zigbee("zigbee2mqtt/relay", "temperature", null, age),
                new HeaterDevice.Zigbee("zigbee2mqtt/boiler", "local_temperature", "occupied_heating_setpoint", age),
                new HeaterDevice.MqttThermostat(
                        new HeaterDevice.TopicField("boiler/state", "dhw.now"),
                        new HeaterDevice.TopicField("boiler/set", "dhw.target"),
                        new HeaterDevice.TopicField("boiler/state", "dhw.target"),
                        new HeaterDevice.TopicField("boiler/watts", null),
                        age),
                new HeaterDevice.Coap(URI.create("coap://127.0.0.1:" + Loopback.freeUdpPort()), null, age),
                new HeaterDevice.Coap(
                        URI.create("coaps://127.0.0.1:" + Loopback.freeUdpPort() + "/tank"),
                        new HeaterDevice.PreSharedKey("gateway", new Secret("0x00ff10")),
                        age));
    }

    @AfterAll
    static void stop() {
        rig.close();
        broker.close();
    }

    @ParameterizedTest
    @EnumSource(Make.class)
    void readsHoldsBackAndIsReleasedAfterACrash(Make make) {
        holdBackAndRecover(rig, make);
    }

    static void holdBackAndRecover(HeaterRig rig, Make make) {
        SimulatedTank tank = rig.tank(make.home());
        Actuator<Reading.OfHeater, HeaterCommand> driver = rig.driver(make.home());
        awaitPower(rig, driver, 1.5);
        await().untilAsserted(() ->
                assertThat(driver.latest().orElseThrow().temperatureC()).isCloseTo(tank.temperatureC(), within(0.6)));

        boolean relay = rig.config.devices().get(make.home()).waterHeater().kind() == WaterHeater.Kind.RELAY;
        assertThat(driver.apply(relay ? new HeaterCommand.Relay(false) : new HeaterCommand.Thermostat(40))
                        .join())
                .isTrue();
        assertThat(tank.supplied() && tank.setpointC() != 40).isFalse();
        assertThat(rig.ledgers.get(make.home()).forced()).isTrue();
        awaitPower(rig, driver, 0);

        assertThat(rig.driver(make.home()).apply(RELEASE).join()).isTrue();
        assertThat(tank.supplied()).isTrue();
        assertThat(tank.setpointC()).isEqualTo(HeaterRig.OWN_SETPOINT_C);
        assertThat(rig.ledgers.get(make.home()).forced()).isFalse();
    }

    /** Draws more than the element gives, so that it runs whenever it may. */
    private static void awaitPower(HeaterRig rig, Actuator<Reading.OfHeater, HeaterCommand> driver, double powerKw) {
        await().pollInterval(Duration.ofMillis(10)).atMost(MqttPeer.PATIENCE).untilAsserted(() -> {
            rig.advance(1, 2);
            driver.poll().join();
            assertThat(driver.latest().map(Reading.OfHeater::powerKw)).contains(powerKw);
        });
    }

    @ParameterizedTest
    @EnumSource(names = {"TASMOTA", "SHELLY"})
    void offLastsWhileItIsRenewedAndThenRunsOutIntoHeating(Make make) {
        SimulatedTank tank = rig.tank(make.home());
        Actuator<Reading.OfHeater, HeaterCommand> driver = rig.driver(make.home());
        for (int minute = 0; minute < 60; minute += 3) {
            assertThat(driver.apply(new HeaterCommand.Relay(false)).join()).isTrue();
            rig.advance(3, 0);
            assertThat(tank.supplied()).as("at minute %d", minute).isFalse();
        }

        rig.advance(7, 0);
        assertThat(tank.supplied())
                .as("ten minutes after the gateway's last tick")
                .isTrue();
        rig.advance(60, 0);
        assertThat(tank.supplied()).isTrue();

        assertThat(rig.driver(make.home()).apply(RELEASE).join()).isTrue();
        rig.advance(60, 0);
        assertThat(tank.supplied()).as("an hour after the release").isTrue();
    }

    @ParameterizedTest
    @EnumSource(value = HeaterSimulator.Fault.class, names = "NONE", mode = EnumSource.Mode.EXCLUDE)
    void aFaultyDeviceGivesNoFreshReadingAndJoinsAgainWhenItRecovers(HeaterSimulator.Fault fault)
            throws InterruptedException {
        List<String> homes = rig.simulator.homes();
        List<Actuator<Reading.OfHeater, HeaterCommand>> drivers =
                IntStream.range(0, homes.size()).mapToObj(rig::impatientDriver).toList();
        homes.forEach(home -> rig.simulator.setFault(home, fault));
        try {
            rig.advance(5, 0);
            try (MqttPeer peer = new MqttPeer(broker.url())) {
                peer.catchUp(rig.link);
            }
            rig.time.advance(Duration.ofMinutes(1));
            drivers.stream().map(Actuator::poll).toList().forEach(CompletableFuture::join);
            assertThat(drivers).noneMatch(SimulatedHeatersTest::isFresh);
        } finally {
            homes.forEach(home -> rig.simulator.setFault(home, HeaterSimulator.Fault.NONE));
        }
        Set<Sensor<Reading.OfHeater>> waiting = Collections.newSetFromMap(new IdentityHashMap<>());
        waiting.addAll(drivers);
        MqttPeer.eventually(() -> {
            rig.advance(3, 0);
            drivers.stream().map(Actuator::poll).toList().forEach(CompletableFuture::join);
            waiting.removeIf(driver -> isFresh(driver) && driver.readFault().isEmpty());
            assertThat(waiting).isEmpty();
        });
    }

    private static boolean isFresh(Sensor<Reading.OfHeater> driver) {
        return driver.latest()
                .filter(reading ->
                        reading.temperatureC() != null && reading.uptime().equals(rig.time.uptime()))
                .isPresent();
    }

    @Test
    void refusesToServeBeyondLoopback() {
        SiteConfig site = HeaterRig.site(
                broker.url(),
                List.of(new HeaterDevice.Coap(URI.create("coap://tank.invalid"), null, HeaterRig.MAX_AGE)));
        assertThatThrownBy(() -> HeaterSimulator.start(
                        site, List.of(new SimulatedHome(site.site().homes().get(0))), rig.time))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("home h0", "loopback only", "tank.invalid");
    }
}
