package energy.ballast.store;

import energy.ballast.model.HomeMemory;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The table of what control remembers of each home. */
final class Memories {
    private Memories() {}

    static void write(Sql sql, Map<String, HomeMemory> memories) throws SQLException {
        for (Map.Entry<String, HomeMemory> home : memories.entrySet()) {
            HomeMemory memory = home.getValue();
            HomeMemory.Turn turn = memory.turn();
            sql.update(
                    "INSERT OR REPLACE INTO home_memory VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                    home.getKey(),
                    turn == null ? null : turn.discharging(),
                    turn == null ? null : turn.socPercent(),
                    turn == null ? null : turn.time(),
                    memory.hygieneDoneAt(),
                    memory.hygieneDueAt(),
                    memory.hotSince(),
                    memory.hotSeenAt());
        }
    }

    static Map<String, HomeMemory> read(Sql sql) throws SQLException {
        Map<String, HomeMemory> memories = new TreeMap<>();
        sql.each(
                "SELECT * FROM home_memory",
                row -> memories.put(
                        row.text(),
                        new HomeMemory(
                                turn(row), row.timeOrNull(), row.timeOrNull(), row.timeOrNull(), row.timeOrNull())));
        return memories;
    }

    private static HomeMemory.@Nullable Turn turn(Row row) throws SQLException {
        boolean discharging = row.flag();
        double socPercent = row.real();
        Instant time = row.timeOrNull();
        return time == null ? null : new HomeMemory.Turn(discharging, socPercent, time);
    }
}
