package energy.ballast.feed;

import energy.ballast.model.History;
import energy.ballast.model.Timeline;
import energy.ballast.model.Weather;
import energy.ballast.table.HomeTable;
import java.io.IOException;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Writes the files of a {@link HistoryFolder}, with the ends of their intervals stated. */
public final class HistoryWriter {

    private final List<String> homes;
    private final Map<Quantity, CsvWriter> files = new EnumMap<>(Quantity.class);

    public HistoryWriter(CsvFolder folder, List<String> homes, Timeline prices, Weather weather) throws IOException {
        this.homes = homes;
        folder.create(HistoryFolder.PRICES).prices(prices);
        CsvWriter weatherFile = folder.create(HistoryFolder.WEATHER);
        weatherFile.header(List.of(WeatherTable.Column.TEMPERATURE.title, WeatherTable.Column.IRRADIANCE.title));
        weatherFile.intervals(List.of(weather.temperatureC(), weather.irradianceWPerM2()));
        for (Quantity quantity : Quantity.values()) {
            CsvWriter file = folder.create(quantity.file(HomeTable.Measure.POWER));
            file.header(homes);
            files.put(quantity, file);
        }
    }

    /** Adds the part of the history between two times, so that years of it need never be in memory at once. */
    public void append(History history, Instant from, Instant to) throws IOException {
        for (Map.Entry<Quantity, CsvWriter> file : files.entrySet()) {
            file.getValue()
                    .intervals(homes.stream()
                            .map(id -> clipped(file.getKey().of(history.home(id)), from, to))
                            .toList());
        }
    }

    private static Timeline clipped(Timeline timeline, Instant from, Instant to) {
        return Timeline.of(timeline.since(from).intervals().stream()
                .filter(interval -> interval.start().isBefore(to))
                // One glitch of a meter would make the reader refuse the whole file.
                .filter(interval -> HomeTable.isPossible(interval.value()))
                .map(interval -> new Timeline.Interval(
                        interval.start().isBefore(from) ? from : interval.start(),
                        interval.end().isAfter(to) ? to : interval.end(),
                        interval.value()))
                .toList());
    }
}
