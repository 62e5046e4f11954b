package energy.ballast.daemon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Site;
import energy.ballast.model.TimeSource;
import energy.ballast.scheduling.Job;
import energy.ballast.scheduling.Scheduler;
import energy.ballast.store.Examples;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimetableTest {
    private static Timetable timetable(boolean simulated, ZoneId zone, LocalTime at) throws IOException {
        Site any = Examples.site(1);
        Site site = new Site(any.id(), zone, any.latitude(), any.longitude(), any.grid(), any.homes());
        PlanningPolicy policy = new PlanningPolicy(
                at, 60, null, 1, PlanningPolicy.Settlement.SPOT, Duration.ofHours(2), Duration.ofMinutes(1));
        PlanRunner idle = new PlanRunner(() -> new Scheduler(site, policy), null, null, policy.deadline());
        return Timetable.of(simulated, zone, policy, idle);
    }

    /** The ticks that were handed a job, in Berlin with the nightly run at 02:30 and a re-plan every two hours. */
    private static List<Instant> runs(Job job, Stream<Instant> ticks) throws IOException {
        try (Timetable timetable = timetable(true, ZoneId.of("Europe/Berlin"), LocalTime.of(2, 30))) {
            return ticks.filter(now -> timetable.fired(now).contains(job)).toList();
        }
    }

    @Test
    void replansAreCountedFromMidnightAndThoseOfAGapAreOne() throws IOException {
        assertThat(runs(Job.REPLAN, january("10T08:00", "10T09:00", "10T10:00", "10T17:00", "10T17:01", "10T18:00")))
                .isEqualTo(january("10T10:00", "10T17:00", "10T18:00").toList());
    }

    private static Stream<Instant> january(String... daysAndTimes) {
        return Stream.of(daysAndTimes).map(time -> Instant.parse("2026-01-" + time + ":00+01:00"));
    }

    @ParameterizedTest
    @CsvSource({
        "2026-03-28T23:00:00Z, 2026-03-29T01:30:00Z, 2026-03-30T00:30:00Z",
        "2026-10-24T22:00:00Z, 2026-10-25T00:30:00Z, 2026-10-26T01:30:00Z"
    })
    void theNightlyRunFiresOnceOnTheDateOfAClockChange(Instant start, Instant first, Instant second)
            throws IOException {
        assertThat(runs(
                        Job.NEXT_DAY,
                        Stream.iterate(start, time -> time.plusSeconds(900)).limit(180)))
                .containsExactly(first, second);
    }

    @Test
    void aTimeThatPassedBeforeTheStartOrDuringAGapFiresOnce() throws IOException {
        assertThat(runs(Job.NEXT_DAY, january("10T09:00", "10T09:01", "14T12:00", "14T12:01", "15T02:30")))
                .isEqualTo(january("10T09:00", "14T12:00", "15T02:30").toList());
    }

    @Test
    void aClockThatComesBackFromTheFutureGetsItsNightsAgain() throws IOException {
        assertThat(runs(Job.NEXT_DAY, january("10T01:00", "20T03:00", "10T02:00", "10T02:30", "10T02:31")))
                .isEqualTo(january("20T03:00", "10T02:30").toList());
    }

    @ParameterizedTest
    @ValueSource(longs = {-3_600_000, 200})
    void quartzFiresOnTheSystemsClockAlsoForATimeThatItMissed(long millisAhead) throws IOException {
        TimeSource clock = TimeSource.system();
        Instant due = clock.now().plusMillis(millisAhead).truncatedTo(ChronoUnit.MILLIS);
        ZoneId aboutNoon = ZoneOffset.ofHours(12 - due.atZone(ZoneOffset.UTC).getHour());
        try (Timetable timetable = timetable(false, aboutNoon, LocalTime.ofInstant(due, aboutNoon))) {
            await().pollInSameThread()
                    .pollInterval(Duration.ofMillis(5))
                    .atMost(Duration.ofMinutes(1))
                    .until(() -> timetable.fired(clock.now()).contains(Job.NEXT_DAY));
        }
        assertThat(clock.now()).isAfterOrEqualTo(due);
    }
}
