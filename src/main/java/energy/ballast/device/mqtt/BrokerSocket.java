package energy.ballast.device.mqtt;

import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import jdk.net.ExtendedSocketOptions;
import org.eclipse.paho.client.mqttv3.internal.NetworkModule;
import org.jspecify.annotations.Nullable;

/** One connection's socket. Paho's own leaves Nagle's delay on, and has no limit on what it reads. */
final class BrokerSocket implements NetworkModule {
    static final int CONNECT_MILLIS = 10_000;
    private static final int PLAIN_PORT = 1883;
    private static final int TLS_PORT = 8883;
    /** The longest topic, with its length and a packet identifier. */
    private static final int MAX_TOPIC_BYTES = 65_539;

    private final URI url;
    private final @Nullable SSLSocketFactory tls;
    private final Socket plain = new Socket();
    private volatile Socket carrier = plain;

    BrokerSocket(URI url, @Nullable SSLSocketFactory tls) {
        this.url = url;
        this.tls = tls;
    }

    @Override
    public void start() throws IOException {
        int defaultPort = tls == null ? PLAIN_PORT : TLS_PORT;
        int port = url.getPort() < 0 ? defaultPort : url.getPort();
        plain.setTcpNoDelay(true);
        plain.connect(new InetSocketAddress(url.getHost(), port), CONNECT_MILLIS);
        if (tls != null) {
            SSLSocket secure = (SSLSocket) tls.createSocket(plain, url.getHost(), port, true);
            SSLParameters parameters = secure.getSSLParameters();
            parameters.setEndpointIdentificationAlgorithm("HTTPS");
            secure.setSSLParameters(parameters);
            secure.startHandshake();
            carrier = secure;
        }
    }

    @Override
    public InputStream getInputStream() throws IOException {
        return new BoundedPackets(
                new BufferedInputStream(acknowledging(carrier.getInputStream())),
                MqttLink.MAX_PAYLOAD_BYTES + MAX_TOPIC_BYTES + 1);
    }

    /** Mosquitto holds each small packet until the last is acknowledged, which Linux would put off for 40 ms. */
    private InputStream acknowledging(InputStream in) {
        if (!plain.supportedOptions().contains(ExtendedSocketOptions.TCP_QUICKACK)) {
            return in;
        }
        return new FilterInputStream(in) {
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                plain.setOption(ExtendedSocketOptions.TCP_QUICKACK, true);
                return super.read(into, offset, length);
            }
        };
    }

    @Override
    public OutputStream getOutputStream() throws IOException {
        return carrier.getOutputStream();
    }

    /** Closes beneath TLS, whose own close would wait for a writer that a dead peer has blocked. */
    @Override
    public void stop() throws IOException {
        plain.close();
    }

    @Override
    public String getServerURI() {
        return url.toString();
    }
}
