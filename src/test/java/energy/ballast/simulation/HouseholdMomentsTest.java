package energy.ballast.simulation;

import static energy.ballast.simulation.Household.clearDay;
import static energy.ballast.simulation.Household.siteFile;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.model.Plan;
import energy.ballast.model.Reason;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Moments at which similar products have cost their owners money, each with the real gateway over Modbus. */
class HouseholdMomentsTest {
    private static final String FLAT = "{buy: 0.30, sell: 0.08}";
    private static final String DEAR_EVENING =
            "{buy: {price: 0.30, periods: [{from: '17:00', to: '21:00', price: 0.48}]}, sell: 0.08}";
    private static final String CHEAP_NIGHT =
            "{buy: {price: 0.30, periods: [{from: '00:00', to: '05:00', price: 0.07}]}, sell: {price: 0.10, periods: [{from: '06:00', to: '07:00', price: 0.50}]}}";
    private static final String SPOT = "{buy: {add: 0.20}, sell: {spot: 1}}";
    private static final String PV = "pv_kwp: 6, pv: {driver: sunspec, host: 127.0.0.1, unit: 3%s},";
    private static final String METER = " meter: {driver: sunspec, host: 127.0.0.1, unit: 200},";
    private static final String READ_PV = PV.formatted("");
    private static final String CURTAILED_PV = PV.formatted(", curtail: true") + METER;

    private Household home;

    @BeforeEach
    void moveIn(@TempDir Path dir) {
        home = new Household(dir);
    }

    @AfterEach
    void moveOut() throws IOException {
        home.close();
    }

    private void fiveMinuteTicks() {
        home.rig().tick = Duration.ofMinutes(5);
    }

    @Test
    void aFullBatteryCoversACloudAndAnOven() throws Exception {
        home.sunKw = clearDay(5);
        home.start(siteFile(DEAR_EVENING, READ_PV, ""), 11, 100, null);
        home.runUntil(11.1);

        home.sunKw = hour -> 0.3;
        home.loadKw = hour -> 3;
        home.runUntil(11.5, () -> assertThat(home.battery().powerKw()).isCloseTo(-2.7, within(0.01)));

        assertThat(home.importKwh).isZero();
    }

    @Test
    void aSurplusThatWasNotForecastIsStored() throws Exception {
        home.start(siteFile(FLAT, READ_PV, ""), 11, 45, null);
        home.runUntil(11.1);

        home.sunKw = hour -> 4.3;
        home.runUntil(12, () -> assertThat(home.battery().powerKw()).isCloseTo(3.9, within(0.01)));

        assertThat(home.exportKwh).isZero();
    }

    @Test
    void aCarDoesNotGetWhatTheDearEveningNeeds() throws Exception {
        DoubleUnaryOperator usual = hour -> hour >= 17 && hour < 21 ? 1.75 : 0.2;
        home.loadKw = usual;
        home.start(siteFile(DEAR_EVENING, "", "replacement_cost: 3000,"), 14, 100, null);

        home.loadKw = hour -> usual.applyAsDouble(hour) + (hour < 16 ? 7.4 : 0);
        home.runUntil(16);
        assertThat(home.status().reason()).isEqualTo(Reason.KEEPING_ENERGY);
        assertThat(0.95 * (home.battery().storedKwh() - 1)).isGreaterThanOrEqualTo(7);

        fiveMinuteTicks();
        home.runUntil(17);
        double beforeKwh = home.importKwh;
        home.runUntil(21);
        assertThat(home.importKwh - beforeKwh).isLessThan(0.2);
    }

    @Test
    void aSurplusThatTheInverterHidesByCurtailingIsStoredAndNotLearntAsADullDay() throws Exception {
        home.sunKw = hour -> hour > 6 && hour < 18 ? 4.3 : 0;
        home.start(siteFile(FLAT, READ_PV + " export_limit_kw: 0,", ""), 9, 30, null);

        home.runUntil(10.5, () -> assertThat(home.battery().powerKw()).isCloseTo(3.9, within(0.01)));
        home.runUntil(12.1);
        home.rig().stop();

        assertThat(home.curtailedKwh).as("once the battery was full").isGreaterThan(4);
        assertThat(home.rig().rows("SELECT DISTINCT round(pv_kw, 1) FROM usage WHERE pv_kw IS NOT NULL"))
                .containsExactly("4.3");
        assertThat(home.rig().rows("SELECT DISTINCT round(load_kw, 1) FROM usage"))
                .containsExactly("0.4");
    }

    @Test
    void aNewInstallationServesTheNightRatherThanSellingItsCharge() throws Exception {
        home.loadKw = hour -> 0.7;
        home.withoutHistory().start(siteFile("{buy: 0.30, sell: 0.15}", "", "replacement_cost: 3000,"), 21, 100, null);

        Plan.Schedule planned = home.rig().status().plan().plan().homes().get(0).battery();
        assertThat(planned.storedKwh().last()).as("the first plan, at midnight").isGreaterThan(7);
        fiveMinuteTicks();
        home.runUntil(24 + 7);

        assertThat(home.importKwh + home.exportKwh).isLessThan(0.01);
    }

    @Test
    void dayAndNightRatesNeedNoSpotPriceAndUnpaidExportGetsNothing() throws Exception {
        home.loadKw = hour -> 0.6;
        home.start(
                siteFile("{buy: {price: 0.30, periods: [{from: '22:00', to: '06:00', price: 0.15}]}}", "", ""),
                16,
                80,
                null);
        fiveMinuteTicks();

        home.runUntil(22, () -> assertThat(home.rig().alarms()).isEmpty());
        assertThat(home.importKwh).isZero();
        home.runUntil(24.5, () -> assertThat(home.rig().alarms()).isEmpty());
        assertThat(home.exportKwh).isZero();
    }

    @Test
    void theShippedSiteFileWithoutAnyPriceLeavesTheBatteryAlone() throws Exception {
        home.withoutHistory().start(Files.readString(Path.of("config/one-home.yaml")), 18, 60, null);

        home.runUntil(18.5, () -> {
            assertThat(home.battery().forced()).isFalse();
            assertThat(home.status().reason()).isEqualTo(Reason.NO_PRICE);
        });
    }

    @Test
    void onAFlatTariffTheBatteryIsSimplyReleased() throws Exception {
        home.sunKw = clearDay(4);
        home.loadKw = hour -> hour >= 18 && hour < 22 ? 1.5 : 0.4;
        home.start(siteFile(FLAT, READ_PV, "replacement_cost: 3000,"), 0, 20, null);
        fiveMinuteTicks();

        home.runUntil(24, () -> assertThat(home.status().reason()).isEqualTo(Reason.SELF_CONSUMPTION));
    }

    @Test
    void anEmptyBatteryMakesAShallowCycleThatPays() throws Exception {
        home.loadKw = hour -> hour >= 18 && hour < 19 ? 2 : 0;
        home.start(
                siteFile(
                        "{buy: {price: 0.40, periods: [{from: '16:00', to: '17:00', price: 0.10}]}}",
                        "",
                        "replacement_cost: 5000, cycles_at_full_depth: 5000, ageing_exponent: 1,"),
                16,
                10,
                null);

        home.runUntil(19);

        // 2.22 kWh at 0.10, and 2.11 kWh of wear at 0.10. Without the battery it would be 0.80. What it took besides,
        // against a higher load, is still there for tomorrow, and has had half of its wear.
        double leftKwh = home.battery().storedKwh() - 1;
        assertThat(home.bill + home.wear() - leftKwh * (0.10 / 0.95 + 0.05)).isCloseTo(0.43, within(0.01));
    }

    @Test
    void pvIsCurtailedAtANegativePriceAndTheBatteryNeverBurnsEnergy() throws Exception {
        home.sunKw = clearDay(6);
        home.start(siteFile(SPOT, CURTAILED_PV, ""), 10, 80, hour -> hour >= 10 && hour < 16 ? -0.12 : 0.10);

        home.runUntil(16, () -> assertThat(home.battery().powerKw()).isGreaterThanOrEqualTo(0));
        assertThat(home.exportKwh).isLessThan(0.3);
        assertThat(home.importKwh).isLessThan(0.3);
        assertThat(home.curtailedKwh).isGreaterThan(20);
        assertThat(home.battery().socPercent()).isGreaterThan(97);

        home.runUntil(16.1);
        assertThat(home.home().curtailedKw()).isZero();
        assertThat(home.rig().status(0).pv().reason()).isEqualTo(Reason.UNLIMITED);
    }

    @Test
    void anExportLimitOfZeroIsKeptByCurtailingWhatTheBatteryCannotTake() throws Exception {
        home.sunKw = clearDay(6);
        home.start(siteFile(FLAT, CURTAILED_PV + " export_limit_kw: 0,", ""), 10, 50, null);

        home.runUntil(14, () -> assertThat(home.battery().powerKw()).isGreaterThanOrEqualTo(0));

        assertThat(home.exportKwh).isLessThan(0.2);
        assertThat(home.battery().socPercent()).isGreaterThan(97);
        assertThat(home.curtailedKwh).isGreaterThan(10);
    }

    @ParameterizedTest
    @CsvSource({"true, true", "false, true", "true, false"})
    void whatTheContractForbidsDoesNotHappenThoughItWouldPay(boolean mayCharge, boolean mayExport) throws Exception {
        home.sunKw = clearDay(6);
        home.start(
                siteFile(
                        CHEAP_NIGHT,
                        READ_PV,
                        "replacement_cost: 2000, may_charge_from_grid: " + mayCharge + ", may_export: " + mayExport
                                + ","),
                2,
                40,
                null);
        home.rig().tick = Duration.ofMinutes(3);
        // The load comes and goes, as a forced power would not.
        home.loadKw = hour -> (int) (hour * 10) % 2 == 0 ? 0.1 : 1.5;

        home.runUntil(
                9,
                () -> assertThat(mayCharge
                                || home.status().setpointKw() == null
                                || !home.status().mode().name().startsWith("CHARGE"))
                        .isTrue());

        assertThat(home.gridChargedKwh > 1e-9)
                .as("charged %s kWh from the grid", home.gridChargedKwh)
                .isEqualTo(mayCharge);
        assertThat(home.batteryExportKwh > 1e-9)
                .as("exported %s kWh", home.batteryExportKwh)
                .isEqualTo(mayExport);
    }

    @Test
    void aHybridMakesRoomBeforeNoonAndStoresWhatItWouldClip() throws Exception {
        home.sunKw = clearDay(7);
        home.start(
                siteFile("{buy: 0.30, sell: 0.15}", READ_PV, "inverter_kw: 5, replacement_cost: 2000,"), 6, 60, null);
        home.rig().tick = Duration.ofMinutes(2);

        home.runUntil(9);
        assertThat(home.battery().socPercent()).isLessThan(30);
        home.runUntil(15.5);

        // 7.9 kWh lie above the inverter's rating. Left alone, the battery is full before any of it comes.
        assertThat(home.curtailedKwh).isLessThan(1);
    }

    @Test
    void thePeakRisesNeitherForCheapEnergyNorWithinAQuarterHourNorAfterARestart() throws Exception {
        home.loadKw = hour -> hour >= 17 && hour < 22 ? 1.8 : 0.4;
        String tariff =
                "{buy: {price: 0.30, periods: [{from: '00:00', to: '03:00', price: 0.10}]}, peak: {per_kw_month: 4.5, free_kw: 2.5}}";
        home.start(siteFile(tariff, "", "replacement_cost: 3000,"), 0, 10, null);
        // An empty battery cannot help, so 3.5 kW are paid for and free from then on.
        home.loadKw = hour -> hour < 0.25 ? 3.5 : 0.4;
        home.runUntil(0.6);
        assertThat(home.peakKw).isCloseTo(3.5, within(0.05));
        assertThat(home.home().gridKw()).isCloseTo(3.4, within(0.3));

        home.loadKw = hour -> hour >= 1.05 && hour < 1.4 ? 6 : 0.4;
        home.runUntil(1.15);
        home.rig().stop();
        home.rig().start();
        home.runUntil(2.1);
        assertThat(home.home().gridKw())
                .as("charging up to the remembered peak")
                .isCloseTo(3.4, within(0.3));
        home.runUntil(3);

        assertThat(home.peakKw).isCloseTo(3.5, within(0.05));
        assertThat(home.battery().socPercent()).isGreaterThan(55);
    }

    @Test
    void thePeakRisesWhereThatPays() throws Exception {
        home.loadKw = hour -> hour >= 2 && hour < 4 ? 2 : 0;
        String tariff =
                "{buy: {price: 0.10, periods: [{from: '01:00', to: '23:00', price: 9}]}, peak: {per_kw_month: 0.5, free_kw: 2.5}}";
        home.start(siteFile(tariff, "", ""), 0, 10, null);

        home.runUntil(1);

        assertThat(home.peakKw).isGreaterThan(4);
    }

    @Test
    void aFullChargeThatIsDueIsMadeInTheCheapHours() throws Exception {
        home.loadKw = hour -> 0.1;
        String tariff = "{buy: {price: 0.30, periods: [{from: '14:00', to: '17:00', price: 0.28}]}}";
        home.start(siteFile(tariff, "", "full_charge_every_days: 1,"), 0, 50, null);
        fiveMinuteTicks();

        home.runUntil(14);
        assertThat(home.gridChargedKwh).isZero();
        home.runUntil(17);

        assertThat(home.battery().socPercent()).isGreaterThan(99);
    }
}
