package energy.ballast.feed;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Range;
import energy.ballast.format.Spelling;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import energy.ballast.table.Header;
import energy.ballast.table.Stamped;
import energy.ballast.table.TableOptions;
import energy.ballast.table.TableSamples;
import energy.ballast.table.TextTable;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The weather in a history folder. */
final class WeatherTable {
    /** The columns, by their names, the words that may stand for them, and the values that they can have. */
    enum Column {
        TEMPERATURE("temperature_c", "temperature( 2m)?( c| deg c| celsius){0,2}", -60, 60),
        IRRADIANCE("irradiance_w_per_m2", "(irradiance|shortwave radiation)( w( per)? m2){0,2}", 0, 1600);

        final String title;
        private final String words;
        final double least;
        final double most;

        Column(String title, String words, double least, double most) {
            this.title = title;
            this.words = words;
            this.least = least;
            this.most = most;
        }
    }

    /** Light sensors read a little below zero at night. */
    private static final double SLACK = 10;

    private WeatherTable() {}

    static Weather read(TextTable table, ReadOptions options) {
        Map<Column, Integer> found = new EnumMap<>(Column.class);
        for (Column column : Column.values()) {
            find(table, column).ifPresent(at -> found.put(column, at));
        }
        if (found.isEmpty()) {
            throw new BadInputException(table.source() + ": no column is named '" + Column.TEMPERATURE.title + "' or '"
                    + Column.IRRADIANCE.title + "'");
        }
        TableOptions settled = options.forTable()
                .settledBy(table, found.values().stream().sorted().toList());
        Map<Column, Timeline> read = new EnumMap<>(Column.class);
        found.forEach((column, at) -> read.put(column, read(table, column, at, settled)));
        return new Weather(
                read.getOrDefault(Column.TEMPERATURE, Timeline.EMPTY),
                read.getOrDefault(Column.IRRADIANCE, Timeline.EMPTY));
    }

    /** Open-Meteo's radiation is the mean of the time before its stamp, and its temperature that of the instant. */
    private static Timeline read(TextTable table, Column column, int at, TableOptions options) {
        String name = table.header().name(at);
        boolean before = name.startsWith(OpenMeteoJson.IRRADIANCE);
        Timeline values = TableSamples.read(table, List.of(at), before ? options.orStamped(Stamped.END) : options)
                .timeline(0, (value, length, line) -> {
                    if (value < column.least - SLACK || value > column.most) {
                        throw BadInputException.at(
                                table.source(),
                                line,
                                Range.show(value) + " is impossible for " + column.title + "; check its unit");
                    }
                    return Math.max(column.least, value);
                });
        return name.startsWith(OpenMeteoJson.TEMPERATURE) ? betweenInstants(values) : values;
    }

    private static Timeline betweenInstants(Timeline instants) {
        Timeline.Builder means = new Timeline.Builder();
        for (Timeline.Interval from : instants.intervals()) {
            instants.at(from.end())
                    .ifPresent(to -> means.add(from.start(), from.end(), OpenMeteoJson.meanC(from.value(), to)));
        }
        return means.build();
    }

    /** Whether a file of any name is the weather's: an inverter's own temperature is not. */
    static boolean isOne(TextTable table) {
        return table.header().names().stream()
                .anyMatch(name -> Stream.of(
                                OpenMeteoJson.TEMPERATURE,
                                OpenMeteoJson.IRRADIANCE,
                                Column.IRRADIANCE.title,
                                Column.TEMPERATURE.title)
                        .anyMatch(name::startsWith));
    }

    /** A column that is nearly named so may be in another unit, and is not passed over in silence. */
    private static Optional<Integer> find(TextTable table, Column column) {
        Header header = table.header();
        Optional<Integer> found = header.valueColumns().stream()
                .filter(at -> Spelling.words(header.name(at)).matches(column.words))
                .findFirst();
        Optional<String> near = header.names().stream()
                .filter(name -> Spelling.words(name).startsWith(column.title.substring(0, 4)))
                .findFirst();
        if (found.isEmpty() && near.isPresent()) {
            throw new BadInputException(table.source() + ": the column " + Spelling.quote(near.get()) + " is not '"
                    + column.title + "'; convert it if need be, and rename it");
        }
        return found;
    }
}
