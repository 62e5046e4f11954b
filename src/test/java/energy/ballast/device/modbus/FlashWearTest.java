package energy.ballast.device.modbus;

import static energy.ballast.model.BatteryCommand.HOLD;
import static energy.ballast.model.BatteryCommand.RELEASE;
import static energy.ballast.model.BatteryCommand.atPower;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.model.BatteryCommand;
import energy.ballast.model.ManualTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FlashWearTest {
    /** Predbat 2328 and 1709. */
    @Test
    void aDayWithFourChangesWritesAtThoseChangesOnly() {
        Rig rig = new Rig("sungrow-sh-forced");
        assertThat(rig.tickFor(Duration.ofHours(2), RELEASE)).isEmpty();
        int writes = 0;
        for (BatteryCommand command : List.of(atPower(3), HOLD, atPower(-2), RELEASE)) {
            List<String> atChange = rig.apply(command);
            assertThat(atChange).isNotEmpty();
            writes += atChange.size();
            assertThat(rig.tickFor(Duration.ofHours(3), command)).isEmpty();
            assertThat(rig.restart().tickFor(Duration.ofMinutes(150), command))
                    .as("after a restart")
                    .isEmpty();
        }
        assertThat(rig.ledger.flashWrites()).isEqualTo(writes).isEqualTo(14);
    }

    @Test
    void aRenewedLeaseDoesNotRewriteASetting() {
        List<String> writes = new Rig("sunspec").tickFor(Duration.ofHours(1), atPower(2));
        assertThat(writes).containsOnlyOnce("40360=1");
        assertThat(writes).filteredOn("40358=600"::equals).hasSize(12);
    }

    @Test
    void aSetpointThatFollowsTheMeterIsNeverTooHighAndWritesLittle() {
        Rig rig = new Rig("sungrow-sh");
        Random noise = new Random(1);
        double wantedKwh = 0;
        double givenKwh = 0;
        for (int tick = 0; tick < 8 * 360; tick++) {
            double wantedKw = 0.5 + 3 * Math.sin(Math.PI * tick / (8 * 360)) + 0.1 * noise.nextDouble();
            rig.tick(atPower(wantedKw));
            assertThat(rig.bank.get(13051)).isLessThanOrEqualTo((int) (1000 * wantedKw));
            assertThat(rig.battery.writeFault()).isEmpty();
            wantedKwh += wantedKw / 360;
            givenKwh += rig.bank.get(13051) / 360e3;
        }
        assertThat(rig.ledger.flashWrites()).as("of 2,880 ticks").isLessThan(220);
        assertThat(givenKwh / wantedKwh).isGreaterThan(0.92);
    }

    @Test
    void followingTheMeterDoesNotDelayThePlansNextStep() {
        Rig rig = new Rig("sungrow-sh");
        IntStream.range(0, 100).forEach(tick -> rig.tick(atPower(1 + tick % 2 * 0.3)));
        assertThat(rig.tick(atPower(4))).isTrue();
        assertThat(rig.tick(atPower(-4))).isTrue();
    }

    /** Between the changes of mode, the power swings at every tick and takes whatever credit it can. */
    @ParameterizedTest
    @ValueSource(strings = {"sunspec", "sungrow-sh", "huawei-luna2000", "solaredge"})
    void aChangeOfModeEveryQuarterHourNeverWaits(String driver) {
        ManualTime clock = new ManualTime(Instant.EPOCH);
        DriverLimits limits = new DriverLimits(Profiles.shipped().named(driver), Rig.RATINGS, clock);
        List<BatteryCommand> modes = List.of(HOLD, atPower(-1), BatteryCommand.NO_CHARGE, atPower(1), atPower(-1));
        for (int tick = 0; tick < 24 * 360; tick++) {
            BatteryCommand mode = modes.get(tick / 90 % modes.size());
            clock.advance(Duration.ofSeconds(10));
            BatteryCommand granted =
                    limits.granted(new BatteryCommand(mode.intent(), mode.powerKw() * (1 + tick % 2 * 3)));
            assertThat(granted.intent()).as("tick %d", tick).isEqualTo(mode.intent());
        }
    }

    /** From any command with no credit left: nothing forces more than is wanted, and what is safer passes. */
    @Test
    void withoutCreditASaferCommandStillPasses() {
        List<BatteryCommand> safer =
                List.of(Rig.atLeast(4), Rig.atLeast(3), atPower(2), HOLD, BatteryCommand.FREEZE, RELEASE);
        DriverLimits limits =
                new DriverLimits(Profiles.shipped().named("sunspec"), Rig.RATINGS, new ManualTime(Instant.EPOCH));
        for (int credit = 1; credit < 12; credit++) {
            limits.granted(HOLD);
            limits.granted(RELEASE);
        }
        safer.forEach(command -> assertThat(limits.granted(command)).isEqualTo(command));
        assertThat(limits.granted(Rig.atLeast(1))).isEqualTo(RELEASE);
    }

    /** A backtest has the driver's limits only if the two agree on every command. */
    @Property(tries = 10, seed = "9")
    void theLimitsGrantWhatTheDriverWrites(@ForAll long seed) {
        Random random = new Random(seed);
        Rig rig = new Rig("sunspec");
        DriverLimits limits = new DriverLimits(Profiles.shipped().named("sunspec"), Rig.RATINGS, rig.clock);
        for (int tick = 0; tick < 200; tick++) {
            BatteryCommand command = new BatteryCommand(
                    List.of(BatteryCommand.Intent.values()).get(random.nextInt(8)), random.nextInt(60) / 10.0);
            rig.tick(command);
            BatteryCommand granted = limits.granted(command);
            int mode = rig.bank.get(40348);
            assertThat((mode & 2) == 0 ? Double.NEGATIVE_INFINITY : -(short) rig.bank.get(40355) / 2000.0)
                    .isCloseTo(granted.lowestKw(), within(1e-3));
            assertThat((mode & 1) == 0 ? Double.POSITIVE_INFINITY : (short) rig.bank.get(40356) / 2000.0)
                    .isCloseTo(granted.highestKw(), within(1e-3));
        }
    }

    @Test
    void memoryIsNotSpared() {
        Rig rig = new Rig("sma");
        IntStream.range(0, 100)
                .forEach(tick -> assertThat(rig.tick(tick % 2 == 0 ? atPower(1 + tick / 100.0) : HOLD))
                        .isTrue());
        assertThat(rig.ledger.flashWrites()).isZero();
    }

    /** Whatever a controller asks for, an hour of it costs a bounded number of writes and never forces too much. */
    @Property(tries = 30, seed = "7")
    void anyCommandsAreSafeAndBounded(@ForAll long seed) {
        Random random = new Random(seed);
        Rig rig = new Rig("sungrow-sh-forced");
        for (int tick = 0; tick < 360; tick++) {
            BatteryCommand command = List.of(
                            RELEASE,
                            HOLD,
                            BatteryCommand.FREEZE,
                            BatteryCommand.NO_CHARGE,
                            Rig.atLeast(10 * random.nextDouble() - 5),
                            atPower(5 * random.nextDouble()),
                            atPower(-5 * random.nextDouble()))
                    .get(random.nextInt(7));
            rig.tick(command);
            int forcedW = rig.bank.get(13049) == 2 ? rig.bank.get(13051) * (rig.bank.get(13050) == 0xAA ? 1 : -1) : 0;
            assertThat((double) forcedW)
                    .isBetween(Math.min(0, 1000 * command.powerKw()), Math.max(0, 1000 * command.powerKw()));
            assertThat(rig.ledger.forced() && !command.forced()).isFalse();
        }
        // The allowance is 12 changes and 12 more in the hour.
        assertThat(rig.bank.takeWrites())
                .filteredOn(write -> write.startsWith("13049="))
                .hasSizeLessThanOrEqualTo(2 * 24);
    }
}
