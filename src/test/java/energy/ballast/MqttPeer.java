package energy.ballast;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import energy.ballast.config.MqttConfig;
import energy.ballast.device.mqtt.MqttLink;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** The other end of a test's broker: a device or an operator, who hears every topic and says what the test tells it to. */
public final class MqttPeer implements AutoCloseable {
    public static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final AtomicInteger NUMBERS = new AtomicInteger();

    private final MqttLink link;
    private final List<MqttLink.Message> heard = new CopyOnWriteArrayList<>();
    private final Map<String, Consumer<String>> scripts = new ConcurrentHashMap<>();

    public MqttPeer(URI broker) throws InterruptedException {
        link = MqttLink.connect(MqttConfig.open(broker), "peer" + NUMBERS.incrementAndGet());
        link.subscribe("#", message -> {
            heard.add(message);
            scripts.getOrDefault(message.topic(), text -> {}).accept(message.text());
        });
        assertThat(link.awaitConnected(PATIENCE)).isTrue();
    }

    /** Waits patiently, and looks often. */
    public static void eventually(org.awaitility.core.ThrowingRunnable assertion) {
        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(5))
                .atMost(PATIENCE)
                .untilAsserted(assertion);
    }

    /** Runs {@code script} with the payload of each message on a topic. */
    public void on(String topic, Consumer<String> script) {
        scripts.put(topic, script);
    }

    public void say(String topic, String payload) {
        link.send(topic, payload).exceptionally(lost -> null);
    }

    /** Returns once the broker has the message. */
    public void retain(String topic, String payload) {
        int before = heard(topic).size();
        link.retain(topic, () -> payload.getBytes(UTF_8));
        eventually(() -> assertThat(heard(topic)).hasSizeGreaterThan(before));
    }

    /** The payloads so far on one topic. */
    public List<String> heard(String topic) {
        return heard.stream()
                .filter(message -> message.topic().equals(topic))
                .map(MqttLink.Message::text)
                .toList();
    }

    /** The newest payload on a topic, once there is one. */
    public String last(String topic) {
        eventually(() -> assertThat(heard(topic)).as(topic).isNotEmpty());
        List<String> payloads = heard(topic);
        return payloads.get(payloads.size() - 1);
    }

    /** The rest of the topic and the payload of each message so far below a prefix, which are then forgotten. */
    public List<String> take(String prefix) {
        List<MqttLink.Message> taken = heard.stream()
                .filter(message -> message.topic().startsWith(prefix))
                .toList();
        heard.removeAll(taken);
        return taken.stream()
                .map(message -> (message.topic().substring(prefix.length()) + " " + message.text()).strip())
                .toList();
    }

    /** Returns once each side has handled all that the other sent before, by a message there and back. */
    public void catchUp(MqttLink other) {
        String topic = "barrier/" + NUMBERS.incrementAndGet();
        other.subscribe(
                topic + "/there", message -> other.send(topic + "/back", "x").exceptionally(lost -> null));
        eventually(() -> {
            say(topic + "/there", "x");
            assertThat(heard(topic + "/back")).isNotEmpty();
        });
    }

    @Override
    public void close() {
        link.close();
    }
}
