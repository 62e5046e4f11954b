package energy.ballast.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.model.Alarm;
import energy.ballast.model.Decision;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.Reason;
import energy.ballast.model.Usage;
import energy.ballast.model.WaterHeater;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HeaterControlTest {
    private static final HeaterCommand ON = new HeaterCommand.Relay(true);

    /** Moves the tank of a relay by one tick, with its own thermostat at {@code cutOutC}. */
    private static void heat(Bench bench, double cutOutC, double drawKw) {
        double hours = bench.tickLength.toSeconds() / 3600.0;
        boolean supplied = !bench.heaterDecision().command().equals(new HeaterCommand.Relay(false));
        bench.heaterKw = supplied && bench.temperatureC < cutOutC ? 2.0 : 0.0;
        bench.gridKw = bench.heaterKw;
        bench.temperatureC = Bench.TANK.temperatureC(
                Bench.TANK.storedKwh(bench.temperatureC) * Bench.TANK.keep(hours) + hours * (bench.heaterKw - drawKw));
    }

    private static Bench dueInTwelveHours() {
        Bench bench = Bench.heater(WaterHeater.Kind.RELAY).planHeater(0, 50);
        bench.temperatureC = 50.0;
        bench.tickLength = Duration.ofMinutes(1);
        bench.restart(memory -> new HomeMemory(null, null, Bench.START.plus(Duration.ofHours(12)), null, null));
        return bench;
    }

    @Test
    void aThermostatGetsTheTemperatureOfThePlannedLevel() {
        Bench bench = Bench.heater(WaterHeater.Kind.THERMOSTAT).planHeater(0.7, 61.6);
        assertThat(bench.tick().heaterDecision())
                .isEqualTo(new Decision<>(new HeaterCommand.Thermostat(61.5), 0.7, Reason.PLAN));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.05, 0.5, 1.3, 1.95})
    void aRelayGetsItsShareAndKeepsItsMinimumTimes(double plannedKw) {
        Bench bench = Bench.heater(WaterHeater.Kind.RELAY).planHeater(plannedKw, 55);
        List<Boolean> states = new ArrayList<>();
        bench.run(
                Duration.ofHours(12),
                () -> states.add(bench.heaterDecision().command().equals(ON)));
        assertThat(states.stream().filter(on -> on).count() * 2.0 / 360).isCloseTo(12 * plannedKw, within(0.2));
        int since = 0;
        for (int tick = 1; tick < states.size(); tick++) {
            if (!states.get(tick).equals(states.get(tick - 1))) {
                assertThat(tick - since).isGreaterThanOrEqualTo(30);
                since = tick;
            }
        }
    }

    @Test
    void aColdTankGetsASetpointThatStartsAnyThermostatUntilItIsMeasuredWarm() {
        Bench bench = Bench.heater(WaterHeater.Kind.THERMOSTAT).planHeater(0, 50);
        for (double temperatureC : new double[] {44, 45.4, 46.9}) {
            bench.temperatureC = temperatureC;
            assertThat(bench.tick().heaterDecision())
                    .isEqualTo(new Decision<>(new HeaterCommand.Thermostat(52), 2.0, Reason.HOT_WATER_MINIMUM));
        }
        bench.temperatureC = 47.1;
        assertThat(bench.tick().heaterDecision().reason()).isEqualTo(Reason.PLAN);
    }

    @Test
    void aRelayHeatsAColdTankThroughItsHysteresis() {
        Bench bench = Bench.heater(WaterHeater.Kind.RELAY).planHeater(0, 50);
        bench.temperatureC = 44.0;
        while (bench.temperatureC < 46.9) {
            assertThat(bench.tick().heaterDecision()).isEqualTo(new Decision<>(ON, 2.0, Reason.HOT_WATER_MINIMUM));
            heat(bench, 70, 0);
        }
    }

    @Test
    void oneStepOfACoarseProbeIsNoShower() {
        Bench bench = Bench.heater(WaterHeater.Kind.THERMOSTAT).planHeater(0, 50);
        for (double temperatureC : new double[] {49, 48, 47, 46}) {
            bench.temperatureC = temperatureC;
            bench.run(
                    Duration.ofMinutes(30),
                    () -> assertThat(bench.heaterDecision().reason()).isEqualTo(Reason.PLAN));
        }
    }

    @Test
    void aHobThatCyclesNearTheLimitChangesAThermostatAtMostTwiceInFiveMinutes() {
        Bench bench = Bench.heater(WaterHeater.Kind.THERMOSTAT).planHeater(2, 60);
        List<HeaterCommand> commands = new ArrayList<>();
        bench.run(Duration.ofHours(1), () -> {
            commands.add(bench.heaterDecision().command());
            bench.gridKw = commands.size() % 6 < 3 ? 0.0 : 99.0;
        });
        assertThat(IntStream.range(1, commands.size())
                        .filter(tick -> !commands.get(tick).equals(commands.get(tick - 1)))
                        .count())
                .isBetween(2L, 24L);
    }

    @Test
    void theMinimumOutranksThePlanAndAStaleTemperatureLetsGo() {
        Bench bench = Bench.heater(WaterHeater.Kind.RELAY).planHeater(0, 50);
        bench.temperatureC = 41.0;
        assertThat(bench.tick().heaterDecision()).isEqualTo(new Decision<>(ON, 2.0, Reason.HOT_WATER_MINIMUM));
        bench.temperatureC = null;
        assertThat(bench.tick().heaterDecision())
                .isEqualTo(new Decision<>(new HeaterCommand.Release(), null, Reason.STALE_READING));
    }

    @Test
    void aHygieneCycleThatThePlanLeftOutIsDoneInTimeThroughARestart() {
        Bench bench = dueInTwelveHours();
        while (bench.memory().hotSince() == null) {
            assertThat(bench.time.now()).isBefore(Bench.START.plus(Duration.ofHours(11)));
            heat(bench.tick(), 70, 0);
        }
        Instant hotSince = bench.memory().hotSince();
        bench.run(Duration.ofMinutes(30), () -> heat(bench, 70, 0));
        bench.restart(memory -> memory);
        bench.run(Duration.ofMinutes(29), () -> heat(bench, 70, 0));
        assertThat(bench.memory().hygieneDoneAt()).isNull();
        bench.tick();
        assertThat(bench.memory().hygieneDoneAt()).isEqualTo(hotSince.plus(Duration.ofHours(1)));
        assertThat(bench.memory().hygieneDueAt()).isEqualTo(hotSince.plus(Duration.ofHours(1 + 7 * 24)));
        assertThat(bench.alarms()).isEmpty();
    }

    @Test
    void aTankThatStallsAt55RaisesAnAlarmBeforeTheCycleIsDue() {
        Bench bench = dueInTwelveHours();
        bench.run(Duration.ofHours(11), () -> heat(bench, 55, 0));
        assertThat(bench.alarms()).extracting(Alarm::kind).containsExactly(Alarm.Kind.HYGIENE_STALLED);
        bench.run(Duration.ofHours(2), () -> heat(bench, 55, 0));
        assertThat(bench.alarms()).extracting(Alarm::kind).contains(Alarm.Kind.HYGIENE_OVERDUE);
        assertThat(bench.memory().hygieneDoneAt()).isNull();
    }

    @Test
    void timeWithoutReadingsDoesNotCountTowardsTheHold() {
        Bench bench = dueInTwelveHours();
        for (Double temperatureC : Arrays.asList(63.0, null, 63.0)) {
            bench.temperatureC = temperatureC;
            bench.run(Duration.ofMinutes(40), () -> {});
        }
        assertThat(bench.memory().hygieneDoneAt()).isNull();
    }

    @Test
    void theHeaterIsNotLearntAsLoad() {
        Bench bench = Bench.heater(WaterHeater.Kind.RELAY).planHeater(1, 55);
        bench.run(Duration.ofMinutes(61), () -> heat(bench, 70, 0.8));
        assertThat(bench.usage)
                .hasSize(4)
                .allSatisfy(usage -> assertThat(usage.loadKw()).isCloseTo(0, within(1e-9)));
        assertThat(bench.usage.stream().mapToDouble(Usage::gridKw).average().orElseThrow())
                .isCloseTo(1, within(0.05));
    }

    @Test
    void aWeldedRelayDoesNotFollow() {
        Bench bench = Bench.heater(WaterHeater.Kind.RELAY).planHeater(0, 55);
        bench.heaterKw = 2.0;
        bench.run(Duration.ofMinutes(11), () -> {});
        assertThat(bench.alarms()).extracting(Alarm::kind).containsExactly(Alarm.Kind.NOT_FOLLOWING);
    }
}
