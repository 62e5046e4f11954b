package energy.ballast.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Json;
import energy.ballast.model.Internal;
import energy.ballast.model.OperatorCommand;
import energy.ballast.model.Site;
import energy.ballast.model.TimeSource;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes operators' commands one at a time, whichever way they come: checks, carries out and records each. Thread-safe. */
@Internal
public final class CommandDesk {
    public static final int MAX_BYTES = CommandReader.MAX_BYTES;

    private static final Logger LOG = LoggerFactory.getLogger(CommandDesk.class);
    private static final int REMEMBERED_IDS = 4096;
    private static final Duration REMEMBERED_FOR = Duration.ofMinutes(CommandReader.MAX_MINUTES);

    /** What a command is told. */
    @Internal
    public record Answer(Instant time, @Nullable String id, boolean accepted, String message) {
        public void write(Json json) {
            json.put("time", Payloads.seconds(time))
                    .put("id", id)
                    .put("accepted", accepted)
                    .put("message", message);
        }
    }

    /** {@code request} is as it arrived, since one that is read again may mean something else by "now". */
    private record Accepted(OperatorCommand command, String request, Duration uptime) {}

    private final CommandReader reader;
    private final CommandHandler handler;
    private final TimeSource clock;
    private final Map<String, Accepted> accepted = new LinkedHashMap<>();

    public CommandDesk(Site site, TimeSource clock, CommandHandler handler) {
        this.clock = clock;
        this.handler = handler;
        reader = new CommandReader(site);
    }

    /** {@code from} says in the log where it came from. */
    public synchronized Answer serve(byte[] payload, String from) {
        String request = new String(payload, UTF_8);
        String message;
        try {
            message = carryOut(CommandReader.id(payload), reader.read(payload, clock.now()), request);
        } catch (BadInputException e) {
            return refuse(
                    payload,
                    String.valueOf(e.getMessage())
                            .replaceAll("(?m)^command(:\\d+)?: ", "")
                            .replace("\n", "; "));
        } catch (RuntimeException e) {
            LOG.error("An operator's command failed", e);
            return refuse(payload, "the gateway failed to carry it out");
        }
        LOG.info("Accepted a command from {}: {}", from, request.replaceAll("[\\s\\p{Cc}]+", " "));
        return record(payload, true, message);
    }

    /** Records a command that is not even read. */
    public Answer refuse(byte[] payload, String why) {
        return record(payload, false, why);
    }

    Answer unrecorded(byte[] payload, boolean taken, String message) {
        return new Answer(clock.now(), CommandReader.id(payload), taken, message);
    }

    private Answer record(byte[] payload, boolean taken, String message) {
        try {
            handler.record(new String(payload, UTF_8), taken, message);
        } catch (RuntimeException e) {
            LOG.error("An operator's command was not recorded", e);
        }
        return unrecorded(payload, taken, message);
    }

    private String carryOut(@Nullable String id, OperatorCommand command, String request) {
        Accepted before = id == null ? null : accepted.get(id);
        if (before != null && clock.uptime().minus(before.uptime()).compareTo(REMEMBERED_FOR) < 0) {
            if (!before.command().equals(command) && !before.request().equals(request)) {
                throw new BadInputException("id: was used for another command");
            }
            return "already accepted, and not repeated";
        }
        handler.execute(command).ifPresent(refusal -> {
            throw new BadInputException(refusal);
        });
        if (id != null) {
            accepted.remove(id);
            accepted.put(id, new Accepted(command, request, clock.uptime()));
            if (accepted.size() > REMEMBERED_IDS) {
                accepted.remove(accepted.keySet().iterator().next());
            }
        }
        return "accepted";
    }
}
