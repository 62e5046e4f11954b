package energy.ballast.device.mqtt;

import static energy.ballast.device.mqtt.TasmotaSettings.INVERTED_PULSE;
import static energy.ballast.device.mqtt.TasmotaSettings.POWER_ON_STATE;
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
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A Tasmota relay. {@code PowerOnState 5} inverts {@code PulseTime}, so that "off" runs out into "on". Both are stored
 * settings, so the user's own values are saved first and restored on release. The inversion holds for every relay,
 * so a device with several gets {@code TimedPower} instead, which is kept in memory and does not outlive a restart.
 */
public final class TasmotaPort implements HeaterPort.Relay {
    private static final Logger LOG = LoggerFactory.getLogger(TasmotaPort.class);
    private static final String TIMED_POWER = "TimedPower";
    /** Up to this value PulseTime counts tenths of a second, and above it seconds plus 100. */
    private static final int MAX_PULSE_TENTHS = 111;

    private final String commands;
    private final int relay;
    private final String power;
    private final String pulseTime;
    private final int leasePulse;
    private final HeaterReports reports;
    private final AsyncLedger ledger;
    private final Requests requests;
    private final TasmotaSensors sensors;
    private final TasmotaSettings settings;
    private final TasmotaProtection protection;
    private final Review review;
    private final long leaseMillis;
    private final AtomicBoolean warnedOfTimer = new AtomicBoolean();
    /** Whether it has reported its sensors, and the broker has not declared it gone since. */
    private volatile boolean alive;
    /** Whether it has ever answered anything. */
    private volatile boolean talks;
    /** Whether it has left a switching unanswered while it was alive. */
    private volatile boolean mute;
    /** Whether its timer has ever been set. */
    private volatile boolean hasTimer;
    /** Whether a {@code TimedPower} of ours may be running. */
    private volatile boolean timedPower;
    /** Whether the last switching that was sent was "off". */
    private volatile boolean askedOff;
    /** Whether it has shown all its relays. */
    private volatile boolean relaysKnown;
    /** The setting of the timer whose last query went unanswered. */
    private volatile @Nullable String unanswered;

    public TasmotaPort(
            HeaterDevice.Tasmota device, MqttLink link, HeaterReports reports, AsyncLedger ledger, Timing timing) {
        this.reports = reports;
        this.ledger = ledger;
        commands = "cmnd/" + device.topic() + "/";
        relay = Objects.requireNonNullElse(device.relay(), 1);
        power = device.relay() == null ? "POWER" : "POWER" + relay;
        settings = new TasmotaSettings(relay, ledger, reports.condition());
        pulseTime = settings.pulseTime();
        review = new Review(timing.clock());
        leaseMillis = timing.lease().toMillis();
        long tenths = Math.max(1, leaseMillis / 100);
        leasePulse = Math.toIntExact(tenths <= MAX_PULSE_TENTHS ? tenths : 100 + (tenths + 9) / 10);
        requests = new Requests(link, timing.ioTimeout());
        sensors = new TasmotaSensors(device.sensor(), device.secondSensor(), relay, reports);
        protection = new TasmotaProtection(commands, requests, reports);
        // With SetOption4 an answer comes under its command's name instead of RESULT.
        requests.listen("stat/" + device.topic() + "/+", this::onStatus);
        requests.listen("tele/" + device.topic() + "/STATE", (topic, state) -> noteState(state));
        requests.listen("tele/" + device.topic() + "/SENSOR", (topic, report) -> {
            noteSensors(report);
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
            noteSensors(payload.get("StatusSNS"));
        }
        if (payload.get("StatusSTS").isObject()) {
            noteState(payload.get("StatusSTS"));
        }
        Payload answer = isRelayName(name) && !payload.isObject()
                ? Payload.of(Json.text(json -> json.put(name, payload.text())).getBytes(UTF_8))
                : payload;
        settings.note(answer);
        protection.noteAnswer(answer);
        noteRelay(answer);
        requests.offer(answer);
    }

    private void noteSensors(Payload report) {
        alive = true;
        sensors.read(report);
        protection.noteSensors(report);
    }

    private void noteState(Payload state) {
        settings.note(state);
        noteRelay(state);
        if (state.isObject()) {
            relaysKnown = true;
        }
    }

    private boolean isRelayName(String name) {
        return name.equals("POWER" + relay) || (relay == 1 && name.equals("POWER"));
    }

    private void noteRelay(Payload payload) {
        Boolean on = relayState(payload);
        if (on == null) {
            return;
        }
        Boolean before = reports.on();
        reports.relay(on);
        if (on && !on.equals(before)) {
            protection.wentOn();
        } else if (!on && Objects.equals(before, true) && !askedOff) {
            protection.wentOffUnasked();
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
                                || answer.get("TempUnit").exists())
                .thenRun(this::reviewSettings);
    }

    private void reviewSettings() {
        if (review.due()) {
            requests.post(commands + POWER_ON_STATE, "");
            requests.post(commands + pulseTime, "");
        }
    }

    @Override
    public CompletableFuture<?> checkProtection() {
        return protection.settled();
    }

    @Override
    public CompletableFuture<?> switchOn() {
        // Left running, the timer would later switch on a relay that has cut out or that its owner has switched off.
        return switchTo(true).thenRun(this::stopTimedPower);
    }

    private void stopTimedPower() {
        if (timedPower) {
            timedPower = false;
            requests.post(commands + TIMED_POWER + relay, "");
        }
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
        if (!relaysKnown) {
            // Answers come in order, so this one is there before the next.
            requests.post(commands + "Status", "11");
        }
        return ask(POWER_ON_STATE).thenCompose(state -> {
            // If the inversion is its owner's, it changes nothing for the other relays.
            boolean owners = state == INVERTED_PULSE && !ledger.isSaved(POWER_ON_STATE);
            return settings.severalRelays() && !owners ? offWithTimedPower() : offWithPulse(state);
        });
    }

    private CompletableFuture<Void> offWithPulse(int powerOnState) {
        // The order matters: PulseTime starts the timer, which without the inversion would end in "off".
        return change(POWER_ON_STATE, powerOnState, INVERTED_PULSE)
                .thenCompose(inverted -> ask(pulseTime))
                .thenCompose(pulse -> change(pulseTime, pulse, leasePulse))
                .thenCompose(armed -> {
                    hasTimer = true;
                    return switchTo(false);
                });
    }

    private CompletableFuture<Void> offWithTimedPower() {
        return requests.askUntil(
                        commands + TIMED_POWER,
                        "",
                        answer -> answer.get(TIMED_POWER).exists()
                                || "Unknown".equals(answer.get("Command").text()))
                .thenCompose(answer -> {
                    boolean known = answer.get(TIMED_POWER).exists();
                    reports.condition()
                            .caveat(
                                    TIMED_POWER,
                                    known
                                            ? null
                                            : "It has several relays and lacks TimedPower, so it stays off if the gateway dies; update its firmware.");
                    if (!known) {
                        return switchTo(false);
                    }
                    hasTimer = true;
                    timedPower = true;
                    askedOff = true;
                    // Timers add up, so the last is cleared first: in one message, so that no crash comes between.
                    String timer = TIMED_POWER + relay;
                    return requests.askUntil(
                                    commands + "Backlog",
                                    timer + "; " + timer + " " + leaseMillis + ",OFF",
                                    state -> Objects.equals(relayState(state), false))
                            .thenAccept(off -> {});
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
        return release(true);
    }

    @Override
    public CompletableFuture<?> release(boolean on) {
        CompletableFuture<?> switched = on ? switchOn() : CompletableFuture.completedFuture(null);
        return switched.thenCompose(done -> ledger.restore(pulseTime, value -> restorePulse((int) value, on)))
                .thenCompose(restored -> ledger.restore(POWER_ON_STATE, value -> set(POWER_ON_STATE, (int) value)));
    }

    /** Setting a pulse starts it, and it would end in "off". While it is still inverted, another "on" stops it. */
    private CompletableFuture<Void> restorePulse(int value, boolean on) {
        return set(pulseTime, value)
                .thenCompose(set -> on && value > 0 ? switchTo(true) : CompletableFuture.completedFuture(null));
    }

    private CompletableFuture<Void> switchTo(boolean on) {
        askedOff = !on;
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
        return requests.ask(commands + setting, "", answer -> TasmotaSettings.value(answer, setting));
    }

    /** Reads before every use, which costs no flash and catches a device that was reset or replaced. */
    private CompletableFuture<Integer> ask(String setting) {
        return query(setting)
                .whenComplete(
                        (present, failure) -> unanswered = failure != null && isSilence(failure) ? setting : null);
    }

    private CompletableFuture<Void> change(String setting, int present, int wanted) {
        return present == wanted
                ? CompletableFuture.completedFuture(null)
                : ledger.save(setting, present).thenCompose(saved -> set(setting, wanted));
    }

    private CompletableFuture<Void> set(String setting, int wanted) {
        return ledger.counted(requests.askUntil(
                commands + setting,
                Integer.toString(wanted),
                answer -> Objects.equals(TasmotaSettings.value(answer, setting), wanted)));
    }
}
