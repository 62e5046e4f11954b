package energy.ballast.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import energy.ballast.model.TimeSource;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NightlyTriggerTest {
    /** The ticks that were handed a firing, with the run at 02:30 in Berlin. */
    private static List<Instant> runs(Stream<Instant> ticks) throws IOException {
        List<Instant> runs = new ArrayList<>();
        Instant[] now = new Instant[1];
        try (NightlyTrigger trigger =
                NightlyTrigger.of(true, ZoneId.of("Europe/Berlin"), LocalTime.of(2, 30), () -> runs.add(now[0]))) {
            ticks.forEach(time -> {
                now[0] = time;
                trigger.follow(time);
            });
        }
        return runs;
    }

    private static Stream<Instant> january(String... daysAndTimes) {
        return Stream.of(daysAndTimes).map(time -> Instant.parse("2026-01-" + time + ":00+01:00"));
    }

    @ParameterizedTest
    @CsvSource({
        "2026-03-28T23:00:00Z, 2026-03-29T01:30:00Z, 2026-03-30T00:30:00Z",
        "2026-10-24T22:00:00Z, 2026-10-25T00:30:00Z, 2026-10-26T01:30:00Z"
    })
    void itFiresOnceOnTheDateOfAClockChange(Instant start, Instant first, Instant second) throws IOException {
        assertThat(runs(Stream.iterate(start, time -> time.plusSeconds(900)).limit(180)))
                .containsExactly(first, second);
    }

    @Test
    void aTimeThatPassedBeforeTheStartOrDuringAGapFiresOnce() throws IOException {
        assertThat(runs(january("10T09:00", "10T09:01", "14T12:00", "14T12:01", "15T02:30")))
                .isEqualTo(january("10T09:00", "14T12:00", "15T02:30").toList());
    }

    @Test
    void aClockThatComesBackFromTheFutureGetsItsNightsAgain() throws IOException {
        assertThat(runs(january("10T01:00", "20T03:00", "10T02:00", "10T02:30", "10T02:31")))
                .isEqualTo(january("20T03:00", "10T02:30").toList());
    }

    @ParameterizedTest
    @ValueSource(longs = {-3_600_000, 200})
    void quartzFiresOnTheSystemsClockAlsoForATimeThatItMissed(long millisAhead) throws IOException {
        TimeSource clock = TimeSource.system();
        Instant due = clock.now().plusMillis(millisAhead).truncatedTo(ChronoUnit.MILLIS);
        ZoneId aboutNoon = ZoneOffset.ofHours(12 - due.atZone(ZoneOffset.UTC).getHour());
        List<Instant> runs = new ArrayList<>();
        try (NightlyTrigger trigger =
                NightlyTrigger.of(false, aboutNoon, LocalTime.ofInstant(due, aboutNoon), () -> runs.add(clock.now()))) {
            await().pollInSameThread()
                    .pollInterval(Duration.ofMillis(5))
                    .atMost(Duration.ofMinutes(1))
                    .until(() -> {
                        trigger.follow(clock.now());
                        return !runs.isEmpty();
                    });
        }
        assertThat(runs).singleElement().matches(time -> !time.isBefore(due));
    }
}
