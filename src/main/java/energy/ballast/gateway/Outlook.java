package energy.ballast.gateway;

import energy.ballast.config.SiteConfig;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.feed.PriceFeed;
import energy.ballast.feed.WeatherFeed;
import energy.ballast.forecast.Forecaster;
import energy.ballast.model.History;
import energy.ballast.model.TimeSource;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import energy.ballast.store.Store;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The prices and weather that plans are made from. They are kept in memory too, so a failing database loses none. */
final class Outlook {
    private static final Duration PRICES_KEPT = Duration.ofDays(Planning.HISTORY_DAYS + 1);
    private static final Duration WEATHER_KEPT = Duration.ofDays(Forecaster.HISTORY_DAYS + 2);

    private final Store store;
    private final PriceFeed priceFeed;
    private final @Nullable WeatherFeed weatherFeed;
    private volatile Timeline prices = Timeline.EMPTY;
    private volatile Weather weather = Weather.NONE;
    private Timeline unstoredPrices = Timeline.EMPTY;
    private Weather unstoredWeather = Weather.NONE;

    Outlook(SiteConfig config, Store store, @Nullable MqttLink broker, TimeSource clock) {
        this.store = store;
        priceFeed = PriceFeed.of(config.prices(), config.site().zone(), clock, config.dataDir(), broker);
        weatherFeed = config.weather() == null
                ? null
                : new WeatherFeed(config.weather(), config.site(), clock, config.dataDir());
    }

    /** Takes in what is stored, which an import may have added to, and what failed to be stored before. */
    void reload(Instant now) {
        storeNews();
        Instant pricesFrom = now.minus(PRICES_KEPT);
        Instant weatherFrom = now.minus(WEATHER_KEPT);
        prices = Records.read("stored prices", () -> store.prices(pricesFrom, Instant.MAX), prices.since(pricesFrom))
                .updatedBy(unstoredPrices.since(pricesFrom));
        weather = updated(
                Records.read("stored weather", () -> store.weather(weatherFrom, Instant.MAX), weather),
                unstoredWeather);
    }

    /** Asks the price source, and returns whether it had news of a time still to come. */
    boolean pollPrices(Instant now) throws InterruptedException {
        Timeline news = priceFeed.poll(prices);
        if (news.isEmpty()) {
            return false;
        }
        prices = prices.updatedBy(news);
        unstoredPrices = unstoredPrices.updatedBy(news);
        storeNews();
        return !news.since(now).isEmpty();
    }

    void pollWeather() throws InterruptedException {
        Weather news = weatherFeed == null ? Weather.NONE : weatherFeed.poll(weather);
        if (!news.equals(Weather.NONE)) {
            weather = updated(weather, news);
            unstoredWeather = updated(unstoredWeather, news);
            storeNews();
        }
    }

    Timeline prices() {
        return prices;
    }

    Weather weather() {
        return weather;
    }

    Optional<String> fault() {
        List<String> faults = Stream.concat(
                        priceFeed.fault().stream(),
                        Stream.ofNullable(weatherFeed).flatMap(feed -> feed.fault().stream()))
                .toList();
        return faults.isEmpty() ? Optional.empty() : Optional.of(String.join("; ", faults));
    }

    private void storeNews() {
        boolean none = unstoredPrices.isEmpty() && unstoredWeather.equals(Weather.NONE);
        if (!none
                && Records.write(
                        "prices and weather", () -> store.importAll(History.EMPTY, unstoredPrices, unstoredWeather))) {
            unstoredPrices = Timeline.EMPTY;
            unstoredWeather = Weather.NONE;
        }
    }

    private static Weather updated(Weather known, Weather news) {
        return new Weather(
                known.temperatureC().updatedBy(news.temperatureC()),
                known.irradianceWPerM2().updatedBy(news.irradianceWPerM2()));
    }
}
