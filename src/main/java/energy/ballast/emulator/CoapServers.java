package energy.ballast.emulator;

import energy.ballast.config.HeaterDevice;
import energy.ballast.device.coap.CoapSettings;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import org.eclipse.californium.core.CoapServer;
import org.eclipse.californium.core.network.CoapEndpoint;
import org.eclipse.californium.core.network.Endpoint;
import org.eclipse.californium.core.server.resources.Resource;
import org.eclipse.californium.elements.config.Configuration;
import org.eclipse.californium.elements.util.DaemonThreadFactory;
import org.eclipse.californium.scandium.DTLSConnector;
import org.eclipse.californium.scandium.config.DtlsConfig;
import org.eclipse.californium.scandium.config.DtlsConnectorConfig;
import org.eclipse.californium.scandium.dtls.pskstore.AdvancedSinglePskStore;
import org.jspecify.annotations.Nullable;

/** One CoAP server for each port of the simulated thermostats, which may share it under different paths. */
final class CoapServers implements AutoCloseable {
    private final Map<InetSocketAddress, CoapServer> servers = new LinkedHashMap<>();
    private final ScheduledThreadPoolExecutor worker =
            new ScheduledThreadPoolExecutor(1, new DaemonThreadFactory("coap-simulator"));

    CoapServers() {
        worker.setRemoveOnCancelPolicy(true);
    }

    Resource root(InetSocketAddress address, HeaterDevice.@Nullable PreSharedKey key) {
        return servers.computeIfAbsent(address, unused -> create(address, key)).getRoot();
    }

    private CoapServer create(InetSocketAddress address, HeaterDevice.@Nullable PreSharedKey key) {
        Configuration settings = CoapSettings.create().set(DtlsConfig.DTLS_ROLE, DtlsConfig.DtlsRole.SERVER_ONLY);
        CoapEndpoint.Builder endpoint = new CoapEndpoint.Builder().setConfiguration(settings);
        if (key == null) {
            endpoint.setInetSocketAddress(address);
        } else {
            endpoint.setConnector(new DTLSConnector(DtlsConnectorConfig.builder(settings)
                    .setAddress(address)
                    .setAdvancedPskStore(new AdvancedSinglePskStore(key.identity(), key.bytes()))
                    .build()));
        }
        CoapServer server = new CoapServer(settings);
        server.setExecutors(worker, worker, true);
        server.addEndpoint(endpoint.build());
        return server;
    }

    void start() throws IOException {
        for (Map.Entry<InetSocketAddress, CoapServer> entry : servers.entrySet()) {
            // The server's own start would log the cause and throw another.
            for (Endpoint endpoint : entry.getValue().getEndpoints()) {
                try {
                    endpoint.start();
                } catch (IOException e) {
                    throw new IOException(
                            "cannot serve CoAP on port " + entry.getKey().getPort() + ": " + e.getMessage(), e);
                }
            }
        }
    }

    @Override
    public void close() {
        servers.values().forEach(CoapServer::destroy);
        worker.shutdownNow();
    }
}
