package energy.ballast.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.Alarm;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Reason;
import energy.ballast.model.Series;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Clock changes, restarts and boards without a real-time clock. */
class GatewayClockTest {
    @TempDir
    Path dir;

    private SiteRig berlin(String start, String planAt) throws Exception {
        return new SiteRig(
                dir, SiteRig.site("Europe/Berlin", 1), SiteRig.policy(planAt, 15, null), Instant.parse(start));
    }

    @ParameterizedTest
    @CsvSource({
        "2026-03-28T01:15:00Z, 92, 2026-03-28T01:30:00Z, 2026-03-29T01:30:00Z",
        "2026-10-24T00:15:00Z, 100, 2026-10-24T00:30:00Z, 2026-10-25T00:30:00Z"
    })
    void planningAtHalfPastTwoRunsOnceOnEachDateOfAClockChange(String start, int steps, Instant eve, Instant day)
            throws Exception {
        try (SiteRig rig = berlin(start, "02:30")) {
            rig.tick = Duration.ofMinutes(15);
            rig.publishPrices(4);
            rig.start();
            rig.run(Duration.ofHours(28));
            assertThat(
                            rig.rows(
                                    "SELECT time, (end_time - start_time) / 900 FROM plan WHERE start_time > time AND NOT replan"))
                    .containsExactly(eve.getEpochSecond() + "|" + steps, day.getEpochSecond() + "|96");
        }
    }

    @Test
    void aRestartInTheRepeatedHourDispatchesTheStoredPlansStepFromOneOClockUtc() throws Exception {
        try (SiteRig rig = berlin("2026-10-24T20:58:00Z", "23:00")) {
            Instant second = Instant.parse("2026-10-25T01:00:00Z");
            TimeGrid quarters = new TimeGrid(Instant.parse("2026-10-24T20:00:00Z"), 15, 120);
            rig.publishPrices(Timeline.of(
                    quarters,
                    Series.generate(120, step -> quarters.startOf(step).equals(second) ? -0.5 : 0.2)));
            rig.start();
            rig.run(Duration.ofMinutes(3));
            rig.stop();
            List<String> stored = rig.rows("SELECT id FROM plan");
            rig.battery(0).confine(0, 0);
            rig.clock.advance(Duration.between(rig.clock.now(), second.plusSeconds(600)));
            rig.start();
            assertThat(rig.status(0).battery())
                    .extracting(HomeStatus.BatteryStatus::setpointKw, HomeStatus.BatteryStatus::reason)
                    .containsExactly(3.0, Reason.PLAN);
            assertThat(rig.rows("SELECT id FROM plan")).isEqualTo(stored);
        }
    }

    @Test
    void aNightThatWasSleptThroughDoesNotBringTheNextNightlyRunForward() throws Exception {
        try (SiteRig rig = berlin("2026-03-02T21:00:00Z", "23:00")) {
            rig.publishPrices(3);
            rig.start();
            rig.clock.stepTo(Instant.parse("2026-03-03T07:00:00Z"));
            rig.run(Duration.ofMinutes(5));
            assertThat(rig.status().plan()).isNotNull();
            assertThat(rig.rows("SELECT time FROM plan WHERE start_time > time"))
                    .isEmpty();
        }
    }

    @Test
    void aBoardThatBootsIntoThePastCommandsNothingUntilItsClockIsSet() throws Exception {
        try (SiteRig rig = berlin("2026-03-02T02:20:00Z", "23:00")) {
            rig.publishPrices(2);
            rig.start();
            rig.run(Duration.ofMinutes(20));
            rig.stop();

            rig.clock.stepTo(Instant.parse("2026-03-02T02:00:00Z"));
            rig.start();
            for (int minute = 0; minute < 50; minute++) {
                rig.step();
                assertThat(rig.alarms()).contains(Alarm.Kind.CLOCK_UNTRUSTED);
                assertThat(rig.status(0).battery().reason()).isEqualTo(Reason.CLOCK_UNTRUSTED);
                assertThat(rig.leftAlone(0)).isTrue();
            }

            Instant set = Instant.parse("2026-03-02T08:00:00Z");
            rig.clock.stepTo(set);
            rig.run(Duration.ofMinutes(31));
            assertThat(rig.alarms()).doesNotContain(Alarm.Kind.CLOCK_UNTRUSTED);
            assertThat(rig.battery(0).forced()).isTrue();
            rig.stop();
            String jump = "time >= unixepoch('2026-03-02T02:41') AND time < " + set.getEpochSecond();
            assertThat(rig.rows("SELECT time FROM usage WHERE " + jump)).isEmpty();
            assertThat(rig.rows("SELECT time FROM site_sample WHERE grid_kw IS NULL"))
                    .isEmpty();
            assertThat(rig.rows("SELECT time FROM battery_sample WHERE setpoint_kw IS NOT NULL AND " + jump))
                    .isEmpty();
            assertThat(rig.rows("SELECT time FROM usage WHERE time >= " + set.getEpochSecond()))
                    .isNotEmpty();
        }
    }
}
