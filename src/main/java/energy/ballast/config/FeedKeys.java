package energy.ballast.config;

import energy.ballast.format.Json;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Where prices and weather come from. */
final class FeedKeys {
    private static final String NONE = "none";
    private static final String FILE = "file";
    private static final String MQTT = "mqtt";
    private static final String ENTSOE = "entsoe";
    private static final String[] SERVICES = Stream.of(PriceSource.Service.values())
            .map(service -> Json.name(service).replace('_', '-'))
            .toArray(String[]::new);
    private static final String[] ON_THE_WEB =
            Stream.concat(Stream.of(SERVICES), Stream.of(RetailKeys.SOURCES)).toArray(String[]::new);
    private static final Type<URI> HTTP = Secrets.url("https://example.org", "https", "http");

    static final Key<String> SOURCE = Key.required(
            "source",
            Types.word(Stream.concat(Stream.of(NONE, FILE, MQTT), Stream.of(ON_THE_WEB))
                    .toArray(String[]::new)),
            "Where day-ahead prices come from.");
    private static final Key<Path> PATH = Key.required(
                    "path", Types.PATH, "A price file in any supported format, read again when it changes.")
            .onlyFor(FILE);
    private static final Key<String> TOPIC = Key.required(
                    "topic", Types.TOPIC, "A topic whose payload is any supported format.")
            .onlyFor(MQTT);
    static final Key<String> ZONE = Key.optional(
            "zone",
            Types.TEXT,
            "The bidding zone, such as PT or DE-LU. A web service needs it, and so does a file with several.");
    private static final Key<String> UNIT = Key.optional(
                    "unit",
                    Types.word("kwh", "cent", "mwh"),
                    "The unit of prices that name none: per kWh, cents per kWh or per MWh.")
            .onlyFor(FILE, MQTT);
    static final Key<Secret> TOKEN = Key.optional(
                    "token", Secrets.SECRET, "The security token. ESIOS needs one only for export.")
            .onlyFor(ENTSOE, "tibber", "esios");
    static final Key<URI> BASE_URL = Key.optional("base_url", HTTP, "Replaces the service's public address.")
            .onlyFor(ON_THE_WEB);

    static final Type<PriceSource> PRICES = prices(false);

    /** The same keys, where a supplier's usual series is the one that its customers pay. */
    static final Type<PriceSource> BUYING_PRICES = prices(true);

    private static final Key<String> WEATHER_SOURCE =
            Key.of("source", Types.word("open-meteo"), "open-meteo", "The weather service.");
    private static final Key<URI> WEATHER_URL =
            Key.optional("base_url", HTTP, "Replaces the service's public address.");
    private static final Key<Secret> API_KEY = Key.optional(
            "api_key", Secrets.SECRET, "For the commercial service; the free one is for non-commercial use only.");

    static final Type<WeatherSource> WEATHER = KeyBlock.of(FeedKeys::weather, WEATHER_SOURCE, WEATHER_URL, API_KEY);

    private FeedKeys() {}

    private static Type<PriceSource> prices(boolean buying) {
        return KeyBlock.selectedBy(
                SOURCE,
                block -> prices(block, buying),
                SOURCE,
                PATH,
                TOPIC,
                ZONE,
                UNIT,
                TOKEN,
                BASE_URL,
                RetailKeys.PRODUCT,
                RetailKeys.REGION,
                RetailKeys.HOME,
                RetailKeys.SERIES);
    }

    private static PriceSource prices(Setting block, boolean buying) {
        String source = block.get(SOURCE);
        return switch (source) {
            case NONE -> new PriceSource.None();
            case FILE -> file(block);
            case MQTT ->
                new PriceSource.Mqtt(
                        block.get(TOPIC),
                        block.find(ZONE),
                        block.find(UNIT),
                        block.find(RetailKeys.SERIES),
                        PriceSource.Use.PLAIN);
            default ->
                List.of(SERVICES).contains(source)
                        ? web(block)
                        : RetailKeys.read(block, block.at(SOURCE).node().choice(PriceSource.Retailer.class), buying);
        };
    }

    private static PriceSource web(Setting block) {
        PriceSource.Service service = block.at(SOURCE).node().choice(PriceSource.Service.class);
        String zone = block.get(ZONE);
        service.zoneProblem(zone).ifPresent(block.at(ZONE)::reject);
        return new PriceSource.Web(
                service, zone, block.find(BASE_URL), service == PriceSource.Service.ENTSOE ? block.get(TOKEN) : null);
    }

    private static PriceSource file(Setting block) {
        Path path = block.get(PATH);
        if (!Files.isRegularFile(path)) {
            block.at(PATH).warn("there is no file " + path + " yet; prices are estimated until there is");
        }
        return new PriceSource.File(
                path, block.find(ZONE), block.find(UNIT), block.find(RetailKeys.SERIES), PriceSource.Use.PLAIN);
    }

    private static WeatherSource weather(Setting block) {
        // There is one service, so its name is only checked.
        block.get(WEATHER_SOURCE);
        return new WeatherSource(block.find(WEATHER_URL), block.find(API_KEY));
    }
}
