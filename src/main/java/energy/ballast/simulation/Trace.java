package energy.ballast.simulation;

import energy.ballast.feed.CsvWriter;
import energy.ballast.model.History;
import energy.ballast.model.TimeGrid;
import energy.ballast.replay.SimulatedHome;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What each home did under one strategy in each interval, kept until it is written. */
final class Trace {
    static final List<String> HEADER = List.of(
            "start", "strategy", "home", "stored_kwh", "heater_kwh", "curtailed_kwh", "import_kwh", "export_kwh");

    private final Strategy strategy;
    private final TimeGrid intervals;
    private final List<Row> rows = new ArrayList<>();

    private static final class Row {
        private final Instant start;
        private final SimulatedHome home;
        private final @Nullable Double storedKwh;
        private double heaterKwh;
        private double curtailedKwh;
        private double importKwh;
        private double exportKwh;

        Row(Instant start, SimulatedHome home) {
            this.start = start;
            this.home = home;
            storedKwh = home.battery() == null ? null : home.battery().storedKwh();
        }
    }

    Trace(Strategy strategy, TimeGrid intervals) {
        this.strategy = strategy;
        this.intervals = intervals;
    }

    /** The length of a history's intervals, as far as whole ticks and hours allow; of mixed lengths, the commonest. */
    static int minutesOf(History history) {
        Map<Long, Long> counts = history.homes().values().stream()
                .flatMap(home -> Stream.of(home.loadKw(), home.pvKw(), home.hotWaterKw())
                        .filter(series -> !series.isEmpty())
                        .limit(1))
                .flatMap(series -> series.intervals().stream())
                .collect(Collectors.groupingBy(
                        interval -> Duration.between(interval.start(), interval.end())
                                .toMinutes(),
                        TreeMap::new,
                        Collectors.counting()));
        long usual = counts.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(60L);
        return IntStream.of(5, 10, 15, 20, 30)
                .filter(minutes -> minutes >= usual)
                .findFirst()
                .orElse(60);
    }

    /** Call it before each tick. */
    void begin(Instant now, List<SimulatedHome> homes) {
        if (intervals.startOf(intervals.stepAt(now)).equals(now)) {
            homes.forEach(home -> rows.add(new Row(now, home)));
        }
    }

    /** Call it after each tick. */
    void add(int homes, double hours) {
        for (Row row : rows.subList(rows.size() - homes, rows.size())) {
            row.heaterKwh +=
                    row.home.tank() == null ? 0 : hours * row.home.tank().powerKw();
            row.curtailedKwh += hours * row.home.curtailedKw();
            row.importKwh += hours * Math.max(0, row.home.gridKw());
            row.exportKwh += hours * Math.max(0, -row.home.gridKw());
        }
    }

    /** Writes the finished intervals, and forgets them. A device that a home lacks has an empty cell. */
    void drainTo(CsvWriter csv, Instant until) throws IOException {
        int done = 0;
        for (;
                done < rows.size()
                        && !intervals
                                .startOf(intervals.stepAt(rows.get(done).start) + 1)
                                .isAfter(until);
                done++) {
            Row row = rows.get(done);
            csv.row(Arrays.<@Nullable Object>asList(
                    row.start,
                    strategy.name().toLowerCase(Locale.ROOT),
                    row.home.home().id(),
                    row.storedKwh,
                    row.home.tank() == null ? null : row.heaterKwh,
                    row.curtailedKwh,
                    row.importKwh,
                    row.exportKwh));
        }
        rows.subList(0, done).clear();
    }
}
