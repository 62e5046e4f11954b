package energy.ballast.device;

import energy.ballast.model.Internal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What a water heater has said of its own protection and settings. Thread-safe. */
@Internal
public final class HeaterCondition {
    /** Why a relay has cut out. The names are stored. */
    @Internal
    public enum Trip {
        OVERTEMP("it overheated (overtemp)"),
        OVERPOWER("it passed its power limit (overpower)"),
        OVERCURRENT("it passed its current limit (overcurrent)"),
        OVERVOLTAGE("the voltage was too high (overvoltage)"),
        UNDERVOLTAGE("the voltage was too low (undervoltage)"),
        OTHER("it reported an error"),
        UNEXPLAINED("it went off twice in an hour, by its own protection or by someone's hand");

        private final String text;

        Trip(String text) {
            this.text = text;
        }

        public String text() {
            return text;
        }
    }

    private final Map<String, String> caveats = new TreeMap<>();
    private @Nullable Trip trip;
    private boolean disabled;
    private boolean timed;

    /** The protection that is active now, or null for none. */
    public synchronized void trip(@Nullable Trip active) {
        trip = active;
    }

    public synchronized @Nullable Trip trip() {
        return trip;
    }

    /** How a setting can leave the tank cold, as a sentence; or null if it cannot. */
    public synchronized void caveat(String setting, @Nullable String sentence) {
        caveats.compute(setting, (same, before) -> sentence);
    }

    public synchronized List<String> caveats() {
        return List.copyOf(caveats.values());
    }

    /** Whether its owner has turned a thermostat off, so that it heats at no setpoint. */
    public synchronized void disabled(boolean off) {
        disabled = off;
    }

    public synchronized boolean disabled() {
        return disabled;
    }

    /** Whether a timer of its owner's switches the relay off, so that going off is no sign of a fault. */
    public synchronized void timed(boolean endsInOff) {
        timed = endsInOff;
    }

    public synchronized boolean timed() {
        return timed;
    }
}
