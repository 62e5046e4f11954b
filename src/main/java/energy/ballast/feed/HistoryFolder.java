package energy.ballast.feed;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Spelling;
import energy.ballast.format.TextFile;
import energy.ballast.model.History;
import energy.ballast.model.Site;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import energy.ballast.table.HomeTable;
import energy.ballast.table.TextTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A folder of CSV files with the homes' past, prices and weather. What has no file or no value is a gap. */
public record HistoryFolder(History history, Timeline prices, Weather weather) {
    static final String PRICES = "prices.csv";
    static final String WEATHER = "weather.csv";
    private static final Pattern MISNAMED =
            Pattern.compile("(load|pv(?!_sample)|hot.?water|price|weather).*\\.(csv|tsv|txt|xlsx?|ods)");
    private static final Logger LOG = LoggerFactory.getLogger(HistoryFolder.class);
    static final int MAX_FILE_BYTES = 64 * TextFile.MEGABYTE;

    /** Reads the folder; {@code zone} is that of times which have no offset. */
    public static HistoryFolder read(Path dir, ZoneId zone) {
        return read(dir, ReadOptions.of(zone, null));
    }

    public static HistoryFolder read(Path dir, ReadOptions options) {
        return read(list(dir), options);
    }

    /** Reads one file as if it were alone in a folder. A name that is not one of a folder's is that of a price file. */
    public static HistoryFolder readFile(Path file, ReadOptions options) {
        String name = nameOf(file);
        if (isKnown(file)) {
            return read(Map.of(name, file), options);
        }
        try {
            return new HistoryFolder(History.EMPTY, PriceFile.read(file, options.asDayAhead()), Weather.NONE);
        } catch (BadInputException refusal) {
            if (!name.endsWith(".csv") || name.contains("price") || !Files.isRegularFile(file)) {
                throw refusal;
            }
            throw new BadInputException(
                    refusal.getMessage()
                            + ". By its name the file was read as prices; other history is named load_kw.csv, pv_kw.csv, hot_water_kw.csv or weather.csv",
                    refusal);
        }
    }

    /** Whether the file has one of a folder's names. */
    static boolean isKnown(Path file) {
        return nameOf(file).equals(PRICES) || nameOf(file).equals(WEATHER) || isOfHomes(file);
    }

    static boolean isOfHomes(Path file) {
        return Arrays.stream(Quantity.values())
                .anyMatch(quantity -> Arrays.stream(HomeTable.Measure.values())
                        .map(quantity::file)
                        .anyMatch(nameOf(file)::equals));
    }

    private static HistoryFolder read(Map<String, Path> files, ReadOptions options) {
        files.forEach((name, file) -> {
            if (!isKnown(file) && MISNAMED.matcher(name).matches()) {
                options.notes()
                        .accept(
                                file
                                        + " is not read: the names are load_kw.csv, pv_kw.csv, hot_water_kw.csv, prices.csv and weather.csv");
            }
        });
        Map<String, Timeline> load = quantity(files, Quantity.LOAD, options);
        Map<String, Timeline> pv = quantity(files, Quantity.PV, options);
        Map<String, Timeline> hotWater = quantity(files, Quantity.HOT_WATER, options);
        Map<String, History.Home> homes = new LinkedHashMap<>();
        Stream.of(load, pv, hotWater)
                .flatMap(quantity -> quantity.keySet().stream())
                .forEach(id -> homes.put(
                        id,
                        new History.Home(
                                load.getOrDefault(id, Timeline.EMPTY),
                                pv.getOrDefault(id, Timeline.EMPTY),
                                hotWater.getOrDefault(id, Timeline.EMPTY))));
        Path prices = files.get(PRICES);
        Path weather = files.get(WEATHER);
        return new HistoryFolder(
                new History(homes),
                prices == null ? Timeline.EMPTY : PriceFile.readAny(prices, options.asDayAhead()),
                weather == null ? Weather.NONE : WeatherTable.read(table(weather), options));
    }

    /** The columns that name none of the site's homes, in any letter case. */
    public List<String> unknownHomes(Site site) {
        return history.homes().keySet().stream()
                .filter(column -> idOf(column, site).isEmpty())
                .toList();
    }

    /** This folder with only the site's homes, under the site's spelling of their ids. The others get a warning. */
    public HistoryFolder forSite(Site site) {
        Map<String, History.Home> homes = new LinkedHashMap<>();
        history.homes()
                .forEach((column, home) ->
                        idOf(column, site).ifPresent(id -> homes.merge(id, home, HistoryFolder::joined)));
        List<String> unknown = unknownHomes(site);
        if (!unknown.isEmpty()) {
            LOG.warn("Left out the history of {}: the site has no such home", Spelling.list(unknown));
        }
        return new HistoryFolder(new History(homes), prices, weather);
    }

    private static Optional<String> idOf(String column, Site site) {
        return site.homes().stream()
                .map(Site.Home::id)
                .filter(column::equalsIgnoreCase)
                .min(Comparator.comparing(id -> !id.equals(column)));
    }

    /** One file may write H01 and another h01. */
    private static History.Home joined(History.Home one, History.Home other) {
        return new History.Home(
                one.loadKw().updatedBy(other.loadKw()),
                one.pvKw().updatedBy(other.pvKw()),
                one.hotWaterKw().updatedBy(other.hotWaterKw()));
    }

    /** In lower case, because Windows does not tell the cases apart. */
    static String nameOf(Path file) {
        return String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    }

    static Map<String, Path> list(Path dir) {
        if (!Files.isDirectory(dir)) {
            throw new BadInputException(
                    dir + ": " + (Files.exists(dir) ? "is a file; name the folder that holds it" : "no such folder"));
        }
        try (Stream<Path> files = Files.list(dir)) {
            return files.collect(Collectors.toMap(HistoryFolder::nameOf, file -> file, (one, other) -> {
                throw new BadInputException(
                        dir + ": has both " + one.getFileName() + " and " + other.getFileName() + "; keep one of them");
            }));
        } catch (IOException | UncheckedIOException failure) {
            throw new BadInputException(dir + ": the folder cannot be read; check its permissions", failure);
        }
    }

    private static Map<String, Timeline> quantity(Map<String, Path> files, Quantity quantity, ReadOptions options) {
        Map<String, Timeline> homes = new LinkedHashMap<>();
        for (HomeTable.Measure measure : HomeTable.Measure.values()) {
            Path file = files.get(quantity.file(measure));
            if (file != null) {
                HomeTable.read(table(file), measure, options.extras().isHome(), options.forTable())
                        .forEach((id, power) -> {
                            if (homes.put(id, power) != null) {
                                throw new BadInputException(file + ": another file has the same quantity for "
                                        + Spelling.quote(id) + "; keep one of them");
                            }
                        });
            }
        }
        return homes;
    }

    static TextTable table(Path file) {
        return TextTable.parse(file.toString(), TextFile.read(file, MAX_FILE_BYTES));
    }
}
