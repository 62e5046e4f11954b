package energy.ballast.daemon;

import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.model.Alarm;
import energy.ballast.model.Internal;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Consumer;

/** Says when a broker has been out of reach for long enough to need a person. The tick's thread drives it. */
@Internal
public final class BrokerWatch {
    /** A broker's restart, or the first connection, is no reason for an alarm. */
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final MqttLink link;
    private final String name;
    private Duration seenAt;

    /** {@code name} starts a sentence. */
    public BrokerWatch(MqttLink link, String name, Duration uptime) {
        this.link = link;
        this.name = name;
        seenAt = uptime;
    }

    public void report(Instant now, Duration uptime, Consumer<Alarm> alarms) {
        Optional<String> rival = link.rival();
        if (link.connected() || rival.isPresent()) {
            seenAt = uptime;
        }
        rival.or(() -> Optional.of(name + " cannot be reached"
                                + link.fault().map(fault -> ": " + fault).orElse("."))
                        .filter(text -> uptime.minus(seenAt).compareTo(PATIENCE) >= 0))
                .ifPresent(cause -> alarms.accept(AlarmBoard.siteAlarm(Alarm.Kind.BROKER_UNREACHABLE, cause, now)));
    }
}
