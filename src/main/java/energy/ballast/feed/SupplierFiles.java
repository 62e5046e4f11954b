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
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;

/** Suppliers' series as files: beside the history in a folder, and where the site file names one. */
@Internal
public final class SupplierFiles {
    private static final int MAX_NAME_CHARS = 60;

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
                    .updatedBy(PriceFile.of(source, zone));
            if (prices.isEmpty()) {
                throw new BadInputException((source instanceof PriceSource.File file ? file.path() : copy)
                        + ": a tariff needs the prices of " + Spelling.quote(name) + " in this file");
            }
            series.put(name, prices);
        });
        return new Quotes(spot, series);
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
