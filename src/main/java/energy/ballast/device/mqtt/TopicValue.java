package energy.ballast.device.mqtt;

import energy.ballast.config.HeaterDevice;
import energy.ballast.model.TimeSource;
import java.time.Duration;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** The newest number in one field of one topic. Thread-safe. */
final class TopicValue {
    /** {@code number} is null if the message held something else. */
    record Heard(Duration uptime, @Nullable Double number) {}

    private final HeaterDevice.TopicField source;
    private volatile @Nullable Heard heard;

    /** {@code credible} converts each number as it comes, or makes a gap of it. */
    TopicValue(
            HeaterDevice.TopicField source,
            Requests requests,
            TimeSource clock,
            DoubleFunction<@Nullable Double> credible) {
        this.source = source;
        requests.listen(source, value -> {
            Double number = value.number();
            heard = new Heard(clock.uptime(), number == null ? null : credible.apply(number));
            requests.offer(value);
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
        return last.number() == null ? Optional.of("no credible number in " + what) : Optional.empty();
    }
}
