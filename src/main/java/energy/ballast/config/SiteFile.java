package energy.ballast.config;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Document;
import energy.ballast.format.Json;
import energy.ballast.format.Node;
import energy.ballast.format.Spelling;
import energy.ballast.format.TextFile;
import energy.ballast.model.Internal;
import energy.ballast.model.Site;
import energy.ballast.model.Tariff;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** Reads a site file. Every mistake is reported at once, in one {@code BadInputException} with a line for each. */
public final class SiteFile {
    /** A thousand homes with every key and a comment on each take about 2 MB. */
    static final int MAX_BYTES = 4 * TextFile.MEGABYTE;

    /** A valid site, and what its installer should know; each warning names its line. */
    public record Checked(SiteConfig config, List<String> warnings) {
        public Checked {
            warnings = List.copyOf(warnings);
        }
    }

    private SiteFile() {}

    /** For commands that drive no device: the names of Modbus drivers are not checked. */
    public static SiteConfig read(Path file) {
        return check(file, profilesDir -> DriverCatalog.UNCHECKED).config();
    }

    /** Reads {@code text} as if it were {@code file}, which need not exist. */
    public static SiteConfig parse(String text, Path file) {
        return check(text, file, System.getenv(), profilesDir -> DriverCatalog.UNCHECKED)
                .config();
    }

    /** Also holds each device against its driver; {@code drivers} is given the site's own folder of profiles. */
    public static Checked check(Path file, Function<Optional<Path>, DriverCatalog> drivers) {
        return check(TextFile.read(file, MAX_BYTES), file, System.getenv(), drivers);
    }

    static Checked check(
            String text, Path file, Map<String, String> environment, Function<Optional<Path>, DriverCatalog> drivers) {
        Document document = Document.yaml(text, file.toString());
        Setting root = root(document, file, environment);
        if (AggregatorFile.isOne(root.node())) {
            throw new BadInputException(
                    file
                            + ": has a fleet block, so it is an aggregator's file, for 'ballast aggregate'; this needs a site's");
        }
        Setting.Context context = root.context();
        root.get(SiteKeys.VERSION);
        if (root.at(SiteKeys.VERSION).node().isRejected()) {
            // The keys of a later version would all look like mistakes.
            document.check();
        }
        SiteConfig config = SiteKeys.FILE.read(root);
        DriverCatalog catalog = DriverCatalog.UNCHECKED;
        try {
            catalog = drivers.apply(Optional.ofNullable(config.profilesDir()));
        } catch (BadInputException e) {
            root.at(SiteKeys.PROFILES_DIR).reject("has a profile with mistakes:\n" + e.getMessage());
        }
        context.addresses().check(catalog, root.has(SiteKeys.PROFILES_DIR), config.mqtt() != null);
        document.check();
        return new Checked(config, summarise(context.warnings()));
    }

    static Setting root(Document document, Path file, Map<String, String> environment) {
        Path folder =
                Objects.requireNonNullElse(file.toAbsolutePath().normalize().getParent(), file);
        return new Setting(
                document.root(),
                new Setting.Context(folder, environment, new ArrayList<>(), new Addresses(), new Suppliers()));
    }

    /** The same site with every home on another file's tariff: its {@code tariff} block, or else the whole file. */
    @Internal
    public static Checked onTariff(SiteConfig config, Path file) {
        Document document = Document.yaml(file, MAX_BYTES);
        Setting root = root(document, file, System.getenv());
        if (!root.has(SiteKeys.TARIFF)
                && root.node().keys().stream().anyMatch(List.of("site", "homes", "fleet")::contains)) {
            throw new BadInputException(file + ": has no tariff at its top level");
        }
        TariffKeys.Stated stated = root.has(SiteKeys.TARIFF) ? root.get(SiteKeys.TARIFF) : TariffKeys.TARIFF.read(root);
        TariffKeys.checkTogether(List.of(stated), config.prices());
        Tariff tariff = stated.tariff();
        String own = config.site().currency();
        if (own != null && tariff.currency() != null && !own.equalsIgnoreCase(tariff.currency())) {
            root.reject("is in " + Spelling.quote(tariff.currency()) + " and the site in " + Spelling.quote(own)
                    + ", and nothing is converted");
        }
        document.check();
        Site site = config.site().withHomes(home -> home.withTariff(tariff));
        return new Checked(
                config.withSite(site, root.context().suppliers().usedBy(site.homes())),
                summarise(root.context().warnings()));
    }

    /** What holds for many homes is said once, at the first. */
    static List<String> summarise(List<Setting.Warning> warnings) {
        Map<String, List<Node>> places = new LinkedHashMap<>();
        warnings.stream()
                .sorted(Comparator.comparingInt(warning -> warning.node().line()))
                .forEach(warning -> places.computeIfAbsent(warning.message(), message -> new ArrayList<>())
                        .add(warning.node()));
        List<String> lines = new ArrayList<>();
        places.forEach((message, nodes) -> lines.add(nodes.get(0).place() + ": warning: " + message
                + (nodes.size() > 1 ? " (here and in " + (nodes.size() - 1) + " more)" : "")));
        return lines;
    }

    /** Prints the JSON Schema that editors complete and check a site file with. */
    public static void printSchema(Writer out) {
        Json.print(
                out,
                json -> SiteKeys.FILE
                        .schema()
                        .accept(json.put("$schema", "http://json-schema.org/draft-07/schema#")
                                .put("title", "Ballast site file")));
    }
}
