package energy.ballast.device.modbus;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.BatteryCommand;
import energy.ballast.model.PvCommand;
import energy.ballast.model.Reading;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds each driver that has a {@link Sheet} against it. */
class MakesTest {
    private static final String SHEETS = "energy.ballast.device.modbus.Sheet#all";

    @ParameterizedTest
    @MethodSource(SHEETS)
    void readsWhatItsRegistersMean(Sheet sheet) {
        Rig rig = new Rig(sheet.driver(), sheet.bank());
        Reading.OfBattery battery = rig.read();
        Profile profile = Profiles.shipped().named(sheet.driver());
        assertThat(Arrays.asList(
                        battery.socPercent(),
                        battery.powerKw(),
                        battery.pvKw(),
                        profile.readsMeter() ? rig.readMeter().gridKw() : null))
                .isEqualTo(sheet.readings());
        assertThat(profile.connection().unit()).isEqualTo(sheet.unit());
    }

    @ParameterizedTest
    @MethodSource(SHEETS)
    void writesEachOfItsModesAsItsSourcesSayAndLeavesNothingBehind(Sheet sheet) {
        Rig rig = new Rig(sheet.driver(), sheet.bank());
        sheet.commands()
                .forEach(step -> assertThat(rig.apply(step.getKey()))
                        .as("%s", step.getKey())
                        .isEqualTo(step.getValue()));
        assertThat(sheet.commands().stream().map(step -> step.getKey().intent()))
                .containsAll(Profiles.shipped()
                        .named(sheet.driver())
                        .control()
                        .steps()
                        .keySet());
        rig.stop();
        assertThat(rig.ledger.forced()).isFalse();
    }

    @ParameterizedTest
    @MethodSource(SHEETS)
    void limitsItsExportToOneKilowattAndRestoresIt(Sheet sheet) {
        PvRig rig = new PvRig(sheet.driver(), sheet.bank());
        boolean limits = !sheet.writes("limit").isEmpty();
        assertThat(rig.pv.apply(new PvCommand(2, 1)).join()).isEqualTo(limits);
        assertThat(rig.bank.takeWrites()).isEqualTo(sheet.writes("limit"));
        assertThat(rig.release()).isEqualTo(sheet.writes("unlimit"));
    }

    @Test
    void solisChargesWhileItsDirectionIsZero() {
        assertThat(new Rig("solis", Devices.of("solis").input(33135, 0)).read().powerKw())
                .isEqualTo(1.2);
    }

    @Test
    void foxFollowsItsPvAndIsLetGoWithoutIt() {
        Rig rig = new Rig("fox-ess");
        rig.apply(BatteryCommand.atPower(-1));
        rig.bank.set(31002, 3500);
        assertThat(rig.apply(BatteryCommand.atPower(-1))).containsExactly("44002=0,4800");
        rig.bank.remove(31002);
        assertThat(rig.fail(BatteryCommand.atPower(-1))).contains("no PV power");
        assertThat(rig.bank.takeWrites()).startsWith("44000=0");
    }

    @Test
    void sofarIsNotWrittenToWhileItsCommandStands() {
        Rig rig = new Rig("sofar");
        rig.apply(BatteryCommand.HOLD);
        assertThat(rig.tickFor(Duration.ofHours(1), BatteryCommand.HOLD)).isEmpty();
    }

    /** It has no timeout, so what a broken link leaves half written stays. */
    @ParameterizedTest
    @CsvSource({"1, RELEASE", "1, HOLD", "-1, RELEASE", "-1, NO_CHARGE"})
    void sigenergysLimitsAreNotLiftedWhileItIsForced(double powerKw, BatteryCommand.Intent next) {
        Rig rig = new Rig("sigenergy");
        rig.apply(BatteryCommand.atPower(powerKw));
        Map<Integer, Integer> forced = rig.bank.holding();
        rig.bank.refuse(40031, Refusal.NO_REPLY_BEHIND_GATEWAY);

        rig.fail(new BatteryCommand(next, 0));

        assertThat(rig.bank.holding()).isEqualTo(forced);
    }

    @Test
    void marstekIsToldItsWorkModeWhenControlGoesBackAndOnlyThen() {
        Rig rig = new Rig("marstek");
        assertThat(rig.apply(BatteryCommand.RELEASE)).isEmpty();
        rig.apply(BatteryCommand.FREEZE);

        assertThat(rig.restart().apply(BatteryCommand.RELEASE)).containsExactly("43000=1", "42000=" + 0x55BB);
        assertThat(rig.tickFor(Duration.ofHours(1), BatteryCommand.HOLD)).containsExactly("44003=0");
    }
}
