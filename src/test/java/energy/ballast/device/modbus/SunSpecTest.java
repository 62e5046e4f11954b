package energy.ballast.device.modbus;

import static energy.ballast.model.BatteryCommand.HOLD;
import static energy.ballast.model.BatteryCommand.RELEASE;
import static energy.ballast.model.BatteryCommand.atPower;
import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.Reading;
import java.time.Duration;
import java.util.Objects;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Devices that follow the standard in ways that our simulator does not. */
class SunSpecTest {
    @ParameterizedTest
    @CsvSource({"0", "40000", "50000"})
    void theChainIsFoundAtAnyUsualBaseAndUnknownModelsAreSkipped(int base) {
        Rig rig = new Rig(
                "sunspec",
                new Bank()
                        .sunspec(base)
                        .model(1, 66)
                        .model(64110, 283)
                        .model(124, 24, 2, 330, 18, 1, 8, 47, 12, 100, 13, 100));
        assertThat(rig.read()).isEqualTo(new Reading.OfBattery(Duration.ZERO, 47.0, null, null));
        assertThat(rig.apply(atPower(-1)))
                .as("whole percent of 3,300 W, rounded down")
                .contains(base + 367 + "=30,-30");
    }

    @Test
    void aChainMayEndWithoutItsMarker() {
        assertThat(new Rig("sunspec", Devices.fronius().remove(40369, 40370))
                        .read()
                        .socPercent())
                .isEqualTo(62.5);
        assertThat(new Rig("sunspec", Devices.fronius().set(40369, 0, 0)).read().socPercent())
                .isEqualTo(62.5);
        assertThat(new Rig("sunspec", Devices.fronius().set(40369, 7, 60000))
                        .read()
                        .socPercent())
                .isEqualTo(62.5);
    }

    @Test
    void theInvertersOwnReserveIsReadWithItsScaleFactor() {
        assertThat(new Rig("sunspec", Devices.fronius().set(40350, 4000).set(40364, -2))
                        .read()
                        .reservePercent())
                .isEqualTo(40);
        assertThat(new Rig("sunspec", Devices.fronius().set(40350, 0xFFFF))
                        .read()
                        .reservePercent())
                .isNull();
    }

    @Test
    void floatModelsAndAMeterBehindItsInverter() {
        Bank bank = new Bank()
                .sunspec(40000)
                .model(1, 65)
                .model(113, 60, 22, 0x4448)
                .model(1, 65)
                .model(213, 124, 28, 0xC396);
        assertThat(new Rig("sunspec", bank).readMeter()).isEqualTo(new Reading.OfMeter(Duration.ZERO, -0.3, 0.8));
    }

    @Test
    void aScaleFactorIsReadWithItsValueAndAgainBeforeAWrite() {
        Rig rig = new Rig("sunspec");
        rig.read();
        rig.bank.set(40351, 630).set(40365, -1).set(40368, -1).set(40355, 1000, 1000);
        assertThat(rig.read().socPercent()).isEqualTo(63);
        assertThat(rig.apply(atPower(2.5))).contains("40355=-500,500");

        rig.bank.set(40365, 0x8000);
        assertThat(rig.read().socPercent()).isNull();
    }

    @Test
    void optionalPointsMayBeMissingOrReadOnly() {
        assertThat(new Rig("sunspec", Devices.fronius().set(40358, 0xFFFF).set(40360, 0xFFFF)).apply(atPower(1)))
                .containsExactly("40355=-2000,2000", "40348=3");

        Rig older = new Rig(
                "sunspec",
                Devices.fronius().refuse(40358, Refusal.ILLEGAL_ADDRESS).refuse(40360, Refusal.ILLEGAL_ADDRESS));
        assertThat(older.apply(atPower(1))).containsExactly("40355=-2000,2000", "40348=3");
        assertThat(older.apply(RELEASE)).containsExactly("40348=0", "40355=10000,10000");
    }

    @Test
    void aTimerThatFailsForOnceIsNotDoneWithout() {
        Rig rig = new Rig("sunspec", Devices.fronius().refuse(40358, Refusal.DEVICE_FAILURE));
        assertThat(rig.fail(atPower(1))).contains("exception 4");
        assertThat(rig.bank.takeWrites()).isEmpty();
    }

    @Test
    void model124DoesNotProveABattery() {
        Rig rig =
                new Rig("sunspec", Devices.fronius().set(40345, 0).set(40351, 0).set(40354, 1));
        assertThat(rig.read().socPercent()).isNull();
        assertThat(rig.fail(atPower(1))).contains("is a battery attached?");
        assertThat(rig.bank.takeWrites()).isEmpty();
    }

    @Test
    void withoutModel124ABatteryIsOnlyRead() {
        Rig rig = new Rig("sunspec", Devices.der());
        assertThat(rig.apply(RELEASE)).isEmpty();
        assertThat(rig.read().socPercent()).isEqualTo(62.5);
        assertThat(rig.battery.controllable()).isFalse();
    }

    @Test
    void modelsThatMoveAreFoundAgainAndNeverWrittenAtTheOldPlace() {
        Rig rig = new Rig("sunspec");
        rig.apply(HOLD);
        rig.bank
                .sunspec(40000)
                .model(1, 65)
                .model(113, 60)
                .model(64000, 220)
                .model(124, 24, 2, 5000, 8, 60, 12, 100, 13, 100);

        rig.battery.apply(atPower(1)).join();
        assertThat(rig.bank.takeWrites()).noneMatch(write -> write.startsWith("40348="));
        assertThat(rig.tickFor(Duration.ofSeconds(10), atPower(1))).contains("40365=-20,20", "40358=3");
    }

    @Test
    void theWrongKindOfDeviceIsNamed() {
        Rig meter = new Rig("sunspec", Devices.froniusMeter());
        meter.battery.poll().join();
        assertThat(meter.battery.readFault()).contains("bank: no SunSpec storage model (124, 713 or 802)");

        Rig other = new Rig("sunspec", Devices.victron());
        other.battery.poll().join();
        assertThat(other.battery.readFault()).contains("bank: no SunSpec marker at register 40000 or 0 or 50000");
    }

    /** Whatever the registers hold, a reading is plausible or a gap, and a command stays inside its model. */
    @Property(tries = 200, seed = "11")
    void randomRegistersDoNoHarm(@ForAll long seed) {
        Random random = new Random(seed);
        Bank bank = Devices.fronius();
        for (int i = 0; i < 25; i++) {
            bank.set(40255 + random.nextInt(88), random.nextInt());
        }
        for (int i = 0; i < 3; i++) {
            bank.set(40345 + random.nextInt(24), random.nextBoolean() ? random.nextInt() : random.nextInt(21) - 10);
        }
        Rig rig = new Rig("sunspec", bank);

        Reading.OfBattery reading = rig.read();
        assertThat(Objects.requireNonNullElse(reading.socPercent(), 0.0)).isBetween(0.0, 100.0);
        assertThat(Objects.requireNonNullElse(reading.powerKw(), 0.0)).isBetween(-20.0, 20.0);
        rig.battery.apply(atPower(2)).join();
        assertThat(bank.takeWrites()).allMatch(write -> write.matches("(40348|40355|40358|40360)=.*"));
        assertThat(rig.battery.writeFault().orElse(""))
                .matches("|bank: (it does not implement|it reports no power|register \\w+ cannot hold).*");
    }

    @Test
    void pointsThatRaiseAnExceptionAreMissingAndTheRestOfTheirModelIsUsed() {
        Rig rig = new Rig("sunspec", Devices.fronius().remove(40259, 40352, 40357, 40358, 40360));
        assertThat(rig.read()).isEqualTo(new Reading.OfBattery(Duration.ZERO, 62.5, -1.2, 0.8));
        assertThat(rig.apply(atPower(1))).containsExactly("40355=-2000,2000", "40348=3");
        assertThat(rig.apply(RELEASE)).containsExactly("40348=0", "40355=10000,10000");
        rig.bank.remove(40365);
        assertThat(rig.read().socPercent()).as("without its scale factor").isNull();
        assertThat(new Rig("sunspec", Devices.froniusMeter().remove(40072))
                        .readMeter()
                        .gridKw())
                .isEqualTo(0.3);
    }

    @Test
    void withoutFunction16TheRateThatRisesGoesFirstSoThatTheWindowIsNeverEmpty() {
        Rig rig = new Rig("sunspec", Devices.fronius().singleWritesOnly().set(40360, 1));
        assertThat(rig.apply(atPower(1))).containsSubsequence("40355=-2000", "40356=2000", "40348=3");
        assertThat(rig.apply(atPower(2))).containsSubsequence("40356=4000", "40355=-4000");
        assertThat(rig.apply(atPower(-1))).containsSubsequence("40355=2000", "40356=-2000");
        assertThat(rig.apply(RELEASE)).containsExactlyInAnyOrder("40348=0", "40355=10000", "40356=10000", "40358=0");
    }
}
