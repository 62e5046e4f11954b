package energy.ballast.device.mqtt;

import energy.ballast.config.HeaterDevice;
import energy.ballast.device.HeaterFault;
import energy.ballast.device.HeaterReports;
import energy.ballast.device.Payload;
import java.time.Duration;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The requests to one device that wait for their answers. */
final class Requests {
    private record Waiting<T>(Function<Payload, @Nullable T> reader, CompletableFuture<T> answer) {
        void offer(Payload payload) {
            T value = reader.apply(payload);
            if (value != null) {
                answer.complete(value);
            }
        }
    }

    private final MqttLink link;
    private final Duration timeout;
    private final Queue<Waiting<?>> waiting = new ConcurrentLinkedQueue<>();

    Requests(MqttLink link, Duration timeout) {
        this.link = link;
        this.timeout = timeout;
    }

    /** Sends a request, and completes with the first answer of which {@code reader} makes something. */
    <T> CompletableFuture<T> ask(String topic, String request, Function<Payload, @Nullable T> reader) {
        Waiting<T> entry = new Waiting<>(reader, new CompletableFuture<>());
        waiting.add(entry);
        link.send(topic, request).exceptionally(failure -> {
            entry.answer().completeExceptionally(brokerDown());
            return null;
        });
        return HeaterFault.within(timeout, entry.answer(), "no answer to " + topic)
                .whenComplete((answer, failure) -> waiting.remove(entry));
    }

    /** Sends a request, and completes with the first answer that passes the test. */
    CompletableFuture<Payload> askUntil(String topic, String request, Predicate<Payload> test) {
        return ask(topic, request, answer -> test.test(answer) ? answer : null);
    }

    /** Sends to a device that gives no answer; the broker's acknowledgement has to do. */
    CompletableFuture<?> tell(String topic, String request) {
        return link.sendAcknowledged(topic, request)
                .orTimeout(timeout.toNanos(), TimeUnit.NANOSECONDS)
                .exceptionallyCompose(failure -> CompletableFuture.failedFuture(brokerDown()));
    }

    /** Sends a query whose answer, if one comes, is noted with everything else that the device says. */
    void post(String topic, String request) {
        link.send(topic, request).exceptionally(lost -> null);
    }

    void offer(Payload payload) {
        waiting.forEach(entry -> entry.offer(payload));
    }

    /** Passes on what the device says now. What the broker retained is of unknown age. */
    void listen(String filter, BiConsumer<String, Payload> handler) {
        link.subscribe(filter, message -> {
            if (!message.retained()) {
                handler.accept(message.topic(), Payload.of(message.payload()));
            }
        });
    }

    /** The same for one field. */
    void listen(HeaterDevice.TopicField source, Consumer<Payload> handler) {
        listen(source.topic(), (topic, payload) -> field(payload, source).ifPresent(handler));
    }

    /** An object without the field is about something else. Any other payload without a number is a gap. */
    static Optional<Payload> field(Payload payload, HeaterDevice.TopicField source) {
        return Optional.of(payload.at(source.field())).filter(value -> value.exists() || !payload.isObject());
    }

    /** Follows a topic that says online or offline. A device that comes or goes may have lost its relay's state. */
    void watchAvailability(String topic, HeaterReports reports) {
        link.subscribe(topic, message -> {
            Boolean online = online(Payload.of(message.payload()));
            if (Boolean.FALSE.equals(online)) {
                reports.fail(topic + " says that it is offline");
            }
            if (!message.retained()) {
                reports.relay(null);
            }
        });
    }

    static @Nullable Boolean online(Payload payload) {
        return (payload.isObject() ? payload.get("state") : payload).flag();
    }

    private static HeaterFault brokerDown() {
        return HeaterFault.unreachable("the broker is unreachable");
    }
}
