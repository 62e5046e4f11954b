package energy.ballast.daemon;

import energy.ballast.config.SiteConfig;
import energy.ballast.model.Internal;
import energy.ballast.model.SiteStatus;
import energy.ballast.model.TimeSource;
import energy.ballast.store.Store;
import energy.ballast.telemetry.CommandDesk;
import energy.ballast.web.Health;
import energy.ballast.web.StatusServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts the status page, which no daemon needs in order to run. */
@Internal
public final class Page {
    private static final Logger LOG = LoggerFactory.getLogger(Page.class);

    private Page() {}

    /** Null if it is turned off or cannot listen. */
    public static @Nullable StatusServer start(
            SiteConfig config,
            Store store,
            TimeSource clock,
            boolean simulated,
            Supplier<Optional<SiteStatus>> status,
            Supplier<Health> health,
            CommandDesk desk) {
        InetSocketAddress address = config.web();
        if (address == null) {
            return null;
        }
        try {
            StatusServer page = StatusServer.start(
                    address,
                    config.site(),
                    store,
                    clock,
                    simulated,
                    status,
                    health,
                    config.webPassword() == null ? null : new StatusServer.Actions(config.webPassword(), desk));
            LOG.info("The status page is at {}", page.url());
            return page;
        } catch (IOException e) {
            LOG.warn("Going on without the status page: {}", e.getMessage());
            return null;
        }
    }
}
