package energy.ballast.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the machine's time service says of the clock. No call waits. The tick's thread drives it. */
final class TimeService {
    /** After a power cut the router is starting too. A site with no network at all must not wait for ever. */
    static final Duration PATIENCE = Duration.ofMinutes(30);

    private static final Logger LOG = LoggerFactory.getLogger(TimeService.class);

    private final Path root;
    private final List<String> query;
    private @Nullable Process asking;
    private boolean vouched;

    /** {@code query} prints "yes" if the kernel's clock is synchronised, whichever service did it. */
    TimeService(Path root, List<String> query) {
        this.root = root;
        this.query = query;
    }

    static TimeService system() {
        // The unit forbids the system call that would say it directly.
        return new TimeService(Path.of("/"), List.of("timedatectl", "show", "--value", "--property=NTPSynchronized"));
    }

    /** Whether it has set the clock since the machine booted. */
    boolean synchronised() {
        vouched = vouched || exists("run/systemd/timesync/synchronized") || (otherServiceRuns() && ask());
        return vouched;
    }

    /** Whether it has yet to, and still has time. Until then the clock may be the one that was saved before a power cut. */
    boolean awaited() {
        return (exists("run/systemd/timesync") || otherServiceRuns()) && justBooted() && !synchronised();
    }

    private boolean otherServiceRuns() {
        return Stream.of("run/chrony", "run/ntpd.pid").anyMatch(this::exists);
    }

    private boolean exists(String path) {
        return Files.exists(root.resolve(path));
    }

    private boolean justBooted() {
        try {
            return Double.parseDouble(
                            Files.readString(root.resolve("proc/uptime")).split(" ", 2)[0])
                    < PATIENCE.toSeconds();
        } catch (IOException | NumberFormatException e) {
            return false;
        }
    }

    /** Takes the answer to the last query, or starts one. */
    private boolean ask() {
        Process last = asking;
        try {
            if (last == null) {
                asking = new ProcessBuilder(query).redirectErrorStream(true).start();
            } else if (!last.isAlive()) {
                asking = null;
                try (InputStream answer = last.getInputStream()) {
                    return new String(answer.readAllBytes(), UTF_8).strip().equals("yes");
                }
            }
        } catch (IOException e) {
            LOG.debug("The time service cannot be asked: {}", e.getMessage());
        }
        return false;
    }
}
