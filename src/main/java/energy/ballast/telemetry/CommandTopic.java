package energy.ballast.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;

import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.format.Json;
import java.util.Arrays;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Brings the commands on a topic to the desk, on a thread of their own, and publishes each answer. */
final class CommandTopic implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(CommandTopic.class);

    /** Room for a command to every home of the largest site at once. */
    private static final int MAX_WAITING = 2048;

    private static final int BROKER_PATIENCE_SECONDS = 3;
    private static final String NO_RETAIN = "commands must be sent without the retain flag";

    private final MqttLink link;
    private final String topics;
    private final CommandDesk desk;
    private final ExecutorService worker =
            new ThreadPoolExecutor(0, 1, 1, TimeUnit.MINUTES, new ArrayBlockingQueue<>(MAX_WAITING), task -> {
                Thread thread = new Thread(task, "commands");
                thread.setDaemon(true);
                return thread;
            });

    /** What the broker was last seen to retain on the command topic. */
    private volatile byte[] retained = new byte[0];

    CommandTopic(MqttLink link, String topics, CommandDesk desk) {
        this.link = link;
        this.topics = topics;
        this.desk = desk;
    }

    void open() {
        link.subscribe(topics + "command", this::receive);
    }

    private void receive(MqttLink.Message message) {
        byte[] payload =
                Arrays.copyOf(message.payload(), Math.min(message.payload().length, CommandReader.MAX_BYTES + 1));
        if (message.retained()) {
            if (!Arrays.equals(retained, payload)) {
                LOG.warn("Ignoring the retained message on {}; {}", message.topic(), NO_RETAIN);
            }
            retained = payload;
            return;
        }
        // An empty message is how an operator clears a retained one.
        if (payload.length == 0) {
            retained = payload;
            return;
        }
        CompletableFuture<Boolean> flagged = hasRetainFlag(message.topic(), payload);
        try {
            worker.execute(() -> reply(flagged.join() ? desk.refuse(payload, NO_RETAIN) : desk.serve(payload, "MQTT")));
        } catch (RejectedExecutionException e) {
            reply(desk.unrecorded(payload, false, "the gateway is busy or stopping"));
        }
    }

    /** MQTT 3.1.1 hides the flag from a client that is already subscribed, so the broker is asked what it now retains. */
    private CompletableFuture<Boolean> hasRetainFlag(String topic, byte[] payload) {
        boolean retainedBefore = Arrays.equals(retained, payload);
        return link.repeatRetained(topic)
                .orTimeout(BROKER_PATIENCE_SECONDS, TimeUnit.SECONDS)
                .handle((repeated, failure) -> !retainedBefore && Arrays.equals(retained, payload));
    }

    private void reply(CommandDesk.Answer answer) {
        link.emit(topics + "reply", Json.text(answer::write).getBytes(UTF_8));
    }

    @Override
    public void close() {
        worker.shutdown();
    }
}
