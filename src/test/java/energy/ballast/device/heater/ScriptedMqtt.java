package energy.ballast.device.heater;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.MqttPeer;
import energy.ballast.config.HeaterDevice;
import energy.ballast.config.MqttConfig;
import energy.ballast.device.Actuator;
import energy.ballast.device.Ledger;
import energy.ballast.device.MemoryLedger;
import energy.ballast.device.Sensor;
import energy.ballast.device.Timing;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.ManualTime;
import energy.ballast.model.Reading;
import energy.ballast.simulation.EmbeddedBroker;
import energy.ballast.simulation.HeaterRig;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;

/** A driver, a broker and a device that says only what a test has scripted, word for word. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class ScriptedMqtt {
    static final Duration MAX_AGE = Duration.ofMinutes(15);
    static final HeaterCommand ON = new HeaterCommand.Relay(true);
    static final HeaterCommand OFF = new HeaterCommand.Relay(false);
    static final HeaterCommand RELEASE = new HeaterCommand.Release();
    /** For a device that stays silent. Where one answers, the wait is long, so that a busy machine does no harm. */
    static final Duration BRIEFLY = Duration.ofMillis(50);

    final ManualTime time = new ManualTime(Instant.parse("2026-03-01T12:00:00Z"));
    private final List<HeaterDrivers> factories = new ArrayList<>();
    private EmbeddedBroker broker;
    MqttLink link;
    private int tests;
    MqttPeer device;
    MemoryLedger ledger;
    /** A name that no other test's topics have. */
    String name;

    @BeforeAll
    final void connect() throws Exception {
        broker = EmbeddedBroker.start();
        link = MqttLink.forSite(MqttConfig.open(broker.url()), "site");
        device = new MqttPeer(broker.url());
        assertThat(link.awaitConnected(MqttPeer.PATIENCE)).isTrue();
    }

    @BeforeEach
    final void nameTheDevice() {
        name = "tank" + ++tests;
        ledger = new MemoryLedger();
    }

    @AfterAll
    final void disconnect() {
        factories.forEach(HeaterDrivers::close);
        link.close();
        device.close();
        broker.close();
    }

    final Actuator<Reading.OfHeater, HeaterCommand> open(HeaterDevice address) {
        return open(address, ledger, MqttPeer.PATIENCE);
    }

    final Actuator<Reading.OfHeater, HeaterCommand> open(HeaterDevice address, Ledger memory, Duration ioTimeout) {
        HeaterDrivers factory = new HeaterDrivers(link, new Timing(time, Duration.ofMinutes(15), ioTimeout));
        factories.add(factory);
        Actuator<Reading.OfHeater, HeaterCommand> driver = factory.open(address, HeaterRig.heater(address), memory);
        device.catchUp(link);
        return driver;
    }

    /** Returns once the driver has heard it. */
    final void says(String topic, String payload) {
        device.say(topic, payload);
        device.catchUp(link);
    }

    /** What the gateway has sent below a prefix since the last call. */
    final List<String> sent(String prefix) {
        device.catchUp(link);
        return device.take(prefix);
    }

    final void minutesPass(int minutes) {
        time.advance(Duration.ofMinutes(minutes));
    }

    static Double temperature(Sensor<Reading.OfHeater> driver) {
        return driver.latest().orElseThrow().temperatureC();
    }
}
