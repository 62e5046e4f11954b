package energy.ballast.store;

import energy.ballast.model.Alarm;
import energy.ballast.model.SiteStatus;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns each tick's active alarms into the rows that say when they were raised and cleared. */
final class AlarmLog {
    /** An alarm stays the same one while its message changes. */
    private record Key(
            String kind, @Nullable String home, @Nullable String device, Instant since) {
        static Key of(Alarm alarm) {
            return new Key(
                    alarm.kind().code(),
                    alarm.home(),
                    alarm.device() == null ? null : alarm.device().code(),
                    alarm.since());
        }
    }

    private Set<Key> active = Set.of();

    /** Ends the alarms that an earlier run left open, at its last sample. */
    static void closeLeftovers(Sql sql) throws SQLException {
        sql.update(
                "UPDATE alarm SET cleared_time = max(time, ?) WHERE cleared_time IS NULL",
                Marker.LAST_SAMPLE.get(sql).orElse(Instant.EPOCH));
    }

    List<Sql.Change> changes(SiteStatus status) {
        List<Sql.Change> changes = new ArrayList<>();
        Set<Key> now = new HashSet<>();
        for (Alarm alarm : status.alarms()) {
            Key key = Key.of(alarm);
            if (now.add(key) && !active.contains(key)) {
                changes.add(sql -> sql.update(
                        "INSERT INTO alarm VALUES (?, NULL, ?, ?, ?, ?)",
                        key.since(),
                        key.kind(),
                        key.home(),
                        key.device(),
                        alarm.message()));
            }
        }
        Instant time = status.time();
        for (Key key : active) {
            if (!now.contains(key)) {
                changes.add(sql -> sql.update(
                        "UPDATE alarm SET cleared_time = ? WHERE cleared_time IS NULL AND kind = ? AND home IS ? AND device IS ? AND time = ?",
                        time,
                        key.kind(),
                        key.home(),
                        key.device(),
                        key.since()));
            }
        }
        active = now;
        return changes;
    }
}
