package energy.ballast.store;

import energy.ballast.device.Ledger;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one device's ledger holds. */
record LedgerState(boolean forced, long flashWrites, Map<String, Double> settings) {
    static final LedgerState EMPTY = new LedgerState(false, 0, Map.of());

    LedgerState withForced(boolean value) {
        return new LedgerState(value, flashWrites, settings);
    }

    LedgerState withFlashWrites(long more) {
        return new LedgerState(forced, flashWrites + more, settings);
    }

    LedgerState withSetting(String name, @Nullable Double value) {
        Map<String, Double> changed = new HashMap<>(settings);
        changed.compute(name, (same, old) -> value);
        return new LedgerState(forced, flashWrites, Map.copyOf(changed));
    }

    /** Whether something on the device has yet to be undone. */
    boolean owed() {
        return forced || settings.keySet().stream().anyMatch(name -> !name.startsWith(Ledger.NOTE));
    }
}
