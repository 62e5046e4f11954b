package energy.ballast.daemon;

import energy.ballast.model.Alarm;
import energy.ballast.model.Internal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Dates each alarm from the tick that first raised it, and logs what changes. The tick's thread drives it. */
@Internal
public final class AlarmBoard {
    private static final Logger LOG = LoggerFactory.getLogger(AlarmBoard.class);

    private record Key(Alarm.Kind kind, @Nullable String home, Alarm.@Nullable Device device) {
        String describe() {
            return kind.code() + (home == null ? "" : " " + home) + (device == null ? "" : " " + device.code());
        }
    }

    private static final Pattern INSTANT = Pattern.compile("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d(\\.\\d{1,9})?Z");

    private final DateTimeFormatter local;
    private Map<Key, Alarm> active = Map.of();

    public AlarmBoard(ZoneId zone) {
        local = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm z", Locale.ENGLISH)
                .withZone(zone);
    }

    /**
     * Takes the conditions that hold now, and returns them as they were first raised. Times in their texts become local. Those
     * that differ only in their text, as of a home's two batteries, become one alarm that has each text.
     */
    public List<Alarm> update(List<Alarm> holding) {
        Map<Key, Alarm> next = new LinkedHashMap<>();
        for (Alarm alarm : holding) {
            Key key = new Key(alarm.kind(), alarm.home(), alarm.device());
            Alarm raised = active.get(key);
            String message = INSTANT.matcher(alarm.message()).replaceAll(time -> inZone(time.group()));
            if (raised == null) {
                LOG.warn("Alarm {}: {}", key.describe(), message);
            }
            Alarm twin = next.get(key);
            if (twin != null) {
                message = twin.message().contains(message) ? twin.message() : twin.message() + " " + message;
            }
            next.put(
                    key,
                    new Alarm(
                            alarm.kind(),
                            alarm.home(),
                            alarm.device(),
                            message,
                            (raised == null ? alarm : raised).since()));
        }
        active.keySet().stream()
                .filter(key -> !next.containsKey(key))
                .forEach(key -> LOG.info("Cleared {}", key.describe()));
        active = next;
        return List.copyOf(next.values());
    }

    public static Alarm siteAlarm(Alarm.Kind kind, String message, Instant now) {
        return new Alarm(kind, null, null, message, now);
    }

    private String inZone(String instant) {
        try {
            return local.format(Instant.parse(instant));
        } catch (DateTimeException noTime) {
            return instant;
        }
    }
}
