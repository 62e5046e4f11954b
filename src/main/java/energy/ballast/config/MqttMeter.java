package energy.ballast.config;

import energy.ballast.config.HeaterDevice.TopicField;
import energy.ballast.model.Internal;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A power that is the sum of some numbers on MQTT.
 *
 * @param request what makes the device report, or null if it does so by itself
 */
@Internal
public record MqttMeter(List<Part> parts, @Nullable Request request, Duration maxAge) implements Endpoint {
    /** One number, and the watts of import or production that each of its units stands for. */
    @Internal
    public record Part(TopicField source, double watts) {}

    /** A message to publish. */
    @Internal
    public record Request(String topic, String payload) {}
}
