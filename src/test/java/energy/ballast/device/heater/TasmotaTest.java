package energy.ballast.device.heater;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import energy.ballast.MqttPeer;
import energy.ballast.config.HeaterDevice;
import energy.ballast.device.FullLedger;
import energy.ballast.model.Alarm;
import energy.ballast.model.Reading;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TasmotaTest extends ScriptedMqtt {
    private HeaterDevice.Tasmota tasmota() {
        return new HeaterDevice.Tasmota(name, null, null, MAX_AGE);
    }

    private List<String> commands() {
        return sent("cmnd/" + name + "/");
    }

    private void answersPower() {
        device.on(
                "cmnd/" + name + "/POWER",
                state -> device.say("stat/" + name + "/RESULT", "{\"POWER\":\"" + state + "\"}"));
    }

    private void hasSetting(String setting, String initial, String answer) {
        AtomicReference<String> value = new AtomicReference<>(initial);
        device.on(
                "cmnd/" + name + "/" + setting,
                text -> device.say(
                        "stat/" + name + "/RESULT",
                        answer.replace("?", value.updateAndGet(old -> text.isEmpty() ? old : text))));
    }

    private void showsRelays(String relays) {
        device.on(
                "cmnd/" + name + "/Status",
                which -> device.say(
                        "stat/" + name + "/STATUS" + which,
                        which.equals("11")
                                ? "{\"StatusSTS\":{" + relays + "}}"
                                : "{\"StatusSNS\":{\"DS18B20\":{\"Temperature\":54.5}}}"));
    }

    private void isAsFromTheFactory() {
        answersPower();
        hasSetting("PowerOnState", "3", "{\"PowerOnState\":?}");
        hasSetting("PulseTime1", "0", "{\"PulseTime1\":{\"Set\":?,\"Remaining\":0}}");
    }

    private void reportsTemperature() {
        says("tele/" + name + "/SENSOR", "{\"DS18B20\":{\"Temperature\":54.5},\"TempUnit\":\"C\"}");
    }

    @Test
    void offIsALeaseAndTheOwnersSettingsComeBack() {
        showsRelays("\"POWER\":\"ON\"");
        isAsFromTheFactory();
        var driver = open(tasmota());

        assertThat(driver.apply(OFF).join()).isTrue();
        assertThat(commands())
                .containsExactly(
                        "Status 11", "PowerOnState", "PowerOnState 5", "PulseTime1", "PulseTime1 1000", "POWER OFF");

        minutesPass(4);
        assertThat(driver.apply(OFF).join()).isTrue();
        assertThat(commands()).isEmpty();

        minutesPass(1);
        assertThat(driver.apply(OFF).join()).isTrue();
        assertThat(driver.apply(ON).join()).isTrue();
        assertThat(commands()).containsExactly("PowerOnState", "PulseTime1", "POWER OFF", "POWER ON");
        assertThat(ledger.flashWrites()).isEqualTo(2);

        var afterACrash = open(tasmota());
        assertThat(afterACrash.apply(RELEASE).join()).isTrue();
        assertThat(afterACrash.apply(RELEASE).join()).isTrue();
        assertThat(commands()).containsExactly("POWER ON", "PulseTime1 0", "PowerOnState 3");
        assertThat(ledger.forced()).isFalse();
        assertThat(ledger.savedSetting("PowerOnState")).isEmpty();
    }

    @Test
    void settingsThatAreRightAlreadyAreNotWritten() {
        device.on("cmnd/" + name + "/POWER2", state -> device.say("stat/" + name + "/POWER2", state));
        hasSetting("PowerOnState", "5", "{\"PowerOnState\":?}");
        hasSetting("PulseTime2", "1000", "{\"PulseTime2\":\"? (Active 0)\"}");
        var driver = open(new HeaterDevice.Tasmota(name, null, 2, MAX_AGE));

        assertThat(driver.apply(OFF).join() && driver.apply(RELEASE).join()).isTrue();

        assertThat(commands()).containsExactly("Status 11", "PowerOnState", "PulseTime2", "POWER2 OFF", "POWER2 ON");
        assertThat(ledger.flashWrites()).isZero();
    }

    @Test
    void aSettingThatCannotBeSavedIsLeftAloneAndTheRelayStaysOn() {
        isAsFromTheFactory();
        var driver = open(tasmota(), new FullLedger(), MqttPeer.PATIENCE);

        assertThat(driver.apply(OFF).join()).isFalse();

        assertThat(commands()).containsExactly("Status 11", "PowerOnState");
        assertThat(driver.writeFault().orElseThrow()).contains("PowerOnState could not be saved", "disk is full");
    }

    @Test
    void aDeviceWithoutATimerIsSwitchedOffOnlyOnceItHasShownThatItIsAlive() {
        var driver = open(tasmota(), ledger, BRIEFLY);
        assertThat(driver.apply(OFF).join()).isFalse();
        assertThat(driver.apply(OFF).join()).isFalse();
        assertThat(commands()).containsExactly("Status 11", "PowerOnState", "Status 11", "PowerOnState");

        reportsTemperature();
        driver.apply(OFF).join();

        assertThat(commands())
                .as("asked once for an answer, and then told")
                .containsExactly("PowerOnState", "POWER OFF", "POWER OFF");
        assertThat(ledger.forced()).isTrue();
    }

    @Test
    void aRelayThatSomethingElseSwitchedIsPutRightButDoesNotChatter() {
        isAsFromTheFactory();
        var driver = open(tasmota());
        driver.apply(ON).join();
        says("stat/" + name + "/POWER", "OFF");
        assertThat(driver.apply(ON).join()).isFalse();

        minutesPass(1);
        assertThat(driver.apply(ON).join()).isTrue();
        assertThat(commands()).containsExactly("POWER ON", "POWER ON");

        says("tele/" + name + "/LWT", "Online");
        minutesPass(1);
        driver.apply(ON).join();
        assertThat(commands()).as("after a restart of the device").containsExactly("POWER ON");
    }

    @Test
    void aLooseProbeDoesNotWearOutTheFlash() {
        isAsFromTheFactory();
        var driver = open(tasmota());
        for (int tick = 0; tick < 360; tick++) {
            driver.apply(tick % 2 == 0 ? RELEASE : OFF).join();
            time.advance(Duration.ofSeconds(10));
        }
        assertThat(ledger.flashWrites())
                .as("ten times at once and three in the rest of the hour")
                .isEqualTo(4 * 13);
        assertThat(ledger.forced()).isFalse();
        assertThat(driver.writeFault().orElseThrow()).contains("released too often");

        minutesPass(15);
        assertThat(driver.apply(OFF).join()).isTrue();
        assertThat(driver.writeFault()).isEmpty();
    }

    @Test
    void aReleasedRelayIsItsOwnersToSwitch() {
        answersPower();
        var driver = open(tasmota());
        driver.apply(RELEASE).join();
        says("stat/" + name + "/POWER", "OFF");
        minutesPass(30);

        assertThat(driver.apply(RELEASE).join()).isTrue();
        assertThat(commands()).containsExactly("POWER ON");
    }

    @Test
    void aNewerCommandReplacesOneThatIsWaiting() {
        var driver = open(tasmota());
        CompletableFuture<Boolean> first = driver.apply(ON);
        CompletableFuture<Boolean> replaced = driver.apply(OFF);
        CompletableFuture<Boolean> last = driver.apply(RELEASE);
        assertThat(replaced).isCompletedWithValue(false);
        assertThat(commands()).containsExactly("POWER ON");

        answersPower();
        says("stat/" + name + "/POWER", "ON");

        assertThat(first.join() && last.join()).isTrue();
        assertThat(commands()).containsExactly("POWER ON");
    }

    @Test
    void aPollAsksForTheSensorsAndNotAgainAtOnce() {
        device.on("cmnd/" + name + "/Status", text -> device.say("stat/" + name + "/STATUS10", """
                {"StatusSNS":{"Time":"2026-03-01T12:00:00","DS18B20":{"Id":"0316A2","Temperature":131.0},"ENERGY":{"Total":3.1,"Power":1480},"TempUnit":"F"}}"""));
        var driver = open(tasmota());

        driver.poll().join();
        driver.poll().join();

        assertThat(driver.latest()).contains(new Reading.OfHeater(time.uptime(), 55.0, 1.48, null));
        assertThat(commands()).containsExactly("Status 10", "PowerOnState", "PulseTime1");
    }

    @Test
    void aSilentDeviceIsAskedLessOftenAndAtOnceWhenItSpeaks() {
        var driver = open(tasmota(), ledger, Duration.ofMillis(2));
        for (int tick = 0; tick < 360; tick++) {
            time.advance(Duration.ofSeconds(10));
            driver.poll().join();
        }
        assertThat(commands()).hasSizeBetween(30, 50);
        assertThat(driver.readFault()).contains("no answer to cmnd/" + name + "/Status");

        reportsTemperature();
        assertThat(driver.readFault()).isEmpty();
        time.advance(Duration.ofSeconds(10));
        driver.poll().join();
        assertThat(commands()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            DS18B20-2 | {"DS18B20-1":{"Id":"A1","Temperature":30},"DS18B20-2":{"Id":"B2","Temperature":54.5}} | 54.5 |
            b2        | {"DS18B20-1":{"Id":"A1","Temperature":30},"DS18B20-2":{"Id":"B2","Temperature":54.5}} | 54.5 |
                      | {"DS18B20-1":{"Temperature":30},"DS18B20-2":{"Temperature":54.5}} | | several probes
                      | {"ANALOG":{"Temperature":41},"ESP32":{"Temperature":48},"DS18B20":{"Temperature":54.5}} | 54.5 |
                      | {"ANALOG":{"Temperature":41},"ESP32":{"Temperature":48}} | | no temperature probe
                      | {"DS18B20":{"Temperature":null}} | | not a number
                      | {"DS18B20":{"Temperature":NaN}} | | not a number
                      | {"DS18B20":{"Temperature":-127}} | | -127 °C is not credible
                      | {"DS18B20":{"Temperature":85.0}} | | 85 °C is not credible
                      | {"DS18B20":{"Tempera | | no temperature probe
            """)
    void findsTheTanksProbeOrSaysWhyNot(String sensor, String report, Double temperatureC, String fault) {
        var driver = open(new HeaterDevice.Tasmota(name, sensor, null, MAX_AGE));
        says("tele/" + name + "/SENSOR", report);

        assertThat(temperature(driver)).isEqualTo(temperatureC);
        assertThat(driver.readFault().isPresent()).isEqualTo(fault != null);
        assertThat(driver.readFault().orElse("")).contains(Objects.toString(fault, ""));
    }

    @Test
    void aSecondProbeIsReadBesideTheFirstAndItsLossIsNoFault() {
        var driver = open(new HeaterDevice.Tasmota(name, "DS18B20-2", null, MAX_AGE, "DS18B20-1"));
        says(
                "tele/" + name + "/SENSOR",
                "{\"DS18B20-1\":{\"Temperature\":86},\"DS18B20-2\":{\"Temperature\":140},\"TempUnit\":\"F\"}");
        assertThat(driver.latest().orElseThrow().secondC()).isCloseTo(30, within(1e-9));

        says("tele/" + name + "/SENSOR", "{\"DS18B20-2\":{\"Temperature\":59}}");
        assertThat(driver.latest()).contains(new Reading.OfHeater(time.uptime(), 59.0, null, null));
        assertThat(driver.readFault()).isEmpty();
    }

    /** Field case: one temperature, then silence; a retained message of unknown age. */
    @Test
    void aReadingAgesThroughSilenceAndARetainedOneNeverCounts() {
        device.retain("tele/" + name + "/SENSOR", "{\"DS18B20\":{\"Temperature\":66.0}}");
        var driver = open(tasmota(), ledger, BRIEFLY);
        assertThat(driver.latest()).isEmpty();

        reportsTemperature();
        minutesPass(16);
        says("tele/" + name + "/STATE", "{\"POWER\":\"OFF\"}");
        driver.poll().join();

        assertThat(driver.latest()).contains(new Reading.OfHeater(time.uptime().minusMinutes(16), 54.5, null, false));
        assertThat(driver.readFault()).isPresent();
    }

    @Test
    void aRetainedAnswerConfirmsNothing() {
        device.retain("stat/" + name + "/POWER", "ON");
        device.retain("tele/" + name + "/LWT", "Offline");
        var driver = open(tasmota(), ledger, BRIEFLY);

        assertThat(driver.apply(RELEASE).join()).isFalse();
        assertThat(driver.readFault().orElseThrow()).contains("offline");
    }

    @Test
    void aDeviceThatOnlyReportsAndObeysIsSwitchedAtTheFirstCommandAndReleased() {
        var driver = open(tasmota(), ledger, Duration.ofSeconds(1));
        reportsTemperature();

        assertThat(driver.apply(OFF).join()).isTrue();
        assertThat(commands()).endsWith("POWER OFF");
        assertThat(driver.apply(OFF).join() && driver.apply(RELEASE).join()).isTrue();
        assertThat(commands()).containsExactly("POWER ON");
        assertThat(ledger.forced()).isFalse();

        says("tele/" + name + "/LWT", "Offline");
        assertThat(driver.apply(ON).join()).as("once it is gone").isFalse();
    }

    @Test
    void aDeviceThatKnowsOnlyHalfOfTheTimerIsSwitchedWithoutIt() {
        answersPower();
        hasSetting("PowerOnState", "3", "{\"PowerOnState\":?}");
        var driver = open(tasmota(), ledger, Duration.ofSeconds(1));
        reportsTemperature();

        assertThat(driver.apply(OFF).join() && driver.apply(RELEASE).join()).isTrue();
        assertThat(commands()).endsWith("POWER OFF", "POWER ON", "PowerOnState 3");
    }

    @Test
    void aDeviceThatWasOnlyAwayGetsItsTimerWithTheSameCommand() {
        var driver = open(tasmota(), ledger, Duration.ofSeconds(1));
        assertThat(driver.apply(OFF).join()).isFalse();

        isAsFromTheFactory();
        reportsTemperature();
        assertThat(driver.apply(OFF).join()).isTrue();
        assertThat(commands()).endsWith("PowerOnState 5", "PulseTime1", "PulseTime1 1000", "POWER OFF");
    }

    @Test
    void anOwnersPulseComesBackWithoutItsCountdownAndIsAnAlarm() {
        showsRelays("\"POWER\":\"ON\"");
        answersPower();
        hasSetting("PowerOnState", "3", "{\"PowerOnState\":?}");
        hasSetting("PulseTime1", "3700", "{\"PulseTime1\":{\"Set\":?,\"Remaining\":0}}");
        var driver = open(tasmota());
        driver.poll().join();
        await().untilAsserted(() ->
                assertThat(driver.concerns().get(Alarm.Kind.DEVICE_SETTING)).contains("PulseTime1 3700"));
        assertThat(driver.apply(OFF).join() && driver.apply(RELEASE).join()).isTrue();
        assertThat(commands()).endsWith("POWER ON", "PulseTime1 3700", "POWER ON", "PowerOnState 3");
        assertThat(driver.concerns()).containsKey(Alarm.Kind.DEVICE_SETTING);
    }

    @Test
    void aPumpOnAnotherRelayIsNotAffected() {
        showsRelays("\"POWER1\":\"ON\",\"POWER2\":\"OFF\"");
        isAsFromTheFactory();
        device.on(
                "cmnd/" + name + "/TimedPower",
                text -> device.say("stat/" + name + "/RESULT", "{\"TimedPower\":\"Empty\"}"));
        device.on("cmnd/" + name + "/Backlog", text -> device.say("stat/" + name + "/RESULT", "{\"POWER1\":\"OFF\"}"));
        var driver = open(tasmota());
        assertThat(driver.apply(OFF).join() && driver.apply(RELEASE).join()).isTrue();
        assertThat(commands())
                .endsWith("TimedPower", "Backlog TimedPower1; TimedPower1 900000,OFF", "POWER ON", "TimedPower1");
        assertThat(ledger.flashWrites()).isZero();
    }

    @Test
    void norIsItByFirmwareThatLacksTimedPower() {
        showsRelays("\"POWER1\":\"ON\",\"POWER2\":\"OFF\"");
        isAsFromTheFactory();
        device.on(
                "cmnd/" + name + "/TimedPower",
                text -> device.say("stat/" + name + "/RESULT", "{\"Command\":\"Unknown\"}"));
        var driver = open(tasmota());
        assertThat(driver.apply(OFF).join()).isTrue();
        assertThat(commands()).containsExactly("Status 11", "PowerOnState", "TimedPower", "POWER OFF");
        assertThat(driver.concerns().get(Alarm.Kind.DEVICE_SETTING)).contains("update its firmware");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            89 | {}                       | 1 | overtemp
            40 | {"MaxPowerReached":3100} | 1 | overpower
            40 | {}                       | 2 | twice in an hour
            """)
    void aRelayThatCutsOutIsLeftOff(int boardC, String warning, int switchings, String cause) {
        isAsFromTheFactory();
        hasSetting("SetOption42", "90", "{\"SetOption42\":?}");
        var driver = open(tasmota());
        says("tele/" + name + "/SENSOR", "{\"ANALOG\":{\"Temperature\":" + boardC + "},\"ENERGY\":{\"Power\":3000}}");
        for (int minute = 0; minute < 13; minute++) {
            driver.apply(ON).join();
            says("stat/" + name + "/WARNING", warning);
            says("stat/" + name + "/POWER", "OFF");
            minutesPass(1);
        }
        assertThat(driver.apply(OFF).join()).as("whose lease would end in on").isFalse();
        assertThat(driver.apply(RELEASE).join()).isTrue();
        assertThat(commands())
                .filteredOn(command -> command.startsWith("POWER "))
                .hasSize(switchings);
        assertThat(driver.concerns().get(Alarm.Kind.PROTECTION_TRIPPED)).contains(cause);

        says("stat/" + name + "/POWER", "ON");
        assertThat(driver.concerns()).isEmpty();
    }
}
