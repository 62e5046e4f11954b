package energy.ballast.config;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Document;
import energy.ballast.format.Node;
import energy.ballast.format.Range;
import energy.ballast.model.ImportFee;
import energy.ballast.model.Internal;
import energy.ballast.model.Site;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An aggregator's file.
 *
 * @param config the fleet as a site without homes
 * @param offerWait how long a plan waits for offers
 */
@Internal
public record AggregatorFile(SiteConfig config, Duration offerWait, List<String> warnings) {
    private static final Path SERVICE_DATA = Path.of("/var/lib/ballast-aggregator");
    private static final double UNLIMITED_KW = 1_000_000;
    private static final Type<Double> LIMIT_KW = Types.number(Range.of(0, UNLIMITED_KW), "kW");

    private static final Key<String> ID = Key.required("id", Types.ID, "The fleet's name in MQTT topics.");
    private static final Key<Double> IMPORT_LIMIT =
            Key.of("import_limit_kw", LIMIT_KW, UNLIMITED_KW, "The most that all gateways may import together.");
    private static final Key<Double> EXPORT_LIMIT =
            Key.optional("export_limit_kw", LIMIT_KW, "The most that they may export. By default import_limit_kw.");
    private static final Key<Site.Grid> GRID = Key.optional(
            "grid",
            KeyBlock.of(
                    block -> new Site.Grid(
                            block.get(IMPORT_LIMIT),
                            block.get(EXPORT_LIMIT, block.get(IMPORT_LIMIT)),
                            ImportFee.flat(0)),
                    IMPORT_LIMIT,
                    EXPORT_LIMIT),
            "The fleet's limits.");
    private static final Key<Integer> OFFER_SECONDS =
            Key.of("offer_seconds", Types.integer(1, 600, "s"), 30, "How long a plan waits for a gateway's offer.");
    private static final Key<Setting> FLEET = Key.required(
            "fleet", KeyBlock.of(block -> block, ID, SiteKeys.TIMEZONE, GRID, OFFER_SECONDS), "The fleet.");
    private static final Key<MqttConfig> MQTT =
            Key.required("mqtt", OperatorKeys.MQTT, "The broker on which it meets its gateways.");

    private static final Type<AggregatorFile> FILE = KeyBlock.of(
            AggregatorFile::file,
            SiteKeys.VERSION,
            FLEET,
            SiteKeys.DATA_DIR,
            MQTT,
            SiteKeys.PRICES,
            SiteKeys.PLANNING,
            SiteKeys.WEB,
            SiteKeys.RETENTION);

    /** Whether a file is an aggregator's rather than a site's. A pipe is taken for a site's, since it can be read only once. */
    public static boolean isOne(Path file) {
        return Files.isRegularFile(file) && isOne(document(file).root());
    }

    static boolean isOne(Node root) {
        return root.isMapping()
                && root.get(FLEET.name()).isPresent()
                && !root.get("site").isPresent();
    }

    public static AggregatorFile read(Path file) {
        Document document = document(file);
        Setting root = SiteFile.root(document, file, System.getenv());
        if (root.node().isMapping() && root.node().get("homes").isPresent()) {
            throw new BadInputException(
                    file + ": has homes, so it is a site's file; an aggregator's has a fleet block, and no homes");
        }
        AggregatorFile read = FILE.read(root);
        document.check();
        return read;
    }

    private static Document document(Path file) {
        return Document.yaml(file, SiteFile.MAX_BYTES);
    }

    private static AggregatorFile file(Setting root) {
        root.get(SiteKeys.VERSION);
        Setting fleet = root.get(FLEET);
        Optional<OperatorKeys.Page> page = root.get(SiteKeys.WEB);
        if (!root.has(MQTT)) {
            root.at(MQTT).reject("is missing; an aggregator meets its gateways on a broker");
        }
        SiteConfig config = new SiteConfig(
                new Site(fleet.get(ID), fleet.get(SiteKeys.TIMEZONE), 0, 0, fleet.get(GRID), List.of()),
                List.of(),
                SiteKeys.dataDir(root, SERVICE_DATA),
                null,
                false,
                root.get(SiteKeys.PLANNING),
                root.get(MQTT),
                SiteKeys.marketPrices(root),
                null,
                page.map(OperatorKeys.Page::address).orElse(null),
                root.get(SiteKeys.RETENTION),
                Map.of(),
                page.map(OperatorKeys.Page::password).orElse(null),
                null);
        return new AggregatorFile(
                config,
                Duration.ofSeconds(fleet.get(OFFER_SECONDS)),
                SiteFile.summarise(root.context().warnings()));
    }
}
