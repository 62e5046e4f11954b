package energy.ballast.feed;

import energy.ballast.config.PriceSource;
import energy.ballast.config.SiteConfig;
import energy.ballast.format.BadInputException;
import energy.ballast.format.Spelling;
import energy.ballast.model.Internal;
import energy.ballast.model.Quotes;
import energy.ballast.model.Timeline;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Collection;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/** Suppliers' series as files: beside the history in a folder, and where the site file names one. */
@Internal
public final class SupplierFiles {
    private static final int MAX_NAME_CHARS = 60;
    private static final Pattern NAME = Pattern.compile("supplier-.*-\\p{XDigit}{8}\\.csv");
    private static final String UNUSED = "no tariff of the site has the source that this series came from";

    private SupplierFiles() {}

    /**
     * What a site's tariffs are worked out from, for a command that replays a history folder. A supplier's own price file
     * is laid over the folder's copy of its series.
     *
     * @throws BadInputException if a series is in neither
     */
    public static Quotes quotes(SiteConfig config, Path historyDir, Timeline spot) {
        ZoneId zone = config.site().zone();
        Map<String, Timeline> series = new HashMap<>();
        new TreeMap<>(config.suppliers()).forEach((name, source) -> {
            Path copy = historyDir.resolve(csvName(name));
            Timeline prices = (Files.exists(copy)
                            ? PriceFile.readAny(copy, ReadOptions.of(zone, null))
                            : Timeline.EMPTY)
                    .updatedBy(PriceFile.ofSupplier(source, zone));
            if (prices.isEmpty()) {
                throw new BadInputException((source instanceof PriceSource.File file ? file.path() : copy)
                        + ": a tariff needs the prices of " + Spelling.quote(name) + " in this file");
            }
            series.put(name, prices);
        });
        return new Quotes(spot, series);
    }

    static boolean isOne(Path file) {
        return NAME.matcher(HistoryFolder.nameOf(file)).matches();
    }

    /** The series of the site's tariffs among these files. A file of any other series gets a note. */
    static Map<String, Timeline> read(Collection<Path> files, SiteConfig config, ReadOptions options) {
        Map<String, Timeline> series = new TreeMap<>();
        files.stream()
                .filter(SupplierFiles::isOne)
                .sorted()
                .forEach(file -> nameOf(file, config)
                        .ifPresentOrElse(
                                name -> series.put(name, PriceFile.readAny(file, options)),
                                () -> options.notes().accept(file + " is not read: " + UNUSED)));
        return series;
    }

    static Map<String, Timeline> readOne(Path file, SiteConfig config, ReadOptions options) {
        Timeline prices = PriceFile.read(file, options);
        return Map.of(nameOf(file, config).orElseThrow(() -> new BadInputException(file + ": " + UNUSED)), prices);
    }

    private static Optional<String> nameOf(Path file, SiteConfig config) {
        return config.suppliers().keySet().stream()
                .filter(name -> csvName(name).equals(HistoryFolder.nameOf(file)))
                .findFirst();
    }

    public static void write(CsvFolder folder, Quotes quotes) throws IOException {
        for (Map.Entry<String, Timeline> series : new TreeMap<>(quotes.bySupplier()).entrySet()) {
            folder.create(csvName(series.getKey())).prices(series.getValue());
        }
    }

    /** A name that every file system takes. The checksum tells apart the series that it would otherwise confuse. */
    static String stem(String supplier) {
        String words = supplier.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
        CRC32 checksum = new CRC32();
        checksum.update(supplier.getBytes(StandardCharsets.UTF_8));
        return String.format(
                Locale.ROOT,
                "supplier-%s-%08x",
                words.substring(0, Math.min(words.length(), MAX_NAME_CHARS)),
                checksum.getValue());
    }

    private static String csvName(String supplier) {
        return stem(supplier) + ".csv";
    }
}
