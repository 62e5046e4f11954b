package energy.ballast.device.modbus;

import energy.ballast.device.Ledger;
import energy.ballast.device.modbus.Register.Trait;
import energy.ballast.model.TimeSource;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Predicate;

/** The owner's settings that a battery's commands change: each is saved first, and restored once it is not needed. */
final class Settings {
    private static final Duration SET_ONCE_EVERY = Duration.ofHours(2);

    private final Target target;
    private final Control control;
    private final Ledger ledger;
    private final List<Register> registers;
    private final Allowance setOnce;

    Settings(Target target, Control control, Ledger ledger, TimeSource clock) {
        this.target = target;
        this.control = control;
        this.ledger = ledger;
        setOnce = new Allowance(SET_ONCE_EVERY, clock);
        registers = target.profile().layout().registers().values().stream()
                .filter(one -> one.is(Trait.SETTING)
                        && control.allWrites().stream()
                                .anyMatch(write -> write.register().equals(one)))
                .toList();
    }

    boolean anySaved() {
        return registers.stream().anyMatch(this::saved);
    }

    /** Call before a write. One that is already saved holds our value, unless it was set once and has changed since. */
    void save(Register setting, RegisterSnapshot seen) throws Unfit {
        boolean again = saved(setting);
        if (again && !changedByOwner(setting, seen)) {
            return;
        }
        if (again && !setOnce.spendOnMode()) {
            throw new Unfit(
                    setting.describe() + " keeps being changed back; is something else controlling the battery?");
        }
        try {
            ledger.saveSetting(setting.name(), Objects.requireNonNull(seen.value(setting)));
        } catch (IOException e) {
            throw new Unfit(setting.describe() + " was left alone, because the user's value could not be stored: "
                    + e.getMessage());
        }
    }

    /** Restores in the profile's order, and forgets a setting only once the device shows it. */
    void restore(Predicate<Register> which, RegisterSnapshot seen) throws IOException {
        IOException failure = null;
        for (Register setting : registers) {
            OptionalDouble saved = ledger.savedSetting(setting.name());
            if (saved.isPresent() && which.test(setting)) {
                try {
                    if (!changedByOwner(setting, seen)) {
                        restore(setting, saved.getAsDouble(), seen);
                    }
                    ledger.forgetSetting(setting.name());
                } catch (Refusal | Unfit e) {
                    failure = e;
                }
            }
        }
        if (failure != null) {
            throw failure;
        }
    }

    private void restore(Register setting, double value, RegisterSnapshot seen) throws IOException {
        if (!seen.has(setting)) {
            throw new Unfit(setting.describe() + " cannot be read, so it was not restored");
        }
        int[] words = seen.encode(setting, value);
        if (!Arrays.equals(words, seen.words(setting))) {
            target.write(List.of(setting), seen.address(setting), words, ledger);
            if (!Arrays.equals(
                    words, RegisterSnapshot.read(target, List.of(setting)).words(setting))) {
                throw new Unfit(setting.describe() + " did not take the user's value back");
            }
        }
    }

    private boolean saved(Register setting) {
        return ledger.savedSetting(setting.name()).isPresent();
    }

    private boolean changedByOwner(Register setting, RegisterSnapshot seen) {
        Double value = seen.value(setting);
        return setting.is(Trait.SET_ONCE) && value != null && !control.writes(setting, value);
    }
}
