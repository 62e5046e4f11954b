package energy.ballast.feed;

import energy.ballast.config.Secret;
import energy.ballast.config.WeatherSource;
import energy.ballast.model.Site;
import energy.ballast.model.TimeSource;
import energy.ballast.model.Weather;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;

/** Brings Open-Meteo's forecast. One thread polls it about once a minute, and it asks the service once an hour. */
public final class WeatherFeed {
    private static final String NAME = "Open-Meteo";
    private static final Pacer.Pace PACE = new Pacer.Pace(Duration.ofHours(1), Duration.ofMinutes(2));

    /** As far back as the forecast service goes. */
    private static final int MAX_PAST_DAYS = 92;

    /** Days in UTC: enough for all of the local tomorrow in any zone, and a day's outage. */
    private static final int FORECAST_DAYS = 4;

    private final WebService service;
    private final TimeSource time;
    private final Pacer pacer;
    private final String query;

    /** {@code dataDir} is where it notes when it may ask again. */
    public WeatherFeed(WeatherSource source, Site site, TimeSource time, Path dataDir) {
        this.time = time;
        Secret key = source.apiKey();
        URI usual = publicAddress(key != null);
        service = new WebService(
                NAME,
                Objects.requireNonNullElse(source.baseUrl(), usual),
                usual.getPath(),
                key,
                time,
                WebService.REPLY_TIME);
        String place = "latitude=" + coarse(site.latitude()) + "&longitude=" + coarse(site.longitude());
        pacer = new Pacer(dataDir.resolve("weather-feed.json"), service.fingerprint() + " " + place, PACE, time);
        query = place + "&hourly=" + OpenMeteoJson.TEMPERATURE + "," + OpenMeteoJson.IRRADIANCE
                + "&timeformat=unixtime&timezone=GMT&forecast_days=" + FORECAST_DAYS
                + (key == null ? "" : "&apikey=" + WebService.encode(key.reveal()));
    }

    private static URI publicAddress(boolean commercial) {
        return URI.create("https://" + (commercial ? "customer-api" : "api") + ".open-meteo.com/v1/forecast");
    }

    /** To about a kilometre, which is finer than the weather models and does not give the house away. */
    private static String coarse(double degrees) {
        return BigDecimal.valueOf(degrees).setScale(2, RoundingMode.HALF_EVEN).toPlainString();
    }

    /**
     * The hours that are new or have changed; usually none. It may wait for the service. A failure shows in {@link #fault()}.
     *
     * @param known the stored weather from a week ago on; if that has a gap, the past months are fetched too
     */
    public Weather poll(Weather known) throws InterruptedException {
        if (!pacer.takeTurn()) {
            return Weather.NONE;
        }
        Instant now = time.now();
        boolean gap =
                known.temperatureC().mean(now.minus(Duration.ofDays(6)), now).isEmpty();
        try {
            Weather fresh = service.get(
                            query + "&past_days=" + (gap ? MAX_PAST_DAYS : 1), text -> OpenMeteoJson.read(NAME, text))
                    .orElseThrow(() -> new FetchException(
                            NAME + ": nothing is at this address; check weather.base_url", Duration.ZERO));
            pacer.answered(
                    fresh.irradianceWPerM2().since(now).isEmpty()
                            ? NAME + ": the reply has no forecast for the coming hours"
                            : null);
            return new Weather(
                    Changes.between(known.temperatureC(), fresh.temperatureC()),
                    Changes.between(known.irradianceWPerM2(), fresh.irradianceWPerM2()));
        } catch (FetchException failure) {
            pacer.failed(failure);
            return Weather.NONE;
        }
    }

    /** What is wrong with the service at present, fit for an alarm. Any thread may ask. */
    public Optional<String> fault() {
        return pacer.fault();
    }
}
