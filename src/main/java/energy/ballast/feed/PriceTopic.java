package energy.ballast.feed;

import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.format.Spelling;
import energy.ballast.format.TextFile;
import energy.ballast.model.Timeline;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/** Price messages, which wait here so that the network's thread never parses one. */
final class PriceTopic implements LocalPriceFeed.Inbox {

    private final ReadOptions options;
    private final Deque<MqttLink.Message> waiting = new ArrayDeque<>();

    PriceTopic(ReadOptions options) {
        this.options = options;
    }

    /** A retained message counts, because prices carry their own times. An empty one only clears the topic. */
    synchronized void receive(MqttLink.Message message) {
        if (message.payload().length > 0) {
            if (waiting.size() == LocalPriceFeed.MAX_WAITING) {
                waiting.removeFirst();
            }
            waiting.addLast(message);
        }
    }

    @Override
    public Optional<Timeline> next() {
        return take().map(message -> {
            String source = "MQTT topic " + Spelling.quote(message.topic());
            return PriceFile.parse(
                    source, TextFile.decode(message.payload(), source, MqttLink.MAX_PAYLOAD_BYTES), options);
        });
    }

    private synchronized Optional<MqttLink.Message> take() {
        return Optional.ofNullable(waiting.pollFirst());
    }
}
