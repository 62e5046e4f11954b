package energy.ballast.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.model.Alarm;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Decision;
import energy.ballast.model.Reason;
import energy.ballast.model.Usage;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import org.junit.jupiter.api.Test;

class BatteryControlTest {
    private static Decision<BatteryCommand> at(double powerKw, Reason reason) {
        return new Decision<>(BatteryCommand.atPower(powerKw), powerKw, reason);
    }

    private static Decision<BatteryCommand> released(Reason reason) {
        return new Decision<>(BatteryCommand.RELEASE, null, reason);
    }

    @Test
    void followsThePlanAndLetsGoWhenItEnds() {
        Bench bench = Bench.battery(null, 0);
        assertThat(bench.tick().batteryDecision()).isEqualTo(released(Reason.NO_PLAN));
        assertThat(bench.planBattery(2.3, 2.3).tick().batteryDecision()).isEqualTo(at(2.3, Reason.PLAN));
        bench.time.advance(Duration.ofDays(2));
        assertThat(bench.tick().batteryDecision()).isEqualTo(released(Reason.NO_PLAN));
    }

    @Test
    void aLoadJumpCutsChargingAtTheNextTickAndAStaleMeterEndsIt() {
        Bench bench = Bench.battery(8.0, 0).planBattery(7.5, 7.5);
        assertThat(bench.tick().batteryDecision()).isEqualTo(at(7.5, Reason.PLAN));
        bench.batteryKw = 7.5;
        bench.gridKw = 12.5;
        assertThat(bench.tick().batteryDecision()).isEqualTo(at(3, Reason.FUSE_LIMIT));
        bench.gridKw = null;
        assertThat(bench.tick().batteryDecision()).isEqualTo(released(Reason.STALE_METER));
    }

    @Test
    void aMissedBatteryReadingIsNotMistakenForAChangeOfLoad() {
        Bench bench = Bench.battery(4.0, 0).planBattery(-7.5, -6.5);
        bench.gridKw = 1.0;
        assertThat(bench.tick().batteryDecision()).isEqualTo(at(-5, Reason.FUSE_LIMIT));
        bench.batteryAnswers = false;
        for (double gridKw : new double[] {1, -4}) {
            bench.gridKw = gridKw;
            assertThat(bench.tick().batteryDecision()).isEqualTo(at(-5, Reason.FUSE_LIMIT));
        }
    }

    @Test
    void underAnImportFeeOnlyTheSurplusThatCameIsStored() {
        Bench bench = Bench.battery(null, 0.1).planBattery(3, 0);
        bench.gridKw = -0.5;
        assertThat(bench.tick().batteryDecision()).isEqualTo(at(0.5, Reason.BALANCING));
    }

    @Test
    void chargingFromTheGridThatWasPlannedGoesAheadUnderAFee() {
        Bench bench = Bench.battery(null, 0.1).planBattery(3, 3.4);
        bench.gridKw = 0.6;
        assertThat(bench.tick().batteryDecision()).isEqualTo(at(3, Reason.PLAN));
    }

    @Test
    void aBatteryThatReportsNoPowerStandsStillOnceSoThatTheFuseCanBeJudged() {
        Bench bench = Bench.battery(8.0, 0).planBattery(7.5, 7.5);
        bench.batteryKw = null;
        assertThat(bench.tick().batteryDecision().command()).isEqualTo(BatteryCommand.FREEZE);
        bench.gridKw = 5.0;
        assertThat(bench.tick().batteryDecision()).isEqualTo(at(3, Reason.FUSE_LIMIT));
    }

    @Test
    void anOverrideOutranksThePlanButNotTheRatingsOrTheBand() {
        Bench bench = Bench.battery(null, 0).planBattery(2, 2);
        bench.socPercent = 12.0;
        bench.overrides = new Tick.Overrides(false, -50.0, false);
        assertThat(bench.tick().batteryDecision()).isEqualTo(at(-7.5, Reason.DEVICE_RATING));
        bench.socPercent = 10.0;
        assertThat(bench.tick().batteryDecision()).isEqualTo(at(0, Reason.BATTERY_BAND));
        bench.overrides = new Tick.Overrides(true, -50.0, false);
        assertThat(bench.tick().batteryDecision()).isEqualTo(released(Reason.PAUSED));
    }

    @Test
    void noCommandTakesABatteryBelowItsInvertersOwnReserve() {
        Bench bench = Bench.battery(null, 0).planBattery(-3, -3);
        bench.reservePercent = 50.0;
        assertThat(bench.tick().batteryDecision()).isEqualTo(at(0, Reason.BATTERY_BAND));
    }

    @Test
    void gapsAndGlitchesInTheChargeCauseNoChargingAndNoCycle() {
        Bench bench = Bench.battery(null, 0).planBattery(0, 0);
        for (Double socPercent : Arrays.asList(60.0, null, null, 60.0, 0.0, 60.0, 100.0, 60.0)) {
            bench.socPercent = socPercent;
            boolean sound = Objects.equals(socPercent, 60.0);
            assertThat(bench.tick().batteryDecision())
                    .isEqualTo(sound ? at(0, Reason.PLAN) : released(Reason.STALE_READING));
            assertThat(bench.status().battery().socPercent()).isEqualTo(sound ? socPercent : null);
        }
        assertThat(bench.cycles).isEmpty();
    }

    @Test
    void aRecalibratedChargeIsBelievedAtTheThirdReading() {
        Bench bench = Bench.battery(null, 0).tick();
        bench.socPercent = 80.0;
        assertThat(bench.tick().tick().status().battery().socPercent()).isNull();
        assertThat(bench.tick().status().battery().socPercent()).isEqualTo(80);
    }

    @Test
    void aRunOfDischargingIsOneCycleAtItsBottomWhateverTheNoiseOrARestart() {
        Bench bench = Bench.battery(null, 0);
        bench.tickLength = Duration.ofMinutes(15);
        for (double socPercent : new double[] {90, 89, 91, 89, 75, 60, 61, 60, 45, 40, 41, 55, 54, 70}) {
            bench.socPercent = socPercent;
            bench.tick();
            bench.restart(memory -> memory);
        }
        assertThat(bench.cycles).singleElement().satisfies(cycle -> {
            assertThat(cycle.time()).isEqualTo(Bench.START.plus(Duration.ofMinutes(9 * 15)));
            assertThat(cycle.depth()).isCloseTo(0.6, within(1e-9));
            assertThat(cycle.cost()).isCloseTo(5000 / 5135.7 * Math.pow(0.6, 1.759), within(1e-9));
        });
    }

    @Test
    void chargeThatRisesWhileTheDeviceReportsDischargingIsAReversedSign() {
        Bench bench = Bench.battery(null, 0).planBattery(3, 3);
        bench.batteryKw = -3.0;
        bench.run(Duration.ofSeconds(15 * 60 + 10), () -> bench.socPercent += 28.5 / 360);
        assertThat(bench.alarms()).singleElement().satisfies(alarm -> {
            assertThat(alarm.kind()).isEqualTo(Alarm.Kind.SIGN_REVERSED);
            assertThat(alarm.message()).contains("sign is probably reversed");
        });
        assertThat(bench.batteryDecision()).isEqualTo(released(Reason.SIGN_REVERSED));
    }

    @Test
    void standbyDrainIsNoReversedSign() {
        Bench bench = Bench.battery(null, 0).planBattery(0, 0);
        bench.run(Duration.ofHours(10), () -> bench.socPercent -= 0.5 / 360);
        bench.planBattery(1, 1).batteryKw = 1.0;
        bench.run(Duration.ofHours(1), () -> {
            bench.socPercent += 9.5 / 360;
            assertThat(bench.alarms()).isEmpty();
        });
    }

    @Test
    void aMeterThatFallsAsTheBatteryRisesIsAReversedSign() {
        Bench bench = Bench.battery(null, 0).planBattery(0, 0).tick();
        for (double powerKw : new double[] {0, 3, 0, -2}) {
            assertThat(bench.alarms()).isEmpty();
            bench.batteryKw = powerKw;
            bench.gridKw = -(0.4 + powerKw);
            bench.run(Duration.ofMinutes(1), () -> {});
        }
        assertThat(bench.alarms()).extracting(Alarm::device).containsExactly(Alarm.Device.METER);
        assertThat(bench.batteryDecision()).isEqualTo(released(Reason.SIGN_REVERSED));
    }

    @Test
    void aWriteWithoutEffectRaisesAnAlarmThatClearsWhenTheBatteryFollows() {
        Bench bench = Bench.battery(null, 0).planBattery(3, 3);
        bench.run(Duration.ofMinutes(4), () -> assertThat(bench.alarms()).isEmpty());
        bench.run(Duration.ofMinutes(2), () -> {});
        assertThat(bench.alarms()).extracting(Alarm::kind).containsExactly(Alarm.Kind.NOT_FOLLOWING);
        bench.batteryKw = 2.9;
        assertThat(bench.tick().alarms()).isEmpty();
    }

    @Test
    void withoutAPowerReadingTheChargeShowsThatTheBatteryDoesNotFollow() {
        Bench bench = Bench.battery(null, 0).planBattery(3, 3);
        bench.batteryKw = null;
        bench.run(Duration.ofMinutes(20), () -> {});
        assertThat(bench.alarms()).extracting(Alarm::kind).containsExactly(Alarm.Kind.NOT_FOLLOWING);
    }

    @Test
    void theBatteryIsNotLearntAsLoadAndNoEnergyIsCountedOverAClockJump() {
        Bench bench = Bench.battery(null, 0).planBattery(3, 3);
        bench.batteryKw = 3.0;
        bench.gridKw = 3.4;
        bench.run(Duration.ofMinutes(20), () -> {});
        bench.time.stepTo(Bench.START.plus(Duration.ofHours(8)));
        bench.run(Duration.ofMinutes(20), () -> {});
        assertThat(bench.usage)
                .extracting(Usage::start)
                .containsExactly(Bench.START, Bench.START.plus(Duration.ofHours(8)));
        assertThat(bench.usage).allSatisfy(usage -> assertThat(usage.loadKw()).isCloseTo(0.4, within(1e-9)));
    }
}
