package energy.ballast.device.heater;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.MqttPeer;
import energy.ballast.config.HeaterDevice;
import energy.ballast.device.Actuator;
import energy.ballast.device.MemoryLedger;
import energy.ballast.device.Sensor;
import energy.ballast.device.Timing;
import energy.ballast.device.coap.CoapSettings;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.ManualTime;
import energy.ballast.model.Reading;
import energy.ballast.simulation.HeaterRig;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.eclipse.californium.core.CoapResource;
import org.eclipse.californium.core.CoapServer;
import org.eclipse.californium.core.coap.CoAP.ResponseCode;
import org.eclipse.californium.core.network.CoapEndpoint;
import org.eclipse.californium.core.server.resources.CoapExchange;
import org.eclipse.californium.core.server.resources.Resource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The CoAP driver against servers whose every resource and payload a test spells out. */
class CoapThermostatTest {
    private static final int TEXT = 0;
    private static final int SENML = 110;
    private static final int TLV = 11542;

    private final ManualTime time = new ManualTime(Instant.EPOCH);
    private final MemoryLedger ledger = new MemoryLedger();
    private final HeaterDrivers drivers =
            new HeaterDrivers(null, new Timing(time, Duration.ofMinutes(10), MqttPeer.PATIENCE));
    private final CoapServer server = new CoapServer(CoapSettings.create());
    private final CoapEndpoint endpoint = new CoapEndpoint.Builder()
            .setConfiguration(CoapSettings.create())
            .setInetSocketAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .build();

    private static final class Scripted extends CoapResource {
        final List<String> written = new CopyOnWriteArrayList<>();
        final AtomicInteger reads = new AtomicInteger();
        volatile String payload = "";
        volatile int format;
        volatile ResponseCode code = ResponseCode.CONTENT;
        volatile UnaryOperator<String> keeps = text -> text;
        volatile boolean prefersTlv;
        volatile boolean refusesObserve;
        volatile boolean mute;

        Scripted(String name) {
            super(name);
        }

        @Override
        public void handleGET(CoapExchange exchange) {
            reads.incrementAndGet();
            if (mute) {
                exchange.reject();
            } else if (refusesObserve && exchange.getRequestOptions().hasObserve()) {
                exchange.respond(ResponseCode.BAD_OPTION);
            } else if (prefersTlv && !exchange.getRequestOptions().hasAccept()) {
                exchange.respond(ResponseCode.CONTENT, "12", TLV);
            } else if (exchange.getRequestOptions().hasAccept()
                    && !exchange.getRequestOptions().isAccept(format)) {
                exchange.respond(ResponseCode.NOT_ACCEPTABLE);
            } else {
                exchange.respond(code, payload, format);
            }
        }

        @Override
        public void handlePUT(CoapExchange exchange) {
            written.add(exchange.getRequestOptions().getContentFormat() + " " + exchange.getRequestText());
            payload = keeps.apply(exchange.getRequestText());
            exchange.respond(ResponseCode.CHANGED);
        }
    }

    @BeforeEach
    void start() {
        server.addEndpoint(endpoint);
        server.start();
    }

    @AfterEach
    void stop() {
        drivers.close();
        server.destroy();
    }

    private Scripted serve(String path, int format, String payload) {
        Resource parent = server.getRoot();
        for (String name : path.substring(0, path.lastIndexOf('/')).split("/", -1)) {
            if (parent.getChild(name) == null) {
                parent.add(new CoapResource(name, false));
            }
            parent = parent.getChild(name);
        }
        Scripted resource = new Scripted(path.substring(path.lastIndexOf('/') + 1));
        resource.format = format;
        resource.payload = payload;
        parent.add(resource);
        return resource;
    }

    private Actuator<Reading.OfHeater, HeaterCommand> open(String prefix, String temperaturePath) {
        HeaterDevice device = new HeaterDevice.Coap(
                URI.create("coap://127.0.0.1:" + endpoint.getAddress().getPort() + prefix),
                null,
                new HeaterDevice.Resources(temperaturePath, null, null),
                Duration.ofMinutes(15));
        return drivers.open(device, HeaterRig.heater(device), ledger);
    }

    private Reading.OfHeater tick(Sensor<Reading.OfHeater> driver) {
        time.advance(Duration.ofSeconds(10));
        driver.poll().join();
        return driver.latest().orElseThrow();
    }

    @Test
    void pollsADeviceWithoutObserveOrOptionalResourcesAndLeavesGapsForBadAnswers() {
        Scripted temperature = serve("3303/0/5700", TEXT, "54.5");
        var driver = open("", null);
        assertThat(tick(driver)).isEqualTo(new Reading.OfHeater(time.uptime(), 54.5, null, null));

        temperature.payload = "NaN";
        assertThat(tick(driver).temperatureC()).isNull();

        temperature.payload = "55";
        temperature.code = ResponseCode.SERVICE_UNAVAILABLE;
        assertThat(tick(driver).temperatureC()).isNull();
        assertThat(driver.readFault()).contains("GET /3303/0/5700 was answered with 5.03");

        temperature.code = ResponseCode.CONTENT;
        assertThat(tick(driver).temperatureC()).isEqualTo(55);
        assertThat(driver.readFault()).isEmpty();
    }

    @Test
    void anObservedResourceReportsUnaskedAndIsRegisteredAfreshWhenItIsQuiet() {
        Scripted temperature = serve("3303/0/5700", TEXT, "54.5");
        temperature.setObservable(true);
        var driver = open("", null);
        tick(driver);
        int reads = temperature.reads.get();
        tick(driver);
        assertThat(temperature.reads).hasValue(reads);

        for (String next : List.of("56", "57")) {
            temperature.payload = next;
            temperature.changed();
            MqttPeer.eventually(() ->
                    assertThat(driver.latest().orElseThrow().temperatureC()).isEqualTo(Double.valueOf(next)));
            time.advance(Duration.ofMinutes(1));
            assertThat(tick(driver).uptime()).isEqualTo(time.uptime());
            MqttPeer.eventually(() -> assertThat(temperature.getObserverCount()).isOne());
        }

        temperature.clearObserveRelations();
        temperature.payload = "58";
        time.advance(Duration.ofSeconds(30));
        assertThat(tick(driver).temperatureC()).isEqualTo(58);
        MqttPeer.eventually(() -> assertThat(temperature.getObserverCount()).isOne());
    }

    @Test
    void findsOtherInstancesBelowAPrefixAndSpeaksSenmlAndFahrenheit() {
        serve("3303/0/5700", TEXT, "11");
        serve(
                        "tank/3303/2/5700",
                        SENML,
                        "[{\"bn\":\"/3303/2/\",\"n\":\"5601\",\"v\":20},{\"n\":\"5700\",\"u\":\"K\",\"v\":328.15}]")
                .prefersTlv = true;
        serve("tank/3303/7/5700", TEXT, "22");
        serve("tank/3328/1/5700", TEXT, "1.5");
        serve("tank/3328/1/5701", TEXT, "kW");
        serve("tank/3308/1/5701", TEXT, "Far");
        Scripted setpoint = serve("tank/3308/1/5900", SENML, "[{\"n\":\"5900\",\"v\":135}]");
        var driver = open("/tank/", null);

        Reading.OfHeater reading = tick(driver);
        assertThat(reading.temperatureC()).isCloseTo(55, within(1e-9));
        assertThat(reading.powerKw()).isEqualTo(1.5);
        assertThat(tick(open("/tank", "3303/7/5700")).temperatureC()).isEqualTo(22);

        assertThat(driver.apply(new HeaterCommand.Thermostat(50)).join()
                        && driver.apply(new HeaterCommand.Release()).join())
                .isTrue();
        assertThat(setpoint.written)
                .containsExactly(
                        "110 [{\"n\":\"/tank/3308/1/5900\",\"v\":122.0}]",
                        "110 [{\"n\":\"/tank/3308/1/5900\",\"v\":135.0}]");
    }

    @Test
    void withoutAMeterItBelievesTheSwitchOnlyWhenThatIsOff() {
        serve("3303/0/5700", TEXT, "54.5");
        Scripted element =
                serve("3306/0/5850", SENML, "[{\"bn\":\"urn:dev:mac:0024be:\",\"n\":\"5850\",\"vb\":false}]");

        var driver = open("", null);
        assertThat(tick(driver)).isEqualTo(new Reading.OfHeater(time.uptime(), 54.5, null, false));

        element.payload = element.payload.replace("false", "true");
        assertThat(tick(driver).on()).isNull();
    }

    @Test
    void aSetpointThatIsAcceptedButClampedIsAFaultAndIsStillRestored() {
        Scripted setpoint = serve("3308/0/5900", TEXT, "57");
        setpoint.keeps = text -> Double.toString(Math.min(65, Double.parseDouble(text)));
        var driver = open("", null);

        assertThat(driver.apply(new HeaterCommand.Thermostat(70)).join()).isFalse();
        assertThat(driver.writeFault()).contains("it was set to 70 °C, but holds 65 °C");

        assertThat(driver.apply(new HeaterCommand.Release()).join()).isTrue();
        assertThat(setpoint.written).containsExactly("0 70", "0 57");
        assertThat(driver.writeFault()).isEmpty();
    }

    @Test
    void aSetpointThatTheDeviceHasLostIsWrittenAgain() {
        serve("3303/0/5700", TEXT, "54.5");
        Scripted setpoint = serve("3308/0/5900", TEXT, "57");
        var driver = open("", null);
        driver.apply(new HeaterCommand.Thermostat(50)).join();

        setpoint.payload = "60";
        time.advance(Duration.ofMinutes(5));
        tick(driver);
        driver.apply(new HeaterCommand.Thermostat(50)).join();
        driver.apply(new HeaterCommand.Release()).join();

        assertThat(setpoint.written).containsExactly("0 50", "0 50", "0 57");
    }

    @Test
    void saysWhatADeviceLacks() {
        var driver = open("", null);
        driver.poll().join();

        assertThat(driver.apply(new HeaterCommand.Thermostat(50)).join()).isFalse();
        assertThat(driver.readFault()).contains("it has no resource /3303/0/5700");
        assertThat(driver.writeFault()).contains("it has no resource /3308/0/5900");
        assertThat(ledger.forced()).isFalse();
    }

    @Test
    void aDeviceThatRefusesObserveAndGivesNoAnswerForWhatItLacksIsReadCommandedAndReleased() {
        serve("3303/0/5700", TEXT, "54.5").refusesObserve = true;
        Scripted setpoint = serve("3308/0/5900", TEXT, "57");
        serve("3303/0/5701", TEXT, "").mute = true;
        serve("3308/0/5701", TEXT, "").mute = true;
        Scripted power = serve("3305/0/5800", TEXT, "");
        power.mute = true;
        var driver = open("", null);

        assertThat(tick(driver).temperatureC()).isEqualTo(54.5);
        assertThat(tick(driver)).isEqualTo(new Reading.OfHeater(time.uptime(), 54.5, null, null));
        assertThat(power.reads).hasValue(1);
        assertThat(driver.apply(new HeaterCommand.Thermostat(50)).join()
                        && driver.apply(new HeaterCommand.Release()).join())
                .isTrue();
        assertThat(setpoint.written).containsExactly("0 50", "0 57");
    }

    @Test
    void aSenmlRecordIsNoFresherThanItsTime() {
        time.advance(Duration.between(time.now(), Instant.ofEpochSecond(1_800_000_000)));
        Scripted temperature = serve("3303/0/5700", SENML, "[{\"bt\":1800000000,\"v\":54.5}]");
        var driver = open("", null);
        assertThat(tick(driver).temperatureC()).isEqualTo(54.5);
        time.advance(Duration.ofMinutes(15));
        assertThat(tick(driver).temperatureC()).isNull();
        assertThat(driver.readFault()).contains("its temperature was measured too long ago");

        temperature.payload = "[{\"t\":-901,\"v\":55}]";
        assertThat(tick(driver).temperatureC()).isNull();

        temperature.payload = "[{\"t\":1700000000,\"v\":56}]";
        assertThat(tick(driver).temperatureC()).isNull();
        temperature.payload = "[{\"t\":1700000010,\"v\":56}]";
        assertThat(tick(driver).temperatureC())
                .as("from a clock that is wrong, but runs")
                .isEqualTo(56);
        time.advance(Duration.ofMinutes(15));
        assertThat(tick(driver).temperatureC()).isNull();
    }
}
