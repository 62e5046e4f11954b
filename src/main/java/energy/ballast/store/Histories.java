package energy.ballast.store;

import energy.ballast.model.History;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import energy.ballast.model.Usage;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Each home's load, PV and hot water: what the gateway measured, laid over what was imported. */
final class Histories {
    private static final List<String> QUANTITIES = List.of("load_kw", "pv_kw", "hot_water_kw");
    private static final String MEASURED =
            "SELECT home, time, seconds, load_kw, pv_kw, hot_water_kw FROM usage WHERE time >= ? AND time < ? ORDER BY time";

    /** Gathers one measured quantity of one home, in the order of time. */
    interface Collector {
        void add(long startSecond, long endSecond, double value);

        Timeline over(Timeline imported);
    }

    private Histories() {}

    static void insert(Sql sql, Usage usage) throws SQLException {
        sql.update(
                // Draws are known only hours later, and then join the row that is there.
                "INSERT INTO usage VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET hot_water_kw = coalesce(hot_water_kw, excluded.hot_water_kw), load_kw = coalesce(load_kw, excluded.load_kw), pv_kw = coalesce(pv_kw, excluded.pv_kw), grid_kw = coalesce(grid_kw, excluded.grid_kw)",
                usage.start(),
                usage.home(),
                Duration.between(usage.start(), usage.end()).toSeconds(),
                usage.loadKw(),
                usage.pvKw(),
                usage.hotWaterKw(),
                usage.gridKw());
    }

    static void importAll(Sql sql, History history) throws SQLException {
        for (String id : history.homes().keySet()) {
            History.Home home = history.home(id);
            List<Timeline> timelines = List.of(home.loadKw(), home.pvKw(), home.hotWaterKw());
            for (int quantity = 0; quantity < QUANTITIES.size(); quantity++) {
                Timelines.update(sql, QUANTITIES.get(quantity), id, timelines.get(quantity));
            }
        }
    }

    static History read(Sql sql, Instant from, Instant to, Supplier<Collector> collector) throws SQLException {
        Function<String, List<Collector>> fresh =
                home -> Stream.generate(collector).limit(QUANTITIES.size()).toList();
        Map<String, List<Collector>> collected = new HashMap<>();
        sql.each(MEASURED, row -> collect(row, collected.computeIfAbsent(row.text(), fresh)), from, to);
        Set<String> ids = new TreeSet<>(collected.keySet());
        for (String quantity : QUANTITIES) {
            ids.addAll(Timelines.homes(sql, quantity));
        }
        Map<String, History.Home> homes = new LinkedHashMap<>();
        Timeline previous = Timeline.EMPTY;
        for (String id : ids) {
            List<Collector> measured = Objects.requireNonNullElseGet(collected.remove(id), () -> fresh.apply(id));
            List<Timeline> timelines = new ArrayList<>();
            for (int quantity = 0; quantity < QUANTITIES.size(); quantity++) {
                Timeline timeline =
                        measured.get(quantity).over(Timelines.read(sql, QUANTITIES.get(quantity), id, from, to));
                // Most series have the same times, which would otherwise take two thirds of the memory.
                timelines.add(timeline.compactLike(previous));
                previous = timeline.isEmpty() ? previous : timelines.get(quantity);
            }
            if (!timelines.stream().allMatch(Timeline::isEmpty)) {
                homes.put(id, new History.Home(timelines.get(0), timelines.get(1), timelines.get(2)));
            }
        }
        return new History(homes);
    }

    private static void collect(Row row, List<Collector> collectors) throws SQLException {
        long start = row.whole();
        long end = start + row.whole();
        for (Collector collector : collectors) {
            Double value = row.realOrNull();
            if (value != null && end > start) {
                collector.add(start, end, value);
            }
        }
    }

    /** Keeps every interval as it was stored. */
    static final class AsStored implements Collector {
        private final Timeline.Builder measured = new Timeline.Builder();
        private long reached = Long.MIN_VALUE;

        @Override
        public void add(long startSecond, long endSecond, double value) {
            if (startSecond >= reached) {
                measured.add(Instant.ofEpochSecond(startSecond), Instant.ofEpochSecond(endSecond), value);
                reached = endSecond;
            }
        }

        @Override
        public Timeline over(Timeline imported) {
            return imported.isEmpty() ? measured.build() : imported.updatedBy(measured.build());
        }
    }

    /** Keeps the mean of each step of which at least half is known. */
    static final class Means implements Collector {
        private static final double COVERAGE = 0.5;

        private final TimeGrid grid;
        private final long length;
        private final double[] means;
        private int step = -1;
        private long known;
        private double mean;

        Means(TimeGrid grid) {
            this.grid = grid;
            length = 60L * grid.stepMinutes();
            means = new double[grid.steps()];
            Arrays.fill(means, Double.NaN);
        }

        @Override
        public void add(long startSecond, long endSecond, double value) {
            long origin = grid.start().getEpochSecond();
            for (long from = startSecond - origin;
                    from < Math.min(endSecond - origin, length * means.length);
                    from += length - from % length) {
                if (from / length != step) {
                    step = (int) (from / length);
                    known = 0;
                    mean = 0;
                }
                long seconds = Math.min(endSecond - origin - from, length - from % length);
                known += seconds;
                mean += (value - mean) * ((double) seconds / known);
                if (known >= COVERAGE * length) {
                    means[step] = mean;
                }
            }
        }

        @Override
        public Timeline over(Timeline imported) {
            double[] otherwise = imported.resample(grid, COVERAGE);
            Timeline.Builder timeline = new Timeline.Builder();
            for (int at = 0; at < means.length; at++) {
                double value = Double.isNaN(means[at]) ? otherwise[at] : means[at];
                if (!Double.isNaN(value)) {
                    timeline.add(grid.startOf(at), grid.startOf(at + 1), value);
                }
            }
            return timeline.build();
        }
    }
}
