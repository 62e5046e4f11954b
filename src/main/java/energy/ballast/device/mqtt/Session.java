package energy.ballast.device.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import energy.ballast.config.MqttConfig;
import energy.ballast.config.Secret;
import java.io.EOFException;
import java.io.IOException;
import java.net.UnknownHostException;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertPathValidatorException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocketFactory;
import org.eclipse.paho.client.mqttv3.IMqttActionListener;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.MqttSecurityException;
import org.eclipse.paho.client.mqttv3.internal.NetworkModule;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One connection to the broker, from its opening to its loss, with Paho's tokens as futures. */
final class Session implements MqttCallback {
    private static final Logger LOG = LoggerFactory.getLogger(Session.class);
    private static final int KEEP_ALIVE_SECONDS = 30;
    private static final int MAX_PENDING = 10_000;
    private static final int SUBSCRIPTION_REFUSED = 0x80;
    private static final long DISCONNECT_MILLIS = 1000;

    private interface Action {
        void start(IMqttActionListener listener) throws MqttException;
    }

    private final MqttConfig config;
    private final BrokerSocket socket;
    private final MqttAsyncClient client;
    private final Consumer<MqttLink.Message> inbox;
    private final Map<Long, CompletableFuture<IMqttToken>> pending = new ConcurrentHashMap<>();
    private final AtomicLong requests = new AtomicLong();
    private final CompletableFuture<Void> ended = new CompletableFuture<>();

    Session(MqttConfig config, @Nullable SSLSocketFactory tls, String clientId, Consumer<MqttLink.Message> inbox)
            throws MqttException {
        this.config = config;
        this.inbox = inbox;
        BrokerSocket own = new BrokerSocket(config.url(), tls);
        socket = own;
        // Paho only checks this address; the socket holds the real one, whose scheme Paho may not know.
        client = new MqttAsyncClient("tcp://broker", clientId, new MemoryPersistence()) {
            @Override
            protected NetworkModule[] createNetworkModules(String address, MqttConnectOptions options) {
                return new NetworkModule[] {own};
            }
        };
    }

    /** Connects, with a retained last will if there is a presence. */
    CompletableFuture<?> open(MqttLink.@Nullable Presence presence) {
        MqttConnectOptions options = new MqttConnectOptions();
        options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
        options.setKeepAliveInterval(KEEP_ALIVE_SECONDS);
        options.setMaxInflight(MAX_PENDING);
        options.setUserName(config.username());
        Secret password = config.password();
        if (password != null) {
            options.setPassword(password.reveal().toCharArray());
        }
        if (presence != null) {
            options.setWill(presence.topic(), presence.offline().getBytes(UTF_8), 1, true);
        }
        client.setCallback(this);
        return start(listener -> client.connect(options, null, listener));
    }

    CompletableFuture<?> publish(String topic, byte[] payload, int qos, boolean retained) {
        return start(listener -> client.publish(topic, payload, qos, retained, null, listener));
    }

    CompletableFuture<?> subscribe(List<String> filters) {
        return start(listener ->
                        client.subscribe(filters.toArray(String[]::new), new int[filters.size()], null, listener))
                .thenAccept(token -> {
                    int[] granted = token.getGrantedQos();
                    for (int index = 0; index < Math.min(granted.length, filters.size()); index++) {
                        if (granted[index] == SUBSCRIPTION_REFUSED) {
                            LOG.warn(
                                    "The broker refuses a subscription to {}; check its access rules",
                                    filters.get(index));
                        }
                    }
                });
    }

    CompletableFuture<?> unsubscribe(String filter) {
        return start(listener -> client.unsubscribe(filter, null, listener));
    }

    private CompletableFuture<IMqttToken> start(Action action) {
        if (pending.size() >= MAX_PENDING) {
            return CompletableFuture.failedFuture(new IOException("the broker is not keeping up"));
        }
        CompletableFuture<IMqttToken> result = new CompletableFuture<>();
        try {
            action.start(new IMqttActionListener() {
                @Override
                public void onSuccess(IMqttToken token) {
                    result.complete(token);
                }

                @Override
                public void onFailure(IMqttToken token, Throwable cause) {
                    result.completeExceptionally(cause);
                }
            });
        } catch (MqttException e) {
            result.completeExceptionally(e);
        }
        long number = requests.incrementAndGet();
        pending.put(number, result);
        if (ended.isDone()) {
            result.completeExceptionally(new IOException("the connection was lost"));
        }
        return result.whenComplete((token, failure) -> pending.remove(number));
    }

    /** Completes once the connection is lost. */
    CompletableFuture<Void> ended() {
        return ended;
    }

    /** Says goodbye, so that the broker drops the will. */
    void disconnect() throws MqttException {
        client.disconnect(0).waitForCompletion(DISCONNECT_MILLIS);
    }

    /** Drops the connection, on which Paho ends its threads, and fails whatever was still under way. */
    void abort() {
        try {
            socket.stop();
        } catch (IOException e) {
            LOG.debug("Closing the broker's socket failed", e);
        }
        ended.complete(null);
        pending.values().forEach(result -> result.completeExceptionally(new IOException("the connection was lost")));
    }

    /** Why an attempt to connect failed, in words for an installer. */
    static String describe(Throwable failure) {
        Throwable root = failure;
        boolean handshake = false;
        while (root.getCause() != null) {
            root = root.getCause();
            handshake |= root instanceof SSLException;
        }
        if (root instanceof CertPathBuilderException || root instanceof CertPathValidatorException) {
            return "its certificate is out of date or not signed by an authority that is trusted; see mqtt.ca_file";
        }
        if (handshake) {
            return "TLS failed: " + root.getMessage();
        }
        if (root instanceof MqttSecurityException) {
            return "it refuses the user name, password or certificate";
        }
        if (root instanceof UnknownHostException) {
            return "its host name is not known";
        }
        if (root instanceof EOFException) {
            return "it closed the connection";
        }
        return root.getMessage() == null ? "it does not answer" : root.getMessage();
    }

    @Override
    public void connectionLost(Throwable cause) {
        ended.complete(null);
    }

    @Override
    public void messageArrived(String topic, MqttMessage message) {
        inbox.accept(new MqttLink.Message(topic, message.getPayload(), message.isRetained()));
    }

    @Override
    public void deliveryComplete(IMqttDeliveryToken token) {
        // Each publication has its own listener.
    }
}
