package energy.ballast.device.coap;

import org.eclipse.californium.core.config.CoapConfig;
import org.eclipse.californium.elements.config.Configuration;
import org.eclipse.californium.elements.config.UdpConfig;
import org.eclipse.californium.scandium.config.DtlsConfig;

/** Californium's settings for a small machine, without the file that it would otherwise write. */
public final class CoapSettings {
    private static final int MAX_PEERS = 4096;
    private static final int MAX_BODY_BYTES = 256 * 1024;

    static {
        CoapConfig.register();
        UdpConfig.register();
        DtlsConfig.register();
        Configuration.createStandardWithoutFile();
    }

    private CoapSettings() {}

    public static Configuration create() {
        return new Configuration()
                // Every request here can be repeated safely, so no message needs to be remembered for four minutes.
                .set(CoapConfig.DEDUPLICATOR, CoapConfig.NO_DEDUPLICATOR)
                .set(CoapConfig.MID_TRACKER, CoapConfig.TrackerMode.NULL)
                .set(CoapConfig.MAX_ACTIVE_PEERS, MAX_PEERS)
                .set(CoapConfig.MAX_RESOURCE_BODY_SIZE, MAX_BODY_BYTES)
                .set(UdpConfig.UDP_RECEIVER_THREAD_COUNT, 1)
                .set(UdpConfig.UDP_SENDER_THREAD_COUNT, 1)
                // All devices answer a tick's poll at once.
                .set(UdpConfig.UDP_RECEIVE_BUFFER_SIZE, 1 << 20)
                .set(DtlsConfig.DTLS_RECEIVE_BUFFER_SIZE, 1 << 20)
                .set(DtlsConfig.DTLS_RECEIVER_THREAD_COUNT, 1)
                .set(DtlsConfig.DTLS_CONNECTOR_THREAD_COUNT, 1)
                .set(DtlsConfig.DTLS_MAX_CONNECTIONS, MAX_PEERS);
    }
}
