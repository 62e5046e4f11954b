package energy.ballast.simulation;

import energy.ballast.config.HeaterDevice;
import energy.ballast.config.HomeDevices;
import energy.ballast.config.ModbusDevice;
import energy.ballast.config.MqttConfig;
import energy.ballast.config.PriceSource;
import energy.ballast.config.Retention;
import energy.ballast.config.SiteConfig;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Site;
import energy.ballast.model.WaterHeater;
import java.io.Closeable;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives a site's homes simulated devices on free loopback ports: SunSpec meters and inverters, Tasmota relays and CoAP thermostats. */
final class LoopbackWiring {
    /** A meter, a battery and a PV inverter each take one of a port's 247 unit ids. */
    private static final int HOMES_ON_A_PORT = 50;

    private static final String HOST = "127.0.0.1";

    private LoopbackWiring() {}

    /** The site as it is, but with every home metered and with relays and thermostats in turn. */
    static SiteConfig wire(
            Site site,
            PlanningPolicy policy,
            Path dataDir,
            MqttConfig mqtt,
            PriceSource prices,
            @Nullable InetSocketAddress web,
            Duration maxAge)
            throws IOException {
        List<Site.Home> homes = new ArrayList<>();
        List<HomeDevices> devices = new ArrayList<>();
        try (FreePorts ports = new FreePorts()) {
            int port = 0;
            int coapPort = ports.udp();
            boolean relay = false;
            for (Site.Home home : site.homes()) {
                int slot = homes.size() % HOMES_ON_A_PORT;
                port = slot == 0 ? ports.tcp() : port;
                WaterHeater heater = home.waterHeater();
                HeaterDevice heaterDevice = null;
                if (heater != null) {
                    relay = !relay;
                    heaterDevice = relay
                            ? new HeaterDevice.Tasmota(site.id() + "-" + home.id() + "-tank", null, null, maxAge)
                            : new HeaterDevice.Coap(
                                    URI.create("coap://" + HOST + ":" + coapPort + "/" + home.id()),
                                    null,
                                    new HeaterDevice.Resources(null, null, null),
                                    maxAge);
                    heater = new WaterHeater(
                            heater.tank(),
                            heaterDevice.kind(),
                            heater.thermostatC(),
                            heater.minOn(),
                            heater.minOff(),
                            heater.hygiene(),
                            heater.setup());
                }
                homes.add(home.simulated(home.battery(), heater, home.pv()));
                Site.Pv pv = home.pv();
                boolean hybrid = pv != null && pv.hybrid() && home.battery() != null;
                devices.add(new HomeDevices(
                                home.id(),
                                sunSpec(port, 101 + slot, maxAge),
                                home.battery() == null ? null : sunSpec(port, 1 + slot, maxAge),
                                heaterDevice)
                        .withPv(pv == null ? null : sunSpec(port, (hybrid ? 1 : 151) + slot, maxAge)));
            }
        }
        return new SiteConfig(
                new Site(site.id(), site.zone(), site.latitude(), site.longitude(), site.grid(), homes),
                devices,
                dataDir,
                null,
                false,
                policy,
                mqtt,
                prices,
                null,
                web,
                Retention.DEFAULT);
    }

    /** The status page's usual address if it is free, or else any port. */
    static InetSocketAddress page() {
        try (ServerSocket probe = new ServerSocket(SiteConfig.WEB_PORT, 1, InetAddress.getLoopbackAddress())) {
            return new InetSocketAddress(probe.getInetAddress(), probe.getLocalPort());
        } catch (IOException taken) {
            return new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
        }
    }

    private static ModbusDevice sunSpec(int port, int unit, Duration maxAge) {
        return new ModbusDevice("sunspec", new ModbusDevice.Tcp(HOST, port), unit, null, false, false, maxAge);
    }

    /** Holds each port until all are chosen, so that none is chosen twice. */
    private static final class FreePorts implements Closeable {
        private final List<Closeable> held = new ArrayList<>();

        int tcp() throws IOException {
            ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
            held.add(socket);
            return socket.getLocalPort();
        }

        int udp() throws IOException {
            DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
            held.add(socket);
            return socket.getLocalPort();
        }

        @Override
        public void close() throws IOException {
            for (Closeable socket : held) {
                socket.close();
            }
        }
    }
}
