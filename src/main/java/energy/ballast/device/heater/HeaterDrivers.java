package energy.ballast.device.heater;

import energy.ballast.config.HeaterDevice;
import energy.ballast.device.Actuator;
import energy.ballast.device.AsyncLedger;
import energy.ballast.device.HeaterPort;
import energy.ballast.device.HeaterReports;
import energy.ballast.device.Ledger;
import energy.ballast.device.Timing;
import energy.ballast.device.coap.CoapEndpoints;
import energy.ballast.device.coap.CoapPort;
import energy.ballast.device.mqtt.GenericThermostatPort;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.device.mqtt.ShellyPort;
import energy.ballast.device.mqtt.TasmotaPort;
import energy.ballast.device.mqtt.ZigbeeDevice;
import energy.ballast.format.BadInputException;
import energy.ballast.model.HeaterCommand;
import energy.ballast.model.Internal;
import energy.ballast.model.Reading;
import energy.ballast.model.WaterHeater;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.eclipse.californium.elements.util.DaemonThreadFactory;
import org.jspecify.annotations.Nullable;

/** Makes the drivers of a site's water heaters, which share the broker's connection, the CoAP sockets and one worker. */
public final class HeaterDrivers implements AutoCloseable {
    private static final Duration REWRITE_INTERVAL = Duration.ofMinutes(1);

    private final @Nullable MqttLink link;
    private final Timing timing;
    private final CoapEndpoints coap;
    /** Each driver has one write under way at most, which bounds the queue. */
    private final ExecutorService ledgerWorker =
            Executors.newSingleThreadExecutor(new DaemonThreadFactory("heater-ledger"));

    /** {@code link} is null if the site has no broker. It stays the caller's to close, after this. */
    public HeaterDrivers(@Nullable MqttLink link, Timing timing) {
        this.link = link;
        this.timing = timing;
        coap = new CoapEndpoints(timing.ioTimeout());
    }

    /** Contacts nothing: the device is first asked at the first poll or command. */
    public Actuator<Reading.OfHeater, HeaterCommand> open(HeaterDevice device, WaterHeater heater, Ledger ledger) {
        return open(device, heater.thermostatC(), ledger);
    }

    /** A driver that will only be released, which restores what the ledger has and so needs no tank. */
    @Internal
    public Actuator<Reading.OfHeater, HeaterCommand> toRelease(HeaterDevice device, Ledger ledger) {
        return open(device, Double.NaN, ledger);
    }

    private Actuator<Reading.OfHeater, HeaterCommand> open(HeaterDevice device, double thermostatC, Ledger ledger) {
        HeaterReports reports = new HeaterReports(timing.clock(), device.maxAge());
        AsyncLedger memory = new AsyncLedger(ledger, ledgerWorker);
        HeaterPort port = port(device, thermostatC, reports, memory);
        // A third, so that two renewals in a row can be lost.
        Duration renewal = timing.lease().dividedBy(3);
        HeaterControl control = port instanceof HeaterPort.Relay relay
                ? new RelayControl(relay, reports, memory, new CutOut(reports, memory, timing.clock()), renewal)
                : new ThermostatControl((HeaterPort.Thermostat) port, reports, memory);
        return new HeaterDriver(
                port, control, reports, timing.clock(), Collections.min(List.of(renewal, REWRITE_INTERVAL)));
    }

    private HeaterPort port(HeaterDevice device, double thermostatC, HeaterReports reports, AsyncLedger ledger) {
        if (device instanceof HeaterDevice.Coap thermostat) {
            return new CoapPort(thermostat, coap, reports, timing);
        }
        if (link == null) {
            throw new BadInputException("a water heater is on MQTT, but the site file has no mqtt block");
        }
        if (device instanceof HeaterDevice.Tasmota tasmota) {
            return new TasmotaPort(tasmota, link, reports, ledger, timing);
        }
        if (device instanceof HeaterDevice.Shelly shelly) {
            return new ShellyPort(shelly, link, reports, timing);
        }
        if (device instanceof HeaterDevice.Zigbee zigbee) {
            return ZigbeeDevice.open(zigbee, link, reports, timing);
        }
        return new GenericThermostatPort((HeaterDevice.MqttThermostat) device, thermostatC, link, reports, timing);
    }

    /** Releases no device: apply {@link HeaterCommand.Release} and wait for it first. */
    @Override
    public void close() {
        coap.close();
        ledgerWorker.shutdown();
    }
}
