package energy.ballast.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import energy.ballast.model.ManualTime;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClockWatchTest {
    private static final Instant NOON = Instant.parse("2026-03-02T12:00:00Z");

    private final ManualTime time = new ManualTime(NOON);
    private boolean synchronised;

    @TempDir
    Path root;

    private ClockWatch lastRecorded(Instant last) {
        return new ClockWatch(Instant.EPOCH, Optional.of(last), () -> synchronised, () -> false);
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

    /** A board whose power was cut at noon, and whose time service has restored that time. */
    private ClockWatch bootedWith(String service, String... query) throws IOException {
        Files.createDirectories(root.resolve(service));
        upFor(Duration.ofSeconds(40));
        TimeService system = new TimeService(root, List.of(query));
        return new ClockWatch(Instant.EPOCH, Optional.of(NOON.plusSeconds(60)), system::synchronised, system::awaited);
    }

    private void upFor(Duration sinceBoot) throws IOException {
        Files.writeString(
                Files.createDirectories(root.resolve("proc")).resolve("uptime"), sinceBoot.toSeconds() + ".25 9.50\n");
    }

    @Test
    void theTimeThatWasSavedBeforeAPowerCutIsNotTrustedUntilTheServiceHasSetIt() throws IOException {
        ClockWatch watch = bootedWith("run/systemd/timesync");
        assertThat(watch.doubt(time.now(), time.uptime()).orElseThrow()).contains("time service", "30 minutes");
        assertThat(trustedAfter(watch, Duration.ofMinutes(5))).isFalse();
        time.stepTo(time.now().plus(Duration.ofHours(6)));
        Files.createFile(root.resolve("run/systemd/timesync/synchronized"));
        assertThat(trustedAfter(watch, Duration.ofSeconds(10))).isFalse();
        assertThat(trustedAfter(watch, Duration.ofMinutes(1))).isTrue();
    }

    @Test
    void aTimeServiceWithoutANetworkIsWaitedForHalfAnHourFromTheBoot() throws IOException {
        ClockWatch watch = bootedWith("run/systemd/timesync");
        upFor(Duration.ofMinutes(29));
        assertThat(trustedAfter(watch, Duration.ZERO)).isFalse();
        upFor(Duration.ofMinutes(30));
        assertThat(trustedAfter(watch, Duration.ofMinutes(1))).isTrue();
    }

    @Test
    void chronyIsWaitedForToo() throws IOException {
        Path answer = Files.writeString(root.resolve("answer"), "no\n");
        ClockWatch watch = bootedWith("run/chrony", "cat", answer.toString());
        assertThat(trustedAfter(watch, Duration.ZERO)).isFalse();
        Files.writeString(answer, "yes\n");
        await().atMost(Duration.ofMinutes(1)).until(() -> trustedAfter(watch, Duration.ofSeconds(10)));
    }

    @Test
    void withoutATimeServiceThereIsNothingToWaitFor() throws IOException {
        assertThat(trustedAfter(bootedWith("run"), Duration.ZERO)).isTrue();
    }
}
