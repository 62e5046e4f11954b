package energy.ballast.gateway;

import energy.ballast.model.Alarm;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Dates each alarm from the tick that first raised it, and logs what changes. The tick's thread drives it. */
final class AlarmBoard {
    private static final Logger LOG = LoggerFactory.getLogger(AlarmBoard.class);

    private record Key(Alarm.Kind kind, @Nullable String home, Alarm.@Nullable Device device) {
        String describe() {
            return kind.code() + (home == null ? "" : " " + home) + (device == null ? "" : " " + device.code());
        }
    }

    private Map<Key, Alarm> active = Map.of();

    /** Takes the conditions that hold now, and returns them as they were first raised. */
    List<Alarm> update(List<Alarm> holding) {
        Map<Key, Alarm> next = new LinkedHashMap<>();
        for (Alarm alarm : holding) {
            Key key = new Key(alarm.kind(), alarm.home(), alarm.device());
            Alarm raised = active.get(key);
            if (raised == null) {
                LOG.warn("Alarm {}: {}", key.describe(), alarm.message());
            }
            next.put(
                    key,
                    raised == null
                            ? alarm
                            : new Alarm(alarm.kind(), alarm.home(), alarm.device(), alarm.message(), raised.since()));
        }
        active.keySet().stream()
                .filter(key -> !next.containsKey(key))
                .forEach(key -> LOG.info("Cleared {}", key.describe()));
        active = next;
        return List.copyOf(next.values());
    }

    static Alarm siteAlarm(Alarm.Kind kind, String message, Instant now) {
        return new Alarm(kind, null, null, message, now);
    }
}
