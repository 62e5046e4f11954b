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
import java.util.concurrent.atomic.AtomicBoolean;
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
    private final AtomicBoolean warnedOfTimer = new AtomicBoolean();
    /** Whether it has reported its sensors, and the broker has not declared it gone since. */
    private volatile boolean alive;
    /** Whether it has ever answered anything. */
    private volatile boolean talks;
    /** Whether it has left a switching unanswered while it was alive. */
    private volatile boolean mute;
    /** Whether its timer has ever been set. */
    private volatile boolean hasTimer;
    /** The setting of the timer whose last query went unanswered. */
    private volatile @Nullable String unanswered;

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
        sensors = new TasmotaSensors(device.sensor(), device.secondSensor(), relay, reports);
        // With SetOption4 an answer comes under its command's name instead of RESULT.
        requests.listen("stat/" + device.topic() + "/+", this::onStatus);
        requests.listen("tele/" + device.topic() + "/STATE", (topic, state) -> noteRelay(state));
        requests.listen("tele/" + device.topic() + "/SENSOR", (topic, report) -> {
            alive = true;
            sensors.read(report);
            requests.offer(report);
        });
        requests.watchAvailability("tele/" + device.topic() + "/LWT", reports);
        requests.listen("tele/" + device.topic() + "/LWT", (topic, state) -> {
            if (Objects.equals(state.flag(), false)) {
                alive = false;
            }
        });
    }

    private void onStatus(String topic, Payload payload) {
        talks = true;
        String name = topic.substring(topic.lastIndexOf('/') + 1);
        if (name.equals("STATUS10") || payload.get("StatusSNS").exists()) {
            alive = true;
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
        String lacking = lacking();
        if (lacking != null) {
            return offWithoutTimer(lacking);
        }
        return offWithTimer().exceptionallyCompose(failure -> {
            String found = lacking();
            return found == null ? CompletableFuture.failedFuture(failure) : offWithoutTimer(found);
        });
    }

    /** The setting that a live device seems not to know. One that has had a timer is never switched off without it. */
    private @Nullable String lacking() {
        return alive && !hasTimer ? unanswered : null;
    }

    private CompletableFuture<Void> offWithTimer() {
        unanswered = null;
        // The order matters: PulseTime starts the timer, which without the inversion would end in "off".
        return ensure(POWER_ON_STATE, INVERTED_PULSE)
                .thenCompose(inverted -> ensure(pulseTime, leasePulse))
                .thenCompose(armed -> {
                    hasTimer = true;
                    return switchTo(false);
                });
    }

    /** The device may only have been away. Answers come in order, so that shows by the time the relay is off. */
    private CompletableFuture<Void> offWithoutTimer(String lacking) {
        CompletableFuture<Integer> again = query(lacking);
        return switchTo(false).thenCompose(off -> {
            if (again.isDone() && !again.isCompletedExceptionally()) {
                return offWithTimer();
            }
            if (!warnedOfTimer.getAndSet(true)) {
                LOG.warn(
                        "{}{} goes unanswered, so the relay is switched without a timer and stays off if the gateway dies",
                        commands,
                        lacking);
            }
            return CompletableFuture.completedFuture(null);
        });
    }

    @Override
    public CompletableFuture<?> release() {
        return switchOn()
                .thenCompose(on -> ledger.restore(pulseTime, value -> set(pulseTime, (int) value)))
                .thenCompose(restored -> ledger.restore(POWER_ON_STATE, value -> set(POWER_ON_STATE, (int) value)));
    }

    private CompletableFuture<Void> switchTo(boolean on) {
        String state = on ? "ON" : "OFF";
        if (mute && alive && !talks) {
            return requests.tell(commands + power, state).thenRun(() -> reports.relay(on));
        }
        return requests.askUntil(commands + power, state, answer -> Objects.equals(relayState(answer), on))
                .thenAccept(answer -> {})
                .exceptionallyCompose(failure -> {
                    if (!isSilence(failure) || !alive || talks) {
                        return CompletableFuture.failedFuture(failure);
                    }
                    mute = true;
                    LOG.warn("{}{} goes unanswered, so commands count once the broker has them", commands, power);
                    return switchTo(on);
                });
    }

    private static boolean isSilence(Throwable failure) {
        return HeaterFault.of(failure).kind() == HeaterFault.Kind.SILENT;
    }

    private CompletableFuture<Integer> query(String setting) {
        return requests.ask(commands + setting, "", answer -> value(answer, setting));
    }

    /** Reads before every use, which costs no flash and catches a device that was reset or replaced. */
    private CompletableFuture<?> ensure(String setting, int wanted) {
        return query(setting)
                .whenComplete((present, failure) -> unanswered = failure != null && isSilence(failure) ? setting : null)
                .thenCompose(present -> present == wanted
                        ? CompletableFuture.completedFuture(null)
                        : ledger.save(setting, present).thenCompose(saved -> set(setting, wanted)));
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
