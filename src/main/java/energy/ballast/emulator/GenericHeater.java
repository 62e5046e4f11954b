package energy.ballast.emulator;

import energy.ballast.config.HeaterDevice;
import energy.ballast.device.Payload;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.model.TimeSource;
import energy.ballast.replay.SimulatedTank;
import java.time.Duration;

/** A thermostat that reports on, and listens to, whatever topics and fields the site file names. */
final class GenericHeater extends MqttHeater {
    private final HeaterDevice.MqttThermostat device;

    GenericHeater(HeaterDevice.MqttThermostat device, SimulatedTank tank, TimeSource clock, MqttLink link) {
        super(tank, clock, link);
        this.device = device;
    }

    @Override
    void listen() {
        on(device.command().topic(), message -> {
            Double celsius =
                    Payload.of(message.payload()).at(device.command().field()).number();
            // Where it reports on its command topic, it hears itself.
            if (celsius != null && celsius != tank.setpointC()) {
                tank.setThermostat(celsius);
                publishState();
            }
        });
    }

    @Override
    void announce(boolean online) {
        if (online) {
            publishState();
        }
    }

    @Override
    void report() {
        if (reportDue(Duration.ofSeconds(10))) {
            publishState();
        }
    }

    private void publishState() {
        TopicReport report = new TopicReport();
        if (device.setpoint() != null) {
            report.put(device.setpoint(), tank.setpointC());
        }
        if (device.power() != null) {
            report.put(device.power(), (double) powerW());
        }
        report.put(device.temperature(), temperatureC());
        report.forEach(this::publish);
    }
}
