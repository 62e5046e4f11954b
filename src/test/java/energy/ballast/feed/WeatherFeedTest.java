package energy.ballast.feed;

import static energy.ballast.feed.Synthetic.at;
import static energy.ballast.feed.Synthetic.day;
import static energy.ballast.feed.Synthetic.flat;
import static energy.ballast.feed.Synthetic.steps;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import energy.ballast.config.Secret;
import energy.ballast.config.WeatherSource;
import energy.ballast.feed.FakeService.Reply;
import energy.ballast.model.ManualTime;
import energy.ballast.model.Site;
import energy.ballast.model.Weather;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WeatherFeedTest {
    private static final String REPLY = """
        {"utc_offset_seconds": 7200, "hourly_units": {"temperature_2m": "°C", "shortwave_radiation": "W/m²"},
         "hourly": {"time": ["2026-10-25T01:00", "2026-10-25T02:00", "2026-10-25T03:00", "2026-10-25T04:00"],
                    "temperature_2m": [10.1, 11.2, null, 12], "shortwave_radiation": [100, -0.5, null, 300]}}""";
    private static final Weather WEATHER =
            new Weather(steps("2026-10-24T23:00Z", 60, 10.65), steps("2026-10-24T22:00Z", 60, 100, 0, NaN, 300));
    private static final Site SITE = new Site("s", ZoneOffset.UTC, 38.571234, -7.909, null, List.of());

    @TempDir
    Path dir;

    private final ManualTime time = new ManualTime(at("2026-10-24T23:00Z"));

    @Test
    void radiationBelongsToTheHourBeforeItsStampAndOneOffsetHoldsThroughout() {
        assertThat(OpenMeteoJson.read("reply", REPLY)).isEqualTo(WEATHER);
        assertThat(OpenMeteoJson.read(
                        "reply", REPLY.replaceAll("\\[\"2026.*]", "[1792882800, 1792886400, 1792890000, 1792893600]")))
                .isEqualTo(WEATHER);
    }

    @Test
    void otherUnitsAndStepsAreRefused() {
        assertThatThrownBy(() -> OpenMeteoJson.read("reply", REPLY.replace("°C", "°F")))
                .hasMessageContaining("temperature_2m: must be °C");
        assertThatThrownBy(() -> OpenMeteoJson.read("reply", REPLY.replace("T04", "T03")))
                .hasMessageContaining("time[3]: is not an hour after");
    }

    @Test
    void asksForThePastOnceAndThenEveryHour() throws Exception {
        try (FakeService service = new FakeService()) {
            service.answer(query -> Reply.ok(REPLY));
            WeatherFeed feed = new WeatherFeed(new WeatherSource(service.url(), null), SITE, time, dir);
            assertThat(feed.poll(Weather.NONE)).isEqualTo(WEATHER);

            Weather known = new Weather(flat(day("2026-10-17"), day("2026-10-26"), 10.65), WEATHER.irradianceWPerM2());
            for (int minute = 0; minute < 90; minute++) {
                time.advance(Duration.ofMinutes(1));
                assertThat(feed.poll(known)).isEqualTo(Weather.NONE);
            }
            String query =
                    "/v1/forecast?latitude=38.57&longitude=-7.91&hourly=temperature_2m,shortwave_radiation&timeformat=unixtime&timezone=GMT&forecast_days=4";
            assertThat(service.requests).containsExactly(query + "&past_days=92", query + "&past_days=1");
            assertThat(feed.fault()).isEmpty();
        }
    }

    @Test
    void anErrorIsAFaultWithItsReasonAndWithoutTheKey() throws Exception {
        try (FakeService service = new FakeService()) {
            service.answer(
                    query -> new Reply(400, "{\"error\":true,\"reason\":\"Latitude must be in range\"}", Map.of()));
            WeatherFeed feed = new WeatherFeed(
                    new WeatherSource(service.url().resolve("/proxy/weather"), new Secret("k3y")), SITE, time, dir);
            assertThat(feed.poll(Weather.NONE)).isEqualTo(Weather.NONE);
            assertThat(feed.fault()).contains("Open-Meteo: HTTP 400, 'Latitude must be in range'");
            assertThat(service.requests)
                    .singleElement()
                    .asString()
                    .startsWith("/proxy/weather?")
                    .contains("&apikey=k3y");

            service.answer(query -> new Reply(400, "{\"error\":true,\"reason\":\"The key k3y is invalid\"}", Map.of()));
            time.advance(Duration.ofMinutes(2));
            feed.poll(Weather.NONE);
            assertThat(feed.fault()).contains("Open-Meteo: HTTP 400");
        }
    }
}
