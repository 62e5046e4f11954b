package energy.ballast.cli;

import energy.ballast.format.BadInputException;
import energy.ballast.gateway.Gateway;
import energy.ballast.gateway.LettingGo;
import energy.ballast.gateway.Pace;
import energy.ballast.gateway.SystemdNotifier;
import energy.ballast.model.SiteStatus;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs one gateway after another for a site file: the next begins when the file has been read again. */
final class Daemon {
    private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);

    private final Path file;
    private final DataPointer pointer;
    private final Pace pace;
    private final SystemdNotifier systemd;
    private volatile @Nullable Gateway gateway;
    private volatile boolean ending;
    // Guarded by this.
    private @Nullable DrivenSite running;
    private @Nullable DrivenSite next;
    private @Nullable String rejection;

    Daemon(Path file, Pace pace, SystemdNotifier systemd) {
        this.file = file;
        this.pace = pace;
        this.systemd = systemd;
        pointer = new DataPointer(file);
    }

    /** Returns after {@link #end}. If it cannot start, it first releases whatever an earlier run left forced. */
    void run() throws IOException, InterruptedException {
        for (Gateway current = first(); current != null; current = following()) {
            try (Gateway closing = current) {
                if (!ending) {
                    closing.run(systemd);
                }
            }
        }
    }

    /** Reads the site file again. Any thread may call it. */
    synchronized void reload() {
        Gateway current = gateway;
        if (current == null) {
            return;
        }
        try {
            next = DrivenSite.read(file);
            rejection = null;
            LOG.info("Read {} again", file);
            current.close();
        } catch (BadInputException e) {
            reject(e);
            current.siteFileRejected(rejection);
        }
    }

    /** Lets go, even if a tick is stuck. Any thread may call it. */
    void end() {
        ending = true;
        systemd.stopping();
        Gateway current = gateway;
        if (current != null) {
            current.close();
        }
    }

    Optional<SiteStatus> status() {
        return Optional.ofNullable(gateway).flatMap(Gateway::status);
    }

    private synchronized Gateway first() throws IOException, InterruptedException {
        try {
            return start(DrivenSite.read(file));
        } catch (IOException | RuntimeException e) {
            List<String> forced = releaseEarlier();
            if (forced.isEmpty()) {
                throw e;
            }
            // No longer mere bad input, so that the service manager starts it again.
            throw new IOException(e.getMessage() + "\nStill forced: " + String.join(", ", forced), e);
        }
    }

    private synchronized @Nullable Gateway following() throws IOException, InterruptedException {
        DrivenSite wanted = next;
        DrivenSite before = running;
        next = null;
        if (ending || wanted == null || before == null) {
            return null;
        }
        systemd.watchdog();
        try {
            return start(wanted);
        } catch (IOException | BadInputException e) {
            reject(e);
            return start(before);
        }
    }

    private Gateway start(DrivenSite site) throws IOException, InterruptedException {
        site.warnings().forEach(LOG::warn);
        Path dataDir = site.config().dataDir();
        LOG.info("Starting site {}, with its data in {}", site.config().site().id(), dataDir);
        if (pointer.dataDir().filter(earlier -> !earlier.equals(dataDir)).isPresent()) {
            releaseEarlier().forEach(name -> LOG.warn("The {} is still forced, by the old data folder's run", name));
        }
        Gateway started = Gateway.start(site.config(), site.profiles(), pace);
        pointer.pointAt(dataDir);
        started.siteFileRejected(rejection);
        running = site;
        gateway = started;
        return started;
    }

    /** Returns the devices that are still forced. */
    private List<String> releaseEarlier() throws InterruptedException {
        Optional<Path> dataDir = pointer.dataDir();
        try {
            return dataDir.isEmpty() ? List.of() : LettingGo.everything(dataDir.get(), pace.timing(), false);
        } catch (IOException e) {
            LOG.debug("The devices are another daemon's: {}", e.getMessage());
            return List.of();
        }
    }

    private void reject(Exception cause) {
        rejection = String.valueOf(cause.getMessage());
        LOG.error("The earlier site file stays in force:\n{}", rejection);
    }
}
