package energy.ballast.device.modbus;

import energy.ballast.config.ModbusDevice;
import energy.ballast.device.Plausible;
import energy.ballast.model.TimeSource;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds out what answers on a link, and which driver suits it. It only reads. */
public final class Probe {
    /** Where SMA publishes SunSpec. */
    private static final int SMA_SUNSPEC_UNIT = 126;

    private static final Duration FIRST_TIMEOUT = Duration.ofSeconds(3);
    /** Many gateways ignore units that they do not have, and several are tried. */
    private static final Duration FURTHER_TIMEOUT = Duration.ofSeconds(1);

    /** A finding through a maker's own map, and how many of that map's registers held something other than zero. */
    private record Fit(Finding finding, Profile profile, long explained, long unexplained) {}

    private final Profiles profiles;
    private final ModbusDevice.Link link;
    private final @Nullable Integer baseAddress;
    private final List<Profile> candidates;
    private final boolean told;

    /** {@code driver} is the one profile to try, or null to try all. */
    public Probe(Profiles profiles, ModbusDevice.Link link, @Nullable Integer baseAddress, @Nullable String driver) {
        this.profiles = profiles;
        this.link = link;
        this.baseAddress = baseAddress;
        told = driver != null;
        candidates = (driver != null ? List.of(driver) : profiles.names())
                .stream().map(profiles::named).toList();
    }

    /**
     * Asks one unit or, for null, those that the profiles have as defaults.
     *
     * @return at least one finding, the likeliest for a battery first
     * @throws IOException if nothing was recognised; its message says why
     */
    public List<Finding> run(@Nullable Integer unit) throws IOException {
        List<Finding> findings = new ArrayList<>();
        List<Integer> units = unit != null ? List.of(unit) : usualUnits();
        String why = null;
        try (Bus bus = new Bus(link)) {
            for (int id : units) {
                try {
                    for (Finding finding :
                            ask(bus, id, unit != null, id == units.get(0) ? FIRST_TIMEOUT : FURTHER_TIMEOUT)) {
                        // Some devices answer alike to every unit id.
                        if (findings.stream()
                                .noneMatch(earlier -> earlier.driver().equals(finding.driver())
                                        && Objects.equals(earlier.nameplate(), finding.nameplate()))) {
                            findings.add(finding);
                        }
                    }
                } catch (IOException e) {
                    why = why != null ? why : e.getMessage();
                }
            }
            if (findings.isEmpty()) {
                throw new IOException(bus + ": " + (why != null ? why : "it answers, but no profile fits its registers")
                        + (bus.unreachable()
                                ? ""
                                : " (tried unit "
                                        + units.stream().map(String::valueOf).collect(Collectors.joining(", ")) + ")"));
            }
        }
        findings.sort(Comparator.comparing((Finding finding) -> finding.battery() == null)
                .thenComparing(finding -> profiles.named(finding.driver()).control() == null));
        return List.copyOf(findings);
    }

    private List<Integer> usualUnits() {
        Stream<Integer> defaults = candidates.stream()
                .flatMap(profile -> Stream.of(
                        profile.connection().unit(), profile.connection().meterUnit()));
        return Stream.concat(defaults, told ? Stream.empty() : Stream.of(SMA_SUNSPEC_UNIT))
                .distinct()
                .sorted(Comparator.comparing((Integer id) -> id != 1).thenComparing(id -> id))
                .toList();
    }

    private List<Finding> ask(Bus bus, int id, boolean anyProfile, Duration timeout) throws IOException {
        Profile first = told ? candidates.get(0) : profiles.named("sunspec");
        Finding sunspec = null;
        IOException refused = null;
        try {
            sunspec = first.readings().sunspec() ? sunspec(id, target(bus, id, first, timeout)) : null;
        } catch (Unfit | Refusal e) {
            if (told || !Unfit.answered(e)) {
                throw e;
            }
            // A Victron GX says "no such unit" of any register that is not the unit's.
            refused = e instanceof Refusal ? e : null;
        }
        Finding.Nameplate nameplate = sunspec == null ? null : sunspec.nameplate();
        List<Fit> fits = new ArrayList<>();
        for (Profile profile : candidates) {
            boolean likely = nameplate != null
                    ? madeBy(profile, nameplate)
                    : anyProfile
                            || id == profile.connection().unit()
                            || id == profile.connection().meterUnit();
            // Profiles that differ only in their battery control cannot be told apart by reading.
            if (likely
                    && !profile.readings().sunspec()
                    && (own(profile)
                            || fits.stream()
                                    .noneMatch(fit -> fit.profile().readings().equals(profile.readings())
                                            && Objects.equals(fit.profile().pvLimit(), profile.pvLimit())))) {
                vendor(id, target(bus, id, profile, timeout), nameplate).ifPresent(fits::add);
            }
        }
        fits.sort(Comparator.comparingLong(Fit::explained).reversed().thenComparingLong(Fit::unexplained));
        List<Finding> found = fits.stream().map(Fit::finding).collect(Collectors.toCollection(ArrayList::new));
        if (sunspec != null) {
            found.add(sunspec);
        }
        if (found.isEmpty() && refused != null) {
            throw refused;
        }
        return found;
    }

    private boolean own(Profile profile) {
        return profiles.ownText(profile.name()) != null;
    }

    private Target target(Bus bus, int id, Profile profile, Duration timeout) {
        return new Target(
                new RemoteUnit(bus, id, profile.connection(), timeout), profile, baseAddress, TimeSource.system());
    }

    private static boolean madeBy(Profile profile, Finding.Nameplate nameplate) {
        return nameplate.manufacturer() != null
                && firstWord(profile.title()).equalsIgnoreCase(firstWord(nameplate.manufacturer()));
    }

    private static String firstWord(String text) {
        return text.split("\\W", 2)[0];
    }

    private Finding sunspec(int id, Target target) throws IOException {
        Chain chain = target.chain();
        SunSpec models = new SunSpec(target.unit(), chain);
        Finding.Nameplate nameplate = new Finding.Nameplate(
                models.nameplate(2, 16),
                models.nameplate(18, 16),
                models.nameplate(42, 8),
                models.nameplate(50, 16),
                chain.base(),
                chain.models().stream().map(Chain.Model::id).toList());
        Double soc = models.socPercent();
        Finding.Storage battery = soc == null || soc > 100
                ? null
                : new Finding.Storage(
                        soc,
                        kilo(models.batteryW()),
                        kilo(models.capacityWh()),
                        kilo(models.maxChargeW()),
                        kilo(models.maxDischargeW()));
        return new Finding(
                id,
                told ? target.profile().name() : sunspecDriver(nameplate, battery != null, models),
                nameplate,
                battery,
                models.hasMeter(),
                Plausible.gridKw(models.gridW(), false),
                Plausible.pvKw(models.pvW()));
    }

    private String sunspecDriver(Finding.Nameplate nameplate, boolean battery, SunSpec points) throws IOException {
        List<Integer> models = nameplate.models();
        if (battery && !models.contains(124) && models.contains(704)) {
            return points.takesPercentOnly() ? "sunspec-704-percent" : "sunspec-704";
        }
        if (battery && !models.contains(124)) {
            return models.contains(802) ? "sunspec-802" : "sunspec";
        }
        return candidates.stream()
                .filter(profile -> profile.readings().sunspec() && madeBy(profile, nameplate))
                .map(Profile::name)
                .findFirst()
                .orElse("sunspec");
    }

    /** Unless the installer named the driver, zeros prove nothing: many devices answer zero for registers that they lack. */
    private Optional<Fit> vendor(int id, Target target, Finding.@Nullable Nameplate nameplate) throws IOException {
        Profile.Readings readings = target.profile().readings();
        List<Register> telling = readings.soc().isEmpty()
                ? List.copyOf(target.profile().layout().registers().values())
                : Stream.of(readings.soc(), readings.battery(), readings.grid(), readings.pv())
                        .flatMap(List::stream)
                        .map(Profile.Term::register)
                        .toList();
        RegisterSnapshot seen;
        try {
            seen = target.readAny(telling);
        } catch (Unfit | Refusal e) {
            if (told) {
                throw e;
            }
            return Optional.empty();
        }
        Double soc = seen.sum(readings.soc());
        Double gridKw = Plausible.gridKw(seen.sum(readings.grid()), false);
        Finding.Storage battery = soc == null || soc < (told ? 0 : 0.1) || soc > 100
                ? null
                : new Finding.Storage(soc, kilo(target.batteryW(seen)), null, null, null);
        Double pvKw = Plausible.pvKw(seen.sum(readings.pv()));
        long explained = telling.stream()
                .map(seen::value)
                .filter(value -> value != null && Math.abs(value) >= 0.1)
                .count();
        boolean alive = readings.soc().isEmpty() ? explained > 0 : nameplate != null && gridKw != null && gridKw != 0;
        if (battery == null && ((gridKw == null && pvKw == null) || !(told || alive))) {
            return Optional.empty();
        }
        Finding finding = new Finding(id, target.profile().name(), nameplate, battery, gridKw != null, gridKw, pvKw);
        return Optional.of(new Fit(finding, target.profile(), explained, telling.size() - explained));
    }

    private static @Nullable Double kilo(@Nullable Double value) {
        return value == null ? null : value / 1000;
    }
}
