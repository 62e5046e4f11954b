package energy.ballast.device.modbus;

import energy.ballast.device.Ledger;
import energy.ballast.format.Range;
import energy.ballast.model.TimeSource;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Lowers an inverter's limit, and never raises the one that its owner or the grid operator set. */
final class LimitWriter {
    private static final Logger LOG = LoggerFactory.getLogger(LimitWriter.class);
    /** How long a device may take to show a write. */
    private static final Duration PATIENCE = Duration.ofMinutes(1);
    /** Up to this power, one count is as good as zero. */
    private static final double TRIFLE_W = 10;

    private final Target target;
    private final PvLimit limit;
    private final Ledger ledger;
    private final Duration lease;
    private final TimeSource clock;
    private final Map<Register, SharedRegister> shared = new LinkedHashMap<>();
    private Duration writtenAt = Duration.ZERO;
    private boolean timerRefused;
    private boolean timerReported;

    LimitWriter(Target target, PvLimit limit, Ledger ledger, Duration lease, TimeSource clock) {
        this.target = target;
        this.limit = limit;
        this.ledger = ledger;
        this.lease = lease;
        this.clock = clock;
        limit.written().forEach(register -> shared.put(register, new SharedRegister(target, register, ledger)));
    }

    boolean supported() throws IOException {
        return target.hasModels(limit.written());
    }

    boolean holdsAny() {
        return shared.values().stream().anyMatch(SharedRegister::held);
    }

    /** Returns whether the device shows a limit that is no higher. */
    boolean limit(double watts) throws IOException {
        RegisterSnapshot seen = look();
        for (SharedRegister register : shared.values()) {
            register.catchUp(seen);
        }
        if (awaited()) {
            if (clock.uptime().minus(writtenAt).compareTo(PATIENCE) >= 0) {
                throw new Unfit("it accepts a limit, but does not show it");
            }
            return false;
        }
        Register selector = limit.selector();
        Register deciding = selector != null
                ? selector
                : Objects.requireNonNull(limit.forms().get(0).value());
        double state = shared(deciding).theirs(seen);
        boolean standing = !Objects.equals(limit.unlimited(), state);
        PvLimit.Form form = standing && selector != null
                ? form(selector, state)
                : limit.forms().get(0);
        Register value = form.value();
        if (value == null) {
            restore(seen);
            return true;
        }
        boolean percent = !form.percentOf().isEmpty();
        double none = percent ? 100 : Double.POSITIVE_INFINITY;
        double dormantOrTheirs = shared(value).theirs(seen);
        double theirs = standing ? Math.min(none, dormantOrTheirs) : none;
        if (theirs == 0 && limit.quantity() == PvLimit.Quantity.OUTPUT) {
            // Some inverters show 0 while they produce. Putting that "back" would turn them off.
            throw new Unfit(value.describe() + " shows a limit of 0, which is the grid operator's or cannot be read"
                    + " back; it is left alone");
        }
        double ours = quantise(
                value,
                watts,
                percent ? seen.referenceW(form.percentOf(), ", of which its limit is a percentage") / 100 : 1,
                seen);
        if (ours >= theirs) {
            restore(seen);
            return true;
        }
        Map<Register, Double> writes = new LinkedHashMap<>(Map.of(value, ours));
        if (selector != null) {
            writes.put(selector, Objects.requireNonNull(form.when()));
        }
        // A timer would end their limit together with ours.
        write(theirs == none ? timer(seen) : Map.of(), writes, seen);
        return !awaited();
    }

    /** With nothing of ours on it the device is not even asked: whatever limit it has is someone else's. */
    void release() throws IOException {
        if (holdsAny()) {
            restore(look());
        } else if (ledger.forced()) {
            ledger.setForced(false);
        }
    }

    /** Reads the registers, and gives up those that someone else has written since. */
    private RegisterSnapshot look() throws IOException {
        RegisterSnapshot seen = RegisterSnapshot.readTwice(target, limit.registers());
        for (Map.Entry<Register, SharedRegister> entry : shared.entrySet()) {
            if (entry.getValue().overwritten(seen)) {
                Register register = entry.getKey();
                LOG.info(
                        "{}: {} was changed to {} from elsewhere, which now counts as its own value",
                        target.unit(),
                        register.describe(),
                        Range.show(Objects.requireNonNull(seen.value(register))));
                // Who sets a limit while ours is on has no need to turn it on, and it must stay on.
                if (limit.selector() != null && limit.forms().stream().anyMatch(one -> register.equals(one.value()))) {
                    shared(limit.selector()).forget();
                }
                entry.getValue().forget();
            }
        }
        return seen;
    }

    private PvLimit.Form form(Register selector, double state) throws Unfit {
        return limit.forms().stream()
                .filter(form -> Objects.equals(form.when(), state))
                .findFirst()
                .orElseThrow(() -> new Unfit(selector.describe() + " is " + Range.show(state)
                        + ", so something else limits it; it is left alone"));
    }

    /**
     * Rounds down to the register's step, or gives infinity beyond its range. Zero is avoided, so that it is noticed when
     * the grid operator writes it.
     */
    private static double quantise(Register register, double watts, double unitW, RegisterSnapshot seen) {
        double step = Objects.requireNonNull(seen.step(register));
        double counts = Math.max(step * unitW <= TRIFLE_W ? 1 : 0, Math.floor(watts / unitW / step + 1e-6));
        return register.type().holds(counts) ? Register.scaled(counts, step) : Double.POSITIVE_INFINITY;
    }

    /** The timer's writes, less the points that the device lacks; none if it lacks the timer itself. */
    private Map<Register, Double> timer(RegisterSnapshot seen) {
        Map<Register, Double> writes = new LinkedHashMap<>();
        for (Control.Write write : limit.timer()) {
            Register register = write.register();
            boolean leased = write.source() == Control.Source.LEASE;
            if (leased && (timerRefused || seen.value(register) == null)) {
                goWithoutTimer();
                return Map.of();
            }
            if (seen.value(register) != null) {
                double step = Objects.requireNonNull(seen.step(register));
                // A lease that rounds down to zero would mean "never".
                double counts = Math.max(1, Math.floor((double) lease.toSeconds() / step));
                writes.put(register, leased ? Register.scaled(counts, step) : write.factor());
            }
        }
        return writes;
    }

    private void write(Map<Register, Double> timer, Map<Register, Double> writes, RegisterSnapshot seen)
            throws IOException {
        List<Register> wanted =
                Stream.concat(timer.keySet().stream(), writes.keySet().stream()).toList();
        restoreExcept(wanted, seen);
        if (!ledger.forced()) {
            ledger.setForced(true);
        }
        // Even a register that needs no write is held, or a change from elsewhere would go unnoticed.
        for (Register register : wanted) {
            shared(register).hold(seen);
        }
        boolean again = !timer.isEmpty() && clock.uptime().minus(writtenAt).compareTo(lease.dividedBy(2)) >= 0;
        try {
            for (Map.Entry<Register, Double> write : timer.entrySet()) {
                again |= send(write, false, seen);
            }
        } catch (Refusal e) {
            if (!e.lasting()) {
                throw e;
            }
            timerRefused = true;
            goWithoutTimer();
        }
        // Some inverters act on a new value only when the limit is turned on once more.
        for (Map.Entry<Register, Double> write : writes.entrySet()) {
            again |= send(write, again && write.getKey().medium() != Register.Medium.FLASH, seen);
        }
    }

    private boolean send(Map.Entry<Register, Double> write, boolean anyway, RegisterSnapshot seen) throws IOException {
        SharedRegister register = shared(write.getKey());
        if (!anyway && !register.needs(write.getValue(), seen)) {
            return false;
        }
        writtenAt = clock.uptime();
        register.write(write.getValue(), seen);
        return true;
    }

    private void restore(RegisterSnapshot seen) throws IOException {
        restoreExcept(List.of(), seen);
        if (ledger.forced()) {
            ledger.setForced(false);
        }
    }

    private void restoreExcept(Collection<Register> kept, RegisterSnapshot seen) throws IOException {
        for (Map.Entry<Register, SharedRegister> entry : shared.entrySet()) {
            if (!kept.contains(entry.getKey())) {
                entry.getValue().restore(seen);
            }
        }
    }

    private boolean awaited() {
        return shared.values().stream().anyMatch(SharedRegister::awaited);
    }

    private SharedRegister shared(Register register) {
        return Objects.requireNonNull(shared.get(register));
    }

    private void goWithoutTimer() {
        if (!timerReported) {
            timerReported = true;
            LOG.warn("{}: its PV limit has no timer, so it will not end by itself if the gateway dies", target.unit());
        }
    }
}
