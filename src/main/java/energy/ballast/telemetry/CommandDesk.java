package energy.ballast.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;

import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.format.BadInputException;
import energy.ballast.model.OperatorCommand;
import energy.ballast.model.Site;
import energy.ballast.model.TimeSource;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes operators' commands one at a time: checks, carries out, answers and records each. */
final class CommandDesk implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(CommandDesk.class);
    /** Room for a command to every home of the largest site at once. */
    private static final int MAX_WAITING = 2048;

    private static final int REMEMBERED_IDS = 4096;
    private static final Duration REMEMBERED_FOR = Duration.ofMinutes(CommandReader.MAX_MINUTES);

    private static final int BROKER_PATIENCE_SECONDS = 3;
    private static final String NO_RETAIN = "commands must be sent without the retain flag";

    private record Accepted(OperatorCommand command, Duration uptime) {}

    private final MqttLink link;
    private final String topics;
    private final CommandReader reader;
    private final CommandHandler handler;
    private final TimeSource clock;
    private final Map<String, Accepted> accepted = new LinkedHashMap<>();
    private final ExecutorService worker =
            new ThreadPoolExecutor(0, 1, 1, TimeUnit.MINUTES, new ArrayBlockingQueue<>(MAX_WAITING), task -> {
                Thread thread = new Thread(task, "commands");
                thread.setDaemon(true);
                return thread;
            });

    /** What the broker was last seen to retain on the command topic. */
    private volatile byte[] retained = new byte[0];

    CommandDesk(MqttLink link, Site site, TimeSource clock, CommandHandler handler) {
        this.link = link;
        this.clock = clock;
        this.handler = handler;
        topics = MqttLink.siteTopic(site.id());
        reader = new CommandReader(site);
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
            worker.execute(() -> serve(payload, flagged.join()));
        } catch (RejectedExecutionException e) {
            reply(CommandReader.id(payload), false, "the gateway is busy or stopping");
        }
    }

    /** MQTT 3.1.1 hides the flag from a client that is already subscribed, so the broker is asked what it now retains. */
    private CompletableFuture<Boolean> hasRetainFlag(String topic, byte[] payload) {
        boolean retainedBefore = Arrays.equals(retained, payload);
        return link.repeatRetained(topic)
                .orTimeout(BROKER_PATIENCE_SECONDS, TimeUnit.SECONDS)
                .handle((repeated, failure) -> !retainedBefore && Arrays.equals(retained, payload));
    }

    private void serve(byte[] payload, boolean flagged) {
        String id = CommandReader.id(payload);
        boolean taken = false;
        String answer;
        try {
            answer = flagged ? NO_RETAIN : carryOut(id, reader.read(payload, clock.now()));
            taken = !flagged;
        } catch (BadInputException e) {
            answer = String.valueOf(e.getMessage())
                    .replaceAll("(?m)^command(:\\d+)?: ", "")
                    .replace("\n", "; ");
        } catch (RuntimeException e) {
            LOG.error("An operator's command failed", e);
            answer = "the gateway failed to carry it out";
        }
        try {
            handler.record(new String(payload, UTF_8), taken, answer);
        } finally {
            reply(id, taken, answer);
        }
    }

    private String carryOut(@Nullable String id, OperatorCommand command) {
        Accepted before = id == null ? null : accepted.get(id);
        if (before != null && clock.uptime().minus(before.uptime()).compareTo(REMEMBERED_FOR) < 0) {
            if (!before.command().equals(command)) {
                throw new BadInputException("id: was used for another command");
            }
            return "already accepted, and not repeated";
        }
        handler.execute(command).ifPresent(refusal -> {
            throw new BadInputException(refusal);
        });
        if (id != null) {
            accepted.remove(id);
            accepted.put(id, new Accepted(command, clock.uptime()));
            if (accepted.size() > REMEMBERED_IDS) {
                accepted.remove(accepted.keySet().iterator().next());
            }
        }
        return "accepted";
    }

    private void reply(@Nullable String id, boolean taken, String answer) {
        link.emit(
                topics + "reply",
                Payloads.at(
                        clock.now(),
                        json -> json.put("id", id).put("accepted", taken).put("message", answer)));
    }

    @Override
    public void close() {
        worker.shutdown();
    }
}
