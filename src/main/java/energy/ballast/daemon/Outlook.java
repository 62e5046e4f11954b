package energy.ballast.daemon;

import energy.ballast.config.SiteConfig;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.feed.PriceFeed;
import energy.ballast.feed.WeatherFeed;
import energy.ballast.forecast.DrawOdds;
import energy.ballast.forecast.Forecaster;
import energy.ballast.model.Internal;
import energy.ballast.model.Quotes;
import energy.ballast.model.TimeSource;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import energy.ballast.store.Store;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The prices and weather that plans are made from. They are kept in memory too, so a failing database loses none. */
@Internal
public final class Outlook {
    private static final Duration PRICES_KEPT = Duration.ofDays(DrawOdds.DAYS_LEARNT + 1);
    private static final Duration WEATHER_KEPT = Duration.ofDays(Forecaster.HISTORY_DAYS + 2);

    private final Store store;
    private final FollowedPrices spot;
    private final Map<String, FollowedPrices> suppliers = new TreeMap<>();
    private final List<FollowedPrices> allPrices;
    private final @Nullable WeatherFeed weatherFeed;
    private volatile Weather weather = Weather.NONE;
    private Weather unstoredWeather = Weather.NONE;

    public Outlook(SiteConfig config, Store store, @Nullable MqttLink broker, TimeSource clock) {
        this.store = store;
        ZoneId zone = config.site().zone();
        spot = new FollowedPrices(PriceFeed.of(config.prices(), zone, clock, config.dataDir(), broker));
        config.suppliers()
                .forEach((name, source) -> suppliers.put(
                        name,
                        new FollowedPrices(PriceFeed.ofSupplier(name, source, zone, clock, config.dataDir(), broker))));
        allPrices = Stream.concat(Stream.of(spot), suppliers.values().stream()).toList();
        weatherFeed = config.weather() == null
                ? null
                : new WeatherFeed(config.weather(), config.site(), clock, config.dataDir());
    }

    /** Takes in what is stored, which an import may have added to, and what failed to be stored before. */
    void reload(Instant now) {
        storeNews();
        Instant pricesFrom = now.minus(PRICES_KEPT);
        Instant weatherFrom = now.minus(WEATHER_KEPT);
        Quotes stored = Records.read("stored prices", () -> store.quotes(pricesFrom, Instant.MAX), quotes());
        spot.reload(stored.spot(), pricesFrom);
        suppliers.forEach((name, series) -> series.reload(stored.series(name), pricesFrom));
        weather = updated(
                Records.read("stored weather", () -> store.weather(weatherFrom, Instant.MAX), weather),
                unstoredWeather);
    }

    /** Asks each price source, and returns whether any had news of a time still to come. */
    boolean pollPrices(Instant now) throws InterruptedException {
        boolean any = false;
        boolean coming = false;
        for (FollowedPrices series : allPrices) {
            Timeline news = series.poll();
            any |= !news.isEmpty();
            coming |= !news.since(now).isEmpty();
        }
        if (any) {
            storeNews();
        }
        return coming;
    }

    void pollWeather() throws InterruptedException {
        Weather news = weatherFeed == null ? Weather.NONE : weatherFeed.poll(weather);
        if (!news.equals(Weather.NONE)) {
            weather = updated(weather, news);
            unstoredWeather = updated(unstoredWeather, news);
            storeNews();
        }
    }

    public Quotes quotes() {
        return quotes(FollowedPrices::known);
    }

    public Weather weather() {
        return weather;
    }

    Optional<String> fault() {
        List<String> faults = Stream.concat(
                        allPrices.stream().flatMap(series -> series.fault().stream()),
                        Stream.ofNullable(weatherFeed).flatMap(feed -> feed.fault().stream()))
                .distinct()
                .toList();
        return faults.isEmpty() ? Optional.empty() : Optional.of(String.join("; ", faults));
    }

    private Quotes quotes(Function<FollowedPrices, Timeline> part) {
        return new Quotes(
                part.apply(spot),
                suppliers.entrySet().stream()
                        .collect(Collectors.toMap(Map.Entry::getKey, entry -> part.apply(entry.getValue()))));
    }

    private void storeNews() {
        boolean none = allPrices.stream().allMatch(series -> series.unstored().isEmpty())
                && unstoredWeather.equals(Weather.NONE);
        if (!none
                && Records.write(
                        "prices and weather",
                        () -> store.updateOutlook(quotes(FollowedPrices::unstored), unstoredWeather))) {
            allPrices.forEach(FollowedPrices::markStored);
            unstoredWeather = Weather.NONE;
        }
    }

    private static Weather updated(Weather known, Weather news) {
        return new Weather(
                known.temperatureC().updatedBy(news.temperatureC()),
                known.irradianceWPerM2().updatedBy(news.irradianceWPerM2()));
    }
}
