package energy.ballast.store;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Applies the retention rule to samples, a step or a few at a time, so that no other write waits long. */
final class Thinning {
    /** A table, and its columns for a whole step. SQLite takes a bare column from the row that has the least time. */
    private record Table(String name, String columns, String groups) {
        /** Replaces one step's rows, and says how many there were. Deleting all of them leaves the pages fuller. */
        int thin(Sql sql, Instant start, Instant end) throws SQLException {
            String step = " FROM " + name + " WHERE time >= ? AND time < ?";
            List<@Nullable Object[]> thinned =
                    sql.list("SELECT min(time), " + columns + step + " GROUP BY " + groups, Row::all, start, end);
            int rows = sql.update("DELETE" + step, start, end);
            for (@Nullable Object[] row : thinned) {
                sql.insert(name, row);
            }
            return rows;
        }
    }

    private static final List<Table> TABLES = List.of(
            new Table(
                    "site_sample",
                    "avg(grid_kw), meters, avg(planned_grid_kw), price_per_kwh, price_estimated, plan_time",
                    "NULL"),
            new Table(
                    "battery_sample",
                    "home, soc_percent, avg(power_kw), setpoint_kw, reason, planned_soc_percent, mode",
                    "home"),
            new Table(
                    "heater_sample",
                    "home, temperature_c, avg(power_kw), setpoint_kw, reason, planned_temperature_c, mean_c",
                    "home"),
            new Table("pv_sample", "home, avg(power_kw), limit_kw, reason", "home"),
            new Table("meter_sample", "home, avg(grid_kw), avg(pv_kw), avg(load_kw)", "home"));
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
                    rows += table.thin(sql, start, reached);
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
