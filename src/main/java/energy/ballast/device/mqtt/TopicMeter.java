package energy.ballast.device.mqtt;

import energy.ballast.config.MqttMeter;
import energy.ballast.device.Sensor;
import energy.ballast.device.Timing;
import energy.ballast.model.Reading;
import energy.ballast.model.TimeSource;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** A power that is added up from topics. It is as old as its oldest part, and a gap if any part is. */
final class TopicMeter<R extends Reading> implements Sensor<R> {
    private final MqttMeter device;
    private final TimeSource clock;
    private final Requests requests;
    private final List<TopicValue> parts;
    private final BiFunction<Duration, @Nullable Double, R> reading;

    /** {@code reading} takes an uptime and watts. */
    TopicMeter(MqttMeter device, MqttLink link, Timing timing, BiFunction<Duration, @Nullable Double, R> reading) {
        this.device = device;
        this.reading = reading;
        clock = timing.clock();
        Requests own = new Requests(link, timing.ioTimeout());
        requests = own;
        parts = device.parts().stream()
                .map(part -> new TopicValue(part.source(), own, timing.clock(), number -> number * part.watts()))
                .toList();
    }

    @Override
    public CompletableFuture<Void> poll() {
        MqttMeter.Request request = device.request();
        return request == null
                ? CompletableFuture.completedFuture(null)
                : requests.askUntil(request.topic(), request.payload(), answer -> true)
                        .handle((answer, failure) -> null);
    }

    @Override
    public Optional<R> latest() {
        List<TopicValue.Heard> all =
                parts.stream().flatMap(part -> part.heard().stream()).toList();
        if (all.size() < parts.size()) {
            return Optional.empty();
        }
        Double watts = 0.0;
        for (TopicValue.Heard part : all) {
            watts = watts == null || part.number() == null ? null : watts + part.number();
        }
        return Optional.of(reading.apply(
                Collections.min(all.stream().map(TopicValue.Heard::uptime).toList()), watts));
    }

    @Override
    public Optional<String> readFault() {
        return parts.stream()
                .flatMap(part -> part.fault(clock.uptime().minus(device.maxAge())).stream())
                .findFirst();
    }
}
