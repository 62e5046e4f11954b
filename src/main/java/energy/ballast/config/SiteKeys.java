package energy.ballast.config;

import energy.ballast.format.Range;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Site;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The top of the site file. */
final class SiteKeys {
    private static final int MAX_HOMES = 1000;
    private static final double GUESSED_LATITUDE = 45;
    private static final Path SERVICE_CONFIG = Path.of("/etc/ballast");
    private static final Path SERVICE_DATA = Path.of("/var/lib/ballast");

    private static final Key<String> ID =
            Key.of("id", Types.ID, "home", "The site's name in MQTT topics. Sites that share a broker need their own.");
    static final Key<ZoneId> TIMEZONE =
            Key.required("timezone", Types.ZONE, "The time zone's name, such as Europe/Lisbon.");
    private static final Key<Double> LATITUDE = Key.optional(
            "latitude",
            Types.number(Range.of(-90, 90), "degrees north"),
            "For the sun's position and the weather. Without weather, by default a guess from the time zone.");
    private static final Key<Double> LONGITUDE =
            Key.optional("longitude", Types.number(Range.of(-180, 180), "degrees east"), "Give both or neither.");
    private static final Key<Function<List<Site.Home>, Site.Grid>> GRID =
            Key.optional("grid", MarketKeys.GRID, "The site's one connection or market position.");

    static final Key<Integer> VERSION = Key.of("version", Types.oneOf(List.of(1)), 1, "The version of this format.");
    private static final Key<Setting> SITE = Key.required(
            "site", KeyBlock.of(block -> block, ID, TIMEZONE, LATITUDE, LONGITUDE, GRID), "Where the site is.");
    static final Key<Path> DATA_DIR = Key.optional(
            "data_dir",
            Types.PATH,
            "The folder of the database. By default " + SERVICE_DATA + " for a file in " + SERVICE_CONFIG
                    + ", and otherwise data, beside the file.");
    static final Key<Path> PROFILES_DIR =
            Key.optional("profiles_dir", Types.PATH, "A folder of your own Modbus profiles.");
    private static final Key<Boolean> MONITOR_ONLY =
            Key.of("monitor_only", Types.FLAG, false, "Plan and report, but write to no device.");
    private static final Key<MqttConfig> MQTT = Key.optional(
            "mqtt", OperatorKeys.MQTT, "The broker, for telemetry and for heaters on MQTT. By default none.");
    static final Key<PriceSource> PRICES =
            Key.optional("prices", FeedKeys.PRICES, "Day-ahead prices. By default only those that were imported.");
    static final Key<TariffKeys.Stated> TARIFF = Key.optional(
            "tariff",
            TariffKeys.TARIFF,
            "What each home pays at its own meter. By default the site pays the day-ahead price for all homes together.");
    private static final Key<Optional<WeatherSource>> WEATHER = Key.optional(
            "weather",
            FeedKeys.WEATHER.switchable(false),
            "Forecasts of sun and temperature. The service is sent the site's position.");
    static final Key<PlanningPolicy> PLANNING = Key.optional("planning", MarketKeys.PLANNING, "When and how to plan.");
    static final Key<Optional<OperatorKeys.Page>> WEB =
            Key.optional("web", OperatorKeys.WEB.switchable(true), "The status page.");
    static final Key<Retention> RETENTION =
            Key.optional("retention", OperatorKeys.RETENTION, "How the database is kept small.");
    private static final Key<SiteConfig.Aggregator> AGGREGATOR =
            Key.optional("aggregator", OperatorKeys.AGGREGATOR, "The fleet that the site is in. By default none.");
    private static final Key<List<HomeKeys.Entry>> HOMES =
            Key.required("homes", HomeKeys.HOME.list(1, MAX_HOMES), "The homes behind the connection.");

    static final Type<SiteConfig> FILE = KeyBlock.of(
            SiteKeys::file,
            VERSION,
            SITE,
            DATA_DIR,
            PROFILES_DIR,
            MONITOR_ONLY,
            MQTT,
            PRICES,
            TARIFF,
            WEATHER,
            PLANNING,
            WEB,
            RETENTION,
            AGGREGATOR,
            HOMES);

    private SiteKeys() {}

    private static SiteConfig file(Setting root) {
        List<HomeKeys.Entry> homes = root.get(HOMES);
        WeatherSource weather = root.get(WEATHER).orElse(null);
        PriceSource prices = marketPrices(root);
        List<Site.Home> billed = withTariffs(homes, root.find(TARIFF), prices);
        Optional<OperatorKeys.Page> page = root.get(WEB);
        SiteConfig.Aggregator aggregator = root.find(AGGREGATOR);
        if (aggregator != null && aggregator.enabled() && root.get(MONITOR_ONLY)) {
            root.at(AGGREGATOR)
                    .reject(
                            "does not go with monitor_only, since the site could keep no limit; set enabled: false until it controls");
        }
        if (!root.has(MQTT)) {
            String noBroker = "needs a broker; add an mqtt block";
            if (aggregator != null && aggregator.mqtt() == null) {
                root.at(AGGREGATOR).reject(noBroker);
            }
            if (prices instanceof PriceSource.Mqtt) {
                root.at(PRICES).reject(noBroker);
            }
            root.context().suppliers().onMqtt().forEach(series -> series.reject(noBroker));
        }
        return new SiteConfig(
                site(root.get(SITE), billed, weather != null),
                homes.stream().map(HomeKeys.Entry::devices).toList(),
                dataDir(root, SERVICE_DATA),
                profilesDir(root),
                root.get(MONITOR_ONLY),
                root.get(PLANNING),
                root.find(MQTT),
                prices,
                weather,
                page.map(OperatorKeys.Page::address).orElse(null),
                root.get(RETENTION),
                root.context().suppliers().usedBy(billed),
                page.map(OperatorKeys.Page::password).orElse(null),
                aggregator);
    }

    /** Gives each home its own tariff, or else the site's. */
    private static List<Site.Home> withTariffs(
            List<HomeKeys.Entry> homes, TariffKeys.@Nullable Stated common, PriceSource prices) {
        List<TariffKeys.Stated> paid = new ArrayList<>(homes.stream()
                .map(HomeKeys.Entry::tariff)
                .filter(Objects::nonNull)
                .toList());
        Optional<HomeKeys.Entry> without =
                homes.stream().filter(home -> home.tariff() == null).findFirst();
        if (without.isPresent() && common != null) {
            paid.add(0, common);
        } else if (without.isPresent() && !paid.isEmpty()) {
            without.get()
                    .place()
                    .reject("has no tariff, but " + paid.get(0).place().node().path()
                            + " is set; give every home a tariff, or put one for all at the top level");
        }
        TariffKeys.checkTogether(paid, prices);
        return homes.stream()
                .map(home -> home.billedBy(home.tariff() == null ? common : home.tariff()))
                .toList();
    }

    static Path dataDir(Setting root, Path ofService) {
        Path folder =
                root.get(DATA_DIR, root.context().folder().equals(SERVICE_CONFIG) ? ofService : root.resolve("data"));
        if (Files.isRegularFile(folder)) {
            root.at(DATA_DIR).reject(folder + " is a file, not a folder");
        }
        return folder;
    }

    private static @Nullable Path profilesDir(Setting root) {
        Path folder = root.find(PROFILES_DIR);
        if (folder == null || Files.isDirectory(folder)) {
            return folder;
        }
        root.at(PROFILES_DIR).reject("there is no folder " + folder);
        return null;
    }

    private static Site site(Setting block, List<Site.Home> homes, boolean needsPosition) {
        ZoneId zone = block.get(TIMEZONE);
        Site.Grid grid = block.get(GRID).apply(homes);
        if (needsPosition || block.has(LATITUDE) || block.has(LONGITUDE)) {
            return new Site(block.get(ID), zone, block.get(LATITUDE), block.get(LONGITUDE), grid, homes);
        }
        if (homes.stream().anyMatch(home -> home.pvKwp() > 0)) {
            block.warn("without latitude and longitude, the sun's position is a guess from the time zone");
        }
        Instant january = Instant.parse("2026-01-15T00:00:00Z");
        boolean south =
                zone.getRules().isDaylightSavings(january) || zone.getId().startsWith("Australia/");
        double longitude =
                Math.IEEEremainder(zone.getRules().getStandardOffset(january).getTotalSeconds() / 240.0, 360);
        return new Site(block.get(ID), zone, south ? -GUESSED_LATITUDE : GUESSED_LATITUDE, longitude, grid, homes);
    }

    static PriceSource marketPrices(Setting root) {
        PriceSource prices = root.get(PRICES, new PriceSource.None());
        if (prices instanceof PriceSource.Retail retail && !retail.retailer().isDayAhead(retail.series())) {
            root.at(PRICES)
                    .reject(
                            "is a retail price, and here belongs the market's; put this block under tariff.buy.prices or tariff.sell.prices");
        }
        return prices;
    }
}
