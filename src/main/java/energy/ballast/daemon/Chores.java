package energy.ballast.daemon;

import energy.ballast.config.Retention;
import energy.ballast.store.Store;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The work that waits for the network or the disk, and so has a thread of its own: feeds and the retention rule. */
final class Chores implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Chores.class);
    private static final Duration EVERY = Duration.ofMinutes(1);
    private static final Duration UPKEEP_EVERY = Duration.ofHours(1);
    /** The first plan waits this long at most for a price service. */
    private static final Duration FIRST_PRICES = Duration.ofSeconds(20);

    private final Outlook outlook;
    private final Store store;
    private final Retention retention;
    private final Runnable onNewPrices;
    private final Rounds rounds = new Rounds("chores", EVERY);
    private final CountDownLatch firstPrices = new CountDownLatch(1);
    private @Nullable Duration upkeepAt;

    Chores(Outlook outlook, Store store, Retention retention, Runnable onNewPrices) {
        this.outlook = outlook;
        this.store = store;
        this.retention = retention;
        this.onNewPrices = onNewPrices;
    }

    /** Starts a round if one is due and none is running. The tick calls it, and only with a clock that it trusts. */
    void consider(Instant now, Duration uptime) {
        rounds.consider(uptime, () -> run(now, uptime));
    }

    CompletableFuture<Void> round() {
        return rounds.idle();
    }

    void awaitFirstPrices() throws InterruptedException {
        if (!firstPrices.await(FIRST_PRICES.toSeconds(), TimeUnit.SECONDS)) {
            LOG.info("Planning before the price source has answered");
        }
    }

    private void run(Instant now, Duration uptime) {
        try {
            boolean first = upkeepAt == null;
            boolean upkeep = upkeepAt == null || uptime.compareTo(upkeepAt) >= 0;
            if (upkeep) {
                upkeepAt = uptime.plus(UPKEEP_EVERY);
                outlook.reload(now);
            }
            if (outlook.pollPrices(now) && !first) {
                onNewPrices.run();
            }
            firstPrices.countDown();
            outlook.pollWeather();
            if (upkeep && !first) {
                Records.write("thinned samples", () -> store.thin(now, retention));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (RuntimeException e) {
            LOG.error("A feed or the retention rule failed; both are tried again", e);
        }
    }

    @Override
    public void close() {
        rounds.close();
    }
}
