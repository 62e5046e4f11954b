package energy.ballast.feed;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Spelling;
import energy.ballast.format.TextFile;
import energy.ballast.model.History;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A folder of CSV files with the homes' past, prices and weather. What has no file or no value is a gap. */
public record HistoryFolder(History history, Timeline prices, Weather weather) {
    static final String PRICES = "prices.csv";
    static final String WEATHER = "weather.csv";
    static final int MAX_FILE_BYTES = 64 * TextFile.MEGABYTE;

    /** Reads the folder; {@code zone} is that of times which have no offset. */
    public static HistoryFolder read(Path dir, ZoneId zone) {
        return read(dir, ReadOptions.of(zone, null));
    }

    public static HistoryFolder read(Path dir, ReadOptions options) {
        Map<String, Path> files = list(dir);
        Map<String, Timeline> load = quantity(files, "load", options);
        Map<String, Timeline> pv = quantity(files, "pv", options);
        Map<String, Timeline> hotWater = quantity(files, "hot_water", options);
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
                prices == null ? Timeline.EMPTY : PriceFile.read(prices, options),
                weather == null ? Weather.NONE : WeatherTable.read(table(weather), options));
    }

    /** By name in lower case, as a Windows user expects. */
    private static Map<String, Path> list(Path dir) {
        if (!Files.isDirectory(dir)) {
            throw new BadInputException(
                    dir + ": " + (Files.exists(dir) ? "is a file; name the folder that holds it" : "no such folder"));
        }
        try (Stream<Path> files = Files.list(dir)) {
            return files.collect(Collectors.toMap(
                    file -> file.getFileName().toString().toLowerCase(Locale.ROOT), file -> file, (one, other) -> {
                        throw new BadInputException(dir + ": has both " + one.getFileName() + " and "
                                + other.getFileName() + "; keep one of them");
                    }));
        } catch (IOException | UncheckedIOException failure) {
            throw new BadInputException(dir + ": the folder cannot be read; check its permissions", failure);
        }
    }

    private static Map<String, Timeline> quantity(Map<String, Path> files, String quantity, ReadOptions options) {
        Map<String, Timeline> homes = new LinkedHashMap<>();
        for (HomeTable.Measure measure : HomeTable.Measure.values()) {
            Path file = files.get(quantity + measure.suffix);
            if (file != null) {
                HomeTable.read(table(file), measure, options).forEach((id, power) -> {
                    if (homes.put(id, power) != null) {
                        throw new BadInputException(file + ": another file also has the " + quantity + " of "
                                + Spelling.quote(id) + "; keep one of them");
                    }
                });
            }
        }
        return homes;
    }

    private static Table table(Path file) {
        return Table.parse(file.toString(), TextFile.read(file, MAX_FILE_BYTES));
    }
}
