package energy.ballast.device.mqtt;

import energy.ballast.config.HeaterDevice;
import energy.ballast.device.HeaterCondition;
import energy.ballast.device.HeaterPort;
import energy.ballast.device.HeaterReports;
import energy.ballast.device.Payload;
import energy.ballast.device.Timing;
import energy.ballast.format.Json;
import energy.ballast.model.TimeSource;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A relay or thermostat behind Zigbee2MQTT. Neither has a timer that ends in heating: {@code on_time} ends in "off". */
public final class ZigbeeDevice {
    /** Zigbee carries little, and devices report changes by themselves. */
    private static final Duration REFRESH_INTERVAL = Duration.ofMinutes(1);
    /** How soon after its start the bridge has published its cache. */
    private static final Duration CACHE_REPLAY = Duration.ofSeconds(30);

    private static final String STATE = "state";
    private static final String MODE = "system_mode";
    private static final String AT_POWER_ON = "power_on_behavior";

    private final HeaterDevice.Zigbee device;
    private final HeaterReports reports;
    private final Requests requests;
    private final TimeSource clock;
    // Only the network's thread touches this.
    private @Nullable Duration bridgeStartedAt;

    private ZigbeeDevice(HeaterDevice.Zigbee device, MqttLink link, HeaterReports reports, Timing timing) {
        this.device = device;
        this.reports = reports;
        clock = timing.clock();
        requests = new Requests(link, timing.ioTimeout());
    }

    public static HeaterPort open(HeaterDevice.Zigbee device, MqttLink link, HeaterReports reports, Timing timing) {
        ZigbeeDevice zigbee = new ZigbeeDevice(device, link, reports, timing);
        zigbee.subscribe();
        String setpointField = device.setpointField();
        return setpointField == null ? zigbee.new RelayPort() : zigbee.new ThermostatPort(setpointField);
    }

    private void subscribe() {
        // Both the base topic and the device's name may have slashes in them.
        String topic = device.topic();
        for (int slash = topic.indexOf('/'); slash >= 0; slash = topic.indexOf('/', slash + 1)) {
            watchBridge(topic.substring(0, slash) + "/bridge/state");
        }
        requests.watchAvailability(topic + "/availability", reports);
        requests.listen(topic, (same, state) -> onState(state));
    }

    private void watchBridge(String bridge) {
        requests.listen(bridge, (topic, state) -> {
            if (Boolean.TRUE.equals(Requests.online(state))) {
                bridgeStartedAt = clock.uptime();
            }
        });
        requests.watchAvailability(bridge, reports);
    }

    private void onState(Payload state) {
        if (isReplay(state)) {
            return;
        }
        if (state.get(STATE).exists() && device.setpointField() == null) {
            reports.relay(state.get(STATE).flag());
        }
        if (device.setpointField() != null && state.at(device.setpointField()).exists()) {
            reports.setpoint(state.at(device.setpointField()).number());
        }
        if (state.get("power").exists()) {
            reports.power(state.get("power").number());
        }
        noteSettings(state);
        Payload temperature = state.at(device.temperatureField());
        if (temperature.exists() || !state.isObject()) {
            reports.temperature(temperature.number());
        }
        requests.offer(state);
    }

    private void noteSettings(Payload state) {
        HeaterCondition condition = reports.condition();
        if (device.setpointField() == null) {
            if (state.get(AT_POWER_ON).exists()) {
                condition.caveat(
                        AT_POWER_ON,
                        List.of("off", "toggle")
                                        .contains(String.valueOf(
                                                state.get(AT_POWER_ON).text()))
                                ? "Its power_on_behavior leaves a released relay off after a power cut; set it to 'on'."
                                : null);
            }
            return;
        }
        // Some thermostats have a switch in place of a mode.
        String field = state.get(MODE).exists() ? MODE : STATE;
        if (state.get(field).exists()) {
            boolean off = Objects.equals(state.get(field).flag(), false);
            condition.disabled(off);
            condition.caveat(MODE, off ? "The thermostat's " + field + " is off, so the tank is not heated." : null);
            reports.relay(off ? Boolean.FALSE : null);
        }
        if (condition.disabled()) {
            // The bridge repeats the last power that it heard.
            reports.power(0.0);
        }
    }

    /** The bridge publishes its cache when it starts, not marked as retained, and however old it is. */
    private boolean isReplay(Payload state) {
        boolean firstAfterStart =
                bridgeStartedAt != null && clock.uptime().minus(bridgeStartedAt).compareTo(CACHE_REPLAY) < 0;
        bridgeStartedAt = null;
        Instant seen = instant(state.get("last_seen"));
        return firstAfterStart || (seen != null && seen.isBefore(clock.now().minus(device.maxAge())));
    }

    /** The bridge writes {@code last_seen} as ISO 8601 or as milliseconds, if it is turned on. */
    private static @Nullable Instant instant(Payload field) {
        Double millis = field.number();
        String text = field.text();
        try {
            return millis != null
                    ? Instant.ofEpochMilli(millis.longValue())
                    : text == null ? null : OffsetDateTime.parse(text).toInstant();
        } catch (DateTimeParseException e) {
            return null;
        }
    }

    private CompletableFuture<Payload> get(List<String> fields) {
        return requests.askUntil(
                device.topic() + "/get",
                Json.text(json -> fields.forEach(field -> json.put(field, ""))),
                Payload::isObject);
    }

    private final class RelayPort implements HeaterPort.Relay {
        /** Not every relay can be asked for its temperature; the answer then brings the one that it last reported. */
        @Override
        public CompletableFuture<?> refresh() {
            return get(List.of(device.temperatureField(), STATE));
        }

        @Override
        public Duration refreshInterval() {
            return REFRESH_INTERVAL;
        }

        @Override
        public CompletableFuture<?> switchOn() {
            return switchTo(true);
        }

        @Override
        public CompletableFuture<?> switchOff() {
            return switchTo(false);
        }

        private CompletableFuture<?> switchTo(boolean on) {
            return requests.askUntil(
                    device.topic() + "/set",
                    Json.text(json -> json.put(STATE, on ? "ON" : "OFF")),
                    state -> Objects.equals(state.get(STATE).flag(), on));
        }
    }

    private final class ThermostatPort implements HeaterPort.Thermostat {
        private final String field;

        ThermostatPort(String field) {
            this.field = field;
        }

        @Override
        public CompletableFuture<?> refresh() {
            return get(List.of(device.temperatureField()));
        }

        @Override
        public Duration refreshInterval() {
            return REFRESH_INTERVAL;
        }

        @Override
        public CompletableFuture<Double> readSetpoint() {
            Double reported = reports.setpointC();
            return reported != null
                    ? CompletableFuture.completedFuture(reported)
                    : requests.ask(
                            device.topic() + "/get",
                            Json.text(json -> json.put(field, "")),
                            state -> HeaterReports.plausibleC(state.at(field).number()));
        }

        @Override
        public CompletableFuture<?> writeSetpoint(double celsius) {
            return requests.askUntil(
                    device.topic() + "/set",
                    Setpoints.command(field, celsius),
                    state -> Setpoints.confirms(state.at(field), celsius));
        }
    }
}
