package energy.ballast.device.modbus;

import energy.ballast.device.Ledger;
import energy.ballast.device.Timing;
import energy.ballast.device.modbus.Register.Trait;
import energy.ballast.model.Battery;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.BatteryCommand.Intent;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Brings a device's registers to what one command needs, whatever they held before. It reads first, and writes only
 * what differs or what restarts the device's timeout.
 */
final class CommandWriter {
    private static final Logger LOG = LoggerFactory.getLogger(CommandWriter.class);

    private record Request(List<Register> registers, List<Integer> words) {
        Request(List<Register> registers, IntStream words) {
            this(registers, words.boxed().toList());
        }

        /** A wider value is never written in halves, since the device would act on the first. */
        boolean divisible() {
            return registers.size() > 1 && registers.size() == words.size();
        }
    }

    private final Target target;
    private final Control control;
    private final Battery ratings;
    private final boolean invertSign;
    private final Ledger ledger;
    private final Duration lease;
    private final Settings settings;
    private final List<Register> relevant;
    private final Set<Register> reportedMissing = new HashSet<>();

    CommandWriter(Target target, Control control, Battery ratings, boolean invertSign, Ledger ledger, Timing timing) {
        this.target = target;
        this.control = control;
        this.ratings = ratings;
        this.invertSign = invertSign;
        this.ledger = ledger;
        lease = Commander.lease(timing);
        settings = new Settings(target, control, ledger, timing.clock());
        relevant = Stream.of(
                        control.allWrites().stream().map(Control.Write::register),
                        control.allWrites().stream().flatMap(write -> Stream.ofNullable(write.copyOf())),
                        control.requires().stream().map(Control.Requirement::register),
                        control.references().stream())
                .flatMap(Function.identity())
                .distinct()
                .toList();
    }

    /** Whether the device has the SunSpec models that its control needs, if any. */
    boolean supported() throws IOException {
        return target.hasModels(
                relevant.stream().filter(one -> !one.is(Trait.OPTIONAL)).toList());
    }

    /** Whether a setting of the owner's has yet to be restored. */
    boolean holdsSettings() {
        return settings.anySaved();
    }

    /** Nothing is written unless the whole command can be: every value is computed, and every setting saved, first. */
    void force(BatteryCommand command) throws IOException {
        RegisterSnapshot seen = RegisterSnapshot.readTwice(target, relevant);
        Optional<Control.Requirement> unmet = unmet(seen);
        if (unmet.isPresent()) {
            throw new Unfit(unmet.get().otherwise());
        }
        List<Control.Write> writes = control.writesOf(command.intent());
        MeterLoop loop = writes.stream().anyMatch(write -> write.source().live())
                ? MeterLoop.measure(target, ratings, invertSign)
                : MeterLoop.UNMEASURED;
        // An intent that is not known to expire is still renewed if it sets the device's timer.
        boolean timed = control.expiring().contains(command.intent())
                || writes.stream()
                        .anyMatch(write -> write.source() == Control.Source.LEASE
                                && control.renew().contains(write.register()));
        List<Request> requests = new ArrayList<>();
        for (Control.Step step : control.stepsOf(command.intent())) {
            if (usable(step, seen)) {
                Request request = request(step, command, loop, seen);
                boolean renews = timed && request.registers().stream().anyMatch(control.renew()::contains);
                if ((renews || differs(step, command, loop, seen)) && saveSettings(request, seen)) {
                    requests.add(request);
                }
            }
        }
        if (!ledger.forced()) {
            ledger.setForced(true);
        }
        for (Request request : requests) {
            send(request, seen);
        }
        settings.restore(
                setting -> !setting.is(Trait.SET_ONCE)
                        && writes.stream().noneMatch(write -> write.register().equals(setting)),
                seen);
    }

    /**
     * Undoes as much as the device allows, even if it refuses a part.
     *
     * @param wholly whether to restore what is set once too; until then the ledger has the battery as forced
     */
    void release(boolean wholly) throws IOException {
        RegisterSnapshot seen = RegisterSnapshot.readTwice(target, relevant);
        boolean forced = ledger.forced();
        // If we forced nothing and a requirement is unmet, the registers are another controller's.
        List<Control.Step> steps = forced || unmet(seen).isEmpty() ? control.stepsOf(Intent.RELEASE) : List.of();
        IOException refused = null;
        for (Control.Step step : steps) {
            try {
                undo(step, seen, forced);
            } catch (IOException e) {
                if (!Unfit.answered(e)) {
                    throw e;
                }
                refused = e;
            }
        }
        // If the command may still stand, giving up remote control is the other way to end it.
        boolean all = wholly || refused != null;
        settings.restore(setting -> all || !setting.is(Trait.SET_ONCE), seen);
        if (refused != null) {
            throw refused;
        }
        if (forced && !settings.anySaved()) {
            ledger.setForced(false);
        }
    }

    private void undo(Control.Step step, RegisterSnapshot seen, boolean forced) throws IOException {
        Register first = step.writes().get(0).register();
        boolean needed = forced && !first.is(Trait.OPTIONAL);
        for (Control.Write write : step.writes()) {
            Register register = write.register();
            // A point that is not implemented holds nothing of ours. If it is the one that stops a command, the device
            // sleeps.
            boolean unimplemented = register.model() != null && (!seen.has(register) || blank(register, seen));
            if (unimplemented && !step.equals(control.stepsOf(Intent.RELEASE).get(0))) {
                return;
            }
            // A register that reports no value was not forced by anyone, unless the ledger says so.
            if (unimplemented || !seen.has(register) || (!needed && blank(register, seen))) {
                if (needed) {
                    throw new Unfit(first.describe() + " is gone, so it was not released");
                }
                return;
            }
            // Nor was one that reads zero, where a copy stands in for an "off" that cannot be written.
            if (!forced && write.source() == Control.Source.COPY && Objects.equals(seen.value(register), 0.0)) {
                return;
            }
        }
        try {
            if (differs(step, BatteryCommand.RELEASE, MeterLoop.UNMEASURED, seen)) {
                send(request(step, BatteryCommand.RELEASE, MeterLoop.UNMEASURED, seen), seen);
            }
        } catch (Refusal e) {
            if (forced || !e.lasting()) {
                throw e;
            }
            // Outside their remote mode some devices refuse even the command that does nothing.
            goWithout(first, "was left as it was found: " + e.getMessage());
        }
    }

    private Optional<Control.Requirement> unmet(RegisterSnapshot seen) {
        return control.requires().stream()
                .filter(required -> {
                    Double value = seen.value(required.register());
                    return value != null
                            && !required.values().contains(value)
                            && !(ledger.forced() && control.writes(required.register(), value));
                })
                .findFirst();
    }

    private boolean usable(Control.Step step, RegisterSnapshot seen) throws Unfit {
        for (Control.Write write : step.writes()) {
            Register register = write.register();
            if (register.is(Trait.GRID_CHARGING) && !ratings.rules().mayChargeFromGrid()) {
                return false;
            }
            boolean needsValue = register.model() != null || register.is(Trait.OPTIONAL) || register.is(Trait.SETTING);
            if (!seen.has(register) || (needsValue && blank(register, seen))) {
                if (!register.is(Trait.OPTIONAL)) {
                    throw new Unfit("it does not implement " + register.describe());
                }
                goWithout(register, "is not implemented");
                return false;
            }
        }
        return true;
    }

    private static boolean blank(Register register, RegisterSnapshot seen) {
        return !register.is(Trait.WRITE_ONLY) && seen.value(register) == null;
    }

    private Request request(Control.Step step, BatteryCommand command, MeterLoop loop, RegisterSnapshot seen)
            throws Unfit {
        IntStream.Builder words = IntStream.builder();
        for (Control.Write write : step.writes()) {
            Arrays.stream(seen.encode(write.register(), write.factor() * source(write, command, loop, seen)))
                    .forEach(words);
        }
        return new Request(step.writes().stream().map(Control.Write::register).toList(), words.build());
    }

    private double source(Control.Write write, BatteryCommand command, MeterLoop loop, RegisterSnapshot seen)
            throws Unfit {
        double powerW =
                control.powerStepW() * Math.floor(1000 * Math.abs(command.powerKw()) / control.powerStepW() + 1e-6);
        return switch (write.source()) {
            case CONSTANT -> 1;
            case POWER -> powerW;
            case PERCENT ->
                Math.min(100, 100 * powerW / seen.referenceW(control.references(), "; is a battery attached?"));
            case MAX_CHARGE -> 1000 * ratings.chargeKw();
            case MAX_DISCHARGE -> 1000 * ratings.dischargeKw();
            // A lease that rounds down to zero would mean "never".
            case LEASE -> Math.max((double) lease.toSeconds(), Objects.requireNonNull(seen.step(write.register())));
            case GRID_SETPOINT -> loop.gridSetpointW(command, ratings);
            case SURPLUS -> loop.surplusW(ratings);
            case BATTERY_SETPOINT -> loop.batteryW(command, ratings);
            case OUTPUT_SETPOINT -> loop.outputW(command, ratings);
            case COPY -> Objects.requireNonNullElse(seen.value(Objects.requireNonNull(write.copyOf())), 0.0);
        };
    }

    private boolean differs(Control.Step step, BatteryCommand command, MeterLoop loop, RegisterSnapshot seen)
            throws Unfit {
        Request request = request(control.deciding(command.intent(), step), command, loop, seen);
        return !request.words()
                .equals(request.registers().stream()
                        .flatMap(one -> Arrays.stream(seen.words(one)).boxed())
                        .toList());
    }

    /** Returns whether the request may be sent. */
    private boolean saveSettings(Request request, RegisterSnapshot seen) throws Unfit {
        for (Register register : request.registers()) {
            try {
                if (register.is(Trait.SETTING)) {
                    settings.save(register, seen);
                }
            } catch (Unfit e) {
                if (!register.is(Trait.OPTIONAL)) {
                    throw e;
                }
                goWithout(register, "is done without: " + e.getMessage());
                return false;
            }
        }
        return true;
    }

    private void send(Request request, RegisterSnapshot seen) throws IOException {
        Register first = request.registers().get(0);
        try {
            target.write(
                    request.registers(),
                    seen.address(first),
                    request.words().stream().mapToInt(Integer::intValue).toArray(),
                    ledger);
        } catch (Refusal e) {
            if (e.code() == Refusal.ILLEGAL_FUNCTION && request.divisible()) {
                sendSingly(request, seen);
                return;
            }
            if (!e.lasting() || !first.is(Trait.OPTIONAL)) {
                throw e;
            }
            goWithout(first, "cannot be written: " + e.getMessage());
        }
    }

    /** For a device without function 16. What rises goes first, so that a window between two limits is never empty. */
    private void sendSingly(Request request, RegisterSnapshot seen) throws IOException {
        List<Request> parts = new ArrayList<>();
        for (int index = 0; index < request.words().size(); index++) {
            Register register = request.registers().get(index);
            int word = request.words().get(index);
            Double before =
                    register.is(Trait.WRITE_ONLY) ? null : register.type().decode(seen.words(register));
            Double after = register.type().decode(word);
            boolean rises = before != null && after != null && after > before;
            parts.add(rises ? 0 : parts.size(), new Request(List.of(register), List.of(word)));
        }
        for (Request part : parts) {
            send(part, seen);
        }
    }

    private void goWithout(Register register, String why) {
        if (reportedMissing.add(register)) {
            boolean timer = control.allWrites().stream()
                    .anyMatch(write -> write.register().equals(register) && write.source() == Control.Source.LEASE);
            LOG.warn(
                    "{}: {} {}{}",
                    target.unit(),
                    register.describe(),
                    why,
                    timer ? "; a forced command will not end by itself if the gateway dies" : "");
        }
    }
}
