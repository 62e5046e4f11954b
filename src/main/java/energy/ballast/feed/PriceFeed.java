package energy.ballast.feed;

import energy.ballast.config.PriceSource;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.model.Internal;
import energy.ballast.model.TimeSource;
import energy.ballast.model.Timeline;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Brings day-ahead prices. One thread polls it about once a minute, and it decides for itself when to ask its source. */
public interface PriceFeed {
    /**
     * The prices that are new or have changed; usually none. It may wait for a web service. A source that fails shows in
     * {@link #fault()}, not as an exception.
     *
     * @param known the stored prices from nine days ago on
     */
    Timeline poll(Timeline known) throws InterruptedException;

    /** What is wrong with the source at present, fit for an alarm. Any thread may ask. */
    Optional<String> fault();

    /**
     * The feed of a source.
     *
     * @param zone that of times without an offset in a file or message
     * @param dataDir where a web feed notes when it may ask again
     * @param broker needed only for an MQTT source
     */
    static PriceFeed of(PriceSource source, ZoneId zone, TimeSource time, Path dataDir, @Nullable MqttLink broker) {
        return noting(
                dataDir.resolve("price-feed.json"),
                source,
                ReadOptions.forSource(source, zone).asDayAhead(),
                time,
                broker);
    }

    /** The feed of a supplier's series, which keeps its own pace beside the day-ahead price's. */
    @Internal
    static PriceFeed ofSupplier(
            String name, PriceSource source, ZoneId zone, TimeSource time, Path dataDir, @Nullable MqttLink broker) {
        return noting(
                dataDir.resolve(SupplierFiles.stem(name) + ".json"),
                source,
                ReadOptions.forSource(source, zone),
                time,
                broker);
    }

    private static PriceFeed noting(
            Path paceFile, PriceSource source, ReadOptions options, TimeSource time, @Nullable MqttLink broker) {
        if (source instanceof PriceSource.Web web) {
            return new WebPriceFeed(new ExchangeApi(web, time, WebService.REPLY_TIME), time, paceFile);
        }
        if (source instanceof PriceSource.Retail retail) {
            return new WebPriceFeed(new RetailApi(retail, time, WebService.REPLY_TIME), time, paceFile);
        }
        if (source instanceof PriceSource.File file) {
            return new LocalPriceFeed(new WatchedFile(file.path(), options), time);
        }
        if (source instanceof PriceSource.Mqtt mqtt) {
            PriceTopic topic = new PriceTopic(options);
            topic.follow(Objects.requireNonNull(broker, "prices over MQTT need a broker"), mqtt.topic());
            return new LocalPriceFeed(topic, time);
        }
        return new LocalPriceFeed(Optional::empty, time);
    }
}
