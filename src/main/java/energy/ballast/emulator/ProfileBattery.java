package energy.ballast.emulator;

import energy.ballast.device.modbus.Control;
import energy.ballast.device.modbus.Control.Source;
import energy.ballast.device.modbus.Register;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.BatteryCommand.Intent;
import energy.ballast.replay.SimulatedBattery;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.DoubleSupplier;

/** The battery of a simulated device that is made from a profile: it obeys the intent whose writes its registers match. */
final class ProfileBattery {
    private final SimulatedBattery cells;
    private final Control control;
    private final ProfileWords words;
    private final DoubleSupplier pvKw;
    private Intent obeyed = Intent.RELEASE;
    private Duration writtenAt = Duration.ZERO;

    ProfileBattery(SimulatedBattery cells, Control control, ProfileWords words, DoubleSupplier pvKw) {
        this.pvKw = pvKw;
        this.cells = cells;
        this.control = control;
        this.words = words;
        commission(SunSpecStorage.referenceW(cells));
    }

    /** Starts released, with limits that an owner might have left at the rating. */
    private void commission(double ratedW) {
        control.requires()
                .forEach(required ->
                        words.set(required.register(), required.values().get(0)));
        control.references().forEach(reference -> words.set(reference, ratedW));
        for (Intent intent : Intent.values()) {
            control.writesOf(intent).stream()
                    .filter(write -> write.register().traits().contains(Register.Trait.SETTING)
                            && (write.source() == Source.POWER || write.factor() == 0))
                    .forEach(write -> words.set(write.register(), ratedW));
        }
        revert();
    }

    void written(Duration uptime) {
        writtenAt = uptime;
        obey();
    }

    /** A timer that no register renews counts silence on the link. */
    void polled(Duration uptime) {
        boolean byPolling = control.renew().isEmpty()
                && control.writesOf(obeyed).stream()
                        .noneMatch(write -> write.register().traits().contains(Register.Trait.WRITE_ONLY));
        writtenAt = byPolling ? uptime : writtenAt;
    }

    void expire(Duration uptime) {
        if (control.expiring().contains(obeyed)) {
            double timeoutS = control.fixedTimeout() != null
                    ? (double) control.fixedTimeout().toSeconds()
                    : source(obeyed, Source.LEASE).orElse(0);
            if (uptime.minus(writtenAt).toSeconds() >= timeoutS) {
                revert();
            }
        }
    }

    private void revert() {
        for (Control.Write write : control.writesOf(Intent.RELEASE)) {
            if (write.source() == Source.CONSTANT) {
                words.set(write.register(), write.factor());
            } else if (write.source() == Source.MAX_CHARGE || write.source() == Source.MAX_DISCHARGE) {
                words.set(write.register(), write.factor() * SunSpecStorage.referenceW(cells));
            }
        }
        obeyed = Intent.RELEASE;
        cells.release();
    }

    /** Of the intents that match, the one that fixes the most registers wins. Halfway through a command none may. */
    private void obey() {
        obeyed = Arrays.stream(Intent.values())
                .filter(intent -> !control.writesOf(intent).isEmpty()
                        && control.writesOf(intent).stream().allMatch(write -> matches(intent, write)))
                .max(Comparator.comparingLong(intent -> control.writesOf(intent).stream()
                        .filter(write -> write.source() == Source.CONSTANT || write.source() == Source.COPY)
                        .count()))
                .orElse(control.writesOf(Intent.RELEASE).isEmpty() ? Intent.RELEASE : obeyed);
        OptionalDouble gridW = source(obeyed, Source.GRID_SETPOINT);
        OptionalDouble setpointW = source(obeyed, Source.BATTERY_SETPOINT);
        setpointW = setpointW.isPresent() ? setpointW : source(obeyed, Source.SURPLUS);
        double percentW = control.percentOf() == null
                ? 0
                : source(obeyed, Source.PERCENT).orElse(0) * words.get(control.percentOf()) / 100;
        double kw = source(obeyed, Source.POWER).orElse(percentW) / 1000;
        boolean discharges = obeyed == Intent.DISCHARGE || obeyed == Intent.DISCHARGE_AT_LEAST;
        OptionalDouble outputW = source(obeyed, Source.OUTPUT_SETPOINT);
        if (outputW.isPresent()) {
            double restKw = pvKw.getAsDouble() - outputW.getAsDouble() / 1000;
            cells.confine(restKw, restKw);
        } else if (gridW.isPresent()) {
            // A power beside a grid setpoint is a limit.
            double mostKw = kw > 0 ? kw : Double.POSITIVE_INFINITY;
            cells.confine(-mostKw, kw > 0 && discharges ? 0 : mostKw, gridW.getAsDouble() / 1000);
        } else if (setpointW.isPresent()) {
            cells.confine(setpointW.getAsDouble() / 1000, setpointW.getAsDouble() / 1000);
        } else {
            BatteryCommand command = new BatteryCommand(obeyed, discharges ? -kw : kw);
            cells.confine(command.lowestKw(), command.highestKw());
        }
    }

    private boolean matches(Intent intent, Control.Write write) {
        double value = words.get(write.register());
        return switch (write.source()) {
            case CONSTANT -> Math.abs(value - write.factor()) < write.register().scale() / 2;
            case COPY -> value == words.get(Objects.requireNonNull(write.copyOf()));
            // Two registers that take the same power must agree.
            case POWER ->
                value * write.factor() > 0
                        && value * write.factor()
                                == source(intent, Source.POWER).orElse(0);
            case PERCENT, MAX_CHARGE, MAX_DISCHARGE, LEASE -> value * write.factor() > 0;
            case SURPLUS -> value * write.factor() >= 0;
            case GRID_SETPOINT, BATTERY_SETPOINT, OUTPUT_SETPOINT -> true;
        };
    }

    private OptionalDouble source(Intent intent, Source source) {
        return control.writesOf(intent).stream()
                .filter(write -> write.source() == source)
                .mapToDouble(write -> words.get(write.register()) * write.factor())
                .findFirst();
    }
}
