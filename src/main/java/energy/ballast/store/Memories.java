package energy.ballast.store;

import energy.ballast.model.HomeMemory;
import energy.ballast.model.Series;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The table of what control remembers of each home. */
final class Memories {
    private Memories() {}

    static void write(Sql sql, Map<String, HomeMemory> memories) throws SQLException {
        for (Map.Entry<String, HomeMemory> home : memories.entrySet()) {
            HomeMemory memory = home.getValue();
            HomeMemory.Turn turn = memory.turn();
            HomeMemory.Metered metered = memory.metered();
            sql.update(
                    "INSERT OR REPLACE INTO home_memory VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                    home.getKey(),
                    turn == null ? null : turn.discharging(),
                    turn == null ? null : turn.socPercent(),
                    turn == null ? null : turn.time(),
                    memory.hygieneDoneAt(),
                    memory.hygieneDueAt(),
                    memory.hotSince(),
                    memory.hotSeenAt(),
                    Arrays.stream(memory.swingsPercent().toArray())
                            .mapToObj(Double::toString)
                            .collect(Collectors.joining(" ")),
                    memory.fullAt(),
                    metered == null ? null : metered.time(),
                    metered == null ? null : metered.peakKw(),
                    metered == null ? null : metered.quarterImportKwh(),
                    metered == null ? null : metered.nettedKwh(),
                    memory.awayUntil());
        }
    }

    static Map<String, HomeMemory> read(Sql sql) throws SQLException {
        Map<String, HomeMemory> memories = new TreeMap<>();
        sql.each(
                "SELECT * FROM home_memory",
                row -> memories.put(
                        row.text(),
                        new HomeMemory(
                                turn(row),
                                row.timeOrNull(),
                                row.timeOrNull(),
                                row.timeOrNull(),
                                row.timeOrNull(),
                                swings(row.textOrNull()),
                                row.timeOrNull(),
                                metered(row),
                                row.timeOrNull())));
        return memories;
    }

    private static Series swings(@Nullable String text) {
        return text == null || text.isEmpty()
                ? Series.of()
                : Series.of(Arrays.stream(text.split(" ", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray());
    }

    private static HomeMemory.@Nullable Metered metered(Row row) throws SQLException {
        Instant time = row.timeOrNull();
        Double peakKw = row.realOrNull();
        Double quarterImportKwh = row.realOrNull();
        Double nettedKwh = row.realOrNull();
        return time == null || peakKw == null || quarterImportKwh == null || nettedKwh == null
                ? null
                : new HomeMemory.Metered(time, peakKw, quarterImportKwh, nettedKwh);
    }

    private static HomeMemory.@Nullable Turn turn(Row row) throws SQLException {
        boolean discharging = row.flag();
        double socPercent = row.real();
        Instant time = row.timeOrNull();
        return time == null ? null : new HomeMemory.Turn(discharging, socPercent, time);
    }
}
