package energy.ballast.device.modbus;

import energy.ballast.device.Ledger;
import java.io.IOException;
import java.util.List;
import java.util.OptionalDouble;

/**
 * A register that the owner or the grid operator may write at any time. The ledger holds their value, ours, and one that
 * we have asked for but not yet seen. So even after a crash at any point, any other value is known to be theirs.
 */
final class SharedRegister {
    private final Target target;
    private final Register register;
    private final Ledger ledger;
    private final String theirs;
    private final String ours;
    private final String asked;
    /** What our value was before the device rounded it. */
    private double meant = Double.NaN;

    SharedRegister(Target target, Register register, Ledger ledger) {
        this.target = target;
        this.register = register;
        this.ledger = ledger;
        theirs = register.name();
        ours = theirs + ".ours";
        asked = theirs + ".asked";
    }

    boolean held() {
        return ledger.savedSetting(theirs).isPresent();
    }

    /** Whether the device has yet to show our last write. */
    boolean awaited() {
        return held() && ledger.savedSetting(asked).isPresent();
    }

    /** What it would hold without us. */
    double theirs(RegisterSnapshot seen) throws Unfit {
        return held() ? ledger.savedSetting(theirs).orElseThrow() : value(seen);
    }

    /** Whether someone else has written it since we did. */
    boolean overwritten(RegisterSnapshot seen) throws Unfit {
        if (!held()) {
            return false;
        }
        OptionalDouble present = OptionalDouble.of(value(seen));
        OptionalDouble before = ledger.savedSetting(ours);
        return !present.equals(ledger.savedSetting(asked))
                && !present.equals(before.isPresent() ? before : ledger.savedSetting(theirs));
    }

    /** Notes a write that the device shows only now. */
    void catchUp(RegisterSnapshot seen) throws IOException {
        if (awaited() && OptionalDouble.of(value(seen)).equals(ledger.savedSetting(asked))) {
            confirm(value(seen));
        }
    }

    boolean needs(double value, RegisterSnapshot seen) throws Unfit {
        return value != value(seen) && !(held() && value == meant);
    }

    /** Saves their value, if that is not done yet. Nothing is written to the device. */
    void hold(RegisterSnapshot seen) throws Unfit {
        if (!held()) {
            List.of(ours, asked).forEach(ledger::forgetSetting);
            save(theirs, value(seen));
        }
    }

    /** Writes a value that the register can hold exactly. Call {@link #hold} first if it is a new one. */
    void write(double value, RegisterSnapshot seen) throws IOException {
        if (!needs(value, seen)) {
            send(value, seen);
            return;
        }
        save(asked, value);
        meant = Double.NaN;
        try {
            send(value, seen);
        } catch (Refusal e) {
            // After any other refusal the value may have been stored all the same.
            if (e.lasting()) {
                ledger.forgetSetting(asked);
            }
            throw e;
        }
        // A device may round what it is given, and one behind a cache shows it late.
        double shown = value(RegisterSnapshot.read(target, List.of(register)));
        if (shown != value(seen)) {
            confirm(shown);
            meant = value;
        }
    }

    /** Puts their value back, and forgets it once the device shows it. */
    void restore(RegisterSnapshot seen) throws IOException {
        if (!held()) {
            return;
        }
        double value = theirs(seen);
        if (value != value(seen) || awaited()) {
            send(value, seen);
            if (value != value(RegisterSnapshot.read(target, List.of(register)))) {
                throw new Unfit(register.describe() + " did not take the owner's value back");
            }
        }
        forget();
    }

    /** Leaves the register as it is, as theirs. */
    void forget() {
        List.of(theirs, ours, asked).forEach(ledger::forgetSetting);
        meant = Double.NaN;
    }

    private void confirm(double shown) throws Unfit {
        save(ours, shown);
        ledger.forgetSetting(asked);
    }

    private void save(String name, double value) throws Unfit {
        try {
            ledger.saveSetting(name, value);
        } catch (IOException e) {
            throw new Unfit(
                    register.describe() + " was left alone, because its value could not be stored: " + e.getMessage());
        }
    }

    private void send(double value, RegisterSnapshot seen) throws IOException {
        target.write(List.of(register), seen.address(register), seen.encode(register, value), ledger);
    }

    private double value(RegisterSnapshot seen) throws Unfit {
        Double value = seen.value(register);
        if (value == null) {
            throw new Unfit("it does not implement " + register.describe());
        }
        return value;
    }
}
