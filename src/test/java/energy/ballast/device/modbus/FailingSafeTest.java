package energy.ballast.device.modbus;

import static energy.ballast.device.modbus.Rig.atLeast;
import static energy.ballast.model.BatteryCommand.FREEZE;
import static energy.ballast.model.BatteryCommand.HOLD;
import static energy.ballast.model.BatteryCommand.NO_CHARGE;
import static energy.ballast.model.BatteryCommand.RELEASE;
import static energy.ballast.model.BatteryCommand.atPower;
import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.device.FullLedger;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Reading;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Crashes, refusals and bad readings, each as a timeline. */
class FailingSafeTest {
    private static final List<BatteryCommand> COMMANDS = List.of(
            RELEASE,
            HOLD,
            FREEZE,
            NO_CHARGE,
            atPower(1),
            atPower(3),
            atPower(-1),
            atPower(-3),
            atLeast(2),
            atLeast(-2));

    static List<String> controlled() {
        return Profiles.shipped().names().stream()
                .filter(name -> Profiles.shipped().named(name).control() != null)
                .toList();
    }

    /** Predbat 1191 and 644. */
    @ParameterizedTest
    @MethodSource("controlled")
    void theRegistersDependOnTheLastCommandAlone(String driver) {
        for (BatteryCommand last : COMMANDS) {
            Rig direct = new Rig(driver);
            direct.apply(last);
            for (BatteryCommand first : COMMANDS) {
                for (boolean crash : List.of(false, true)) {
                    Rig rig = new Rig(driver);
                    rig.apply(first);
                    List<String> writes = (crash ? rig.restart() : rig).apply(last);
                    if (driver.startsWith("kostal") && !last.forced()) {
                        assertThat(writes).as("only silence releases it").isEmpty();
                    } else {
                        assertThat(commanded(driver, rig))
                                .as("%s, then %s", first, last)
                                .isEqualTo(commanded(driver, direct));
                    }
                    rig.stop();
                    assertThat(rig.ledger.forced()).isFalse();
                }
            }
        }
    }

    /** All but Sungrow's heartbeat, which runs out, and what is set once on SolarEdge, which has its own test; and the like on a sheet. */
    private static Map<Integer, Integer> commanded(String driver, Rig rig) {
        Map<Integer, Integer> words = rig.bank.holding();
        List.of(13079, 0xE004, 0xE005, 0xE00A).forEach(words::remove);
        Sheet.of(driver).ifPresent(sheet -> sheet.stays().forEach(words::remove));
        return words;
    }

    /** Predbat 766 and 2846. */
    @Test
    void aDeviceWithoutATimeoutIsReleasedFirstThingAfterACrash() {
        Rig rig = new Rig("sungrow-sh");
        rig.apply(atPower(3));
        assertThat(rig.ledger.forced()).isTrue();

        rig.restart().clock.advance(Duration.ofHours(5));

        assertThat(rig.apply(RELEASE)).containsExactly("13050=" + 0xCC, "13049=0", "13051=0");
        assertThat(rig.ledger.forced()).isFalse();
    }

    @Test
    void soIsOneWhoseLedgerWasLost() {
        Rig rig = new Rig("sungrow-sh", Devices.sungrow().set(13049, 2, 0xAA, 3000));
        assertThat(rig.apply(RELEASE)).containsExactly("13050=" + 0xCC, "13049=0", "13051=0");
    }

    @ParameterizedTest
    @CsvSource({
        "sunspec",
        "sunspec-704",
        "victron-gx",
        "sungrow-sh",
        "huawei-luna2000",
        "solaredge",
        "kostal-plenticore"
    })
    void aPlainRestartWritesNothing(String driver) {
        Rig rig = new Rig(driver);
        rig.apply(atPower(1));
        rig.stop();
        assertThat(rig.restart().apply(RELEASE)).isEmpty();
    }

    @Test
    void theUsersSettingSurvivesTwoCrashes() {
        Rig rig = new Rig("huawei-luna2000");
        rig.apply(HOLD);
        assertThat(rig.ledger.savedSetting("discharge_limit")).hasValue(4200);

        assertThat(rig.restart().apply(HOLD)).isEmpty();
        assertThat(rig.ledger.savedSetting("discharge_limit"))
                .as("not our own 0")
                .hasValue(4200);

        assertThat(rig.restart().apply(RELEASE)).containsExactly("47077=0,4200");
        assertThat(rig.ledger.savedSetting("discharge_limit")).isEmpty();

        rig.bank.set(47077, 0, 3000);
        rig.apply(HOLD);
        assertThat(rig.apply(RELEASE)).as("the user's newer value").containsExactly("47077=0,3000");
    }

    /** The power may fail, or the link, after any write. */
    @ParameterizedTest
    @CsvSource({"sunspec", "sungrow-sh", "sungrow-sh-forced", "huawei-luna2000", "solaredge"})
    void aCommandCutShortAtAnyWriteIsUndoneAtTheNextStart(String driver) {
        Map<Integer, Integer> untouched = Devices.of(driver).holding();
        for (BatteryCommand command : COMMANDS) {
            for (String write : new Rig(driver).apply(command)) {
                int address = Integer.parseInt(write.substring(0, write.indexOf('=')));
                Rig rig = new Rig(driver, Devices.of(driver).refuse(address, Refusal.NO_REPLY_BEHIND_GATEWAY));
                rig.fail(command);
                rig.bank.refuse(address, 0);
                rig.restart().apply(RELEASE);
                untouched.computeIfPresent(13079, (heartbeat, zero) -> rig.bank.get(heartbeat));
                assertThat(rig.bank.holding())
                        .as("%s cut at %s", command, write)
                        .isEqualTo(untouched);
            }
        }
    }

    @Test
    void aSettingThatCannotBeStoredIsLeftAlone() {
        Rig sungrow = new Rig("sungrow-sh");
        sungrow.ledger = new FullLedger();
        sungrow.restart().apply(atPower(-2));
        assertThat(sungrow.fail(HOLD)).contains("discharge_limit", "the disk is full");
        assertThat(sungrow.bank.takeWrites())
                .as("released instead")
                .containsExactly("13050=" + 0xCC, "13049=0", "13051=0");

        Rig sunspec = new Rig("sunspec");
        sunspec.ledger = new FullLedger();
        assertThat(sunspec.restart().apply(atPower(1)))
                .as("it can do without ChaGriSet")
                .containsExactly("40358=600", "40355=-2000,2000", "40348=3");
    }

    @Test
    void aSettingIsRememberedUntilTheDeviceShowsIt() {
        Rig rig = new Rig("sungrow-sh");
        rig.apply(HOLD);
        rig.bank.ignore(33047, true);
        assertThat(rig.fail(RELEASE)).contains("did not take the user's value back");
        assertThat(rig.ledger.savedSetting("discharge_limit")).hasValue(4200);
        assertThat(rig.ledger.forced()).isTrue();

        rig.bank.ignore(33047, false);
        assertThat(rig.tick(RELEASE)).isTrue();
        assertThat(rig.bank.get(33047)).isEqualTo(420);
        assertThat(rig.battery.writeFault()).isEmpty();
    }

    @Test
    void aRefusedCommandIsUndoneAndTriedEverMoreRarely() {
        Rig rig = new Rig("sungrow-sh", Devices.sungrow().refuse(13049, Refusal.ILLEGAL_VALUE));
        assertThat(rig.fail(atPower(2))).isEqualTo("bank: exception 3 (illegal value) at register 13049");
        assertThat(rig.bank.holding()).isEqualTo(Devices.sungrow().holding());

        IntStream.range(0, 360).forEach(tick -> assertThat(rig.tick(atPower(2))).isFalse());
        assertThat(rig.ledger.flashWrites()).as("in an hour").isLessThan(60);
        assertThat(rig.battery.writeFault()).isPresent();

        rig.bank.refuse(13049, 0);
        rig.clock.advance(Duration.ofMinutes(15));
        assertThat(rig.tick(atPower(2))).isTrue();
    }

    @Test
    void theLeaseIsRenewedAtHalfTimeAndNeverExceedsFifteenMinutes() {
        Rig rig = new Rig("sunspec");
        rig.lease = Duration.ofHours(2);
        assertThat(rig.restart().apply(HOLD)).contains("40358=900");
        rig.lease = Duration.ofMinutes(4);
        rig.restart().apply(HOLD);
        assertThat(rig.tickFor(Duration.ofSeconds(110), HOLD)).isEmpty();
        assertThat(rig.tickFor(Duration.ofSeconds(10), HOLD)).containsExactly("40358=240", "40355=0,10000", "40348=2");

        Rig huawei = new Rig("huawei-luna2000");
        huawei.lease = Duration.ofSeconds(30);
        assertThat(huawei.restart().apply(atPower(1)))
                .as("whole minutes, and never 0")
                .contains("47083=1");
    }

    @Test
    void aCommandIsRestoredAfterTheDeviceHasRestarted() {
        Rig rig = new Rig("sungrow-sh");
        rig.apply(atPower(2));
        rig.bank.failWith(Refusal.NO_REPLY_BEHIND_GATEWAY);
        assertThat(rig.tick(atPower(2))).isFalse();

        rig.bank.set(13049, 0).failWith(0);
        assertThat(rig.tickFor(Duration.ofSeconds(10), atPower(2))).containsExactly("13049=2");

        rig.bank.set(13049, 0);
        assertThat(rig.tickFor(Duration.ofMinutes(5), atPower(2)))
                .as("also when that went unnoticed")
                .containsExactly("13049=2");
    }

    @Test
    void unconfirmedControlIsOffButStillCleansUp() {
        Rig rig = new Rig("sunspec-704");
        rig.apply(atPower(2));
        rig.allowUnconfirmed = false;
        rig.restart();

        assertThat(rig.battery.controllable()).isFalse();
        assertThat(rig.apply(RELEASE)).contains("40299=0");
        assertThat(rig.tick(atPower(2))).isFalse();
        rig.bank.set(40299, 1);
        assertThat(rig.restart().apply(RELEASE)).as("someone else's command").isEmpty();
    }

    @Test
    void aBatteryThatAnotherControllerOwnsIsLeftAlone() {
        for (Rig rig : List.of(
                new Rig("sungrow-sh", Devices.sungrow().set(13049, 4, 0xAA, 900)),
                new Rig("victron-gx", Devices.victron().set(5400, 1).set(2716, 0, 900)))) {
            assertThat(rig.apply(RELEASE)).isEmpty();
            assertThat(rig.fail(atPower(1))).containsAnyOf("VPP", "Dynamic ESS");
            assertThat(rig.bank.takeWrites()).isEmpty();
        }
    }

    @Test
    void aRefusedReleaseIsAFaultOnlyIfWeForcedTheBattery() {
        Rig rig = new Rig("solaredge", Devices.solarEdge().set(0xE00D, 0).refuse(0xE00D, Refusal.ILLEGAL_VALUE));
        assertThat(rig.apply(RELEASE)).isEmpty();
        rig.ledger.setForced(true);
        assertThat(rig.restart().fail(RELEASE)).contains("exception 3");
    }

    @Test
    void aShutdownTriesAReleaseThatWasRefusedHoweverOften() {
        Rig rig = new Rig("goodwe-et");
        rig.apply(atPower(2));
        rig.bank.refuse(47511, Refusal.BUSY);
        IntStream.range(0, 30).forEach(tick -> assertThat(rig.tick(RELEASE)).isFalse());
        rig.bank.refuse(47511, 0);

        assertThat(rig.stop()).containsExactly("47511=1,0");
    }

    @Test
    void theMeterLoopHonoursAnInvertedSign() {
        Rig rig = new Rig("victron-gx", Devices.victron().set(842, 1200));
        rig.invertSign = true;
        assertThat(rig.restart().apply(atPower(2))).containsExactly("2716=0,3500");
    }

    @Test
    void noCommandExceedsTheRatings() {
        Rig rig = new Rig("sungrow-sh");
        assertThat(rig.apply(atPower(70))).contains("13051=5000");
        assertThat(rig.apply(new BatteryCommand(BatteryCommand.Intent.CHARGE, Double.NaN)))
                .contains("13049=0");
    }

    /** Evcc 5374 and 28736. */
    @Test
    void aSentinelAndAnExceptionAreGaps() {
        Rig rig = new Rig("victron-gx", Devices.victron().set(843, 60));
        assertThat(rig.read().socPercent()).isEqualTo(60);

        rig.bank.set(843, 0xFFFF);
        Reading.OfBattery gap = rig.read();
        assertThat(gap.socPercent()).isNull();

        rig.bank.failWith(Refusal.DEVICE_FAILURE);
        rig.tick(RELEASE);
        assertThat(rig.battery.latest()).as("no new reading").contains(gap);
        assertThat(rig.battery.readFault().orElseThrow()).contains("exception 4");

        rig.bank.set(843, 60).failWith(0);
        assertThat(rig.read().socPercent()).isEqualTo(60);
    }

    @Test
    void whatNoBatteryCouldDoIsAGap() {
        Rig rig = new Rig("victron-gx");
        List<Double> seen = new ArrayList<>();
        for (int soc : new int[] {60, 0, 60, 250, 61, 100, 100}) {
            rig.bank.set(843, soc);
            rig.clock.advance(Duration.ofSeconds(10));
            seen.add(rig.read().socPercent());
        }
        assertThat(seen).containsExactly(60.0, null, 60.0, null, 61.0, null, 100.0);

        rig.clock.advance(Duration.ofHours(2));
        rig.bank.set(842, 32767, 15);
        assertThat(rig.read().socPercent()).as("two hours explain it").isEqualTo(15);
        assertThat(rig.read().powerKw()).isNull();
    }

    @Test
    void aGridPhaseThatGoesMissingIsAGapAndNotZero() {
        Rig rig = new Rig("victron-gx");
        assertThat(rig.apply(BatteryCommand.FREEZE)).containsExactly("2716=0,1500");
        rig.bank.set(821, 0x8000);
        assertThat(rig.tick(BatteryCommand.FREEZE)).isFalse();
        assertThat(rig.bank.takeWrites()).containsExactly("2716=0,0");
        rig.bank.set(821, -100);
        assertThat(rig.tickFor(Duration.ofSeconds(10), BatteryCommand.FREEZE)).containsExactly("2716=0,1500");
    }
}
