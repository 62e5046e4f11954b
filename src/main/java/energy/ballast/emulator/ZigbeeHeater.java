package energy.ballast.emulator;

import energy.ballast.config.HeaterDevice;
import energy.ballast.device.Payload;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.format.Json;
import energy.ballast.model.TimeSource;
import energy.ballast.replay.SimulatedTank;
import java.time.Duration;
import java.util.Optional;

/** A metering Zigbee relay or thermostat, as Zigbee2MQTT presents it. */
final class ZigbeeHeater extends MqttHeater {
    private final HeaterDevice.Zigbee device;

    ZigbeeHeater(HeaterDevice.Zigbee device, SimulatedTank tank, TimeSource clock, MqttLink link) {
        super(tank, clock, link);
        this.device = device;
    }

    @Override
    void listen() {
        on(device.topic() + "/get", message -> publishState());
        on(device.topic() + "/set", message -> {
            Payload command = Payload.of(message.payload());
            Optional.ofNullable(command.get("state").flag()).ifPresent(tank::supply);
            Optional.ofNullable(device.setpointField())
                    .map(field -> command.at(field).number())
                    .ifPresent(tank::setThermostat);
            publishState();
            protect();
        });
    }

    @Override
    void flip(boolean on) {
        if (device.setpointField() == null) {
            tank.supply(on);
            publishState();
        }
    }

    @Override
    void announce(boolean online) {
        retain(device.topic() + "/availability", Json.text(json -> json.put("state", online ? "online" : "offline")));
    }

    private void publishState() {
        publish(device.topic(), json -> {
            json.put(device.temperatureField(), temperatureC()).put("power", powerW());
            String setpointField = device.setpointField();
            if (setpointField == null) {
                json.put("state", tank.supplied() ? "ON" : "OFF");
            } else {
                json.put(setpointField, tank.setpointC());
            }
        });
    }

    @Override
    void report() {
        if (reportDue(Duration.ofMinutes(5))) {
            publishState();
        }
    }
}
