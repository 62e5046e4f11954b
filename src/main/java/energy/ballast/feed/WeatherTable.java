package energy.ballast.feed;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Range;
import energy.ballast.format.Spelling;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The weather in a history folder. */
final class WeatherTable {
    /** The columns, by their names, the words that may stand for them, and the values that they can have. */
    enum Column {
        TEMPERATURE("temperature_c", "temperature( c| deg c| celsius){0,2}", -60, 60),
        IRRADIANCE("irradiance_w_per_m2", "irradiance( w( per)? m2){0,2}", 0, 1600);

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

    static Weather read(Table table, ReadOptions options) {
        Map<Column, Integer> found = new EnumMap<>(Column.class);
        for (Column column : Column.values()) {
            find(table, column).ifPresent(at -> found.put(column, at));
        }
        if (found.isEmpty()) {
            throw new BadInputException(table.source() + ": no column is named '" + Column.TEMPERATURE.title + "' or '"
                    + Column.IRRADIANCE.title + "'");
        }
        List<Integer> chosen = found.values().stream().sorted().toList();
        Samples samples = Samples.read(table, chosen, options);
        Map<Column, Timeline> read = new EnumMap<>(Column.class);
        found.forEach((column, at) -> read.put(column, samples.timeline(chosen.indexOf(at), (value, length, line) -> {
            if (value < column.least - SLACK || value > column.most) {
                throw Row.fault(
                        table.source(),
                        line,
                        Range.show(value) + " is impossible for " + column.title + "; check its unit");
            }
            return Math.max(column.least, value);
        })));
        return new Weather(
                read.getOrDefault(Column.TEMPERATURE, Timeline.EMPTY),
                read.getOrDefault(Column.IRRADIANCE, Timeline.EMPTY));
    }

    /** A column that is nearly named so may be in another unit, and is not passed over in silence. */
    private static Optional<Integer> find(Table table, Column column) {
        Header header = table.header();
        Optional<Integer> found = header.valueColumns().stream()
                .filter(at -> Words.of(header.name(at)).matches(column.words))
                .findFirst();
        Optional<String> near = header.names().stream()
                .filter(name -> Words.of(name).startsWith(column.title.substring(0, 4)))
                .findFirst();
        if (found.isEmpty() && near.isPresent()) {
            throw new BadInputException(table.source() + ": the column " + Spelling.quote(near.get()) + " is not '"
                    + column.title + "'; convert it if need be, and rename it");
        }
        return found;
    }
}
