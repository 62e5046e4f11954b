package energy.ballast.store;

import java.sql.SQLException;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;

/** A time that the database remembers about itself. */
enum Marker {
    /** The last sample that was taken while the clock was trusted. */
    LAST_SAMPLE,
    /** The samples before this time have been thinned. */
    THINNED_UNTIL,
    /** Present, with any time, in a database that a simulation filled. */
    SIMULATED,
    /** Moves on by a second with each import of history. */
    IMPORTS;

    Optional<Instant> get(Sql sql) throws SQLException {
        return sql.first("SELECT time FROM marker WHERE name = ?", Row::time, key());
    }

    void set(Sql sql, Instant time) throws SQLException {
        sql.update("INSERT OR REPLACE INTO marker VALUES (?, ?)", key(), time);
    }

    private String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
