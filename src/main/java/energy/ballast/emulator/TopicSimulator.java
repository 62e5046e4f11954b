package energy.ballast.emulator;

import energy.ballast.config.Endpoint;
import energy.ballast.config.HeaterDevice.TopicField;
import energy.ballast.config.HomeDevices;
import energy.ballast.config.MqttBattery;
import energy.ballast.config.MqttMeter;
import energy.ballast.device.Payload;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.model.Internal;
import energy.ballast.model.TimeSource;
import energy.ballast.replay.SimulatedBattery;
import energy.ballast.replay.SimulatedHome;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Plays a site's meters, PV and batteries on MQTT, in whatever topics, fields and units its site file names. */
@Internal
public final class TopicSimulator {
    private static final Duration REPORT_EVERY = Duration.ofSeconds(5);

    private final TimeSource clock;
    private final Supplier<MqttLink> link;
    private final Map<TopicField, DoubleSupplier> reported = new LinkedHashMap<>();
    private final Map<SimulatedBattery, Duration> expiries = new ConcurrentHashMap<>();
    private @Nullable Duration reportedAt;

    /** {@code link} is asked for only if some device needs it. */
    public TopicSimulator(
            List<HomeDevices> devices, List<SimulatedHome> homes, Supplier<MqttLink> link, TimeSource clock) {
        this.clock = clock;
        this.link = link;
        for (int index = 0; index < homes.size(); index++) {
            SimulatedHome home = homes.get(index);
            HomeDevices own = devices.get(index);
            serve(own.gridMeter(), home::gridKw);
            serve(own.pv(), home::pvKw);
            for (int at = 0;
                    at < Math.min(own.batteries().size(), home.batteries().size());
                    at++) {
                if (own.batteries().get(at).at() instanceof MqttBattery device) {
                    serve(device, home.batteries().get(at));
                }
            }
        }
    }

    private void serve(@Nullable Endpoint endpoint, DoubleSupplier powerKw) {
        if (!(endpoint instanceof MqttMeter device)) {
            return;
        }
        // Parts of opposite signs are import and export; those of one sign are phases.
        double first = device.parts().get(0).watts();
        boolean apart = device.parts().stream().anyMatch(part -> part.watts() * first < 0);
        Map<TopicField, DoubleSupplier> values = new LinkedHashMap<>();
        device.parts()
                .forEach(part -> values.put(part.source(), () -> {
                    double number = 1000 * powerKw.getAsDouble() / part.watts();
                    return apart ? Math.max(0, number) : number / device.parts().size();
                }));
        MqttLink broker = link.get();
        if (device.request() == null) {
            reported.putAll(values);
        } else {
            broker.subscribe(device.request().topic(), message -> publish(values));
        }
    }

    private void serve(MqttBattery device, SimulatedBattery cells) {
        reported.put(device.soc(), cells::socPercent);
        MqttMeter.Part power = device.power();
        if (power != null) {
            reported.put(power.source(), () -> 1000 * cells.powerKw() / power.watts());
        }
        MqttLink broker = link.get();
        if (device.commandTopic() != null) {
            broker.subscribe(device.commandTopic(), message -> {
                Payload window = Payload.of(message.payload());
                Double minKw = window.get("min_kw").number();
                Double maxKw = window.get("max_kw").number();
                Double seconds = window.get("valid_seconds").number();
                if ("release".equals(window.get("mode").text())) {
                    cells.release();
                } else if (minKw != null && maxKw != null && seconds != null) {
                    cells.confine(minKw, maxKw);
                    expiries.put(cells, clock.uptime().plusSeconds(seconds.longValue()));
                }
            });
        }
    }

    /** Call before each step of the physics. */
    public void expireCommands() {
        expiries.forEach((cells, until) -> {
            if (clock.uptime().compareTo(until) > 0 && expiries.remove(cells, until)) {
                cells.release();
            }
        });
    }

    /** Call after each step. */
    public void report() {
        if (reportedAt == null || clock.uptime().minus(reportedAt).compareTo(REPORT_EVERY) >= 0) {
            reportedAt = clock.uptime();
            publish(reported);
        }
    }

    private void publish(Map<TopicField, DoubleSupplier> values) {
        TopicReport report = new TopicReport();
        values.forEach((source, value) -> report.put(source, Math.rint(1000 * value.getAsDouble()) / 1000));
        report.forEach((topic, payload) -> link.get().send(topic, payload).exceptionally(lost -> null));
    }
}
