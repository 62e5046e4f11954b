package energy.ballast.cli;

import energy.ballast.config.SiteConfig;
import energy.ballast.config.SiteFile;
import energy.ballast.feed.HistoryFolder;
import energy.ballast.feed.PriceFile;
import energy.ballast.feed.ReadOptions;
import energy.ballast.feed.SupplierFiles;
import energy.ballast.format.Spelling;
import energy.ballast.model.Quotes;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Set;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The site file and the history folder that a command works on. */
final class HistoryOptions {
    /** Far wider than any history, and narrow enough that no arithmetic on dates overflows. */
    private static final int FIRST_YEAR = 1970;

    private static final int LAST_YEAR = 2200;

    @Option(names = "--config", required = true, paramLabel = "FILE", description = "The site file.")
    private Path siteFile;

    @Option(
            names = "--history",
            required = true,
            paramLabel = "DIR",
            description = "A folder with any of load_kw.csv, pv_kw.csv, hot_water_kw.csv, prices.csv and weather.csv.")
    private Path dir;

    @Mixin
    private ReadingOptions reading;

    SiteConfig config() {
        return SiteFile.read(siteFile);
    }

    Path siteFile() {
        return siteFile;
    }

    Path dir() {
        return dir;
    }

    Set<String> notes() {
        return reading.notes();
    }

    /** The site's part of the folder. If it has no prices, those of the site's own price file are taken. */
    HistoryFolder folder(SiteConfig config) {
        ReadOptions options = reading.forSite(config);
        HistoryFolder folder = HistoryFolder.read(dir, options).forSite(config.site());
        return folder.prices().isEmpty()
                ? new HistoryFolder(folder.history(), PriceFile.of(config.prices(), options), folder.weather())
                : folder;
    }

    /** The folder's day-ahead prices, with the suppliers' series that the site's tariffs need. */
    Quotes quotes(SiteConfig config, HistoryFolder folder) {
        return SupplierFiles.quotes(config, dir, folder.prices());
    }

    static final class Day implements ITypeConverter<LocalDate> {
        @Override
        public LocalDate convert(String text) {
            try {
                LocalDate day = LocalDate.parse(text);
                if (day.getYear() < FIRST_YEAR || day.getYear() > LAST_YEAR) {
                    throw new TypeConversionException(text + " is not in the years " + FIRST_YEAR + " to " + LAST_YEAR);
                }
                return day;
            } catch (DateTimeParseException malformed) {
                throw new TypeConversionException(Spelling.quote(text) + " is not a date such as 2025-03-30");
            }
        }
    }
}
