package energy.ballast.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A start at which an earlier run's command is released, in a home that draws 0.5 kW behind a fuse of 4 kW. */
class TakeoverTest {
    private static final double LOAD_KW = 0.5;
    private static final double FUSE_KW = 4;

    @ParameterizedTest
    @CsvSource({"-4.5, 1", "-4.5, 4", "3.5, 1", "3.5, 4"})
    void aReadingFromBeforeTheReleaseIsNotTakenForLoad(double allowedKw, int pendingTicks) {
        Bench bench = Bench.battery(FUSE_KW, 0).planBattery(Math.copySign(7, allowedKw), 0);
        bench.batteryAccess = Tick.Access.CONTROL_PENDING;
        bench.batteryKw = allowedKw;
        for (int tick = 1; tick <= pendingTicks; tick++) {
            // The meter is the first to show the release.
            bench.gridKw = tick < pendingTicks ? LOAD_KW + allowedKw : 0;
            assertWithinFuse(bench.tick());
        }
        bench.batteryAccess = Tick.Access.CONTROL;
        for (int tick = 0; tick < 4; tick++) {
            bench.batteryKw = bench.batteryDecision().setpointKw();
            bench.gridKw = LOAD_KW + bench.batteryKw;
            assertWithinFuse(bench.tick());
        }
        assertThat(bench.batteryDecision().setpointKw()).isCloseTo(allowedKw, within(0.02));
    }

    @Test
    void aFirstReleaseChangesThePowerLikeAnyOther() {
        Bench bench = Bench.battery(FUSE_KW, 0);
        bench.batteryKw = -4.5;
        bench.gridKw = LOAD_KW - 4.5;
        bench.tick().planBattery(-7, 0);
        bench.gridKw = 0.0;
        assertWithinFuse(bench.tick());
    }

    @Test
    void aBatteryThatNeverTakesACommandDoesNotHideTheLoadForGood() {
        Bench bench = Bench.battery(FUSE_KW, 0).planBattery(7, 0);
        bench.batteryAccess = Tick.Access.CONTROL_PENDING;
        bench.gridKw = LOAD_KW;
        bench.run(Duration.ofMinutes(16), () -> {});
        assertThat(bench.batteryDecision().setpointKw()).isCloseTo(FUSE_KW - LOAD_KW, within(0.02));
    }

    private static void assertWithinFuse(Bench bench) {
        assertThat(LOAD_KW + bench.batteryDecision().setpointKw()).isBetween(-FUSE_KW - 0.02, FUSE_KW + 0.02);
    }
}
