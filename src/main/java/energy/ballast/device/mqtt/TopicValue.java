package energy.ballast.device.mqtt;

import energy.ballast.config.HeaterDevice;
import energy.ballast.device.Payload;
import energy.ballast.model.TimeSource;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The newest number in one field of one topic. Thread-safe. */
final class TopicValue {
    /** {@code number} is null if the message held something else. */
    record Heard(Duration uptime, @Nullable Double number) {}

    private final HeaterDevice.TopicField source;
    private volatile @Nullable Heard heard;

    TopicValue(HeaterDevice.TopicField source, Requests requests, TimeSource clock) {
        this.source = source;
        requests.listen(source.topic(), (topic, payload) -> {
            // An object without the field is about something else. Any other payload without a number is a gap.
            Payload value = payload.at(source.field());
            if (source.field() == null || value.exists() || !payload.isObject()) {
                heard = new Heard(clock.uptime(), value.number());
                requests.offer(value);
            }
        });
    }

    Optional<Heard> heard() {
        return Optional.ofNullable(heard);
    }

    /** Why there is no number that came after the given uptime, if there is none. */
    Optional<String> fault(Duration since) {
        Heard last = heard;
        String what = (source.field() == null ? "" : source.field() + " on ") + source.topic();
        if (last == null || last.uptime().compareTo(since) < 0) {
            return Optional.of("nothing new in " + what);
        }
        return last.number() == null ? Optional.of("no number in " + what) : Optional.empty();
    }
}
