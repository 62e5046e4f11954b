package energy.ballast.device.modbus;

import energy.ballast.device.Ledger;
import energy.ballast.model.TimeSource;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A unit seen through its profile. Used only on its link's worker. */
final class Target {
    /** A device that is still starting, or asleep, can show fewer models than it has. */
    private static final Duration CHAIN_LIFE = Duration.ofHours(1);

    /** For this long a part of the grid's power that had a value is missing rather than not fitted. */
    private static final Duration PHASE_MEMORY = Duration.ofHours(1);

    /** A real meter shows exactly zero on every phase only in passing, while it is regulated around zero. */
    private static final Duration ZERO_LIFE = Duration.ofSeconds(30);

    private static final double NEAR_ZERO_W = 200;

    private final Unit unit;
    private final Profile profile;
    private final @Nullable Integer baseAddress;
    private final TimeSource clock;
    private final Map<Register, Duration> phasesSeen = new HashMap<>();
    private @Nullable Chain chain;
    private @Nullable Duration nearZeroAt;
    private Duration discovered = Duration.ZERO;

    Target(Unit unit, Profile profile, @Nullable Integer baseAddress, TimeSource clock) {
        this.unit = unit;
        this.profile = profile;
        this.baseAddress = baseAddress;
        this.clock = clock;
    }

    Unit unit() {
        return unit;
    }

    Profile profile() {
        return profile;
    }

    Chain chain() throws IOException {
        if (chain == null || clock.uptime().minus(discovered).compareTo(CHAIN_LIFE) >= 0) {
            chain = Chain.discover(unit, baseAddress);
            discovered = clock.uptime();
        }
        return chain;
    }

    /** Call when the device's answers make no sense: a change of its settings or firmware can move its models. */
    void forgetChain() {
        chain = null;
    }

    Measurement measureBattery() throws IOException {
        Profile.Readings readings = profile.readings();
        if (readings.sunspec()) {
            SunSpec models = new SunSpec(unit, chain());
            if (!models.hasStorageModel()) {
                throw new Unfit("no SunSpec storage model (124, 713 or 802)");
            }
            return new Measurement(models.socPercent(), models.batteryW(), null, models.pvW(), models.reservePercent());
        }
        RegisterSnapshot seen = read(List.of(readings.soc(), readings.battery(), readings.pv(), readings.reserve()));
        return new Measurement(
                seen.sum(readings.soc()), batteryW(seen), null, seen.sum(readings.pv()), seen.sum(readings.reserve()));
    }

    @Nullable
    Double batteryW(RegisterSnapshot seen) throws IOException {
        Double watts = seen.sum(profile.readings().battery());
        if (mayBeAbsent(profile.readings().battery(), seen)
                && seen.sum(profile.readings().soc()) == null) {
            return null;
        }
        Profile.Directed otherwise = profile.readings().batteryOtherwise();
        return watts != null || otherwise == null
                ? watts
                : otherwise.watts(RegisterSnapshot.read(this, List.of(otherwise.size(), otherwise.status())));
    }

    /** Null if a phase has dropped out, since the others alone would understate the load. */
    @Nullable
    Double gridW(RegisterSnapshot seen) {
        Duration now = clock.uptime();
        List<Profile.Term> phases = profile.readings().grid();
        phases.stream()
                .map(Profile.Term::register)
                .filter(phase -> seen.value(phase) != null)
                .forEach(phase -> phasesSeen.put(phase, now));
        phasesSeen.values().removeIf(at -> now.minus(at).compareTo(PHASE_MEMORY) > 0);
        Double watts =
                phasesSeen.keySet().stream().allMatch(phase -> seen.value(phase) != null) ? seen.sum(phases) : null;
        if (mayBeAbsent(phases, seen)) {
            return nearZeroAt != null && now.minus(nearZeroAt).compareTo(ZERO_LIFE) <= 0 ? watts : null;
        }
        nearZeroAt = watts != null && Math.abs(watts) <= NEAR_ZERO_W ? now : null;
        return watts;
    }

    private static boolean mayBeAbsent(List<Profile.Term> terms, RegisterSnapshot seen) {
        return !terms.isEmpty()
                && terms.stream()
                        .map(Profile.Term::register)
                        .allMatch(one -> one.is(Register.Trait.ABSENT_READS_ZERO)
                                && Objects.requireNonNullElse(seen.value(one), 0.0) == 0);
    }

    Measurement measureMeter() throws IOException {
        Profile.Readings readings = profile.readings();
        if (readings.sunspec()) {
            SunSpec models = new SunSpec(unit, chain());
            if (!models.hasMeter()) {
                throw new Unfit("no SunSpec meter model (201-204 or 211-214)");
            }
            return new Measurement(null, null, models.gridW(), models.pvW(), null);
        }
        RegisterSnapshot seen = read(List.of(readings.grid(), readings.pv()));
        return new Measurement(null, null, gridW(seen), seen.sum(readings.pv()), null);
    }

    /** A meter that reads nothing else is taken to be on the inverter's line. */
    @Nullable
    Double measurePvW() throws IOException {
        Profile.Readings readings = profile.readings();
        if (readings.sunspec()) {
            SunSpec models = new SunSpec(unit, chain());
            if (!models.hasInverter()) {
                throw new Unfit("no SunSpec inverter model (101-103, 111-113, 160 or 701)");
            }
            return models.pvW();
        }
        List<Profile.Term> terms = readings.pv().isEmpty() ? readings.grid() : readings.pv();
        return read(List.of(terms)).sum(terms);
    }

    /** Whether the device has the SunSpec model of each register that is in one. */
    boolean hasModels(Collection<Register> registers) throws IOException {
        for (Register register : registers) {
            if (register.model() != null && chain().first(register.model()).isEmpty()) {
                return false;
            }
        }
        return true;
    }

    /** Sends one request, and counts it if it may have worn the device. */
    void write(List<Register> registers, int address, int[] words, Ledger ledger) throws IOException {
        Register.Writing way = registers.get(0).writing();
        int[] sent = words;
        if (way != null && way.words() > words.length) {
            sent = unit.read(Unit.Table.HOLDING, way.first(), way.words());
            System.arraycopy(words, 0, sent, way.address() - way.first(), words.length);
        }
        boolean refused = false;
        try {
            unit.write(way == null ? address : way.first(), sent);
        } catch (Refusal e) {
            refused = true;
            throw e;
        } finally {
            // A write whose reply was lost may well have been stored.
            if (!refused && registers.stream().anyMatch(Register::wears)) {
                ledger.countFlashWrite();
            }
        }
    }

    RegisterSnapshot read(List<List<Profile.Term>> sums) throws IOException {
        return readAny(
                sums.stream().flatMap(List::stream).map(Profile.Term::register).toList());
    }

    /** Fails if the device has none of the registers. */
    RegisterSnapshot readAny(List<Register> registers) throws IOException {
        RegisterSnapshot seen = RegisterSnapshot.read(this, registers);
        if (seen.isEmpty()) {
            throw new Unfit("it has none of the registers of the " + profile.name()
                    + " profile; check the driver and the unit");
        }
        return seen;
    }
}
