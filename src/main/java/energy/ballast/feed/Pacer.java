package energy.ballast.feed;

import energy.ballast.device.Backoff;
import energy.ballast.format.BadInputException;
import energy.ballast.format.Document;
import energy.ballast.format.Json;
import energy.ballast.format.Node;
import energy.ballast.model.TimeSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Says when a service may be asked again, and why it last failed. It counts on the uptime, which no clock step can move, and
 * keeps its wait in a file, so that a daemon which restarts again and again asks no more often than one that runs.
 */
final class Pacer {
    private static final Logger LOG = LoggerFactory.getLogger(Pacer.class);
    private static final Duration LONGEST_BACK_OFF = Duration.ofHours(1);
    private static final Duration LONGEST_WAIT = Duration.ofDays(1);
    private static final int MAX_FILE_BYTES = 4096;

    /** The wait after an answer, and after the first failure; each further failure doubles the latter. */
    record Pace(Duration pause, Duration firstRetry) {}

    private final Path file;
    private final String subject;
    private final Pace pace;
    private final Backoff.Waits retries;
    private final TimeSource time;
    private final Duration started;
    private Duration notBefore;
    private int failures;
    private volatile @Nullable String fault;

    /** {@code subject} stands for what is asked: a wait that was kept for another does not count. */
    Pacer(Path file, String subject, Pace pace, TimeSource time) {
        this.file = file;
        this.subject = subject;
        this.pace = pace;
        retries = new Backoff.Waits(pace.firstRetry(), 2, LONGEST_BACK_OFF);
        this.time = time;
        started = time.uptime();
        notBefore = started.plus(keptWait());
    }

    Optional<String> fault() {
        return Optional.ofNullable(fault);
    }

    /** Whether to ask now. The turn is booked before the request, in case the process does not survive it. */
    boolean takeTurn() {
        if (time.uptime().compareTo(notBefore) < 0) {
            return false;
        }
        // With nowhere to book it, only a process that has lasted can be sure that it is not in a restart loop.
        return keep(retries.after(failures + 1), failures + 1)
                || time.uptime().minus(started).compareTo(pace.firstRetry()) >= 0;
    }

    /** {@code shortfall} says what the answer lacked, if that needs a person. */
    void answered(@Nullable String shortfall) {
        rest(pace.pause(), 0, shortfall);
    }

    void failed(FetchException failure) {
        Duration wait = Collections.max(List.of(retries.after(failures + 1), failure.retryAfter()));
        rest(Collections.min(List.of(wait, LONGEST_WAIT)), failures + 1, failure.getMessage());
    }

    private void rest(Duration wait, int failuresInARow, @Nullable String cause) {
        if (cause != null && !cause.equals(fault)) {
            LOG.warn("{}; asking again in {} min", cause, wait.toMinutes());
        }
        fault = cause;
        failures = failuresInARow;
        notBefore = time.uptime().plus(wait);
        keep(wait, failures);
    }

    private boolean keep(Duration wait, int failuresInARow) {
        String text = Json.text(json -> json.put("subject", subject)
                .put("since", time.now())
                .put("wait_seconds", wait.toSeconds())
                .put("failures", failuresInARow)
                .put("fault", fault));
        try {
            Path draft = Files.writeString(file.resolveSibling(file.getFileName() + ".new"), text);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            return true;
        } catch (IOException failure) {
            LOG.debug("Cannot write {}", file, failure);
            return false;
        }
    }

    private Duration keptWait() {
        try {
            Document document = Document.json(file, MAX_FILE_BYTES);
            Node kept = document.root();
            if (!kept.get("subject").text().equals(subject)) {
                return Duration.ZERO;
            }
            Duration wait = Duration.ofSeconds(kept.get("wait_seconds").integer(0, (int) LONGEST_WAIT.toSeconds()));
            Duration passed = Duration.between(JsonValues.time(kept.get("since"), null), time.now());
            failures = kept.get("failures").integer(0, 1_000_000);
            fault = kept.get("fault").ifPresent(Node::text);
            // A clock that is behind, as after a boot without a real-time clock, must not lengthen the wait.
            return passed.isNegative() ? wait : wait.minus(passed);
        } catch (BadInputException absentOrDamaged) {
            return Duration.ZERO;
        }
    }
}
