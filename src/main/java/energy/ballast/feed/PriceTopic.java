package energy.ballast.feed;

import energy.ballast.device.Payload;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.format.Spelling;
import energy.ballast.format.TextFile;
import energy.ballast.model.Timeline;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Price messages, which wait here so that the network's thread never parses one. */
final class PriceTopic implements LocalPriceFeed.Inbox {
    /** The ends of the topics on which Home Assistant has today's list, and of those with tomorrow's. */
    private static final Map<String, String> TOMORROWS =
            Map.of("/raw_today", "/raw_tomorrow", "_current_day_rates/rates", "_next_day_rates/rates");

    /** The attributes whose rows may name no unit. */
    private static final Pattern LIST_ATTRIBUTE =
            Pattern.compile("(.+/sensor/.+/)(raw_today|raw_tomorrow|prices|data)");

    private static final int MAX_UNIT_BYTES = 64;

    private final ReadOptions options;
    private final Deque<MqttLink.Message> waiting = new ArrayDeque<>();
    private final Map<String, MqttLink.Message> latest = new TreeMap<>();
    private volatile @Nullable PriceUnit announced;

    PriceTopic(ReadOptions options) {
        this.options = options;
    }

    /** Subscribes. Home Assistant's Statestream has today, tomorrow and the unit on topics side by side. */
    void follow(MqttLink broker, String topic) {
        Matcher attribute = LIST_ATTRIBUTE.matcher(topic);
        if (attribute.matches() && options.priceUnit() == null) {
            broker.subscribe(attribute.group(1) + "unit_of_measurement", this::receiveUnit);
        }
        broker.subscribe(topic, this::receive);
        TOMORROWS.forEach((today, tomorrow) -> {
            if (topic.endsWith(today)) {
                broker.subscribe(topic.substring(0, topic.length() - today.length()) + tomorrow, this::receiveTomorrow);
            }
        });
    }

    /** A list that is still empty is passed over, so that it does not end the alarm about today's. */
    private void receiveTomorrow(MqttLink.Message message) {
        if (message.payload().length > "null".length()) {
            receive(message);
        }
    }

    /** The lists may have come first, and are then read again. */
    private synchronized void receiveUnit(MqttLink.Message message) {
        PriceUnit unit = message.payload().length > MAX_UNIT_BYTES
                ? null
                : PriceUnit.in(Objects.requireNonNullElse(
                                Payload.of(message.payload()).text(), ""))
                        .orElse(null);
        boolean first = announced == null;
        announced = unit;
        if (first && unit != null) {
            List.copyOf(latest.values()).forEach(this::receive);
        }
    }

    /** A retained message counts, because prices carry their own times. An empty one only clears the topic. */
    synchronized void receive(MqttLink.Message message) {
        if (message.payload().length > 0) {
            if (waiting.size() == LocalPriceFeed.MAX_WAITING) {
                waiting.removeFirst();
            }
            waiting.addLast(message);
            latest.put(message.topic(), message);
        }
    }

    @Override
    public Optional<Timeline> next() {
        return take().map(message -> {
            String source = "MQTT topic " + Spelling.quote(message.topic());
            return PriceFile.parse(
                    source,
                    TextFile.decode(message.payload(), source, MqttLink.MAX_PAYLOAD_BYTES),
                    options.orPriceUnit(announced));
        });
    }

    private synchronized Optional<MqttLink.Message> take() {
        return Optional.ofNullable(waiting.pollFirst());
    }
}
