package energy.ballast.device.heater;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.MqttPeer;
import energy.ballast.config.MqttBattery;
import energy.ballast.config.MqttMeter;
import energy.ballast.config.SiteConfig;
import energy.ballast.config.SiteFile;
import energy.ballast.device.Actuator;
import energy.ballast.device.Sensor;
import energy.ballast.device.Timing;
import energy.ballast.device.mqtt.TopicDrivers;
import energy.ballast.format.BadInputException;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Reading;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Meters, PV and batteries on MQTT, from the site file to the reading, with payloads as their makers document them. */
class TopicDevicesTest extends ScriptedMqtt {
    private static final String BATTERY = "battery: {driver: mqtt, capacity_kwh: 10, charge_kw: 4, discharge_kw: 3, "
            + "soc_topic: T/soc, power_topic: T/power, command_topic: T/set%s}";

    private SiteConfig site(String home) {
        return SiteFile.parse(
                "site: {timezone: UTC}\nmqtt: {url: 'tcp://127.0.0.1'}\nhomes: [{id: h, " + home.replace("T", name)
                        + "}]",
                Path.of("site.yaml"));
    }

    private <D> D listening(D driver) {
        sent("nothing");
        return driver;
    }

    private Sensor<Reading.OfMeter> meter(String keys) {
        return listening(TopicDrivers.meter(
                (MqttMeter) site("meter: {" + keys + "}").devices().get(0).gridMeter(), link, timing()));
    }

    private Actuator<Reading.OfBattery, BatteryCommand> battery(String keys) {
        SiteConfig site = site(BATTERY.formatted(keys));
        return listening(TopicDrivers.battery(
                (MqttBattery) site.devices().get(0).batteries().get(0).at(),
                site.site().homes().get(0).battery(),
                ledger,
                link,
                timing()));
    }

    private Timing timing() {
        return new Timing(time, Duration.ofMinutes(10), MqttPeer.PATIENCE);
    }

    /** Messages are {@code topic=payload}, with spaces between them. */
    private void reports(String messages) {
        for (String message : messages.split(" +", -1)) {
            says(
                    name + message.substring(0, message.indexOf('=')),
                    message.substring(message.indexOf('=') + 1).replace('\'', '"'));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        driver: shelly-em, topic: T                                   | /emeter/1/power=9 /emeter/0/power=-512.5 | -0.5125
        driver: shelly-em, topic: T, channel: 1, invert_sign: true    | /emeter/1/power=-90 | 0.09
        driver: shelly-3em, topic: T                                  | /emeter/0/power=300 /emeter/1/power=-1000 /emeter/2/power=0 | -0.7
        driver: mqtt, topic: T/SENSOR, field: SML.power               | /SENSOR={'SML':{'power':-230}} /SENSOR={'DS18B20':{}} | -0.23
        driver: mqtt, topic: T/in, export_topic: T/out, unit: kw      | /in=0.000 /out=1.250 | -1.25
        driver: mqtt, topic: T/p1, field: in, export_field: out       | /p1={'in':'400','out':0} | 0.4
        driver: mqtt, topic: T/state                                  | /state=800 /state=unavailable |
        driver: mqtt, topic: T/p1, field: in                          | /p1={'in':800} /p1={'in':null} |
        driver: mqtt, topic: T/state                                  | /state=4294967295 |
        driver: shelly-3em, topic: T                                  | /emeter/0/power=300 /emeter/1/power=nan /emeter/2/power=0 |
        """)
    void aMeterGivesItsPowerOrAGap(String keys, String messages, Double gridKw) {
        Sensor<Reading.OfMeter> meter = meter(keys.replace("SENSOR", "sensor"));
        reports(messages.replace("SENSOR", "sensor"));

        Double read = meter.latest().orElseThrow().gridKw();
        assertThat(read == null ? null : Math.rint(1e4 * read) / 1e4).isEqualTo(gridKw);
    }

    @Test
    void aPhaseThatFallsSilentAgesTheWholeReading() {
        Sensor<Reading.OfMeter> meter = meter("driver: shelly-3em, topic: T");
        reports("/emeter/0/power=1 /emeter/1/power=1");
        assertThat(meter.latest()).isEmpty();

        reports("/emeter/2/power=1");
        Duration first = time.uptime();
        minutesPass(5);
        reports("/emeter/0/power=1 /emeter/1/power=1");

        assertThat(meter.latest().orElseThrow().uptime()).isEqualTo(first);
        assertThat(meter.readFault()).contains("nothing new in " + name + "/emeter/2/power");
    }

    @Test
    void aProThreeEmIsAsked() {
        Sensor<Reading.OfMeter> meter = meter("driver: shelly-pro-3em, topic: T");
        device.on(
                name + "/rpc",
                request -> device.say(
                        "ballast-" + name + "-em/rpc",
                        "{\"id\":1,\"result\":{\"id\":0,\"a_act_power\":5,\"total_act_power\":2484.8}}"));

        meter.poll().join();

        assertThat(sent(name + "/"))
                .containsExactly("rpc {\"id\":1,\"src\":\"ballast-" + name
                        + "-em\",\"method\":\"EM.GetStatus\",\"params\":{\"id\":0}}");
        assertThat(meter.latest().orElseThrow().gridKw()).isCloseTo(2.4848, within(1e-9));
    }

    @Test
    void pvIsReadTheSameWay() {
        Sensor<Reading.OfPv> pv = listening(TopicDrivers.pv(
                (MqttMeter) site("pv: {driver: shelly-em, topic: T, channel: 1, invert_sign: true}")
                        .devices()
                        .get(0)
                        .pv(),
                link,
                timing()));

        reports("/emeter/1/power=-1800");

        assertThat(pv.latest().orElseThrow().pvKw()).isEqualTo(1.8);
    }

    @Test
    void aBatterysChargeOutsideItsRangeAndAnOldPowerAreGaps() {
        Actuator<Reading.OfBattery, BatteryCommand> battery = battery("");
        reports("/soc=55.5 /power=-700");
        assertThat(battery.latest().orElseThrow())
                .extracting(Reading.OfBattery::socPercent, Reading.OfBattery::powerKw)
                .containsExactly(55.5, -0.7);

        minutesPass(5);
        reports("/soc=255");

        assertThat(battery.latest().orElseThrow())
                .extracting(Reading.OfBattery::socPercent, Reading.OfBattery::powerKw)
                .containsOnlyNulls();
    }

    @Test
    void aChargeThatJumpsIsAGapUntilItIsRepeated() {
        Actuator<Reading.OfBattery, BatteryCommand> battery = battery("");

        reports("/soc=55 /soc=0");
        assertThat(battery.latest().orElseThrow().socPercent()).isNull();
        assertThat(battery.readFault()).contains("no credible number in " + name + "/soc");

        reports("/soc=0");
        assertThat(battery.latest().orElseThrow().socPercent()).isZero();
    }

    @Test
    void aPowerThatNoBatteryHasIsAGapWithAnAlarm() {
        Actuator<Reading.OfBattery, BatteryCommand> battery = battery("");

        reports("/soc=55 /power=65535");

        assertThat(battery.latest().orElseThrow().powerKw()).isNull();
        assertThat(battery.concerns().values())
                .containsExactly("Its power is unknown: no credible number in " + name + "/power");
    }

    @Test
    void aWindowHasAnExpiryAndIsRepeatedUntilItsRelease() {
        Actuator<Reading.OfBattery, BatteryCommand> battery = battery("");
        Instant now = time.now();

        assertThat(battery.apply(BatteryCommand.HOLD).join()).isTrue();
        battery.apply(BatteryCommand.HOLD).join();
        assertThat(sent(name + "/"))
                .containsExactly(("set {'time':'" + now
                                + "','mode':'hold','power_kw':0.0,'min_kw':0.0,'max_kw':4.0,'valid_seconds':600,'valid_until':'"
                                + now.plusSeconds(600) + "'}")
                        .replace('\'', '"'));
        assertThat(ledger.forced()).isTrue();

        minutesPass(1);
        battery.apply(BatteryCommand.HOLD).join();
        battery.apply(BatteryCommand.RELEASE).join();
        minutesPass(5);
        battery.apply(BatteryCommand.RELEASE).join();
        assertThat(sent(name + "/"))
                .satisfiesExactly(
                        repeated -> assertThat(repeated)
                                .contains("hold", now.plusSeconds(660).toString()),
                        released -> assertThat(released).contains("release", "\"min_kw\":-3.0,\"max_kw\":4.0"));
        assertThat(ledger.forced()).isFalse();
    }

    @Test
    void aModeThatTheReceiverLacksIsNeverSent() {
        Actuator<Reading.OfBattery, BatteryCommand> battery = battery(", modes: [hold, charge]");

        battery.apply(BatteryCommand.atPower(-1)).join();

        assertThat(battery.supports(BatteryCommand.atPower(-1))).isFalse();
        assertThat(sent(name + "/")).singleElement().asString().contains("release");

        battery.apply(new BatteryCommand(BatteryCommand.Intent.CHARGE_AT_LEAST, 2))
                .join();
        battery.apply(BatteryCommand.FREEZE).join();
        assertThat(sent(name + "/"))
                .satisfiesExactly(
                        charge -> assertThat(charge).contains("\"charge\"", "\"min_kw\":2.0,\"max_kw\":2.0"),
                        hold -> assertThat(hold).contains("\"hold\""));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        meter: {driver: mqtt}                                        | topic
        meter: {driver: mqtt, topic: a/#}                            | meter.topic
        meter: {driver: mqtt, topic: a, export_topic: a}             | would always be zero
        meter: {driver: shelly-em, topic: a, unit: kw}               | reports watts
        meter: {driver: mqtt, topic: a, unit: 3}                     | meter.unit
        meter: {driver: sunspec, host: a, topic: a}                  | meter.topic
        meter: {driver: mqtt, topic: a}, pv: {driver: mqtt, topic: a} | same topic
        battery: {driver: mqtt, capacity_kwh: 5, charge_kw: 2, soc_topic: a, command_topic: a} | a topic of their own
        batteries: [{driver: sunspec, host: a, capacity_kwh: 5, charge_kw: 2}, {driver: sunspec, host: a, capacity_kwh: 5, charge_kw: 2}] | batteries[1]
        """)
    void aMistakeIsNamed(String home, String cause) {
        assertThatThrownBy(() -> site(home))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("site.yaml:3", cause);
    }
}
