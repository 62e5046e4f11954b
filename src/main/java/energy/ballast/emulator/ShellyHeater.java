package energy.ballast.emulator;

import energy.ballast.config.HeaterDevice;
import energy.ballast.device.Payload;
import energy.ballast.device.mqtt.MqttLink;
import energy.ballast.format.Json;
import energy.ballast.model.TimeSource;
import energy.ballast.replay.SimulatedTank;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/** A metering Shelly with a probe on its add-on, with RPC and its notifications on, as from the factory. */
final class ShellyHeater extends MqttHeater {
    private static final double RELAY_C = 41.5;
    private final HeaterDevice.Shelly device;
    private long timerSeconds;

    ShellyHeater(HeaterDevice.Shelly device, SimulatedTank tank, TimeSource clock, MqttLink link) {
        super(tank, clock, link);
        this.device = device;
    }

    @Override
    void listen() {
        on(device.topic() + "/rpc", message -> call(Payload.of(message.payload())));
    }

    @Override
    void announce(boolean online) {
        retain(device.topic() + "/online", Boolean.toString(online));
    }

    private void call(Payload request) {
        String method = String.valueOf(request.get("method").text());
        Payload params = request.get("params");
        int ownId = method.startsWith("Temperature.") ? device.probeId() : device.switchId();
        Integer secondId = device.secondProbeId();
        Double secondC = tank.secondC();
        if (method.equals("Temperature.GetStatus")
                && secondId != null
                && secondC != null
                && Objects.equals(params.get("id").number(), (double) secondId)) {
            answer(request, "result", json -> json.put("id", secondId).put("tC", secondC));
            return;
        }
        // Another home's tank may be on another channel of the same device.
        if (params.get("id").exists() && !Objects.equals(params.get("id").number(), (double) ownId)) {
            return;
        }
        switch (method) {
            case "Switch.GetStatus" -> answer(request, "result", this::switchStatus);
            case "Switch.GetConfig" ->
                answer(
                        request,
                        "result",
                        json -> json.put("id", ownId).put("initial_state", "on").put("auto_off", false));
            case "Temperature.GetStatus" ->
                answer(request, "result", json -> json.put("id", ownId).put("tC", temperatureC()));
            case "Switch.Set" -> {
                boolean wasOn = tank.supplied();
                timerSeconds = Math.round(
                        Objects.requireNonNullElse(params.get("toggle_after").number(), 0.0));
                setTimer(Duration.ofSeconds(timerSeconds));
                switchTo(Objects.requireNonNullElse(params.get("on").flag(), wasOn));
                answer(request, "result", json -> json.put("was_on", wasOn));
            }
            default ->
                answer(request, "error", json -> json.put("code", 404).put("message", "No handler for " + method));
        }
    }

    private void answer(Payload request, String outcome, Consumer<Json> fields) {
        String source = request.get("src").text();
        Double id = request.get("id").number();
        if (source != null && id != null) {
            publish(
                    source + "/rpc",
                    json -> json.put("id", id.longValue())
                            .put("src", device.topic())
                            .put("dst", source)
                            .object(outcome, fields));
        }
    }

    private void switchStatus(Json json) {
        json.put("id", device.switchId())
                .put("output", tank.supplied())
                .put("apower", powerW())
                .object("temperature", relay -> relay.put("tC", RELAY_C));
        if (overheated()) {
            json.texts("errors", List.of("overtemp"));
        }
        if (!timerLeft().isZero()) {
            json.put("timer_duration", timerSeconds);
        }
    }

    private void switchTo(boolean on) {
        flip(on);
        protect();
    }

    @Override
    void flip(boolean on) {
        if (on != tank.supplied()) {
            tank.supply(on);
            notifyStatus(
                    "switch:" + device.switchId(),
                    json -> json.put("id", device.switchId()).put("output", on));
        }
    }

    private void notifyStatus(String component, Consumer<Json> changes) {
        publish(
                device.topic() + "/events/rpc",
                json -> json.put("src", device.topic())
                        .put("method", "NotifyStatus")
                        .object("params", params -> params.object(component, changes)));
    }

    @Override
    void timerEnded() {
        switchTo(!tank.supplied());
    }

    @Override
    void report() {
        if (reportDue(Duration.ofMinutes(5))) {
            notifyStatus(
                    "temperature:" + device.probeId(),
                    json -> json.put("id", device.probeId()).put("tC", temperatureC()));
        }
    }
}
