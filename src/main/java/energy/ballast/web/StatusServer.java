package energy.ballast.web;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import energy.ballast.config.Secret;
import energy.ballast.model.Internal;
import energy.ballast.model.Site;
import energy.ballast.model.SiteStatus;
import energy.ballast.model.TimeSource;
import energy.ballast.store.Store;
import energy.ballast.telemetry.CommandDesk;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves the status page on a few threads of its own. Only a command with the password changes the daemon. */
public final class StatusServer implements AutoCloseable {
    private static final int THREADS = 4;
    private static final int CONNECTIONS = 64;
    private static final Pattern LOOPBACK_NAME = Pattern.compile("localhost\\.?|127(\\.\\d{1,3}){3}|\\[(::|(0:){7})1]");
    private static final Logger LOG = LoggerFactory.getLogger(StatusServer.class);

    private final HttpServer server;
    private final InetSocketAddress address;
    private final Routes routes;
    private final Guard guard;
    private final ThreadPoolExecutor threads = new ThreadPoolExecutor(
            THREADS, THREADS, 1, TimeUnit.MINUTES, new ArrayBlockingQueue<>(CONNECTIONS), work -> {
                Thread thread = new Thread(work, "status-page");
                thread.setDaemon(true);
                return thread;
            });

    /** What a page needs to take commands. */
    @Internal
    public record Actions(Secret password, CommandDesk desk) {}

    private StatusServer(InetSocketAddress address, Routes routes, Guard guard) throws IOException {
        this.guard = guard;
        this.address = address;
        this.routes = routes;
        server = HttpServer.create(address, CONNECTIONS);
        threads.allowCoreThreadTimeOut(true);
        server.setExecutor(threads);
        server.createContext("/", this::handle);
    }

    /**
     * Starts to listen. The suppliers are called on the server's threads and must not wait for the tick.
     *
     * @param store the daemon's own
     * @param simulated makes the page say that its data are simulated
     * @param status the last tick's, or empty before the first
     */
    public static StatusServer start(
            InetSocketAddress address,
            Site site,
            Store store,
            TimeSource time,
            boolean simulated,
            Supplier<Optional<SiteStatus>> status,
            Supplier<Health> health)
            throws IOException {
        return start(address, site, store, time, simulated, status, health, null);
    }

    /** The same, with actions unless those are null. */
    @Internal
    public static StatusServer start(
            InetSocketAddress address,
            Site site,
            Store store,
            TimeSource time,
            boolean simulated,
            Supplier<Optional<SiteStatus>> status,
            Supplier<Health> health,
            @Nullable Actions actions)
            throws IOException {
        limitClients();
        Routes routes = new Routes(
                store,
                time,
                () -> new Snapshot(
                        site, simulated, actions != null, status.get().orElse(null), health.get()));
        try {
            StatusServer started = new StatusServer(
                    address,
                    routes,
                    new Guard(actions, time, address.getAddress().isLoopbackAddress()));
            started.server.start();
            return started;
        } catch (IOException e) {
            throw new IOException(
                    "The status page cannot listen on " + address.getHostString() + ":" + address.getPort() + ": "
                            + e.getMessage(),
                    e);
        }
    }

    /** Where a browser on this machine finds the page. */
    public URI url() {
        String host = address.getAddress().isAnyLocalAddress()
                ? "localhost"
                : address.getAddress().getHostAddress();
        return URI.create("http://" + (host.contains(":") ? "[" + host + "]" : host) + ":"
                + server.getAddress().getPort() + "/");
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }

    /** Without these, a client that falls silent keeps a thread for ever. The JDK takes them only as properties. */
    private static void limitClients() {
        Map.of(
                        "sun.net.httpserver.maxReqTime",
                        "10",
                        "sun.net.httpserver.maxRspTime",
                        "120",
                        "sun.net.httpserver.nodelay",
                        "true",
                        "jdk.httpserver.maxConnections",
                        Integer.toString(CONNECTIONS))
                .forEach((key, value) -> System.setProperty(key, System.getProperty(key, value)));
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            answer(exchange).send(exchange);
        }
    }

    private Reply answer(HttpExchange exchange) {
        if (!meantForUs(exchange.getRequestHeaders().getFirst("Host"))) {
            return Reply.refusal(421, "This page is on loopback. Open it as localhost or 127.0.0.1.");
        }
        try {
            Optional<Reply> guarded = guard.intercept(exchange);
            return guarded.isPresent() ? guarded.get() : routes.answer(exchange.getRequestURI());
        } catch (IOException e) {
            return Reply.refusal(503, String.valueOf(e.getMessage()));
        } catch (RuntimeException e) {
            LOG.error("The status page failed", e);
            return Reply.refusal(500, "The page failed. The daemon's log has the cause.");
        }
    }

    /** A foreign web site can point its own name at 127.0.0.1, and a browser would then let it read the answers. */
    private boolean meantForUs(@Nullable String host) {
        if (host == null || !address.getAddress().isLoopbackAddress()) {
            return true;
        }
        String name = host.replaceFirst(":\\d*$", "").toLowerCase(Locale.ROOT);
        return LOOPBACK_NAME.matcher(name).matches() || name.equalsIgnoreCase(address.getHostString());
    }
}
