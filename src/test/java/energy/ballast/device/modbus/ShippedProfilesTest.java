package energy.ballast.device.modbus;

import static energy.ballast.model.BatteryCommand.FREEZE;
import static energy.ballast.model.BatteryCommand.HOLD;
import static energy.ballast.model.BatteryCommand.RELEASE;
import static energy.ballast.model.BatteryCommand.atPower;
import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.Reading;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every address and value here is a literal from the devices' documents; none is computed from a profile. */
class ShippedProfilesTest {
    @ParameterizedTest
    @CsvSource({
        "sunspec, 502, 1, 1",
        "fronius-gen24, 502, 1, 200",
        "victron-gx, 502, 100, 100",
        "sma, 502, 3, 3",
        "sungrow-sh, 502, 1, 1",
        "huawei-luna2000, 502, 1, 1",
        "solaredge, 1502, 1, 1",
        "kostal-plenticore, 1502, 71, 71"
    })
    void defaultAddresses(String driver, int port, int unit, int meterUnit) {
        Profile.Connection connection = Profiles.shipped().named(driver).connection();
        assertThat(List.of(connection.port(), connection.unit(), connection.meterUnit()))
                .containsExactly(port, unit, meterUnit);
    }

    @ParameterizedTest
    @CsvSource({
        "victron-gx, 62",
        "sma, 62",
        "sungrow-sh, 62.5",
        "huawei-luna2000, 62.5",
        "solaredge, 62.5",
        "kostal-plenticore, 62"
    })
    void everyVendorsSignsAndScalesComeOutAlike(String driver, double soc) {
        Rig rig = new Rig(driver);
        assertThat(rig.read()).isEqualTo(battery(soc, -1.2, 0.8));
        assertThat(rig.readMeter()).isEqualTo(meter(0.3, 0.8));
    }

    @ParameterizedTest
    @CsvSource({"sunspec", "fronius-gen24"})
    void model124(String driver) {
        Rig rig = new Rig(driver);
        assertThat(rig.read()).isEqualTo(battery(62.5, -1.2, 0.8));
        assertThat(new Rig(driver, Devices.froniusMeter()).readMeter()).isEqualTo(meter(0.3, null));
        assertThat(rig.apply(RELEASE)).isEmpty();
        assertThat(rig.apply(atPower(2.5)))
                .containsExactly("40358=600", "40360=1", "40355=" + (short) 0xEC78 + ",5000", "40348=3");
        assertThat(rig.apply(atPower(-1))).containsExactly("40358=600", "40355=2000,-2000", "40348=3", "40360=0");
        assertThat(rig.apply(HOLD)).containsExactly("40358=600", "40355=0,10000", "40348=2");
        assertThat(rig.apply(FREEZE)).containsExactly("40358=600", "40355=0,0", "40348=3");
        assertThat(rig.apply(RELEASE)).containsExactly("40348=0", "40355=10000,10000", "40358=0");
    }

    @Test
    void froniusGetsMultiplesOfTenWatts() {
        assertThat(new Rig("fronius-gen24").apply(atPower(1.239))).contains("40355=-2460,2460");
    }

    @Test
    void model704InWatts() {
        Rig rig = new Rig("sunspec-704");
        assertThat(rig.read()).isEqualTo(battery(62.5, -1.2, 0.8));
        assertThat(rig.apply(atPower(2)))
                .containsExactly("40307=1", "40308=0,600", "40300=1", "40301=-1,-2000", "40299=1");
        assertThat(rig.apply(atPower(-2))).containsExactly("40308=0,600", "40301=0,2000", "40299=1");
        assertThat(rig.apply(HOLD)).containsExactly("40308=0,600", "40301=0,0", "40299=1");
        assertThat(rig.apply(RELEASE)).containsExactly("40299=0", "40300=0", "40307=0", "40308=0,0");
    }

    @Test
    void model704InPercentWithoutItsReversionPoints() {
        Rig rig = new Rig(
                "sunspec-704-percent",
                Devices.der().set(40301, 0x8000, 0, 0x8000, 0).set(40306, 0x8000, 0xFFFF, 0xFFFF, 0xFFFF));
        assertThat(rig.apply(atPower(2))).containsExactly("40305=-250", "40299=1");
        assertThat(rig.apply(RELEASE)).containsExactly("40299=0", "40305=0");
    }

    @Test
    void model802IsOnlyRead() {
        Rig rig = new Rig(
                "sunspec-802", new Bank().sunspec(40000).model(1, 66).model(802, 62, 11, 625, 56, -1, 47, 120, 63, 1));
        assertThat(rig.read()).isEqualTo(battery(62.5, -1.2, null));
        assertThat(rig.battery.controllable()).isFalse();
    }

    @Test
    void victronSteersItsMeterAtEveryTick() {
        Rig rig = new Rig("victron-gx");
        assertThat(rig.apply(atPower(2))).containsExactly("2716=0,3500");
        rig.bank.set(842, 2000).set(820, 4500, 0, 0);
        assertThat(rig.apply(atPower(2))).as("the load has risen by 1 kW").containsExactly("2716=0,4500");
        assertThat(rig.apply(atPower(-4))).containsExactly("2716=-1,-1500");
        assertThat(rig.apply(HOLD)).containsExactly("2716=0,2500");
        rig.bank.set(842, 0).set(820, -700, 0, 0);
        assertThat(rig.apply(HOLD)).as("the surplus is stored; 0 would release").containsExactly("2716=0,1");
        assertThat(rig.apply(FREEZE)).containsExactly("2716=-1,-700");
        assertThat(rig.apply(RELEASE)).containsExactly("2716=0,0");
        assertThat(rig.ledger.flashWrites()).isZero();
    }

    @Test
    void victronAndKostalSayWhatTheyKeepInReserve() {
        assertThat(new Rig("victron-gx", Devices.victron().set(2901, 400))
                        .read()
                        .reservePercent())
                .isEqualTo(40);
        assertThat(new Rig("kostal-plenticore", Devices.kostal().set(1042, 0, 0x4220))
                        .read()
                        .reservePercent())
                .isEqualTo(40);
    }

    @Test
    void victronOnOnePhaseAndWithDynamicEss() {
        Rig rig = new Rig(
                "victron-gx",
                Devices.victron().remove(821, 822, 850, 809, 810, 811, 812, 813).set(5400, 1));
        assertThat(rig.readMeter()).isEqualTo(meter(0.5, 0.1));
        assertThat(rig.fail(atPower(2))).contains("Dynamic ESS is on");
        assertThat(rig.bank.takeWrites()).isEmpty();
    }

    @Test
    void victronIsReleasedWhenItsMeterGoes() {
        Rig rig = new Rig("victron-gx");
        rig.apply(atPower(2));
        rig.bank.remove(820);
        assertThat(rig.fail(atPower(2))).contains("no grid or battery power");
        assertThat(rig.bank.takeWrites()).containsExactly("2716=0,0");
    }

    @Test
    void smaGetsAllSixValuesEveryThirtySeconds() {
        Rig rig = new Rig("sma");
        assertThat(rig.apply(atPower(2))).containsExactly("40236=0,2289", "40793=0,2000,0,2000,0,0,0,0,0,0");
        assertThat(rig.tickFor(Duration.ofSeconds(50), atPower(2)))
                .containsExactly("40236=0,2289", "40793=0,2000,0,2000,0,0,0,0,0,0");
        assertThat(rig.apply(HOLD)).containsExactly("40236=0,2424", "40793=0,0,0,5000,0,0,0,0,0,0");
        assertThat(rig.apply(atPower(-4)))
                .as("the home takes 1,500 W")
                .containsExactly("40236=0,2424", "40793=0,0,0,0,0,0,0,4000,0,2500");
        assertThat(rig.apply(RELEASE)).containsExactly("40236=0,2424", "40793=0,0,0,5000,0,0,0,5000,0,0");
        assertThat(rig.tickFor(Duration.ofMinutes(10), RELEASE)).isEmpty();
    }

    @Test
    void sungrowWithoutItsHeartbeat() {
        Rig rig = new Rig("sungrow-sh-forced", Devices.sungrow().remove(13079));
        assertThat(rig.apply(atPower(2))).containsExactly("13051=2000", "13050=" + 0xAA, "13049=2");
        assertThat(rig.apply(atPower(-3))).containsExactly("13051=3000", "13050=" + 0xBB);
        assertThat(rig.apply(FREEZE)).containsExactly("13050=" + 0xCC, "13051=0");
        assertThat(rig.apply(HOLD)).containsExactly("33047=1", "13049=0");
        assertThat(rig.apply(RELEASE)).containsExactly("33047=420");
    }

    @ParameterizedTest
    @CsvSource({"1200, 0x03, 1.2", "1200, 0x05, -1.2", "-1200, 0x02, 1.2", "0, 0, 0", "1200, 0,"})
    void sungrowsOlderFirmwareGivesASizeAndADirection(int watts, int state, Double powerKw) {
        assertThat(new Rig(
                                "sungrow-sh",
                                Devices.sungrow()
                                        .remove(5213)
                                        .input(13021, watts)
                                        .input(13000, state))
                        .read()
                        .powerKw())
                .isEqualTo(powerKw);
    }

    @Test
    void huawei() {
        Rig rig = new Rig("huawei-luna2000");
        rig.bank.set(47083, 0).set(47246, 1).set(32064, 0, 0);
        assertThat(rig.apply(atPower(2))).containsExactly("47247=0,2000", "47083=10", "47246=0", "47100=1");
        assertThat(rig.tickFor(Duration.ofMinutes(9), atPower(2))).containsExactly("47100=1");
        assertThat(rig.apply(atPower(-3))).containsExactly("47249=0,3000", "47100=2", "47247=0,0");
        assertThat(rig.apply(HOLD)).containsExactly("47077=0,0", "47100=0", "47249=0,0");
        assertThat(rig.tickFor(Duration.ofMinutes(20), HOLD)).isEmpty();
        assertThat(rig.apply(FREEZE)).containsExactly("47075=0,0");
        assertThat(rig.apply(RELEASE)).containsExactly("47075=0,4500", "47077=0,4200");
    }

    @Test
    void solarEdge() {
        Rig rig = new Rig("solaredge");
        String twoKw = "=0," + 0x44FA;
        String fiveKw = "=" + 0x4000 + "," + 0x459C;
        assertThat(rig.apply(atPower(2)))
                .containsExactly(
                        0xE004 + "=4", 0xE00A + "=7", 0xE005 + "=1", 0xE00E + twoKw, 0xE00B + "=600,0", 0xE00D + "=3");
        assertThat(rig.apply(atPower(-2)))
                .containsExactly(0xE010 + twoKw, 0xE00B + "=600,0", 0xE00D + "=4", 0xE00E + fiveKw);
        assertThat(rig.apply(HOLD)).containsExactly(0xE010 + "=0,0", 0xE00B + "=600,0", 0xE00D + "=7");
        assertThat(rig.stop())
                .containsExactly(0xE010 + fiveKw, 0xE00B + "=3600,0", 0xE00A + "=0", 0xE005 + "=0", 0xE004 + "=1");
    }

    @Test
    void kostalIsReleasedBySilence() {
        Rig rig = new Rig("kostal-plenticore");
        String charge = "1034=0," + (short) 0xC4FA;
        assertThat(rig.apply(atPower(2))).containsExactly(charge);
        assertThat(rig.tickFor(Duration.ofSeconds(20), atPower(2))).containsExactly(charge, charge);
        assertThat(rig.apply(atPower(-2))).containsExactly("1034=0," + 0x44FA);
        assertThat(rig.apply(FREEZE)).containsExactly("1034=0,0");
        assertThat(rig.apply(HOLD)).containsExactly("1034=0,0");
        rig.bank.set(582, 0).set(252, 0, 0xC4FA);
        assertThat(rig.apply(HOLD)).as("2 kW of export is stored").containsExactly(charge);
        assertThat(rig.tickFor(Duration.ofMinutes(1), RELEASE)).isEmpty();
    }

    @Test
    void kostalFollowsItsOwnersWordOrderAndNeedsExternalManagement() {
        Rig rig = new Rig(
                "kostal-plenticore",
                Devices.kostal().set(5, 1).set(252, 0x4396, 0).set(1066, 0x4448, 0));
        assertThat(rig.readMeter()).isEqualTo(meter(0.3, 0.8));
        assertThat(rig.apply(atPower(-2))).containsExactly("1034=" + 0x44FA + ",0");
        rig.bank.set(1080, 0);
        assertThat(rig.fail(atPower(1))).contains("battery management");
    }

    @Test
    void deyeCountsInItsOwnUnitsAndIsOnlyReadOnOnePhaseUnlessAllowed() {
        assertThat(new Rig("deye", Devices.deye()).read()).isEqualTo(battery(62, -1.2, 0.8));
        assertThat(new Rig("deye-hv", Devices.deye()).read()).isEqualTo(battery(62, -12.0, 8.0));
        assertThat(new Rig("deye-hv", Devices.deye()).readMeter()).isEqualTo(meter(0.3, 8.0));
        Rig single = new Rig("deye-single-phase", new Bank().set(184, 62).set(190, -500));
        single.allowUnconfirmed = false;
        assertThat(single.restart().read()).isEqualTo(battery(62, 0.5, null));
        assertThat(single.battery.apply(atPower(1)).join()).isFalse();
        assertThat(single.battery.controllable()).isFalse();
        assertThat(single.bank.takeWrites()).isEmpty();
    }

    @Test
    void eastron() {
        Bank bank = new Bank().input(12, 0x4396, 0).input(52, 0xC496, 0);
        assertThat(new Rig("eastron-sdm120", bank).readMeter()).isEqualTo(meter(0.3, null));
        assertThat(new Rig("eastron-sdm630", bank).readMeter()).isEqualTo(meter(-1.2, null));
        assertThat(Profiles.shipped().named("eastron-sdm120").connection().baud())
                .isEqualTo(2400);
    }

    @Test
    void missingValuesAreGaps() {
        assertThat(new Rig(
                                "sma",
                                Devices.sma()
                                        .set(30845, 0xFFFF, 0xFFFF)
                                        .set(31395, 0xFFFF, 0xFFFF)
                                        .set(30773, 0x8000, 0)
                                        .set(30961, 0x8000, 0))
                        .read())
                .isEqualTo(new Reading.OfBattery(Duration.ZERO, null, null, null));
        assertThat(new Rig("sungrow-sh", Devices.sungrow().input(13009, 0xFFFF, 0x7FFF)).readMeter())
                .isEqualTo(meter(null, 0.8));
        assertThat(new Rig("sungrow-sh", Devices.sungrow().remove(5213)).read()).isEqualTo(battery(62.5, null, 0.8));

        assertThat(new Rig(
                                "solaredge",
                                Devices.solarEdge().set(0xE184, 0, 0x7FC0).set(0xE174, 0xFFFF, 0xFF7F))
                        .read())
                .isEqualTo(new Reading.OfBattery(Duration.ZERO, null, null, null));
    }

    private static Reading.OfBattery battery(double socPercent, Double powerKw, Double pvKw) {
        return new Reading.OfBattery(Duration.ZERO, socPercent, powerKw, pvKw);
    }

    private static Reading.OfMeter meter(Double gridKw, Double pvKw) {
        return new Reading.OfMeter(Duration.ZERO, gridKw, pvKw);
    }
}
