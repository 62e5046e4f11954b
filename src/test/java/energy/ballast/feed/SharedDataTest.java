package energy.ballast.feed;

import static energy.ballast.feed.Synthetic.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.Shared;
import energy.ballast.format.BadInputException;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Real files, as the services and their users saved them. */
class SharedDataTest {
    private static Timeline prices(String file, String zone) {
        return PriceFile.read(Shared.path("formats/" + file), ReadOptions.of(null, zone));
    }

    private static void assertUnbroken(Timeline prices, String start, String end, int size) {
        assertThat(prices.start()).contains(at(start));
        assertThat(prices.end()).contains(at(end));
        assertThat(prices.mean(at(start), at(end))).isPresent();
        assertThat(prices.size()).isEqualTo(size);
    }

    @Test
    void readsEveryRowOfTheExpectedTable() throws IOException {
        List<String> rows = Files.readAllLines(Shared.path("formats/expected.csv"));
        assertThat(rows.subList(1, rows.size())).isNotEmpty().allSatisfy(row -> {
            String[] cells = row.split(",", -1);
            Timeline prices = prices(cells[0], cells[1].isEmpty() ? null : cells[1]);
            assertThat(prices.start()).contains(at(cells[2]));
            assertThat(prices.end()).contains(at(cells[3]));
            assertThat(prices.get(0).value()).isEqualTo(Double.parseDouble(cells[4]));
            assertThat(prices.mean(at(cells[2]), at(cells[3])))
                    .hasValueCloseTo(Double.parseDouble(cells[5]), within(1e-6));
        });
    }

    @ParameterizedTest
    @CsvSource({
        "entsoe-xml/BE_2024-10-06_mixed_resolution_A03.xml,BE,2024-10-05T22:00Z,2024-10-08T22:00Z,216",
        "entsoe-xml/DE_2024-10-06_two_sequences.xml,DE-LU,2024-10-05T22:00Z,2024-10-07T22:00Z,48",
        "omie/marginalpdbcpt_20261103.1,PT,2026-11-02T23:00Z,2026-11-03T23:00Z,96",
        "nordpool/DayAheadPrices_SE3_2024-11-05.json,,2024-11-04T23:00Z,2024-11-05T23:00Z,24",
        "nordpool/DayAheadPriceIndices_FI_2025-05-07_15min.json,FI,2025-05-06T22:00Z,2025-05-07T22:00Z,96",
        "entsoe-csv/new_site_FI_2025_spring_dst.csv,FI,2025-03-29T23:00Z,2025-03-30T22:00Z,92"
    })
    void readsTheSamplesThatItDoesNotList(String file, String zone, String start, String end, int size) {
        assertUnbroken(prices(file, zone), start, end, size);
    }

    @Test
    void independentSourcesAgree() {
        assertThat(prices("entsoe-xml/ES_2025-10-26_25h_PT15M_A03.xml", "ES"))
                .isEqualTo(prices("omie/marginalpdbc_20251026.1", "ES"));
        Timeline germany = prices("../data/prices/de-2024.csv", null);
        assertThat(germany.intervals())
                .containsAll(prices("smard/prices_2024-10-27_25h.csv", "DE-LU").intervals())
                .containsAll(prices("entsoe-xml/DE_2024-10-06_two_sequences.xml", null)
                        .before(at("2024-10-06T22:00Z"))
                        .intervals());
        assertThat(prices("../data/prices/pt-2025-10-to-2026-05.csv", null).intervals())
                .containsAll(prices("omie/marginalpdbc_20260415.1", "PT").intervals());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"entsoe-xml/acknowledgement_no_data.xml", "nordpool/DayAheadPriceIndices_not_published.json"})
    void aReplyWithoutPricesSaysSo(String file) {
        Path path = Shared.path("formats/" + file);
        assertThatThrownBy(() -> PriceFile.read(path, ReadOptions.of(null, null)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("no day-ahead prices");
    }

    @Test
    void readsOpenMeteosForecast() throws IOException {
        Weather weather = OpenMeteoJson.read(
                "forecast", Files.readString(Shared.path("formats/open-meteo/forecast_2026-03-02_berlin_time.json")));
        assertThat(weather.irradianceWPerM2().start()).contains(at("2026-03-01T22:00Z"));
        // At 10° east in early March the sun is highest at about 11:30 UTC.
        assertThat(weather.irradianceWPerM2().intervals().stream()
                        .limit(24)
                        .max(Comparator.comparing(Timeline.Interval::value))
                        .orElseThrow()
                        .start())
                .isEqualTo(at("2026-03-02T11:00Z"));
    }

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
        Instant start = at("2024-07-28T23:00Z");
        assertThat(year.history().home("h02").loadKw().get(0))
                .isEqualTo(new Timeline.Interval(start, start.plusSeconds(3600), 0.685));
        assertThat(year.prices().at(start)).hasValue(0.11098);
        assertThat(year.weather()).isEqualTo(Weather.NONE);
    }
}
