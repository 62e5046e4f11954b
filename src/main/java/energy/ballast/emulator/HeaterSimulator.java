package energy.ballast.emulator;

import energy.ballast.config.HeaterDevice;
import energy.ballast.config.HomeDevices;
import energy.ballast.config.MqttConfig;
import energy.ballast.config.SiteConfig;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.format.BadInputException;
import energy.ballast.model.Internal;
import energy.ballast.model.TimeSource;
import energy.ballast.replay.SimulatedHome;
import energy.ballast.replay.SimulatedTank;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** Serves a site's water heaters over MQTT and CoAP, on loopback only. */
@Internal
public final class HeaterSimulator implements AutoCloseable {
    /** How a device misbehaves. */
    @Internal
    public enum Fault {
        NONE,
        /** It neither hears nor speaks, but its timer runs on. */
        SILENT,
        /** It obeys, and what it says cannot be read. */
        GARBLED,
        /** It obeys, and answers at the next {@link #update()}. */
        LATE
    }

    private final Map<String, HeaterEndpoint> heaters = new LinkedHashMap<>();
    private final List<MqttHeater> onMqtt = new CopyOnWriteArrayList<>();
    private final CoapServers coap = new CoapServers();
    private final SiteConfig config;
    private final TimeSource clock;
    private @Nullable MqttLink link;

    private HeaterSimulator(SiteConfig config, TimeSource clock) {
        this.config = config;
        this.clock = clock;
    }

    /**
     * Serves each heater that has a driver. The broker is the site's, and need not be running yet.
     *
     * @param homes in the site's order
     * @throws BadInputException if the broker or a device is not on loopback
     */
    public static HeaterSimulator start(SiteConfig config, List<SimulatedHome> homes, TimeSource clock)
            throws IOException {
        HeaterSimulator simulator = new HeaterSimulator(config, clock);
        try {
            simulator.serve(homes);
            return simulator;
        } catch (IOException | RuntimeException e) {
            simulator.close();
            throw e;
        }
    }

    private void serve(List<SimulatedHome> homes) throws IOException {
        for (int index = 0; index < homes.size(); index++) {
            HomeDevices devices = config.devices().get(index);
            SimulatedTank tank = homes.get(index).tank();
            if (devices.waterHeater() instanceof HeaterDevice.Coap device && tank != null) {
                InetSocketAddress address = new InetSocketAddress(
                        LoopbackHost.require(device.url().getHost(), "home " + devices.home()), device.port());
                heaters.put(devices.home(), new CoapHeater(device, tank, clock, coap.root(address, device.key())));
            } else if (devices.waterHeater() != null && tank != null) {
                MqttHeater heater = onMqtt(devices.waterHeater(), tank, link());
                heater.listen();
                onMqtt.add(heater);
                heater.announce(true);
                heaters.put(devices.home(), heater);
            }
        }
        coap.start();
    }

    private MqttHeater onMqtt(HeaterDevice device, SimulatedTank tank, MqttLink broker) {
        if (device instanceof HeaterDevice.Tasmota tasmota) {
            return new TasmotaHeater(tasmota, tank, clock, broker);
        }
        if (device instanceof HeaterDevice.Shelly shelly) {
            return new ShellyHeater(shelly, tank, clock, broker);
        }
        if (device instanceof HeaterDevice.Zigbee zigbee) {
            return new ZigbeeHeater(zigbee, tank, clock, broker);
        }
        return new GenericHeater((HeaterDevice.MqttThermostat) device, tank, clock, broker);
    }

    /** The connection that all simulated devices share, made when it is first asked for. */
    public MqttLink link() {
        if (link == null) {
            MqttConfig broker = config.mqtt();
            if (broker == null) {
                throw new BadInputException("a device is on MQTT, but the site file has no mqtt block");
            }
            LoopbackHost.require(broker.url().getHost(), "mqtt.url");
            link = MqttLink.connect(broker, "ballast-simulator-" + config.site().id());
            link.onConnect(() -> onMqtt.forEach(heater -> heater.announce(true)));
        }
        return link;
    }

    /** Waits until the devices on MQTT are listening, and returns whether they are. */
    public boolean awaitConnected(Duration timeout) throws InterruptedException {
        return link == null || link.awaitConnected(timeout);
    }

    /** Ends the leases that have run out and sends the reports that are due. Call it after each step of the clock and the physics. */
    public void update() {
        heaters.values().forEach(HeaterEndpoint::update);
    }

    /** The homes whose heaters are served. */
    public List<String> homes() {
        return List.copyOf(heaters.keySet());
    }

    public void setFault(String home, Fault fault) {
        heater(home).fail(fault);
    }

    public HeaterEndpoint heater(String home) {
        return Objects.requireNonNull(heaters.get(home), home);
    }

    @Override
    public void close() {
        if (link != null) {
            onMqtt.forEach(heater -> heater.announce(false));
            link.close();
        }
        coap.close();
    }
}
