package energy.ballast.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.History;
import energy.ballast.model.Series;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class KnownHistoryTest {
    private static final TimeGrid HOURS = new TimeGrid(Instant.parse("2026-01-01T00:00:00Z"), 60, 24 * 100);
    private static final Timeline LOAD = Timeline.of(HOURS, Series.generate(HOURS.steps(), hour -> hour));

    private final List<Long> hoursRead = new ArrayList<>();
    private boolean failing;
    private long imports;
    private final KnownHistory history = new KnownHistory(
            (from, to) -> {
                if (failing) {
                    throw new IOException("locked");
                }
                hoursRead.add(Duration.between(from, to).toHours());
                return new History(
                        Map.of("h", new History.Home(LOAD.since(from).before(to), Timeline.EMPTY, Timeline.EMPTY)));
            },
            () -> imports,
            ZoneOffset.UTC);

    private Timeline loadAt(int day, int hour) {
        return history.at(HOURS.startOf(24 * day + hour)).home("h").loadKw();
    }

    @Test
    void aReplanReadsOnlyTheLastHoursAndKnowsAsMuchAsAWholeRead() {
        loadAt(90, 1);
        loadAt(90, 2);

        assertThat(loadAt(90, 7)).isEqualTo(LOAD.since(HOURS.startOf(24 * 6)).before(HOURS.startOf(24 * 90 + 7)));
        loadAt(91, 0);
        assertThat(hoursRead).containsExactly(84 * 24 + 1L, 3L, 7L, 84 * 24L);
    }

    @Test
    void aFailedReadLosesNothingAndIsMadeUpForByTheNext() {
        Timeline before = loadAt(90, 23);
        failing = true;
        assertThat(loadAt(91, 0)).isEqualTo(before);

        failing = false;
        assertThat(loadAt(91, 1).end()).contains(HOURS.startOf(24 * 91 + 1));
    }
}
