package energy.ballast.device.modbus;

import static energy.ballast.model.BatteryCommand.FREEZE;
import static energy.ballast.model.BatteryCommand.HOLD;
import static energy.ballast.model.BatteryCommand.NO_CHARGE;
import static energy.ballast.model.BatteryCommand.RELEASE;
import static energy.ballast.model.BatteryCommand.atPower;
import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Reading;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What the makers' code and the owners' reports say that their devices do, each as a timeline. */
class DeviceQuirksTest {
    /** Omnibattery 381. */
    @Test
    void huaweiIsNotChargedAtAPowerThatItsPvHasReached() {
        Rig rig = new Rig("huawei-luna2000");
        assertThat(rig.tickFor(Duration.ofSeconds(10), atPower(3)))
                .as("above 800 W of PV")
                .contains("47100=1");
        rig.bank.set(32064, 0, 2720);
        assertThat(rig.tickFor(Duration.ofSeconds(10), atPower(3)))
                .as("held instead")
                .contains("47077=0,0", "47100=0");
        assertThat(rig.battery.supports(atPower(3))).isFalse();
        assertThat(rig.battery.supports(atPower(5))).isTrue();

        rig.bank.set(32064, 0, 500);
        assertThat(rig.tickFor(Duration.ofMinutes(9), atPower(3))).as("a cloud").isEmpty();
        assertThat(rig.tickFor(Duration.ofMinutes(1), atPower(3))).contains("47100=1");
    }

    /** Omnibattery 327: a discharge from before dawn kept PV at 0 W all morning. */
    @Test
    void huaweiIsNotDischargedOnceItsStringsAreLit() {
        Rig rig = new Rig("huawei-luna2000", Devices.huawei().set(32064, 0, 0).set(32016, 0, 0, 0));
        assertThat(rig.tickFor(Duration.ofSeconds(10), atPower(-2))).contains("47100=2");
        rig.bank.set(32018, 3740);
        assertThat(rig.tickFor(Duration.ofSeconds(10), atPower(-2)))
                .as("it serves the home")
                .contains("47075=0,0", "47100=0");
        assertThat(rig.battery.supports(atPower(-2))).isFalse();

        assertThat(new Rig("huawei-luna2000").tickFor(Duration.ofSeconds(10), atPower(-2)))
                .as("PV alone shows it too")
                .containsExactly("47075=0,0");
    }

    @Test
    void withoutAPvReadingHuaweisStringsDecide() {
        Rig rig = new Rig(
                "huawei-luna2000", Devices.huawei().set(32064, 0x7FFF, 0xFFFF).set(32016, 3740));
        rig.read();
        assertThat(rig.battery.supports(atPower(5))).isFalse();
        rig.bank.set(32016, 0);
        rig.clock.advance(Duration.ofMinutes(10));
        rig.read();
        assertThat(List.of(atPower(5), atPower(-5))).allMatch(rig.battery::supports);
    }

    @Test
    void aVictronThatHasLostItsBatteryHasAGapAndIsReleased() {
        Rig rig = new Rig("victron-gx");
        rig.apply(atPower(2));
        rig.bank.set(842, 0, 0);
        for (int poll = 0; poll < 3; poll++) {
            assertThat(rig.read()).isEqualTo(new Reading.OfBattery(Duration.ZERO, null, null, 0.8));
        }
        assertThat(rig.fail(atPower(2))).contains("no grid or battery power");
        assertThat(rig.bank.takeWrites()).containsExactly("2716=0,0");
    }

    @Test
    void aVictronThatHasLostItsMeterHasAGapAndIsReleased() {
        Rig rig = new Rig("victron-gx");
        rig.apply(atPower(2));
        rig.bank.set(820, 0, 0, 0);
        assertThat(rig.readMeter().gridKw()).isNull();
        assertThat(rig.fail(atPower(2))).contains("no grid or battery power");
        assertThat(rig.bank.takeWrites()).containsExactly("2716=0,0");
    }

    @Test
    void aVictronsMeterMayPassThroughZero() {
        Rig rig = new Rig("victron-gx", Devices.victron().set(820, 12, 0, 0));
        assertThat(rig.tick(HOLD)).isTrue();
        rig.bank.set(820, 0);
        assertThat(IntStream.range(0, 4).mapToObj(tick -> rig.tick(HOLD))).containsExactly(true, true, true, false);
    }

    @Test
    void aReleasedVictronHasItsOwnersSetpoint() {
        Rig rig = new Rig("victron-gx", Devices.victron().set(2700, -50));
        assertThat(rig.apply(RELEASE))
                .as("no override is made where there is none")
                .isEmpty();
        rig.apply(atPower(2));
        assertThat(rig.apply(RELEASE)).containsExactly("2716=-1,-50");
        assertThat(rig.restart().apply(RELEASE)).isEmpty();
    }

    /** As the captured OutBack: no WSet, WSetMod, WMax or reversion, but WSetPct and WMaxRtg. */
    @Test
    void aPointThatIsNotImplementedIsNeitherWrittenNorNeeded() {
        Bank bank = Devices.der()
                .set(40227, 800)
                .set(40251, 0xFFFF)
                .set(40300, 0xFFFF, 0x8000, 0, 0x8000, 0)
                .set(40306, 0x8000, 0xFFFF, 0xFFFF, 0xFFFF);
        Rig watts = new Rig("sunspec-704", bank);
        watts.ledger.setForced(true);
        assertThat(watts.apply(RELEASE)).isEmpty();
        assertThat(watts.fail(atPower(2))).contains("does not implement WSet");
        assertThat(bank.takeWrites()).isEmpty();

        Rig percent = new Rig("sunspec-704-percent", bank);
        assertThat(percent.apply(atPower(2))).containsExactly("40305=-250", "40299=1");
        assertThat(percent.apply(RELEASE)).containsExactly("40299=0", "40305=0");
    }

    @Test
    void solarEdgesStoredSettingsAreWrittenOnceInAWeekOfCommands() {
        Rig rig = new Rig("solaredge");
        List<String> writes = new ArrayList<>();
        for (int day = 0; day < 7; day++) {
            for (BatteryCommand command : List.of(atPower(2), RELEASE, atPower(-2), NO_CHARGE, HOLD, RELEASE)) {
                rig.clock.advance(Duration.ofHours(4));
                writes.addAll(rig.apply(command));
            }
        }
        assertThat(writes)
                .filteredOn(write -> write.matches("(57348|57349|57354)=.*"))
                .containsExactly("57348=4", "57354=7", "57349=1");

        rig.clock.advance(Duration.ofDays(1));
        assertThat(rig.apply(RELEASE)).as("after a day without use").containsExactly("57354=0", "57349=0", "57348=1");
        assertThat(rig.bank.holding()).isEqualTo(Devices.solarEdge().holding());
        assertThat(rig.ledger.forced()).isFalse();
    }

    @Test
    void theyAreRestoredAfterACrashUnlessTheOwnerHasChangedThem() {
        Rig rig = new Rig("solaredge");
        rig.apply(atPower(2));
        rig.apply(RELEASE);
        rig.bank.set(0xE004, 2);
        assertThat(rig.restart().apply(RELEASE)).containsExactly("57354=0", "57349=0");

        rig.apply(FREEZE);
        rig.bank.set(0xE004, 3);
        rig.apply(HOLD);
        assertThat(rig.stop()).as("the owner's newest mode").contains("57348=3");
    }

    /** Its own charge limit comes back in any case, and would let the forced charge run at full power. */
    @Test
    void aSolarEdgeThatRefusesItsReleaseIsTakenOutOfRemoteControl() {
        Rig rig = new Rig("solaredge");
        rig.apply(atPower(1));
        rig.bank.refuse(0xE00D, Refusal.DEVICE_FAILURE);

        rig.fail(RELEASE);

        assertThat(rig.bank.get(0xE004)).isEqualTo(1);
        assertThat(rig.ledger.forced()).isTrue();
    }

    @Test
    void aStoredSettingIsNotFoughtOver() {
        Rig rig = new Rig("solaredge");
        for (int tick = 0; tick < 4 * 360; tick++) {
            rig.tick(FREEZE);
            rig.bank.set(0xE004, 1);
        }
        assertThat(rig.battery.writeFault().orElseThrow()).contains("keeps being changed back");
        assertThat(rig.bank.takeWrites()).filteredOn("57348=4"::equals).hasSizeLessThanOrEqualTo(15);
    }

    @Test
    void sungrowDischargesAndFreezesOnlyWhileItsHeartbeatIsRenewed() {
        Rig rig = new Rig("sungrow-sh");
        assertThat(rig.apply(atPower(-3))).containsExactly("13051=3000", "13050=187", "13049=3", "13079=600");
        assertThat(rig.tickFor(Duration.ofMinutes(10), atPower(-3))).containsExactly("13079=600", "13079=600");
        assertThat(rig.apply(FREEZE)).containsExactly("13050=204", "13079=600", "13051=0");
        assertThat(rig.restart().apply(RELEASE)).as("that external EMS was us").containsExactly("13049=0");
        assertThat(new Rig("sungrow-sh-heartbeat").apply(atPower(2)))
                .containsExactly("13051=2000", "13050=170", "13049=3", "13079=600");

        rig.bank.set(13049, 3);
        assertThat(rig.fail(FREEZE)).as("this one is not").contains("external EMS");
        assertThat(rig.bank.takeWrites()).isEmpty();
    }
}
