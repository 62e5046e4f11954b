package energy.ballast.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the recorded tables row by row, for an export that may be larger than the memory. */
public final class Dump {
    private static final Set<String> TEXTS = Set.of("home", "reason", "mode");

    /** The tables that are exported as they are. */
    public enum Table {
        BATTERY_SAMPLE("time home soc_percent power_kw setpoint_kw reason planned_soc_percent mode"),
        HEATER_SAMPLE("time home temperature_c power_kw setpoint_kw reason planned_temperature_c"),
        METER_SAMPLE("time home grid_kw pv_kw load_kw"),
        BATTERY_CYCLE("time home depth cost swing"),
        PV_SAMPLE("time home power_kw limit_kw reason");

        private final String columns;

        Table(String columns) {
            this.columns = columns;
        }

        public String title() {
            return name().toLowerCase(Locale.ROOT);
        }

        public List<String> columns() {
            return List.of(columns.split(" ", -1));
        }
    }

    /** Takes a row whose cells are instants, texts, numbers and nulls. */
    public interface Sink {
        void row(List<? extends @Nullable Object> cells) throws IOException;
    }

    /** Which homes have history, and from when until when. */
    public record Extent(List<String> homes, Instant start, Instant end) {}

    private final Database database;

    public Dump(Store store) {
        database = new Database(store.file(), false);
    }

    /** The rows from one time until before another, in the order of time. */
    public void rows(Table table, Instant from, Instant to, Sink sink) throws IOException {
        List<String> columns = table.columns();
        String query = "SELECT " + String.join(", ", columns) + " FROM " + table.title()
                + " WHERE time >= ? AND time < ? ORDER BY time, home";
        database.read(sql -> {
            sql.each(query, row -> pass(row, columns, sink), from, to);
            return table;
        });
    }

    /** Empty if nothing was measured or imported. */
    public Optional<Extent> historyExtent() throws IOException {
        List<Extent> homes = database.read(sql ->
                sql.list("""
                SELECT home, min(time), max(time + seconds) FROM usage GROUP BY home
                UNION ALL
                SELECT home, min(start_time), max(end_time) FROM timeline WHERE home <> ? GROUP BY home""", row -> new Extent(List.of(row.text()), row.time(), row.time()), Timelines.SITE));
        return homes.isEmpty()
                ? Optional.empty()
                : Optional.of(new Extent(
                        homes.stream()
                                .flatMap(one -> one.homes().stream())
                                .distinct()
                                .sorted()
                                .toList(),
                        Collections.min(homes.stream().map(Extent::start).toList()),
                        Collections.max(homes.stream().map(Extent::end).toList())));
    }

    private static void pass(Row row, List<String> columns, Sink sink) throws SQLException {
        List<@Nullable Object> cells = new ArrayList<>();
        for (String column : columns) {
            cells.add(
                    column.equals("time") ? row.time() : TEXTS.contains(column) ? row.textOrNull() : row.realOrNull());
        }
        try {
            sink.row(cells);
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
    }
}
