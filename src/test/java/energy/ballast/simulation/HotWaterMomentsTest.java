package energy.ballast.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.model.Alarm;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Layers;
import energy.ballast.model.Reason;
import energy.ballast.replay.SimulatedTank;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A household's layered tank of 200 L behind a Tasmota relay, under the real gateway. It showers at 07:00. */
class HotWaterMomentsTest {
    private static final String PEAK =
            "{buy: {price: 0.25, periods: [{from: '17:00', to: '21:00', price: 0.60}, {from: '01:00', to: '05:00', price: 0.10}]}, sell: 0.05}";
    private static final String BATTERY = "battery: {capacity_kwh: 10, charge_kw: 5, replacement_cost: 3000},";

    private Household home;

    @BeforeEach
    void moveIn(@TempDir Path dir) {
        home = new Household(dir);
        home.tapKw = hour -> hour >= 7 && hour < 7.25 ? 12 : 0;
    }

    @AfterEach
    void moveOut() throws IOException {
        home.close();
    }

    private void start(String tariff, String others, String tank, double hour, double socPercent) throws Exception {
        home.start("""
                site: {timezone: UTC, latitude: 45, longitude: 0}
                tariff: %s
                homes:
                  - {%s id: h, water_heater: {litres: 200, power_kw: 2, %s}}
                """.formatted(tariff, others, tank), hour, socPercent, null);
    }

    private SimulatedTank tank() {
        return home.home().tank();
    }

    private HomeStatus.HeaterStatus status() {
        return home.rig().status(0).waterHeater();
    }

    @Test
    void aShowerInAPricePeakThatTurnsALowProbeColdIsNotReheatedUntilHeatIsCheap() throws Exception {
        start(PEAK, "", "max_c: 52, hygiene: false", 17.5, 0);
        DoubleUnaryOperator usual = home.tapKw;
        // 40 L at 52 degrees.
        home.tapKw = hour -> hour >= 18 && hour < 18.1 ? 18.6 : usual.applyAsDouble(hour);

        home.runUntil(18.5);
        assertThat(status().temperatureC()).isCloseTo(27, within(3.0));
        assertThat(status().hotWaterLitres()).isCloseTo(Layers.litres(tank().usableKwh()), within(15.0));
        home.rig().tick = Duration.ofMinutes(5);
        home.runUntil(21, () -> assertThat(status().reason()).isEqualTo(Reason.HEAT_CAN_WAIT));
        home.runUntil(25);
        assertThat(home.heatedKwh).isZero();

        home.runUntil(24 + 8);
        assertThat(home.heatedKwh).isGreaterThan(1);
        assertThat(tank().unmetKwh()).isZero();
    }

    @Test
    void aSurplusHeatsTheTankAndTheBatteryKeepsItsChargeForTheDearEvening() throws Exception {
        home.loadKw = hour -> hour >= 17 && hour < 21 ? 2.5 : 0.3;
        home.sunKw = hour -> hour >= 12 && hour < 15 ? 2.5 : 0;
        home.tapKw = hour -> (hour >= 9 && hour < 9.25) || (hour >= 20 && hour < 20.25) ? 14 : 0;
        start(PEAK, BATTERY + " pv_kwp: 3,", "max_c: 60, probe_height_percent: 70, hygiene: false", 8.5, 100);
        home.rig().tick = Duration.ofMinutes(5);

        home.runUntil(15);
        assertThat(home.importKwh).isLessThan(0.1);
        assertThat(tank().usableKwh()).isGreaterThan(8);
        assertThat(home.battery().socPercent()).isGreaterThan(95);
        home.runUntil(
                21,
                () -> assertThat(tank().powerKw() > 0 && home.battery().powerKw() < -0.1)
                        .isFalse());
        assertThat(tank().unmetKwh()).isZero();
    }

    @Test
    void anEstimateThatProvesWrongLeavesTheTankToItsThermostat() throws Exception {
        start(PEAK, "", "max_c: 60, probe_height_percent: 70, hygiene: false", 17, 0);
        home.rig().tick = Duration.ofMinutes(5);
        home.runUntil(17.5);

        home.tapKw = hour -> hour < 17.75 ? 36 : 0;
        home.runUntil(18);
        // Heat comes from nowhere, as it would from a second element.
        tank().supply(true);
        tank().advance(4, 0);
        home.runUntil(18.5);

        assertThat(home.rig().alarms()).contains(Alarm.Kind.PROBE_DOUBTED);
        assertThat(status().reason()).isEqualTo(Reason.ESTIMATE_DOUBTED);
        assertThat(status().hotWaterLitres()).isNull();
        assertThat(home.rig().leftAlone(0)).isTrue();
    }

    @Test
    void awayLetsTheTankCoolThroughARestartAndHasItHotAndTreatedForTheReturn() throws Exception {
        start(PEAK, "", "max_c: 65, probe_height_percent: 70", 9, 0);
        home.rig().tick = Duration.ofMinutes(5);
        home.tapKw = hour -> 0;
        Instant back = Household.at(3 * 24 + 18);
        home.command("{'command':'away','home':'h','until':'" + back + "'}");
        home.runUntil(12);
        home.rig().stop();
        home.rig().start();
        double beforeKwh = home.heatedKwh;

        home.runUntil(2 * 24 + 18);
        assertThat(status().reason()).isEqualTo(Reason.AWAY);
        assertThat(home.heatedKwh - beforeKwh).isLessThan(0.2);
        assertThat(tank().temperatureC()).isLessThan(52);
        home.runUntil(3 * 24 + 18);
        home.rig().stop();

        assertThat(tank().temperatureC(15)).isGreaterThan(60);
        assertThat(home.rig()
                        .rows("SELECT hygiene_done_time > "
                                + back.minusSeconds(86_400).getEpochSecond() + " FROM home_memory"))
                .containsExactly("1");
        assertThat(home.rig()
                        .rows(
                                "SELECT count(load_kw), count(hot_water_kw), count(grid_kw) > 200 FROM usage WHERE time >= "
                                        + Household.at(10).getEpochSecond() + " AND time < "
                                        + back.minusSeconds(900).getEpochSecond()))
                .containsExactly("0|0|1");
    }
}
