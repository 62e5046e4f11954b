package energy.ballast.gateway;

import energy.ballast.config.SiteConfig;
import energy.ballast.daemon.Rounds;
import energy.ballast.device.modbus.Profiles;
import energy.ballast.format.BadInputException;
import energy.ballast.model.Saving;
import energy.ballast.model.Site;
import energy.ballast.replay.AloneReplay;
import energy.ballast.replay.ReplayedSite;
import energy.ballast.replay.SavingsBook;
import energy.ballast.store.Store;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Works out the savings, on a thread of its own. The tick's thread drives it. */
final class Accounts implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Accounts.class);

    /** A large site is worked out less often, so that the work for each home stays small. */
    private static final Duration EVERY = Duration.ofMinutes(15);

    private static final Duration FOR_EACH_HOME = Duration.ofMinutes(2);
    private static final Duration AT_LEAST_EVERY = Duration.ofHours(6);

    private final ZoneId zone;
    private final SavingsBook book;
    private final @Nullable AloneReplay alone;
    private final Rounds rounds;
    private LocalDate replayedOn = LocalDate.MIN;
    private volatile Map<String, Saving.SoFar> sums = Map.of();

    Accounts(SiteConfig config, Profiles profiles, Store store) {
        Site site = config.site();
        zone = site.zone();
        book = new SavingsBook(site, config.planning().stepMinutes(), store, !config.monitorOnly());
        boolean compared = config.monitorOnly()
                || (config.aggregator() != null && config.aggregator().enabled());
        alone = compared && site.homes().size() <= AloneReplay.MOST_HOMES
                ? new AloneReplay(
                        site, config.planning(), ReplayedSite.drivers(profiles.ofBatteries(config.devices())), store)
                : null;
        Duration every = Collections.min(List.of(
                AT_LEAST_EVERY,
                Collections.max(
                        List.of(EVERY, FOR_EACH_HOME.multipliedBy(site.homes().size())))));
        rounds = new Rounds("savings", every);
    }

    /** Call it only with a clock that can be trusted. */
    void consider(Instant now, Duration uptime) {
        rounds.consider(uptime, () -> run(now));
    }

    private void run(Instant now) {
        LocalDate today = LocalDate.ofInstant(now, zone);
        try {
            sums = book.update(now);
            if (alone != null && !today.equals(replayedOn)) {
                replayedOn = today;
                alone.run(today);
                sums = book.update(now);
            }
        } catch (IOException | BadInputException e) {
            LOG.debug("The savings wait for the database, whose alarm says why", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (RuntimeException e) {
            LOG.error("The savings could not be worked out", e);
        }
    }

    Map<String, Saving.SoFar> sums() {
        return sums;
    }

    CompletableFuture<Void> round() {
        return rounds.idle();
    }

    @Override
    public void close() {
        rounds.close();
    }
}
