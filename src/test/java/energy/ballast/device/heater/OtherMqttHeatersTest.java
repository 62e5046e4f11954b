package energy.ballast.device.heater;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import energy.ballast.config.HeaterDevice;
import energy.ballast.device.Actuator;
import energy.ballast.device.Payload;
import energy.ballast.model.Alarm;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.Reading;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Shelly, Zigbee2MQTT and the generic thermostat. */
class OtherMqttHeatersTest extends ScriptedMqtt {
    private final List<String> calls = new CopyOnWriteArrayList<>();

    private Actuator<Reading.OfHeater, HeaterCommand> shelly(Map<String, String> outcomes) {
        calls.clear();
        device.on(name + "/rpc", text -> {
            Payload call = Payload.of(text.getBytes(UTF_8));
            if (text.contains("Switch.Set")) {
                calls.add(text.substring(text.indexOf("\"method\"")));
            }
            String replies = call.get("src").text() + "/rpc";
            device.say(replies, "{\"id\":-1,\"result\":{\"tC\":11,\"output\":false}}");
            device.say(
                    replies,
                    "{\"id\":" + call.get("id").text() + ","
                            + outcomes.getOrDefault(call.get("method").text(), "\"result\":{}") + "}");
        });
        return open(new HeaterDevice.Shelly(name, 1, 101, MAX_AGE));
    }

    @Test
    void shellySwitchesOffWithATimerAndOnWithout() {
        var driver = shelly(Map.of("Switch.Set", "\"result\":{\"was_on\":true}"));

        assertThat(Stream.of(OFF, OFF, RELEASE)
                        .map(command -> driver.apply(command).join()))
                .containsOnly(true);

        assertThat(calls)
                .containsExactly(
                        "\"method\":\"Switch.Set\",\"params\":{\"id\":1,\"on\":false,\"toggle_after\":900}}",
                        "\"method\":\"Switch.Set\",\"params\":{\"id\":1,\"on\":true}}");
    }

    @Test
    void shellyReadsTheProbeNotTheRelayAndMergesNotifications() {
        var driver = shelly(Map.of(
                "Switch.GetStatus",
                "\"result\":{\"id\":1,\"output\":true,\"apower\":1512.5,\"temperature\":{\"tC\":41.2}}",
                "Temperature.GetStatus",
                "\"result\":{\"id\":101,\"tC\":54.5,\"tF\":130.1}"));
        driver.poll().join();
        Duration polledAt = time.uptime();
        assertThat(driver.latest()).contains(new Reading.OfHeater(polledAt, 54.5, 1.5125, true));

        minutesPass(1);
        says(
                name + "/events/rpc",
                "{\"method\":\"NotifyStatus\",\"params\":{\"ts\":1,\"switch:1\":{\"apower\":0},\"temperature:100\":{\"tC\":20}}}");
        assertThat(driver.latest()).contains(new Reading.OfHeater(polledAt, 54.5, 0.0, true));

        says(name + "/status/temperature:101", "{\"id\":101,\"tC\":null,\"errors\":[\"read\"]}");
        assertThat(temperature(driver)).isNull();
    }

    @Test
    void shellysRefusalIsReportedAndRetriedEverMoreRarely() {
        var driver = shelly(Map.of("Switch.Set", "\"error\":{\"code\":-109,\"message\":\"Overpower\"}"));
        List<Integer> triedAtSeconds = new ArrayList<>();
        for (int second = 0; second < 3600; second += 10) {
            assertThat(driver.apply(ON).join()).isFalse();
            if (calls.size() > triedAtSeconds.size()) {
                triedAtSeconds.add(second);
            }
            time.advance(Duration.ofSeconds(10));
        }

        assertThat(driver.writeFault()).contains("Switch.Set was refused: 'Overpower'");
        assertThat(triedAtSeconds).containsExactly(0, 10, 20, 30, 50, 90, 170, 330, 650, 1290, 2190, 3090);
    }

    @Test
    void aZigbeeRelayIsSwitchedWithoutTheTimerThatWouldEndInOff() {
        String topic = name + "/boiler";
        device.on(
                topic + "/set",
                command -> device.say(topic, command.replace("}", ",\"temperature\":54.5,\"power\":0}")));
        var driver = open(new HeaterDevice.Zigbee(topic, "temperature", null, MAX_AGE));

        assertThat(driver.apply(OFF).join()).isTrue();
        assertThat(ledger.forced()).isTrue();
        assertThat(driver.latest()).contains(new Reading.OfHeater(time.uptime(), 54.5, 0.0, false));
        assertThat(driver.apply(ON).join()).isTrue();
        device.on(topic + "/get", request -> device.say(topic, "{}"));
        driver.poll().join();
        assertThat(sent(topic + "/"))
                .containsExactly(
                        "set {\"state\":\"OFF\"}",
                        "set {\"state\":\"ON\"}",
                        "get {\"temperature\":\"\",\"state\":\"\"}");
    }

    @Test
    void theZigbeeBridgesCacheIsNotFresh() {
        String topic = name + "/z2m/cellar/boiler";
        var driver = open(new HeaterDevice.Zigbee(topic, "temperature", null, MAX_AGE));

        says(name + "/z2m/bridge/state", "{\"state\":\"online\"}");
        says(topic, "{\"temperature\":66}");
        says(topic, "{\"temperature\":66,\"last_seen\":\"2026-02-27T09:00:00+01:00\"}");
        says(topic, "{\"temperature\":66,\"last_seen\":1700000000000}");
        assertThat(driver.latest()).isEmpty();

        says(topic, "{\"temperature\":54.5,\"last_seen\":\"" + time.now() + "\"}");
        assertThat(temperature(driver)).isEqualTo(54.5);

        says(topic + "/availability", "{\"state\":\"offline\"}");
        assertThat(driver.readFault().orElseThrow()).contains("offline");
    }

    @Test
    void aZigbeeThermostatIsAskedForItsOwnSetpointFirst() {
        String topic = name + "/boiler";
        device.on(topic + "/get", request -> device.say(topic, "{\"current_heating_setpoint\":57}"));
        device.on(topic + "/set", command -> device.say(topic, command));
        var driver = open(new HeaterDevice.Zigbee(topic, "local_temperature", "current_heating_setpoint", MAX_AGE));

        assertThat(driver.apply(new HeaterCommand.Thermostat(48.4)).join()
                        && driver.apply(RELEASE).join())
                .isTrue();

        assertThat(sent(topic + "/"))
                .containsExactly(
                        "get {\"current_heating_setpoint\":\"\"}",
                        "set {\"current_heating_setpoint\":48.5}",
                        "set {\"current_heating_setpoint\":57}");
    }

    private HeaterDevice.MqttThermostat generic(String temperatureField, boolean reportsSetpoint) {
        return new HeaterDevice.MqttThermostat(
                new HeaterDevice.TopicField(name + "/now", temperatureField),
                new HeaterDevice.TopicField(name + "/cmd/set", null),
                reportsSetpoint ? new HeaterDevice.TopicField(name + "/target", null) : null,
                new HeaterDevice.TopicField(name + "/watts", null),
                MAX_AGE);
    }

    /** Field case: payloads that stand for a missing value. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "NaN",
                "unavailable",
                "unknown",
                "null",
                "",
                "Infinity",
                "1e999",
                "0",
                "65535",
                "{\"dhw\":[{\"c\":\"unavailable\"}]}",
                "[[["
            })
    void whatIsNotATemperatureIsAGapUntilTheNext(String payload) {
        var bare = open(generic(null, false));
        var nested = open(generic("dhw.0.c", false));
        says(name + "/now", "{\"dhw\":[{\"c\":60}]}");
        assertThat(temperature(nested)).isEqualTo(60);
        says(name + "/now", "60");
        assertThat(temperature(bare)).isEqualTo(60);

        says(name + "/now", payload);
        assertThat(temperature(bare)).isNull();
        assertThat(temperature(nested)).isNull();
        assertThat(bare.readFault()).isPresent();

        says(name + "/now", "60,0\n");
        assertThat(temperature(bare)).isEqualTo(60);
        assertThat(bare.readFault()).isEmpty();
    }

    @Test
    void aPowerThatIsOldIsUnknownThoughTheTemperatureIsFresh() {
        var driver = open(generic("c", false));
        says(name + "/watts", "1500");
        says(name + "/now", "{\"c\":54.5}");
        says(name + "/now", "{\"rssi\":-60}");
        assertThat(driver.latest()).contains(new Reading.OfHeater(time.uptime(), 54.5, 1.5, null));

        minutesPass(16);
        says(name + "/now", "{\"c\":55}");
        assertThat(driver.latest()).contains(new Reading.OfHeater(time.uptime(), 55.0, null, null));
    }

    @Test
    void aThermostatIsWrittenOnlyForARealChangeAndGetsItsOwnSetpointBackAfterACrash() {
        device.retain(name + "/target", "57.0");
        device.on(name + "/cmd/set", setpoint -> device.say(name + "/target", setpoint));
        var driver = open(generic(null, true));

        for (double celsius : new double[] {57, 50.2, 50.26, 49.8, 50.3, 65, 65}) {
            assertThat(driver.apply(new HeaterCommand.Thermostat(celsius)).join())
                    .isTrue();
            minutesPass(10);
        }
        assertThat(sent(name + "/cmd/")).containsExactly("set 50", "set 65");
        device.retain(name + "/target", "65");

        var afterACrash = open(generic(null, true));
        assertThat(afterACrash.apply(new HeaterCommand.Thermostat(45)).join()
                        && afterACrash.apply(RELEASE).join())
                .isTrue();
        assertThat(sent(name + "/cmd/")).containsExactly("set 45", "set 57");
        assertThat(ledger.flashWrites()).isEqualTo(4);
    }

    @Test
    void aThermostatThatHasNotReportedItsSetpointIsLeftAlone() {
        var driver = open(generic(null, true));

        assertThat(driver.apply(new HeaterCommand.Thermostat(45)).join()).isFalse();

        assertThat(driver.writeFault().orElseThrow()).contains("has not reported its own setpoint");
        assertThat(sent(name + "/cmd/")).isEmpty();
    }

    @Test
    void aThermostatThatCannotReportItsSetpointGetsTheSiteFilesBack() {
        var driver = open(generic(null, false));

        assertThat(driver.apply(RELEASE).join()
                        && driver.apply(new HeaterCommand.Thermostat(45)).join()
                        && driver.apply(RELEASE).join())
                .isTrue();
        assertThat(driver.apply(new HeaterCommand.Thermostat(Double.NaN)).join()
                        || driver.apply(OFF).join())
                .isFalse();

        assertThat(sent(name + "/cmd/")).containsExactly("set 45", "set 60");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aShellyThatIsOffWithNoTimerRunningIsWarnedOfOnce(boolean timerRuns) {
        var driver = shelly(Map.of(
                "Switch.Set",
                "\"result\":{}",
                "Temperature.GetStatus",
                "\"result\":{\"tC\":54.5}",
                "Switch.GetStatus",
                "\"result\":{\"output\":false" + (timerRuns ? ",\"timer_duration\":900}" : "}")));
        PrintStream standard = System.err;
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        System.setErr(new PrintStream(log, true, UTF_8));
        try {
            driver.poll().join();
            assertThat(log.toString(UTF_8))
                    .as("while it is its owner's to switch")
                    .doesNotContain("no timer");
            driver.apply(OFF).join();
            for (int poll = 0; poll < 2; poll++) {
                minutesPass(1);
                driver.poll().join();
            }
        } finally {
            System.setErr(standard);
        }

        assertThat(log.toString(UTF_8).lines().filter(line -> line.contains(name + " is off with no timer")))
                .hasSize(timerRuns ? 0 : 1);
    }

    @Test
    void aShellyThatHasOverheatedStaysOffUntilSomeoneSwitchesItOn() {
        Map<String, String> outcomes = new ConcurrentHashMap<>(
                Map.of("Switch.GetStatus", "\"result\":{\"output\":false,\"errors\":[\"overtemp\"]}"));
        var driver = shelly(outcomes);
        for (int minute = 0; minute < 13; minute++) {
            driver.apply(List.of(RELEASE, ON, OFF).get(minute % 3)).join();
            minutesPass(1);
        }
        assertThat(driver.controllable()).isFalse();
        assertThat(driver.concerns().get(Alarm.Kind.PROTECTION_TRIPPED)).contains("overtemp");
        await().until(() -> ledger.savedSetting("note.overtemp").isPresent());

        outcomes.put("Switch.GetStatus", "\"result\":{\"output\":false}");
        var cooledAndRestarted = open(new HeaterDevice.Shelly(name, 1, 101, MAX_AGE));
        cooledAndRestarted.apply(RELEASE).join();
        assertThat(cooledAndRestarted.concerns()).containsKey(Alarm.Kind.PROTECTION_TRIPPED);
        assertThat(calls).isEmpty();

        says(name + "/status/switch:1", "{\"output\":true}");
        assertThat(cooledAndRestarted.controllable()).isTrue();
    }

    @Test
    void anErrorThatPassesWhileTheShellyIsHeldOffCostsNoHotWater() {
        Map<String, String> outcomes = new ConcurrentHashMap<>();
        var driver = shelly(outcomes);
        driver.apply(OFF).join();
        outcomes.put("Switch.GetStatus", "\"result\":{\"output\":false,\"errors\":[\"undervoltage\"]}");
        assertThat(driver.apply(RELEASE).join()).isFalse();
        assertThat(calls).hasSize(1);
        outcomes.clear();
        assertThat(driver.apply(RELEASE).join()).isTrue();
        assertThat(calls).hasSize(2);
        assertThat(driver.concerns()).isEmpty();
    }

    @Test
    void aShellysSettingsThatLeaveTheTankColdAreAnAlarmUntilTheyAreChanged() {
        Map<String, String> outcomes = new ConcurrentHashMap<>(
                Map.of("Switch.GetConfig", "\"result\":{\"initial_state\":\"off\",\"auto_off\":true}"));
        var driver = shelly(outcomes);
        driver.poll().join();
        await().untilAsserted(() -> assertThat(driver.concerns().get(Alarm.Kind.DEVICE_SETTING))
                .contains("at power-on is 'off'", "auto-off"));
        outcomes.put("Switch.GetConfig", "\"result\":{\"initial_state\":\"on\",\"auto_off\":false}");
        minutesPass(10);
        driver.poll().join();
        await().until(() -> driver.concerns().isEmpty());
    }

    @Test
    void aZigbeeRelayThatKeepsGoingOffIsSwitchedOnOnlyOnceMore() {
        String topic = name + "/boiler";
        device.on(topic + "/set", command -> device.say(topic, command));
        var driver = open(new HeaterDevice.Zigbee(topic, "temperature", null, MAX_AGE));
        for (int minute = 0; minute < 13; minute++) {
            driver.apply(ON).join();
            says(topic, "{\"state\":\"OFF\",\"power_on_behavior\":\"off\"}");
            minutesPass(1);
        }
        assertThat(sent(topic + "/")).hasSize(2);
        assertThat(driver.concerns()).containsOnlyKeys(Alarm.Kind.PROTECTION_TRIPPED, Alarm.Kind.DEVICE_SETTING);
    }

    @Test
    void aZigbeeThermostatThatIsOffHeatsNothingAndSaysSo() {
        String topic = name + "/boiler";
        var driver = open(new HeaterDevice.Zigbee(topic, "local_temperature", "current_heating_setpoint", MAX_AGE));
        says(topic, "{\"local_temperature\":40,\"current_heating_setpoint\":60,\"system_mode\":\"off\"}");
        assertThat(driver.latest().orElseThrow().powerKw()).isZero();
        assertThat(driver.concerns().get(Alarm.Kind.DEVICE_SETTING)).contains("system_mode is off");
        assertThat(driver.controllable()).isFalse();

        says(topic, "{\"local_temperature\":40,\"system_mode\":\"heat\"}");
        assertThat(driver.latest().orElseThrow().powerKw()).isNull();
        assertThat(driver.concerns()).isEmpty();
    }
}
