package energy.ballast.device.mqtt;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.Consumer;
import org.eclipse.paho.client.mqttv3.MqttTopic;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands each message to the handlers whose filters match it, without a search through thousands of devices' topics. */
final class Subscriptions {
    private static final Logger LOG = LoggerFactory.getLogger(Subscriptions.class);
    private final Map<String, List<Consumer<MqttLink.Message>>> handlers = new ConcurrentHashMap<>();
    /** The filters with a wildcard other than one {@code +} at the end. */
    private final Set<String> searched = new CopyOnWriteArraySet<>();

    void add(String filter, Consumer<MqttLink.Message> handler) {
        handlers.computeIfAbsent(filter, unused -> new CopyOnWriteArrayList<>()).add(handler);
        int plus = filter.indexOf('+');
        if (filter.contains("#") || (plus >= 0 && plus < filter.length() - 1)) {
            searched.add(filter);
        }
    }

    List<String> filters() {
        return List.copyOf(handlers.keySet());
    }

    void deliver(MqttLink.Message message) {
        String topic = message.topic();
        deliver(topic, message);
        deliver(topic.substring(0, topic.lastIndexOf('/') + 1) + "+", message);
        for (String filter : searched) {
            if (matches(filter, topic)) {
                deliver(filter, message);
            }
        }
    }

    private static boolean matches(String filter, String topic) {
        try {
            return MqttTopic.isMatched(filter, topic);
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    private void deliver(String filter, MqttLink.Message message) {
        for (Consumer<MqttLink.Message> handler : handlers.getOrDefault(filter, List.of())) {
            try {
                handler.accept(message);
            } catch (RuntimeException e) {
                // Paho would close the connection, for every other subscriber too.
                LOG.error("A message on {} could not be handled", filter, e);
            }
        }
    }
}
