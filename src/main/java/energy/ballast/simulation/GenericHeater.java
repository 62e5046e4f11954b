package energy.ballast.simulation;

import energy.ballast.config.HeaterDevice;
import energy.ballast.device.Payload;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.format.Json;
import energy.ballast.format.Range;
import energy.ballast.model.TimeSource;
import energy.ballast.replay.SimulatedTank;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A thermostat that reports on, and listens to, whatever topics and fields the site file names. */
final class GenericHeater extends MqttHeater {
    private final HeaterDevice.MqttThermostat device;

    /** A number at the end of a path of keys, which is empty for a bare number. */
    private record Value(String topic, List<String> path, double number) {
        Value(HeaterDevice.TopicField place, double number) {
            this(
                    place.topic(),
                    place.field() == null ? List.of() : List.of(place.field().split("\\.", -1)),
                    number);
        }
    }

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
        List<Value> values = new ArrayList<>();
        if (device.setpoint() != null) {
            values.add(new Value(device.setpoint(), tank.setpointC()));
        }
        if (device.power() != null) {
            values.add(new Value(device.power(), (double) powerW()));
        }
        values.add(new Value(device.temperature(), temperatureC()));
        group(values, Value::topic)
                .forEach((topic, together) -> publish(
                        topic,
                        together.get(0).path().isEmpty()
                                ? Range.show(together.get(0).number())
                                : Json.text(json -> nest(json, together, 0))));
    }

    private static void nest(Json json, List<Value> values, int depth) {
        group(
                        values.stream()
                                .filter(value -> value.path().size() > depth)
                                .toList(),
                        value -> value.path().get(depth))
                .forEach((key, below) -> {
                    if (below.get(0).path().size() == depth + 1) {
                        json.put(key, below.get(0).number());
                    } else {
                        json.object(key, inner -> nest(inner, below, depth + 1));
                    }
                });
    }

    private static Map<String, List<Value>> group(List<Value> values, Function<Value, String> key) {
        return values.stream().collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
    }
}
