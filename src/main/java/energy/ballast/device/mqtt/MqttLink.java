package energy.ballast.device.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import energy.ballast.config.MqttConfig;
import energy.ballast.device.Backoff;
import energy.ballast.format.BadInputException;
import energy.ballast.model.Internal;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.net.ssl.SSLSocketFactory;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A connection to the broker that comes back by itself, with its subscriptions. Only {@link #awaitConnected} and {@link
 * #close} block. Handlers run on the network's thread, so they must return quickly.
 */
public final class MqttLink implements AutoCloseable {
    public static final int MAX_PAYLOAD_BYTES = 2 << 20;
    private static final Logger LOG = LoggerFactory.getLogger(MqttLink.class);

    private static final int FILTERS_PER_REQUEST = 100;
    private static final Backoff.Waits RETRIES = new Backoff.Waits(Duration.ofMillis(50), 1.125, Duration.ofSeconds(5));
    private static final long FLUSH_MILLIS = 2000;
    private static final long STEADY_NANOS = TimeUnit.SECONDS.toNanos(5);

    /** A message as it arrived. It is {@code retained} if the broker had kept it from an unknown time. */
    public static final class Message {
        private final String topic;
        private final byte[] payload;
        private final boolean retained;

        public Message(String topic, byte[] payload, boolean retained) {
            this.topic = topic;
            this.payload = payload;
            this.retained = retained;
        }

        public String topic() {
            return topic;
        }

        public byte[] payload() {
            return payload;
        }

        public boolean retained() {
            return retained;
        }

        public String text() {
            return new String(payload, UTF_8);
        }
        /** Whether the payload was past the limit, and may have been cut short. */
        public boolean oversized() {
            return payload.length > MAX_PAYLOAD_BYTES;
        }
    }

    private final MqttConfig config;
    private final @Nullable SSLSocketFactory tls;
    private final String clientId;
    private final @Nullable Presence presence;
    private final Subscriptions subscriptions = new Subscriptions();
    private final Subscriptions scans = new Subscriptions();
    private final List<Runnable> connectListeners = new CopyOnWriteArrayList<>();
    private final Thread worker = new Thread(this::keepConnected, "mqtt");

    private final Outbox outbox = new Outbox(Duration.ofMinutes(15));
    private final Rivalry rivalry = new Rivalry();
    /** The attempt or connection under way. */
    private @Nullable Session current;
    /** Whether the broker has accepted it, so that a new subscription can be sent at once. */
    private boolean accepted;

    private boolean closing;
    private volatile @Nullable Session ready;
    private volatile @Nullable String fault;

    /** What a retained topic says while the client is connected, unless it sees to that itself, and once it is not. */
    @Internal
    public record Presence(String topic, @Nullable String online, String offline) {
        public static Presence status(String topic) {
            return new Presence(topic, "online", "offline");
        }
    }

    private MqttLink(MqttConfig config, String clientId, @Nullable Presence presence) {
        this.config = config;
        this.clientId = clientId;
        this.presence = presence;
        tls = config.secure() ? Tls.sockets(config) : null;
        worker.setDaemon(true);
    }

    /**
     * Starts connecting as a site's gateway, whose {@code status} topic says whether it is online.
     *
     * @throws BadInputException if a certificate or key cannot be used
     */
    public static MqttLink forSite(MqttConfig config, String siteId) {
        // With a fixed client id a new connection ends a half-open one, whose will could otherwise come after "online".
        return connect(config, "ballast-" + siteId, Presence.status(siteTopic(siteId) + "status"));
    }

    @Internal
    public static MqttLink connect(MqttConfig config, String clientId, Presence presence) {
        return new MqttLink(config, clientId, presence).start();
    }

    /** Starts connecting as a client without a status. */
    public static MqttLink connect(MqttConfig config, String clientId) {
        return new MqttLink(config, clientId, null).start();
    }

    /** Reads the certificates and the key, and connects to nothing. Throws a {@link BadInputException} if one is unfit. */
    public static void checkTls(MqttConfig config) {
        if (config.secure()) {
            Tls.sockets(config);
        }
    }

    /** The prefix of a site's topics, with its final slash. */
    public static String siteTopic(String siteId) {
        return "ballast/" + siteId + "/";
    }

    private MqttLink start() {
        worker.start();
        return this;
    }

    /** Whether the broker is connected and the subscriptions are in place. */
    public boolean connected() {
        return ready != null;
    }

    /** Why the last connection or attempt ended, while there is none. */
    public Optional<String> fault() {
        return Optional.ofNullable(fault);
    }

    /** What an alarm should say while the broker keeps dropping this client for another. */
    @Internal
    public Optional<String> rival() {
        return rivalry.isLikely(System.nanoTime())
                ? Optional.of(
                        "The broker keeps dropping the connection, most likely for another gateway with the client id "
                                + clientId + ". Give each site its own site.id.")
                : Optional.empty();
    }

    /** Waits for {@link #connected()}, and returns it. */
    public synchronized boolean awaitConnected(Duration timeout) throws InterruptedException {
        waitUntil(() -> connected() || closing, timeout.toMillis());
        return connected();
    }

    /** Runs after each later connection: a broker that has restarted may have lost what was retained. */
    public void onConnect(Runnable listener) {
        connectListeners.add(listener);
    }

    public synchronized void subscribe(String filter, Consumer<Message> handler) {
        subscriptions.add(filter, handler);
        if (accepted && current != null) {
            inBackground(current.subscribe(List.of(filter)));
        }
    }

    /** Reads what the broker has retained under a filter, once for each connection, without staying subscribed. */
    public synchronized void scanRetained(String filter, Consumer<Message> handler) {
        scans.add(filter, handler);
        if (accepted && current != null) {
            inBackground(scan(current, filter));
        }
    }

    /** Has the broker send a subscribed topic's retained message again. Completes after that, if there is one, was handled. */
    public CompletableFuture<?> repeatRetained(String topic) {
        Session session = ready;
        if (session == null) {
            return notConnected();
        }
        // Nothing marks the end of retained messages, so two requests without effect follow. Paho may report the first
        // done early.
        String unused = topic + "/unused";
        return session.subscribe(List.of(topic))
                .thenCompose(subscribed -> session.unsubscribe(unused))
                .thenCompose(first -> session.unsubscribe(unused));
    }

    private static CompletableFuture<?> notConnected() {
        return CompletableFuture.failedFuture(new IOException("not connected"));
    }

    /** Sends now or never, because a late command is worse than none. Completes once the message is written. */
    public CompletableFuture<?> send(String topic, String payload) {
        return send(topic, payload, 0);
    }

    /** As {@link #send}, but completes once the broker has acknowledged the message. */
    public CompletableFuture<?> sendAcknowledged(String topic, String payload) {
        return send(topic, payload, 1);
    }

    private CompletableFuture<?> send(String topic, String payload, int qos) {
        Session session = ready;
        return session == null ? notConnected() : session.publish(topic, payload.getBytes(UTF_8), qos, false);
    }

    /** Queues a retained state, in place of one still waiting on that topic. An empty payload deletes the topic. */
    public void retain(String topic, Supplier<byte[]> payload) {
        outbox.add(new Outbox.Letter(topic, payload, true));
    }

    /** Queues an event, to be delivered at least once. A long outage drops the oldest. */
    public void emit(String topic, byte[] payload) {
        outbox.add(new Outbox.Letter(topic, () -> payload, false));
    }

    /** Sends what is waiting and then {@code offline}, within a few seconds. */
    @Override
    public void close() {
        outbox.drain(FLUSH_MILLIS);
        synchronized (this) {
            closing = true;
            if (!accepted && current != null) {
                current.abort();
            }
            notifyAll();
        }
        try {
            worker.join(3 * FLUSH_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void keepConnected() {
        int failures = 0;
        long previousNanos = 0;
        try {
            while (pause(RETRIES.after(failures).toMillis())) {
                long connectedNanos = runSession();
                rivalry.ended(connectedNanos, System.nanoTime());
                // Each outage starts with quick retries. Connections that are dropped again and again, as by a second
                // gateway with this id, back off too.
                boolean anew = connectedNanos > STEADY_NANOS || (connectedNanos == 0 && previousNanos > 0);
                previousNanos = connectedNanos;
                failures = anew ? 1 : failures + 1;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized boolean pause(long millis) throws InterruptedException {
        waitUntil(() -> closing, millis);
        return !closing;
    }

    private synchronized void waitUntil(BooleanSupplier condition, long millis) throws InterruptedException {
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
        while (!condition.getAsBoolean() && deadline - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
        }
    }

    /** Returns for how many nanoseconds it was connected. */
    private long runSession() throws InterruptedException {
        try {
            Session session = new Session(config, tls, clientId, this::deliver);
            establish(session);
            long startNanos = System.nanoTime();
            pump(session);
            if (session.ended().isDone()) {
                report("the connection was lost");
            } else {
                announce(session, Presence::offline).get(FLUSH_MILLIS, TimeUnit.MILLISECONDS);
                session.disconnect();
            }
            return System.nanoTime() - startNanos;
        } catch (MqttException | ExecutionException | TimeoutException | RuntimeException e) {
            report(Session.describe(e));
            return 0;
        } finally {
            endSession();
        }
    }

    private void establish(Session session) throws InterruptedException, ExecutionException, TimeoutException {
        synchronized (this) {
            if (closing) {
                throw new CancellationException();
            }
            current = session;
        }
        session.open(presence).get(2L * BrokerSocket.CONNECT_MILLIS, TimeUnit.MILLISECONDS);
        resubscribe(session).get(BrokerSocket.CONNECT_MILLIS, TimeUnit.MILLISECONDS);
        inBackground(announce(session, Presence::online));
        inBackground(session.ended().thenRun(outbox::wake));
        if (fault != null) {
            LOG.info("Connected to the broker {}", config.url());
        }
        synchronized (this) {
            fault = null;
            ready = session;
            notifyAll();
        }
        connectListeners.forEach(Runnable::run);
    }

    private synchronized CompletableFuture<?> resubscribe(Session session) {
        accepted = true;
        List<String> filters = subscriptions.filters();
        List<CompletableFuture<?>> requests = new ArrayList<>();
        for (int from = 0; from < filters.size(); from += FILTERS_PER_REQUEST) {
            requests.add(
                    session.subscribe(filters.subList(from, Math.min(filters.size(), from + FILTERS_PER_REQUEST))));
        }
        scans.filters().forEach(filter -> requests.add(scan(session, filter)));
        return CompletableFuture.allOf(requests.toArray(CompletableFuture<?>[]::new));
    }

    private static CompletableFuture<?> scan(Session session, String filter) {
        return session.subscribe(List.of(filter)).thenCompose(subscribed -> session.unsubscribe(filter));
    }

    private CompletableFuture<?> announce(Session session, Function<Presence, @Nullable String> status) {
        String text = presence == null ? null : status.apply(presence);
        return presence == null || text == null
                ? CompletableFuture.completedFuture(null)
                : session.publish(presence.topic(), text.getBytes(UTF_8), 1, true);
    }

    /** Publishes the outbox until the connection is lost or the link closes. */
    private void pump(Session session) throws InterruptedException {
        while (true) {
            Outbox.Letter letter = outbox.take(session.ended()::isDone);
            if (letter == null) {
                return;
            }
            try {
                // Only a new connection sends a failed letter again.
                inBackground(session.publish(letter.topic(), letter.payload().get(), 1, letter.retained())
                        .whenComplete((sent, failure) -> {
                            if (failure == null) {
                                outbox.done(letter);
                            } else {
                                session.abort();
                            }
                        }));
            } catch (RuntimeException e) {
                outbox.done(letter);
                LOG.error("Nothing could be published on {}", letter.topic(), e);
            }
        }
    }

    private void endSession() {
        Session session;
        synchronized (this) {
            session = current;
            current = null;
            ready = null;
            accepted = false;
        }
        if (session != null) {
            session.abort();
        }
        outbox.restoreUnacknowledged();
    }

    private void deliver(Message message) {
        subscriptions.deliver(message);
        if (message.retained()) {
            scans.deliver(message);
        }
    }

    private synchronized void report(String cause) {
        if (!closing && !cause.equals(fault)) {
            LOG.warn("The broker {} is unreachable: {}", config.url(), cause);
            fault = cause;
        }
    }

    /** A request fails only with its connection, and the next connection repeats it. */
    private static void inBackground(CompletableFuture<?> request) {
        request.exceptionally(failure -> {
            LOG.debug("A request to the broker failed", failure);
            return null;
        });
    }
}
