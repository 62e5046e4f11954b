package energy.ballast.store;

import energy.ballast.model.Timeline;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;

/** The table of named series, where an update keeps whatever it does not cover. */
final class Timelines {
    /** The home of a series that belongs to the whole site. */
    static final String SITE = "";

    private static final String OVERLAPPING = """
        FROM timeline WHERE name = ?1 AND home = ?2 AND start_time < ?4 AND end_time > ?3 AND start_time >= coalesce(
            (SELECT max(start_time) FROM timeline WHERE name = ?1 AND home = ?2 AND start_time <= ?3), ?3)""";

    private Timelines() {}

    /** The intervals that overlap the given time, whole. */
    static Timeline read(Sql sql, String name, String home, Instant from, Instant to) throws SQLException {
        Timeline.Builder timeline = new Timeline.Builder();
        sql.each(
                "SELECT start_time, end_time, value " + OVERLAPPING + " ORDER BY start_time",
                row -> timeline.add(row.time(), row.time(), row.real()),
                name,
                home,
                from,
                to);
        return timeline.build();
    }

    static void update(Sql sql, String name, String home, Timeline newer) throws SQLException {
        if (newer.isEmpty()) {
            return;
        }
        Instant from = newer.start().orElseThrow();
        Instant to = newer.end().orElseThrow();
        Timeline older = read(sql, name, home, from, to);
        Timeline merged = older.updatedBy(newer);
        // A feed delivers the same days again and again, which should not wear the card.
        if (!merged.equals(older)) {
            sql.update("DELETE " + OVERLAPPING, name, home, from, to);
            for (Timeline.Interval interval : merged.intervals()) {
                sql.insert("timeline", name, home, interval.start(), interval.end(), interval.value());
            }
        }
    }

    /** The names that begin with {@code prefix}. */
    static List<String> names(Sql sql, String prefix) throws SQLException {
        // Steps from name to name through the key, as the homes are found.
        return sql.list("""
            WITH RECURSIVE found(name) AS (
                SELECT min(name) FROM timeline WHERE name >= ?1
                UNION ALL
                SELECT (SELECT min(name) FROM timeline WHERE name > found.name) FROM found WHERE name IS NOT NULL)
            SELECT name FROM found WHERE instr(name, ?1) = 1""", Row::text, prefix);
    }

    static List<String> homes(Sql sql, String name) throws SQLException {
        // Steps from home to home through the key, where DISTINCT would read every interval.
        return sql.list("""
            WITH RECURSIVE found(home) AS (
                SELECT min(home) FROM timeline WHERE name = ?1
                UNION ALL
                SELECT (SELECT min(home) FROM timeline WHERE name = ?1 AND home > found.home) FROM found WHERE home IS NOT NULL)
            SELECT home FROM found WHERE home IS NOT NULL""", Row::text, name);
    }
}
