package energy.ballast.feed;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.Shared;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.Test;

class SharedDataTest {
    @Test
    void readsTheMeasuredYear() {
        HistoryFolder year = HistoryFolder.read(Shared.path("data/year"), ZoneId.of("Europe/Lisbon"));
        assertThat(year.history().homes())
                .hasSize(13)
                .allSatisfy((id, home) -> assertThat(List.of(
                                home.loadKw().size(),
                                home.pvKw().size(),
                                home.hotWaterKw().size()))
                        .containsOnly(364 * 24));
        Instant start = Instant.parse("2024-07-28T23:00:00Z");
        assertThat(year.history().home("h02").loadKw().get(0))
                .isEqualTo(new Timeline.Interval(start, start.plusSeconds(3600), 0.685));
        assertThat(year.prices().at(start)).hasValue(0.11098);
        assertThat(year.weather()).isEqualTo(Weather.NONE);
    }
}
