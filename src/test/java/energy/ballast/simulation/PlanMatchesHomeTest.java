package energy.ballast.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.config.HomeDevices;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.Plan;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import energy.ballast.store.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the real gateway plans for devices that will not do as a plan says, and from a history that changes under it. */
class PlanMatchesHomeTest {
    private static final String FLAT = "{buy: 0.30, sell: 0.08}";
    private static final String BOTH = "water_heater: {litres: 200, power_kw: 2},";

    private Household home;

    @BeforeEach
    void moveIn(@TempDir Path dir) {
        home = new Household(dir);
    }

    @AfterEach
    void moveOut() throws IOException {
        home.close();
    }

    private ActivePlan plan() {
        return home.rig().status().plan();
    }

    private void restartWith(boolean monitorOnly, UnaryOperator<HomeDevices> change) throws Exception {
        home.rig().stop();
        home.rig()
                .configure(
                        monitorOnly,
                        home.rig().config.devices().stream().map(change).toList());
        home.rig().start();
    }

    @Test
    void aHeaterWithoutADriverInAMeteredHomeIsLoadAndIsNotPlannedBesides() throws Exception {
        home.loadKw = hour -> 0.75;
        home.tapKw = hour -> 0.3;
        home.start(Household.siteFile(FLAT, BOTH, ""), 23.9, 10, null);
        restartWith(false, devices -> new HomeDevices(devices.home(), devices.meter(), devices.battery(), null));
        home.loadKw = hour -> 0.75;
        home.runUntil(24.1);

        assertThat(plan().plan().homes().get(0).waterHeater()).isNull();
        assertThat(plan().plan().bidKwh().sum()).isCloseTo(18, within(0.5));
    }

    @Test
    void aPausedHomeIsForecastAsItRunsByItselfAndPlannedAgainWhenItResumes() throws Exception {
        home.loadKw = hour -> 1;
        home.start(Household.siteFile(FLAT, BOTH, ""), 18, 50, null);
        home.command("{'command':'pause_home','home':'h','minutes':240}");
        home.runUntil(18.05);

        assertThat(plan().plan().homes().get(0)).isEqualTo(new Plan.Home("h", null, null));
        // Its battery has 3.8 kWh for the load, and its tank keeps itself warm.
        assertThat(plan().plan().bidKwh().get(1)).isBetween(0.05, 0.6);
        assertThat(plan().plan().bidKwh().last()).isGreaterThan(1.05);
        home.command("{'command':'resume_home','home':'h'}");
        home.runUntil(18.2);
        assertThat(plan().plan().homes().get(0).battery()).isNotNull();
    }

    @Test
    void aSiteThatOnlyMonitorsStillShowsWhatItWouldDo() throws Exception {
        home.start(Household.siteFile(FLAT, BOTH, ""), 18, 50, null);
        restartWith(true, devices -> devices);
        home.runUntil(19.1);

        assertThat(plan().madeAt()).isAfterOrEqualTo(Household.at(19));
        assertThat(plan().plan().homes().get(0).battery()).isNotNull();
        assertThat(home.rig().leftAlone(0)).isTrue();
    }

    @Test
    void anImportBesideTheDaemonIsInTheNextPlan() throws Exception {
        home.loadKw = hour -> 3;
        home.withoutHistory().start(Household.siteFile(FLAT, "", ""), 10.9, 10, null);
        assertThat(plan().planningCase().homes().get(0).defaultProfile()).isTrue();

        try (Store beside = Store.open(home.rig().config.dataDir())) {
            beside.importAll(
                    home.history(home.rig().config.site(), Household.at(-14 * 24), Household.at(10)),
                    Timeline.EMPTY,
                    Weather.NONE);
        }
        home.runUntil(11.1);

        assertThat(plan().planningCase().homes().get(0).loadKw().median().mean())
                .isCloseTo(3, within(0.2));
    }

    @Test
    void aRestartAfterTheNightlyPlanAndAReplanDoesNotPlanTheNightAgain() throws Exception {
        home.start(Household.siteFile(FLAT, "", ""), 22.95, 50, null);
        home.runUntil(23.05);
        home.command("{'command':'replan'}");
        home.runUntil(23.15);
        String nightly = "SELECT count(*) FROM plan WHERE NOT replan AND start_time = "
                + Household.at(24).getEpochSecond();
        assertThat(home.rig().rows("SELECT replan FROM plan ORDER BY id DESC LIMIT 1"))
                .containsExactly("1");

        restartWith(false, devices -> devices);
        home.runUntil(23.3);

        assertThat(home.rig().rows(nightly)).containsExactly("1");
    }

    @Test
    void aBatteryThatHasDriftedAPointBelowItsBandRaisesNoAlarm() throws Exception {
        home.start(Household.siteFile(FLAT, "", "min_soc_percent: 20, may_charge_from_grid: false,"), 20, 19, null);
        home.runUntil(20.1);

        assertThat(plan().plan().status()).isEqualTo(Plan.Status.OPTIMAL);
        assertThat(home.rig().alarms()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"0.28, true", "0.05, false"})
    void aBackupReserveIsRefilledAtOnceUnlessWaitingIsMuchCheaper(double nightPrice, boolean atOnce) throws Exception {
        String tariff = "{buy: {price: 0.30, periods: [{from: '21:00', to: '23:00', price: " + nightPrice + "}]}}";
        home.start(Household.siteFile(tariff, "", "min_soc_percent: 50,"), 18, 20, null);
        home.rig().tick = Duration.ofMinutes(3);

        home.runUntil(19.1);
        assertThat(home.battery().socPercent()).isCloseTo(atOnce ? 50 : 20, within(3.0));
        home.runUntil(23);
        assertThat(home.battery().socPercent()).isGreaterThan(48);
    }
}
