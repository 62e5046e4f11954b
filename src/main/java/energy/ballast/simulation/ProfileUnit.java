package energy.ballast.simulation;

import energy.ballast.device.modbus.Control;
import energy.ballast.device.modbus.Control.Source;
import energy.ballast.device.modbus.Profile;
import energy.ballast.device.modbus.Refusal;
import energy.ballast.device.modbus.Register;
import energy.ballast.device.modbus.WordType;
import energy.ballast.model.BatteryCommand.Intent;
import energy.ballast.model.TimeSource;
import energy.ballast.web.report.Table;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A simulated device that is made from a profile: it reports through the profile's readings, and obeys the intent whose
 * writes its registers match. It lets a site be rehearsed, but cannot show that the profile is right.
 */
final class ProfileUnit implements SimulatedUnit {
    private record Cell(Table table, int address) {}

    private final SimulatedHome home;
    private final Profile profile;
    private final @Nullable SimulatedBattery battery;
    private final @Nullable Control control;
    private final int batterySign;
    private final int gridSign;
    private final TimeSource clock;
    private final Map<Cell, Integer> words = new HashMap<>();
    private Intent obeyed = Intent.RELEASE;
    private Duration writtenAt = Duration.ZERO;

    /** {@code battery} is null for a meter alone. The signs are -1 for a device that reports the wrong way round. */
    ProfileUnit(
            SimulatedHome home,
            Profile profile,
            @Nullable SimulatedBattery battery,
            int batterySign,
            int gridSign,
            TimeSource clock) {
        this.home = home;
        this.profile = profile;
        this.battery = battery;
        this.batterySign = batterySign;
        this.gridSign = gridSign;
        this.clock = clock;
        control = battery == null ? null : profile.control();
        for (Register register : profile.layout().registers().values()) {
            int scaleFactor = Objects.requireNonNullElse(register.scaleFactor(), register.address());
            for (int at = Math.min(scaleFactor, register.address());
                    at < Math.max(scaleFactor + 1, register.end());
                    at++) {
                words.put(new Cell(register.table(), at), 0);
            }
        }
        if (profile.layout().highFirstIf() != null) {
            set(profile.layout().highFirstIf(), profile.layout().wordOrder() == Register.WordOrder.HIGH_FIRST ? 1 : 0);
        }
        if (control != null && battery != null) {
            commission(control, SunSpecStorage.referenceW(battery));
        }
    }

    /** Starts released, with limits that an owner might have left at the rating. */
    private void commission(Control control, double ratedW) {
        control.requires()
                .forEach(required -> set(required.register(), required.values().get(0)));
        if (control.percentOf() != null) {
            set(control.percentOf(), ratedW);
        }
        for (Intent intent : Intent.values()) {
            control.writesOf(intent).stream()
                    .filter(write -> write.register().traits().contains(Register.Trait.SETTING)
                            && (write.source() == Source.POWER || write.factor() == 0))
                    .forEach(write -> set(write.register(), ratedW));
        }
        revert(control);
    }

    @Override
    public synchronized int[] read(Table table, int address, int count) throws Refusal {
        expire();
        Profile.Readings readings = profile.readings();
        SimulatedBattery cells = home.battery();
        report(readings.soc(), cells == null ? 0 : cells.socPercent());
        report(readings.battery(), cells == null ? 0 : batterySign * 1000 * cells.powerKw());
        report(readings.grid(), gridSign * 1000 * home.gridKw());
        report(readings.pv(), 1000 * home.pvKw());
        int[] found = new int[count];
        for (int i = 0; i < count; i++) {
            Integer word = words.get(new Cell(table, address + i));
            if (word == null) {
                throw new Refusal(Refusal.ILLEGAL_ADDRESS, address);
            }
            found[i] = word;
        }
        return found;
    }

    /** Puts a quantity into the first of its registers that can take its sign, allowing for those that the battery has set. */
    private void report(List<Profile.Term> terms, double value) {
        double rest = value;
        List<Profile.Term> free = new ArrayList<>();
        for (Profile.Term term : terms) {
            boolean taken = !terms.equals(profile.readings().battery())
                    && profile.readings().battery().stream()
                            .anyMatch(other -> other.register().equals(term.register()));
            if (taken) {
                rest -= term.sign() * get(term.register());
            } else {
                free.add(term);
            }
        }
        for (Profile.Term term : free) {
            boolean unsigned =
                    term.register().type() == WordType.U16 || term.register().type() == WordType.U32;
            double share = unsigned && term.sign() * rest < 0 ? 0 : rest;
            set(term.register(), term.sign() * share);
            rest -= share;
        }
    }

    @Override
    public synchronized void write(int address, int... written) throws Refusal {
        expire();
        if (control == null
                || IntStream.range(0, written.length)
                        .anyMatch(i -> !words.containsKey(new Cell(Table.HOLDING, address + i)))) {
            throw new Refusal(Refusal.ILLEGAL_ADDRESS, address);
        }
        IntStream.range(0, written.length).forEach(i -> words.put(new Cell(Table.HOLDING, address + i), written[i]));
        writtenAt = clock.uptime();
        obey(control);
    }

    @Override
    public synchronized void expire() {
        if (control != null && control.expiring().contains(obeyed)) {
            double timeoutS = control.fixedTimeout() != null
                    ? (double) control.fixedTimeout().toSeconds()
                    : source(control, obeyed, Source.LEASE).orElse(0);
            if (clock.uptime().minus(writtenAt).toSeconds() >= timeoutS) {
                revert(control);
            }
        }
    }

    private void revert(Control control) {
        control.writesOf(Intent.RELEASE).stream()
                .filter(write -> write.source() == Source.CONSTANT)
                .forEach(write -> set(write.register(), write.factor()));
        obeyed = Intent.RELEASE;
        Objects.requireNonNull(battery).release();
    }

    /** Of the intents that match, the one that fixes the most registers wins. Halfway through a command none may. */
    private void obey(Control control) {
        obeyed = Arrays.stream(Intent.values())
                .filter(intent -> !control.writesOf(intent).isEmpty()
                        && control.writesOf(intent).stream().allMatch(this::matches))
                .max(Comparator.comparingLong(intent -> control.writesOf(intent).stream()
                        .filter(write -> write.source() == Source.CONSTANT)
                        .count()))
                .orElse(obeyed);
        SimulatedBattery cells = Objects.requireNonNull(battery);
        OptionalDouble gridW = source(control, obeyed, Source.GRID_SETPOINT);
        double percentW = control.percentOf() == null
                ? 0
                : source(control, obeyed, Source.PERCENT).orElse(0) * get(control.percentOf()) / 100;
        double powerKw = source(control, obeyed, Source.POWER)
                        .orElse(source(control, obeyed, Source.SURPLUS).orElse(percentW))
                / 1000;
        if (obeyed == Intent.RELEASE) {
            cells.release();
        } else if (obeyed == Intent.HOLD && gridW.isEmpty() && powerKw == 0) {
            cells.confine(0, source(control, obeyed, Source.SURPLUS).isPresent() ? 0 : Double.POSITIVE_INFINITY);
        } else {
            double kw = gridW.isPresent()
                    ? gridW.getAsDouble() / 1000 - (home.gridKw() - cells.powerKw())
                    : obeyed == Intent.DISCHARGE ? -powerKw : powerKw;
            cells.confine(kw, kw);
        }
    }

    private boolean matches(Control.Write write) {
        double value = get(write.register());
        return switch (write.source()) {
            case CONSTANT -> Math.abs(value - write.factor()) < write.register().scale() / 2;
            case POWER, PERCENT, MAX_CHARGE, MAX_DISCHARGE, LEASE -> value * write.factor() > 0;
            case SURPLUS -> value * write.factor() >= 0;
            case GRID_SETPOINT -> true;
        };
    }

    private OptionalDouble source(Control control, Intent intent, Source source) {
        return control.writesOf(intent).stream()
                .filter(write -> write.source() == source)
                .mapToDouble(write -> get(write.register()) * write.factor())
                .findFirst();
    }

    private double get(Register register) {
        int[] wire = IntStream.range(register.address(), register.end())
                .map(at -> words.getOrDefault(new Cell(register.table(), at), 0))
                .toArray();
        return Objects.requireNonNullElse(register.decode(wire, profile.layout().wordOrder()), 0.0) * register.scale();
    }

    private void set(Register register, double value) {
        double raw = value / register.scale();
        int[] wire = register.encode(
                register.type() == WordType.F32 ? raw : Math.rint(raw),
                profile.layout().wordOrder());
        IntStream.range(0, wire.length)
                .forEach(i -> words.put(new Cell(register.table(), register.address() + i), wire[i]));
    }
}
