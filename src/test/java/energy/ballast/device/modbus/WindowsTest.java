package energy.ballast.device.modbus;

import static energy.ballast.device.modbus.Rig.atLeast;
import static energy.ballast.model.BatteryCommand.FREEZE;
import static energy.ballast.model.BatteryCommand.HOLD;
import static energy.ballast.model.BatteryCommand.NO_CHARGE;
import static energy.ballast.model.BatteryCommand.RELEASE;
import static energy.ballast.model.BatteryCommand.atPower;
import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.BatteryCommand.Intent;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The one-way and at-least modes. Every address and value is a literal from the devices' documents. */
class WindowsTest {
    /** The home takes 1,500 W more than its PV gives. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sunspec           | NO_CHARGE          |  0 | 40358=600 40355=10000,0 40348=1
            sunspec           | CHARGE_AT_LEAST    |  2 | 40358=600 40360=1 40355=-4000,10000 40348=2
            sunspec           | DISCHARGE_AT_LEAST | -1 | 40358=600 40355=10000,-2000 40348=1
            sunspec-704       | CHARGE_AT_LEAST    |  2 | 40307=1 40308=0,600 40300=1 40301=-1,-2000 40299=1
            victron-gx        | NO_CHARGE          |  0 | 2716=0,1
            victron-gx        | CHARGE_AT_LEAST    |  2 | 2716=0,3500
            victron-gx        | DISCHARGE_AT_LEAST | -1 | 2716=0,1
            victron-gx        | DISCHARGE_AT_LEAST | -2 | 2716=-1,-500
            sma               | NO_CHARGE          |  0 | 40236=0,2424 40793=0,0,0,0,0,0,0,5000,0,0
            sma               | CHARGE_AT_LEAST    |  2 | 40236=0,2289 40793=0,2000,0,2000,0,0,0,0,0,0
            sma               | DISCHARGE_AT_LEAST | -2 | 40236=0,2424 40793=0,0,0,0,0,0,0,5000,0,500
            sungrow-sh        | NO_CHARGE          |  0 | 33046=1
            sungrow-sh        | CHARGE_AT_LEAST    |  2 | 13051=2000 13050=170 13049=2
            huawei-luna2000   | NO_CHARGE          |  0 | 47075=0,0
            solaredge         | NO_CHARGE          |  0 | 57348=4 57354=7 57355=600,0 57357=5
            deye-single-phase | HOLD               |  0 | 211=0
            deye-single-phase | NO_CHARGE          |  0 | 210=0
            deye-single-phase | CHARGE             |  2 | 211=0
            kostal-plenticore | NO_CHARGE          |  0 | 1034=-32768,17595
            kostal-plenticore | DISCHARGE_AT_LEAST | -2 | 1034=0,17658
            """)
    void eachModeIsWrittenAsItsSourceSays(String driver, Intent intent, double powerKw, String writes) {
        assertThat(new Rig(driver).apply(new BatteryCommand(intent, powerKw))).containsExactly(writes.split(" "));
    }

    @ParameterizedTest
    @CsvSource({
        "sunspec,",
        "fronius-gen24,",
        "victron-gx,",
        "sma,",
        "kostal-plenticore,",
        "deye-single-phase, CHARGE DISCHARGE CHARGE_AT_LEAST DISCHARGE_AT_LEAST",
        "sunspec-704, HOLD NO_CHARGE CHARGE_AT_LEAST DISCHARGE_AT_LEAST",
        "sungrow-sh, CHARGE_AT_LEAST DISCHARGE_AT_LEAST",
        "sungrow-sh-forced, CHARGE_AT_LEAST DISCHARGE_AT_LEAST",
        "sungrow-sh-heartbeat, CHARGE_AT_LEAST DISCHARGE_AT_LEAST",
        "huawei-luna2000, CHARGE_AT_LEAST DISCHARGE_AT_LEAST",
        "solaredge, CHARGE_AT_LEAST DISCHARGE_AT_LEAST"
    })
    void aDriverSaysWhichModesItLacks(String driver, String lacking) {
        Rig rig = new Rig(driver);
        assertThat(Arrays.stream(Intent.values())
                        .filter(intent -> !rig.battery.supports(new BatteryCommand(intent, 0)))
                        .map(Intent::name))
                .containsExactly(lacking == null ? new String[0] : lacking.split(" "));
    }

    @Test
    void aBatteryThatCannotBeKeptFromChargingIsReleasedAndNotFrozen() {
        Rig rig = new Rig("sunspec-704");
        rig.apply(FREEZE);
        assertThat(rig.apply(NO_CHARGE)).startsWith("40299=0");
    }

    @Test
    void aSetpointFollowsTheSurplusInsideTheWindow() {
        Rig sma = new Rig("sma", Devices.sma().set(31393, 0, 1000, 0, 0).set(30865, 0, 0, 0, 2500));
        assertThat(sma.apply(atLeast(1))).contains("40793=0,1000,0,3500,0,0,0,0,0,0");
        Rig victron = new Rig("victron-gx", Devices.victron().set(842, 1000).set(820, -2500, 0, 0));
        assertThat(victron.apply(atLeast(1))).containsExactly("2716=0,1");
        assertThat(victron.apply(NO_CHARGE)).containsExactly("2716=-1,-3500");
    }

    /** Predbat 3973 and evcc 33705. */
    @ParameterizedTest
    @CsvSource({"sunspec, 40360", "solaredge, 57349"})
    void onlyAChargeThatMayUseTheGridTouchesThatPermission(String driver, int permission) {
        Rig rig = new Rig(driver);
        for (BatteryCommand command : List.of(HOLD, NO_CHARGE, FREEZE, atPower(-1), atLeast(-1), RELEASE)) {
            assertThat(rig.apply(command)).noneMatch(write -> write.startsWith(permission + "="));
        }
        assertThat(rig.apply(atLeast(1))).contains(permission + "=1");
        rig.stop();
        rig.ratings = Rig.RATINGS.withRules(new Battery.Rules(false, true, null, null));
        assertThat(rig.restart().apply(atLeast(1))).isNotEmpty().noneMatch(write -> write.startsWith(permission + "="));
    }
}
