package energy.ballast.feed;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Spelling;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import java.util.List;
import java.util.Optional;

/** The weather in a history folder. */
final class WeatherTable {
    static final String TEMPERATURE = "temperature_c";
    static final String IRRADIANCE = "irradiance_w_per_m2";
    static final double MAX_TEMPERATURE_C = 60;
    static final double MAX_IRRADIANCE_W_PER_M2 = 1600;

    private WeatherTable() {}

    static Weather read(Table table, ReadOptions options) {
        int temperature = column(table, "temperature( c| deg c| celsius)?( c)?");
        int irradiance = column(table, "irradiance( w( per)? m2)*");
        if (temperature < 0 && irradiance < 0) {
            throw new BadInputException(
                    table.source() + ": no column is named '" + TEMPERATURE + "' or '" + IRRADIANCE + "'");
        }
        return new Weather(
                read(table, temperature, options, -MAX_TEMPERATURE_C, MAX_TEMPERATURE_C),
                read(table, irradiance, options, 0, MAX_IRRADIANCE_W_PER_M2));
    }

    private static int column(Table table, String words) {
        Header header = table.header();
        Optional<Integer> found = header.valueColumns().stream()
                .filter(at -> Words.of(header.name(at)).matches(words))
                .findFirst();
        Optional<String> near = header.names().stream()
                .filter(name -> Words.of(name).startsWith(words.substring(0, 4)))
                .findFirst();
        if (found.isEmpty() && near.isPresent()) {
            throw new BadInputException(table.source() + ": the column " + Spelling.quote(near.get()) + " is not '"
                    + TEMPERATURE + "' or '" + IRRADIANCE + "'; convert and rename it");
        }
        return found.orElse(-1);
    }

    private static Timeline read(Table table, int column, ReadOptions options, double least, double most) {
        if (column < 0) {
            return Timeline.EMPTY;
        }
        return Samples.read(table, List.of(column), options).timeline(0, (value, length, line) -> {
            // Light sensors read a little below zero at night.
            if (value < least - 10 || value > most) {
                throw Row.fault(
                        table.source(),
                        line,
                        value + " is impossible for "
                                + Spelling.quote(table.header().name(column)) + "; check its unit");
            }
            return Math.max(least, value);
        });
    }
}
