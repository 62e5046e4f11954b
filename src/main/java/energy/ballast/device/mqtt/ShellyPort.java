package energy.ballast.device.mqtt;

import energy.ballast.config.HeaterDevice;
import energy.ballast.device.HeaterCondition;
import energy.ballast.device.HeaterFault;
import energy.ballast.device.HeaterPort;
import energy.ballast.device.HeaterReports;
import energy.ballast.device.Payload;
import energy.ballast.device.Timing;
import energy.ballast.format.Json;
import energy.ballast.format.Spelling;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A Shelly of the second generation or later, through its RPC channel, which works whatever its notifications are set to. */
public final class ShellyPort implements HeaterPort.Relay {
    private static final Logger LOG = LoggerFactory.getLogger(ShellyPort.class);

    private final HeaterDevice.Shelly device;
    private final HeaterReports reports;
    private final Requests requests;
    private final String source;
    private final long leaseSeconds;
    private final Review review;
    /** Starts at random, so that an answer to an earlier run is not taken for ours. */
    private final AtomicInteger ids =
            new AtomicInteger(ThreadLocalRandom.current().nextInt(1 << 30));

    // Only the network's thread touches these two.
    private boolean leased;
    private boolean warned;

    public ShellyPort(HeaterDevice.Shelly device, MqttLink link, HeaterReports reports, Timing timing) {
        this.device = device;
        this.reports = reports;
        requests = new Requests(link, timing.ioTimeout());
        review = new Review(timing.clock());
        source = "ballast-" + device.topic().replace('/', '-') + "-" + device.switchId();
        leaseSeconds = Math.max(1, timing.lease().toSeconds());
        requests.listen(source + "/rpc", (topic, answer) -> requests.offer(answer));
        requests.listen(device.topic() + "/events/rpc", (topic, event) -> {
            noteSwitch(event.get("params").get("switch:" + device.switchId()));
            noteProbe(event.get("params").get("temperature:" + device.probeId()));
        });
        requests.listen(device.topic() + "/status/switch:" + device.switchId(), (topic, status) -> noteSwitch(status));
        requests.listen(
                device.topic() + "/status/temperature:" + device.probeId(), (topic, status) -> noteProbe(status));
        requests.watchAvailability(device.topic() + "/online", reports);
    }

    /** A notification holds only what has changed. The switch's own temperature is that of the relay, not the water. */
    private void noteSwitch(Payload status) {
        if (status.get("errors").exists()) {
            reports.condition().trip(trip(status));
        }
        if (status.get("output").exists()) {
            reports.relay(status.get("output").flag());
        }
        if (status.get("apower").exists()) {
            reports.power(status.get("apower").number());
        }
    }

    private static HeaterCondition.@Nullable Trip trip(Payload status) {
        return status.get("errors").items().stream()
                .map(error -> Arrays.stream(HeaterCondition.Trip.values())
                        .filter(trip -> Json.name(trip).equals(error.text()))
                        .findAny()
                        .orElse(HeaterCondition.Trip.OTHER))
                .min(Comparator.naturalOrder())
                .orElse(null);
    }

    private void noteConfig(Payload config) {
        String initial = config.get("initial_state").text();
        boolean autoOff = Objects.equals(config.get("auto_off").flag(), true);
        HeaterCondition condition = reports.condition();
        condition.caveat(
                "initial_state",
                initial == null || initial.equals("on")
                        ? null
                        : "Its output at power-on is " + Spelling.quote(initial)
                                + ", so a power cut can leave it off; set it to 'on'.");
        condition.caveat("auto_off", autoOff ? "Its auto-off timer switches a released relay off; disable it." : null);
        condition.timed(autoOff);
    }

    /** Takes a whole status, which has no errors unless it lists them. */
    private void checkSwitch(Payload status) {
        reports.condition().trip(trip(status));
        noteSwitch(status);
        if (leased
                && !warned
                && Objects.equals(status.get("output").flag(), false)
                && !status.get("errors").exists()
                && !status.get("timer_duration").exists()) {
            warned = true;
            LOG.warn(
                    "{} is off with no timer running, and would stay off if the gateway died; set it to switch on at power-on",
                    device.topic());
        }
    }

    private void noteSet(boolean on) {
        leased = !on;
        reports.relay(on);
    }

    private void noteProbe(Payload status) {
        if (status.get("tC").exists()) {
            reports.temperature(status.get("tC").number());
        }
    }

    @Override
    public CompletableFuture<?> refresh() {
        Integer secondId = device.secondProbeId();
        CompletableFuture<?> second = secondId == null
                ? CompletableFuture.completedFuture(null)
                : call(
                                "Temperature.GetStatus",
                                params -> params.put("id", secondId),
                                status -> reports.secondTemperature(
                                        status.get("tC").number()))
                        .exceptionally(gap -> null);
        return CompletableFuture.allOf(
                second,
                readSwitch().thenRun(this::reviewConfig),
                call(
                        "Temperature.GetStatus",
                        params -> params.put("id", device.probeId()),
                        status -> reports.temperature(status.get("tC").number())));
    }

    /** Nothing waits for it: a device that does not answer this can be read and switched all the same. */
    private void reviewConfig() {
        if (review.due()) {
            call("Switch.GetConfig", params -> params.put("id", device.switchId()), this::noteConfig)
                    .exceptionally(unanswered -> null);
        }
    }

    /** Without an answer, what was last heard stands: a device that cannot be heard may still obey its release. */
    @Override
    public CompletableFuture<?> checkProtection() {
        return readSwitch().exceptionally(unanswered -> null);
    }

    private CompletableFuture<?> readSwitch() {
        return call("Switch.GetStatus", params -> params.put("id", device.switchId()), this::checkSwitch);
    }

    @Override
    public CompletableFuture<?> switchOn() {
        return call(
                "Switch.Set", params -> params.put("id", device.switchId()).put("on", true), result -> noteSet(true));
    }

    @Override
    public CompletableFuture<?> switchOff() {
        return call(
                "Switch.Set",
                params -> params.put("id", device.switchId()).put("on", false).put("toggle_after", leaseSeconds),
                result -> noteSet(false));
    }

    /** The result is noted as it arrives, in order with the notifications around it. */
    private CompletableFuture<?> call(String method, Consumer<Json> params, Consumer<Payload> onResult) {
        int id = ids.incrementAndGet();
        String request = Json.text(json ->
                json.put("id", id).put("src", source).put("method", method).object("params", params));
        return requests.askUntil(device.topic() + "/rpc", request, answer -> {
                    boolean ours = Integer.toString(id).equals(answer.get("id").text());
                    if (ours && answer.get("result").exists()) {
                        onResult.accept(answer.get("result"));
                        return true;
                    }
                    return ours && answer.get("error").exists();
                })
                .thenAccept(answer -> {
                    if (!answer.get("result").exists()) {
                        throw HeaterFault.refused(method + " was refused: "
                                + Spelling.quote(String.valueOf(
                                        answer.get("error").get("message").text())));
                    }
                });
    }
}
