package energy.ballast.device.coap;

import energy.ballast.config.HeaterDevice;
import energy.ballast.device.HeaterFault;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.eclipse.californium.core.coap.Response;
import org.eclipse.californium.core.coap.Token;
import org.eclipse.californium.core.config.CoapConfig;
import org.eclipse.californium.core.network.CoapEndpoint;
import org.eclipse.californium.core.network.RandomTokenGenerator;
import org.eclipse.californium.core.network.TokenGenerator;
import org.eclipse.californium.elements.config.Configuration;
import org.eclipse.californium.elements.util.DaemonThreadFactory;
import org.eclipse.californium.scandium.DTLSConnector;
import org.eclipse.californium.scandium.config.DtlsConfig;
import org.eclipse.californium.scandium.config.DtlsConnectorConfig;
import org.jspecify.annotations.Nullable;

/** The sockets that all CoAP devices share: one for plain UDP and one for DTLS, each opened when it is first needed. */
public final class CoapEndpoints implements AutoCloseable {
    /** A device on this machine gets a socket that the network cannot reach. */
    private record Kind(boolean secure, @Nullable InetAddress loopback) {}

    /** How to reach one device. */
    record Route(CoapEndpoint endpoint, InetSocketAddress address) {}

    private final Duration ioTimeout;
    private final Map<Kind, CoapEndpoint> endpoints = new HashMap<>();
    private final Map<Token, Consumer<Response>> observers = new ConcurrentHashMap<>();
    private final PeerKeys keys = new PeerKeys();
    private final ScheduledThreadPoolExecutor protocol =
            new ScheduledThreadPoolExecutor(1, new DaemonThreadFactory("coap"));
    /** Looking up a name can block for seconds, which must not hold up other devices. */
    private final ExecutorService resolver = Executors.newSingleThreadExecutor(new DaemonThreadFactory("coap-names"));

    private @Nullable TokenGenerator tokens;
    private boolean closed;

    public CoapEndpoints(Duration ioTimeout) {
        this.ioTimeout = ioTimeout;
        protocol.setRemoveOnCancelPolicy(true);
    }

    CompletableFuture<Route> route(HeaterDevice.Coap device) {
        return CompletableFuture.supplyAsync(() -> resolve(device), resolver);
    }

    private Route resolve(HeaterDevice.Coap device) {
        HeaterDevice.PreSharedKey key = device.key();

        InetSocketAddress address = new InetSocketAddress(device.url().getHost(), device.port());
        if (address.isUnresolved()) {
            throw HeaterFault.silent("the host name " + device.url().getHost() + " is not known");
        }
        if (key != null) {
            keys.add(address, key);
        }
        InetAddress loopback = !address.getAddress().isLoopbackAddress()
                ? null
                : address.getAddress() instanceof Inet6Address
                        ? address.getAddress()
                        : InetAddress.getLoopbackAddress();
        return new Route(endpoint(new Kind(key != null, loopback)), address);
    }

    private synchronized CoapEndpoint endpoint(Kind kind) {
        if (closed) {
            throw HeaterFault.unreachable("the gateway is stopping");
        }
        return endpoints.computeIfAbsent(kind, this::start);
    }

    private CoapEndpoint start(Kind kind) {
        // The standard two to three seconds would leave no time for a second try.
        int retryMillis = Math.toIntExact(Math.max(500, Math.min(2000, ioTimeout.toMillis() / 3)));
        Configuration settings = CoapSettings.create()
                .set(CoapConfig.ACK_TIMEOUT, retryMillis, TimeUnit.MILLISECONDS)
                .set(DtlsConfig.DTLS_RETRANSMISSION_TIMEOUT, retryMillis, TimeUnit.MILLISECONDS)
                .set(DtlsConfig.DTLS_MAX_RETRANSMISSIONS, 2)
                .set(DtlsConfig.DTLS_ROLE, DtlsConfig.DtlsRole.CLIENT_ONLY);
        InetSocketAddress local = new InetSocketAddress(kind.loopback(), 0);
        CoapEndpoint.Builder builder = new CoapEndpoint.Builder().setConfiguration(settings);
        if (kind.secure()) {
            builder.setConnector(new DTLSConnector(DtlsConnectorConfig.builder(settings)
                    .setAddress(local)
                    .setAdvancedPskStore(keys)
                    .build()));
        } else {
            builder.setInetSocketAddress(local);
        }
        CoapEndpoint endpoint = builder.build();
        endpoint.setExecutors(protocol, protocol);
        endpoint.addNotificationListener((request, response) ->
                observers.getOrDefault(response.getToken(), unknown -> {}).accept(response));
        try {
            endpoint.start();
        } catch (IOException e) {
            endpoint.destroy();
            throw HeaterFault.unreachable("no UDP socket could be opened: " + e.getMessage());
        }
        return endpoint;
    }

    /** A token of its own for a resource, on which notifications reach {@code observer}. */
    synchronized Token observe(Consumer<Response> observer) {
        if (tokens == null) {
            tokens = new RandomTokenGenerator(CoapSettings.create());
        }
        Token token = tokens.createToken(TokenGenerator.Scope.LONG_TERM);
        observers.put(token, observer);
        return token;
    }

    @Override
    public synchronized void close() {
        closed = true;
        endpoints.values().forEach(CoapEndpoint::destroy);
        resolver.shutdown();
        protocol.shutdownNow();
    }
}
