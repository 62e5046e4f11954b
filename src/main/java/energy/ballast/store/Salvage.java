package energy.ballast.store;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries what control and forecasting need from a damaged database into its successor, table by table. */
final class Salvage {
    private static final Logger LOG = LoggerFactory.getLogger(Salvage.class);

    /** The most important first. Samples stay behind: they are most of the file, and nothing depends on them. */
    private static final List<String> TABLES = List.of(
            "saved_setting",
            "ledger",
            "home_memory",
            "pause",
            "marker",
            "saving",
            "saving_replay",
            "battery_cycle",
            "command",
            "alarm",
            "plan",
            "timeline",
            "usage");

    private Salvage() {}

    static void copy(Path damaged, Sql fresh) {
        try {
            fresh.update("ATTACH ? AS damaged", damaged.toUri().toString());
            TABLES.forEach(table -> copyTable(table, fresh));
            fresh.script("DETACH damaged");
        } catch (SQLException e) {
            LOG.warn("Nothing could be read from {}: {}", damaged, e.getMessage());
        }
    }

    private static void copyTable(String table, Sql fresh) {
        try {
            // By name, because a file that was damaged before its migration lacks the newer columns.
            String columns = String.join(
                    ", ",
                    fresh.list(
                            "SELECT name FROM pragma_table_info(?, 'damaged') INTERSECT SELECT name FROM pragma_table_info(?, 'main')",
                            Row::text,
                            table,
                            table));
            if (columns.isEmpty()) {
                return;
            }
            // The condition makes SQLite read each row, where it would otherwise copy damaged records unseen.
            fresh.script("INSERT OR IGNORE INTO main." + table + " (" + columns + ") SELECT " + columns
                    + " FROM damaged." + table + " WHERE true");
        } catch (SQLException e) {
            LOG.warn("The table {} could not be saved: {}", table, e.getMessage());
        }
    }
}
