package energy.ballast.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.ManualTime;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClockWatchTest {
    private static final Instant NOON = Instant.parse("2026-03-02T12:00:00Z");

    private final ManualTime time = new ManualTime(NOON);
    private boolean synchronised;

    private ClockWatch lastRecorded(Instant last) {
        return new ClockWatch(Instant.EPOCH, Optional.of(last), () -> synchronised);
    }

    private boolean trustedAfter(ClockWatch watch, Duration elapsed) {
        time.advance(elapsed);
        return watch.doubt(time.now(), time.uptime()).isEmpty();
    }

    @Test
    void aClockThatIsSetIsTrustedOnceItHasSettled() {
        ClockWatch watch = lastRecorded(NOON);
        assertThat(trustedAfter(watch, Duration.ZERO)).isTrue();
        time.stepTo(NOON.plusSeconds(3600));
        assertThat(trustedAfter(watch, Duration.ofSeconds(10))).isFalse();
        assertThat(trustedAfter(watch, Duration.ofMinutes(1))).isTrue();
    }

    @Test
    void aClockBehindTheRecordIsTrustedOnlyWhenTheSystemVouchesForIt() {
        ClockWatch watch = lastRecorded(NOON.plusSeconds(2400));
        assertThat(trustedAfter(watch, Duration.ZERO)).isFalse();
        assertThat(trustedAfter(watch, Duration.ofHours(5))).isFalse();
        synchronised = true;
        assertThat(trustedAfter(watch, Duration.ofSeconds(10))).isTrue();
    }

    @Test
    void aRecordFromAWrongFutureDoesNotStopTheGatewayForEver() {
        ClockWatch watch = lastRecorded(NOON.plus(Duration.ofDays(4000)));
        assertThat(trustedAfter(watch, Duration.ZERO)).isFalse();
        assertThat(trustedAfter(watch, Duration.ofDays(1))).isTrue();
    }

    @ParameterizedTest
    @ValueSource(ints = {-7, 7})
    void aClockThatStraysAndReturnsIsTrustedAgain(int hours) {
        ClockWatch watch = lastRecorded(NOON);
        assertThat(trustedAfter(watch, Duration.ZERO)).isTrue();
        time.stepTo(time.now().plus(Duration.ofHours(hours)));
        assertThat(trustedAfter(watch, Duration.ofMinutes(1))).isFalse();
        assertThat(trustedAfter(watch, Duration.ofMinutes(5))).isEqualTo(hours > 0);
        time.stepTo(time.now().minus(Duration.ofHours(hours)));
        assertThat(trustedAfter(watch, Duration.ofMinutes(1))).isFalse();
        assertThat(trustedAfter(watch, Duration.ofMinutes(1))).isTrue();
    }

    @Test
    void aSystemClockAtTheEpochIsNotTrustedHoweverLongItRuns() {
        ClockWatch watch = ClockWatch.system(Optional.empty());
        time.stepTo(Instant.EPOCH);
        assertThat(trustedAfter(watch, Duration.ZERO)).isFalse();
        assertThat(trustedAfter(watch, Duration.ofDays(3))).isFalse();
    }
}
