package energy.ballast.store;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Applies the retention rule to samples, a step or a few at a time, so that no other write waits long. */
final class Thinning {
    /** A table, the columns that become the step's mean, and the key's columns beside the time. */
    private record Table(String name, List<String> means, boolean byHome) {
        String average() {
            String averages = means.stream()
                    .map(column -> "avg(" + column + ") AS " + column)
                    .collect(Collectors.joining(", "));
            String assignments =
                    means.stream().map(column -> column + " = step." + column).collect(Collectors.joining(", "));
            return "UPDATE " + name + " SET " + assignments + " FROM (SELECT " + firstKey() + ", " + averages
                    + rowsOfStep() + ") AS step WHERE " + name + ".time = step.time"
                    + (byHome ? " AND " + name + ".home = step.home" : "");
        }

        String deleteRest() {
            return "DELETE FROM " + name + " WHERE time >= ?1 AND time < ?2 AND (" + (byHome ? "time, home" : "time")
                    + ") NOT IN (SELECT " + firstKey() + rowsOfStep() + ")";
        }

        private String firstKey() {
            return byHome ? "min(time) AS time, home" : "min(time) AS time";
        }

        private String rowsOfStep() {
            return " FROM " + name + " WHERE time >= ?1 AND time < ?2" + (byHome ? " GROUP BY home" : "");
        }
    }

    private static final List<Table> TABLES = List.of(
            new Table("site_sample", List.of("grid_kw", "planned_grid_kw"), false),
            new Table("battery_sample", List.of("power_kw"), true),
            new Table("heater_sample", List.of("power_kw"), true),
            new Table("meter_sample", List.of("grid_kw", "pv_kw", "load_kw"), true));
    private static final int ROWS_PER_TRANSACTION = 5_000;

    private final long stepSeconds;
    private final Instant until;
    private boolean done;

    private Thinning(long stepSeconds, Instant before) {
        this.stepSeconds = stepSeconds;
        until = stepStart(before);
    }

    static void thin(Database database, Instant before, Duration step) throws IOException {
        Thinning thinning = new Thinning(Math.max(1, step.toSeconds()), before);
        while (!thinning.done && !Thread.currentThread().isInterrupted()) {
            database.write(Database.Survives.CRASH, thinning::some);
        }
    }

    private void some(Sql sql) throws SQLException {
        Instant reached = Marker.THINNED_UNTIL.get(sql).orElse(Instant.MIN);
        for (int rows = 0; rows < ROWS_PER_TRANSACTION && !done; ) {
            Optional<Instant> next = sql.first(
                    "SELECT time FROM site_sample WHERE time >= ? AND time < ? ORDER BY time LIMIT 1",
                    Row::time,
                    reached,
                    until);
            if (next.isPresent()) {
                Instant start = stepStart(next.get());
                reached = start.plusSeconds(stepSeconds);
                for (Table table : TABLES) {
                    rows += sql.update(table.average(), start, reached)
                            + sql.update(table.deleteRest(), start, reached);
                }
            } else {
                reached = until;
                done = true;
            }
        }
        Marker.THINNED_UNTIL.set(sql, reached);
    }

    private Instant stepStart(Instant time) {
        return Instant.ofEpochSecond(Math.floorDiv(time.getEpochSecond(), stepSeconds) * stepSeconds);
    }
}
