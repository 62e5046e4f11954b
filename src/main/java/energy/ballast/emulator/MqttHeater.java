package energy.ballast.emulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.format.Json;
import energy.ballast.model.TimeSource;
import energy.ballast.replay.SimulatedTank;
import java.util.function.Consumer;

/** A simulated heater that talks through the broker. */
abstract class MqttHeater extends HeaterEndpoint {
    private final MqttLink link;

    MqttHeater(SimulatedTank tank, TimeSource clock, MqttLink link) {
        super(tank, clock);
        this.link = link;
    }

    /** Subscribes to the device's command topics. */
    abstract void listen();

    /** Publishes what the device keeps retained, on each connection and when the simulation ends. */
    abstract void announce(boolean online);

    final void on(String filter, Consumer<MqttLink.Message> handler) {
        link.subscribe(filter, message -> receive(() -> handler.accept(message)));
    }

    /** What cannot be sent is lost, as on a real device. */
    final void publish(String topic, String payload) {
        send(payload, text -> link.send(topic, text).exceptionally(lost -> null));
    }

    final void publish(String topic, Consumer<Json> fields) {
        publish(topic, Json.text(fields));
    }

    final void retain(String topic, String payload) {
        link.retain(topic, () -> payload.getBytes(UTF_8));
    }
}
