package energy.ballast.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.control.BatteryBank.Member;
import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.BatteryCommand.Intent;
import energy.ballast.model.Decision;
import energy.ballast.model.Reading;
import energy.ballast.model.Reason;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BatteryBankTest {
    private static final Set<Intent> ALL = EnumSet.allOf(Intent.class);

    private static Member member(double capacityKwh, double powerKw, double socPercent, double nowKw) {
        return new Member(
                Battery.paper(capacityKwh, powerKw),
                new Reading.OfBattery(Duration.ZERO, socPercent, nowKw, null),
                Tick.Access.CONTROL,
                ALL);
    }

    private static List<BatteryCommand> split(BatteryBank bank, BatteryCommand command) {
        return bank.split(new Decision<>(command, null, Reason.SELF_CONSUMPTION));
    }

    private static BatteryBank bank(double gridKw, Member... members) {
        BatteryBank bank = new BatteryBank(members.length);
        bank.observe(List.of(members), gridKw);
        return bank;
    }

    @Test
    void theyAreReadAsOne() {
        Reading.OfBattery both =
                bank(0, member(10, 5, 80, 1), member(5, 2, 20, 0.5)).reading();

        assertThat(both.socPercent()).isCloseTo(60, within(1e-9));
        assertThat(both.powerKw()).isEqualTo(1.5);
    }

    @ParameterizedTest
    @CsvSource({"3, 1, 2", "6, 4, 2", "-3, -2.8, -0.2", "9, 5, 2"})
    void aPowerIsSharedByWhatEachHasLeftAndWithinItsRating(double totalKw, double firstKw, double secondKw) {
        assertThat(split(bank(0, member(10, 5, 80, 0), member(5, 2, 20, 0)), BatteryCommand.atPower(totalKw)))
                .extracting(BatteryCommand::powerKw)
                .containsExactly(firstKw, secondKw);
    }

    @Test
    void theFullerServesASmallLoadAndTheEmptierTakesASmallSurplus() {
        assertThat(split(bank(1, member(10, 5, 80, 0), member(5, 2, 20, 0)), BatteryCommand.RELEASE))
                .containsExactly(BatteryCommand.RELEASE, BatteryCommand.FREEZE);
        assertThat(split(bank(-1, member(10, 5, 80, 0), member(5, 2, 20, 0)), BatteryCommand.RELEASE))
                .containsExactly(BatteryCommand.FREEZE, BatteryCommand.RELEASE);
        assertThat(split(bank(6, member(10, 5, 80, 0), member(5, 2, 20, 0)), BatteryCommand.RELEASE))
                .containsOnly(BatteryCommand.NO_CHARGE);
    }

    @Test
    void oneThatCannotBeReadIsReleasedAndLeftOutOfThePlan() {
        Battery silent = Battery.paper(10, 5);
        BatteryBank bank = bank(0, new Member(silent, null, Tick.Access.CONTROL, ALL), member(5, 2, 20, 0));

        assertThat(split(bank, BatteryCommand.atPower(2)))
                .containsExactly(BatteryCommand.RELEASE, BatteryCommand.atPower(2));
        assertThat(bank.reading().socPercent()).isEqualTo(20);
        assertThat(bank.reading().available(silent).capacityKwh()).isEqualTo(5);
    }

    @Test
    void lettingGoReleasesAll() {
        assertThat(bank(1, member(10, 5, 80, 0), member(5, 2, 20, 0))
                        .split(new Decision<>(BatteryCommand.RELEASE, null, Reason.SHUTDOWN)))
                .containsOnly(BatteryCommand.RELEASE);
    }

    @Property(tries = 500, seed = "12")
    void noOneMayChargeWhileAnotherMayDischarge(@ForAll long seed) {
        Random random = new Random(seed);
        int size = 2 + random.nextInt(3);
        BatteryBank bank = new BatteryBank(size);
        for (int tick = 0; tick < 10; tick++) {
            List<Member> members = IntStream.range(0, size)
                    .mapToObj(at -> member(5 + 3 * at, 2 + at, 10 + 10 * random.nextInt(10), random.nextGaussian()))
                    .toList();
            bank.observe(members, 4 * random.nextGaussian());
            Intent intent = List.copyOf(ALL).get(random.nextInt(ALL.size()));
            double kw = switch (intent) {
                case CHARGE, CHARGE_AT_LEAST -> 0.1 + 9 * random.nextDouble();
                case DISCHARGE, DISCHARGE_AT_LEAST -> -0.1 - 9 * random.nextDouble();
                default -> 0;
            };

            List<BatteryCommand> commands = split(bank, new BatteryCommand(intent, kw));

            for (int one = 0; one < size; one++) {
                assertThat(Math.abs(commands.get(one).powerKw())).isLessThanOrEqualTo(2 + one);
                for (int other = 0; other < size; other++) {
                    assertThat(one != other
                                    && commands.get(one).highestKw() > 0
                                    && commands.get(other).lowestKw() < 0)
                            .as("%s", commands)
                            .isFalse();
                }
            }
            assertThat(Math.abs(commands.stream()
                            .mapToDouble(BatteryCommand::powerKw)
                            .sum()))
                    .isLessThanOrEqualTo(Math.abs(kw) + 1e-6);
        }
    }
}
