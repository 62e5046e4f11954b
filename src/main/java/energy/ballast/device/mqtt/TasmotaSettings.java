package energy.ballast.device.mqtt;

import energy.ballast.device.AsyncLedger;
import energy.ballast.device.HeaterCondition;
import energy.ballast.device.Payload;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a Tasmota's answers have shown of its relays and timers, and which of that can leave the tank cold. Thread-safe. */
final class TasmotaSettings {
    static final String POWER_ON_STATE = "PowerOnState";
    /** The {@code PowerOnState} that inverts every relay's {@code PulseTime}. */
    static final int INVERTED_PULSE = 5;

    private static final int OFF_AT_POWER_ON = 0;
    private static final int TOGGLED_AT_POWER_ON = 2;
    /** Older firmware answers "700 (Active 0)". */
    private static final Pattern LEADING_NUMBER = Pattern.compile("\\d{1,5}");

    private static final Pattern FURTHER_RELAY = Pattern.compile("POWER([2-9]|[1-9]\\d)");

    private final String pulseTime;
    private final AsyncLedger ledger;
    private final HeaterCondition condition;
    private final Map<String, Integer> present = new ConcurrentHashMap<>();
    private volatile boolean severalRelays;

    TasmotaSettings(int relay, AsyncLedger ledger, HeaterCondition condition) {
        pulseTime = "PulseTime" + relay;
        severalRelays = relay > 1;
        this.ledger = ledger;
        this.condition = condition;
    }

    /** The name of this relay's timer. */
    String pulseTime() {
        return pulseTime;
    }

    boolean severalRelays() {
        return severalRelays;
    }

    /** Takes any answer or state. */
    void note(Payload answer) {
        if (answer.keys().stream().anyMatch(key -> FURTHER_RELAY.matcher(key).matches())) {
            severalRelays = true;
        }
        Integer state = value(answer, POWER_ON_STATE);
        Integer pulse = value(answer, pulseTime);
        if (state != null) {
            present.put(POWER_ON_STATE, state);
        }
        if (pulse != null) {
            present.put(pulseTime, pulse);
        }
        if (state != null || pulse != null) {
            judge();
        }
    }

    private void judge() {
        Integer state = owners(POWER_ON_STATE);
        Integer pulse = owners(pulseTime);
        if (state == null) {
            return;
        }
        condition.caveat(
                POWER_ON_STATE,
                state == OFF_AT_POWER_ON || state == TOGGLED_AT_POWER_ON
                        ? "With PowerOnState " + state
                                + ", a released relay is off after a power cut; set it to 1 or 3."
                        : null);
        boolean endsInOff = pulse != null && pulse > 0 && state != INVERTED_PULSE;
        condition.caveat(
                pulseTime,
                endsInOff
                        ? "With " + pulseTime + " " + pulse
                                + ", a released relay goes off again some time after each switching on; set it to 0."
                        : null);
        condition.timed(endsInOff && !Objects.equals(present.get(POWER_ON_STATE), INVERTED_PULSE));
    }

    private @Nullable Integer owners(String setting) {
        OptionalDouble saved = ledger.saved(setting);
        return saved.isPresent() ? Integer.valueOf((int) saved.getAsDouble()) : present.get(setting);
    }

    /** A setting's value in an answer, if it is there. */
    static @Nullable Integer value(Payload answer, String setting) {
        Payload field = answer.get(setting).exists() || !setting.equals("PulseTime1")
                ? answer.get(setting)
                : answer.get("PulseTime");
        Matcher number = LEADING_NUMBER.matcher(
                Objects.requireNonNullElse((field.isObject() ? field.get("Set") : field).text(), ""));
        return number.lookingAt() ? Integer.valueOf(number.group()) : null;
    }
}
