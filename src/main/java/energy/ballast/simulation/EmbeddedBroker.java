package energy.ballast.simulation;

import energy.ballast.device.mqtt.MqttLink;
import io.moquette.broker.Server;
import io.moquette.broker.config.IConfig;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** An MQTT broker on loopback, in memory, for the demo and for tests. */
public final class EmbeddedBroker implements AutoCloseable {
    private static final long STOP_NANOS = TimeUnit.SECONDS.toNanos(10);
    private final int port;
    private @Nullable Server server;

    private EmbeddedBroker(int port) {
        this.port = port;
    }

    /** Starts on a free port. */
    public static EmbeddedBroker start() throws IOException {
        return start(0);
    }

    public static EmbeddedBroker start(int port) throws IOException {
        EmbeddedBroker broker = new EmbeddedBroker(claim(port));
        broker.resume();
        return broker;
    }

    public URI url() {
        return URI.create("tcp://" + InetAddress.getLoopbackAddress().getHostAddress() + ":" + port);
    }

    /** Listens again on the same port, with no memory of what was retained. */
    public synchronized void resume() throws IOException {
        if (server != null) {
            return;
        }
        Properties settings = new Properties();
        settings.setProperty(
                IConfig.HOST_PROPERTY_NAME, InetAddress.getLoopbackAddress().getHostAddress());
        settings.setProperty(IConfig.PORT_PROPERTY_NAME, Integer.toString(port));
        settings.setProperty(IConfig.PERSISTENCE_ENABLED_PROPERTY_NAME, "false");
        // Mosquitto's own clients connect without an id.
        settings.setProperty("allow_zero_byte_client_id", "true");
        // Moquette would otherwise report its use to its authors' server.
        settings.setProperty(IConfig.ENABLE_TELEMETRY_NAME, "false");
        settings.setProperty(IConfig.BUFFER_FLUSH_MS_PROPERTY_NAME, "0");
        settings.setProperty(IConfig.NETTY_MAX_BYTES_PROPERTY_NAME, Integer.toString(4 * MqttLink.MAX_PAYLOAD_BYTES));
        settings.setProperty(IConfig.SESSION_QUEUE_SIZE, "32768");
        Server started = new Server();
        started.startServer(settings);
        server = started;
    }

    /** Drops every client and frees the port. Moquette's threads end by themselves two seconds later. */
    public synchronized void stop() {
        if (server == null) {
            return;
        }
        Thread stopper = new Thread(server::stopServer, "broker-stop");
        stopper.setDaemon(true);
        stopper.start();
        server = null;
        long deadline = System.nanoTime() + STOP_NANOS;
        while (!isFree() && deadline - System.nanoTime() > 0) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(2));
        }
    }

    private boolean isFree() {
        try {
            return claim(port) == port;
        } catch (IOException e) {
            return false;
        }
    }

    private static int claim(int port) throws IOException {
        try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    @Override
    public void close() {
        stop();
    }
}
