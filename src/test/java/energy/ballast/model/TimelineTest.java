package energy.ballast.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.Test;

class TimelineTest {
    private static final Instant T0 = Instant.parse("2026-03-02T00:00:00Z");

    private static Timeline.Interval minutes(int from, int to, double value) {
        return new Timeline.Interval(T0.plusSeconds(60L * from), T0.plusSeconds(60L * to), value);
    }

    @Test
    void aStepIsTheMeanOverTimeAndAGapIsNotZero() {
        Timeline timeline = Timeline.of(List.of(minutes(0, 15, 4), minutes(15, 60, 8), minutes(60, 90, 2)));
        assertThat(timeline.resample(new TimeGrid(T0, 60, 3), 1)).containsExactly(7, Double.NaN, Double.NaN);
        assertThat(timeline.resample(new TimeGrid(T0, 60, 3), 0.5)).containsExactly(7, 2, Double.NaN);
    }

    @Test
    void thePastLeavesOutAnIntervalThatHasNotEnded() {
        Timeline timeline = Timeline.of(List.of(minutes(0, 60, 1), minutes(60, 120, 2)));
        assertThat(timeline.before(T0.plusSeconds(7199)).intervals()).containsExactly(minutes(0, 60, 1));
        assertThat(timeline.since(T0.plusSeconds(3600)).intervals()).containsExactly(minutes(60, 120, 2));
    }

    @Test
    void anUpdateKeepsWhatItDoesNotCover() {
        Timeline updated = Timeline.of(List.of(minutes(0, 60, 1), minutes(60, 120, 2)))
                .updatedBy(Timeline.of(List.of(minutes(15, 30, 0), minutes(45, 75, 5))));
        assertThat(updated.intervals())
                .containsExactly(
                        minutes(0, 15, 1),
                        minutes(15, 30, 0),
                        minutes(30, 45, 1),
                        minutes(45, 75, 5),
                        minutes(75, 120, 2));
    }

    @Test
    void localDaysFollowTheClockChanges() {
        ZoneId berlin = ZoneId.of("Europe/Berlin");
        assertThat(TimeGrid.day(LocalDate.of(2026, 3, 29), berlin, 15).steps()).isEqualTo(92);
        assertThat(TimeGrid.day(LocalDate.of(2026, 10, 25), berlin, 15).steps()).isEqualTo(100);
    }
}
