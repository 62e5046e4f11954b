package energy.ballast.device.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import energy.ballast.config.HeaterDevice;
import energy.ballast.device.AsyncLedger;
import energy.ballast.device.HeaterFault;
import energy.ballast.device.HeaterPort;
import energy.ballast.device.HeaterReports;
import energy.ballast.device.Payload;
import energy.ballast.device.Timing;
import energy.ballast.format.Json;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A Tasmota relay. {@code PowerOnState 5} inverts {@code PulseTime}, so that "off" runs out into "on". Both are stored
 * settings, so the user's own values are saved first and restored on release.
 */
public final class TasmotaPort implements HeaterPort.Relay {
    private static final Logger LOG = LoggerFactory.getLogger(TasmotaPort.class);
    private static final String POWER_ON_STATE = "PowerOnState";
    private static final int INVERTED_PULSE = 5;
    /** Up to this value PulseTime counts tenths of a second, and above it seconds plus 100. */
    private static final int MAX_PULSE_TENTHS = 111;
    /** Older firmware answers "700 (Active 0)". */
    private static final Pattern LEADING_NUMBER = Pattern.compile("\\d{1,5}");

    private final String commands;
    private final int relay;
    private final String power;
    private final String pulseTime;
    private final int leasePulse;
    private final HeaterReports reports;
    private final AsyncLedger ledger;
    private final Requests requests;
    private final TasmotaSensors sensors;
    /** How many temperatures had come when the timer's settings first went unanswered. */
    private volatile long unansweredAt = Long.MAX_VALUE;

    private volatile boolean answered;
    private volatile boolean warned;

    public TasmotaPort(
            HeaterDevice.Tasmota device, MqttLink link, HeaterReports reports, AsyncLedger ledger, Timing timing) {
        this.reports = reports;
        this.ledger = ledger;
        commands = "cmnd/" + device.topic() + "/";
        relay = Objects.requireNonNullElse(device.relay(), 1);
        power = device.relay() == null ? "POWER" : "POWER" + relay;
        pulseTime = "PulseTime" + relay;
        long tenths = Math.max(1, timing.lease().toMillis() / 100);
        leasePulse = Math.toIntExact(tenths <= MAX_PULSE_TENTHS ? tenths : 100 + (tenths + 9) / 10);
        requests = new Requests(link, timing.ioTimeout());
        sensors = new TasmotaSensors(device.sensor(), relay, reports);
        // With SetOption4 an answer comes under its command's name instead of RESULT.
        requests.listen("stat/" + device.topic() + "/+", this::onStatus);
        requests.listen("tele/" + device.topic() + "/STATE", (topic, state) -> noteRelay(state));
        requests.listen("tele/" + device.topic() + "/SENSOR", (topic, report) -> {
            sensors.read(report);
            requests.offer(report);
        });
        requests.watchAvailability("tele/" + device.topic() + "/LWT", reports);
    }

    private void onStatus(String topic, Payload payload) {
        String name = topic.substring(topic.lastIndexOf('/') + 1);
        if (name.equals("STATUS10") || payload.get("StatusSNS").exists()) {
            sensors.read(payload.get("StatusSNS"));
        }
        Payload answer = isRelayName(name) && !payload.isObject()
                ? Payload.of(Json.text(json -> json.put(name, payload.text())).getBytes(UTF_8))
                : payload;
        noteRelay(answer);
        requests.offer(answer);
    }

    private boolean isRelayName(String name) {
        return name.equals("POWER" + relay) || (relay == 1 && name.equals("POWER"));
    }

    private void noteRelay(Payload payload) {
        Boolean on = relayState(payload);
        if (on != null) {
            reports.relay(on);
        }
    }

    private @Nullable Boolean relayState(Payload payload) {
        return payload.keys().stream()
                .filter(this::isRelayName)
                .findFirst()
                .map(name -> payload.get(name).flag())
                .orElse(null);
    }

    /** The relay is not asked for its state, because that resets the timer in some versions. */
    @Override
    public CompletableFuture<?> refresh() {
        return requests.askUntil(
                commands + "Status",
                "10",
                answer -> answer.get("StatusSNS").exists()
                        || answer.get("TempUnit").exists());
    }

    @Override
    public CompletableFuture<?> switchOn() {
        return switchTo(true);
    }

    @Override
    public CompletableFuture<?> switchOff() {
        // The order matters: PulseTime starts the timer, which without the inversion would end in "off".
        return ensure(POWER_ON_STATE, INVERTED_PULSE)
                .thenCompose(inverted -> ensure(pulseTime, leasePulse))
                .handle((armed, failure) -> checkArmed(failure))
                .thenCompose(leased -> switchTo(false));
    }

    /** Returns whether the timer is set, and throws unless the device is alive and has shown that it has none. */
    private boolean checkArmed(@Nullable Throwable failure) {
        if (failure == null) {
            return true;
        }
        HeaterFault fault = HeaterFault.of(failure);
        // A device that has ever answered has a timer, and must not be switched off without it.
        if (fault.kind() != HeaterFault.Kind.SILENT || answered) {
            throw fault;
        }
        if (reports.temperatures() <= unansweredAt) {
            unansweredAt = reports.temperatures();
            throw fault;
        }
        if (!warned) {
            warned = true;
            LOG.warn(
                    "{}{} goes unanswered, so the relay is switched without a timer and stays off if the gateway dies",
                    commands,
                    POWER_ON_STATE);
        }
        return false;
    }

    @Override
    public CompletableFuture<?> release() {
        return switchOn()
                .thenCompose(on -> ledger.restore(pulseTime, value -> set(pulseTime, (int) value)))
                .thenCompose(restored -> ledger.restore(POWER_ON_STATE, value -> set(POWER_ON_STATE, (int) value)));
    }

    private CompletableFuture<?> switchTo(boolean on) {
        return requests.askUntil(commands + power, on ? "ON" : "OFF", answer -> Objects.equals(relayState(answer), on));
    }

    /** Reads before every use, which costs no flash and catches a device that was reset or replaced. */
    private CompletableFuture<?> ensure(String setting, int wanted) {
        return requests.ask(commands + setting, "", answer -> value(answer, setting))
                .thenCompose(present -> {
                    answered = true;
                    return present == wanted
                            ? CompletableFuture.completedFuture(null)
                            : ledger.save(setting, present).thenCompose(saved -> set(setting, wanted));
                });
    }

    private CompletableFuture<Void> set(String setting, int wanted) {
        return ledger.counted(requests.askUntil(
                commands + setting,
                Integer.toString(wanted),
                answer -> Objects.equals(value(answer, setting), wanted)));
    }

    private static @Nullable Integer value(Payload answer, String setting) {
        Payload field = answer.get(setting).exists() || !setting.equals("PulseTime1")
                ? answer.get(setting)
                : answer.get("PulseTime");
        Matcher number = LEADING_NUMBER.matcher(
                Objects.requireNonNullElse((field.isObject() ? field.get("Set") : field).text(), ""));
        return number.lookingAt() ? Integer.valueOf(number.group()) : null;
    }
}
