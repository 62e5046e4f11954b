package energy.ballast.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import energy.ballast.MqttPeer;
import energy.ballast.device.Timing;
import energy.ballast.gateway.LettingGo;
import energy.ballast.replay.SimulatedBattery;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The whole gateway in homes with two batteries, or with devices on MQTT. */
class OtherDevicesTest {
    private static final String SITE = """
            site: {timezone: UTC, latitude: 45, longitude: 0}
            mqtt: {url: "tcp://127.0.0.1"}
            tariff: {buy: {price: 0.4, periods: [{from: "00:00", to: "05:00", price: 0.05}]}, sell: 0.04}
            homes:
            - {id: h, %s}
            """;
    private static final String TWO = """
            batteries: [{driver: sunspec, host: a, unit: 1, capacity_kwh: 10, charge_kw: 3, replacement_cost: 2000},
                {driver: sunspec, host: a, unit: 2, capacity_kwh: 5, charge_kw: 2, replacement_cost: 1000}]""";

    @TempDir
    Path dir;

    private Household home;

    @BeforeEach
    void open() {
        home = new Household(dir);
        home.loadKw = hour -> 1.5;
    }

    @AfterEach
    void close() throws IOException {
        home.close();
    }

    @Test
    void twoBatteriesFillAtNightAndServeTheDayWithoutFeedingEachOther() throws Exception {
        home.start(SITE.formatted(TWO), 2, 20, null);
        List<SimulatedBattery> both = home.home().batteries();
        Runnable neverOpposed =
                () -> assertThat(both.get(0).powerKw() * both.get(1).powerKw()).isGreaterThanOrEqualTo(-1e-6);

        home.runUntil(5, neverOpposed);
        assertThat(both).allMatch(one -> one.socPercent() > 90);
        double importedKwh = home.importKwh;
        home.runUntil(10, neverOpposed);

        assertThat(home.importKwh - importedKwh).isLessThan(0.1);
        assertThat(both.get(0).socPercent())
                .isCloseTo(both.get(1).socPercent(), within(15.0))
                .isLessThan(60);
        home.rig().stop();
        assertThat(both).noneMatch(SimulatedBattery::forced);
    }

    @Test
    void oneThatFallsSilentIsAnAlarmAndTheOtherGoesOn() throws Exception {
        home.start(SITE.formatted(TWO), 3, 10, null);
        home.runUntil(3.1);
        home.rig().stop();
        home.rig().ioTimeout = Duration.ofMillis(200);
        home.rig().proxy.silence(2, true);
        home.rig().start();

        home.runUntil(3.4);

        assertThat(home.rig().status().alarms())
                .anyMatch(alarm -> alarm.message().startsWith("Battery 2: "));
        assertThat(home.home().batteries().get(1).forced())
                .as("its own timer ran out")
                .isFalse();
        assertThat(home.battery().powerKw()).isGreaterThan(2.5);
    }

    @Test
    void aBatteryAndAMeterOnMqttAreChargedAndReleasedWithoutTheSiteFile() throws Exception {
        home.start(SITE.formatted("""
                meter: {driver: shelly-pro-3em, topic: em}, battery: {driver: mqtt, capacity_kwh: 10, charge_kw: 3, replacement_cost: 2000,
                    soc_topic: cells, soc_field: soc, power_field: watts, command_topic: cells/set}"""), 3, 10, null);
        SiteRig rig = home.rig();
        rig.tick = Duration.ofSeconds(5);
        await().atMost(MqttPeer.PATIENCE)
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(5))
                .until(() -> {
                    rig.step();
                    return home.battery().powerKw() > 2.5;
                });
        Path crashed = Files.createDirectory(dir.resolve("crashed"));
        for (String file : List.of("routes.json", "ledger.json")) {
            Files.copy(dir.resolve(file), crashed.resolve(file));
        }
        rig.stop();
        MqttPeer.eventually(() -> assertThat(home.battery().forced()).isFalse());

        // As a crash leaves them.
        home.battery().confine(3, 3);
        assertThat(LettingGo.everything(crashed, Timing.standard(rig.clock), false))
                .isEmpty();
        MqttPeer.eventually(() -> assertThat(home.battery().forced()).isFalse());
    }
}
