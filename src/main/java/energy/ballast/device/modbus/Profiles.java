package energy.ballast.device.modbus;

import energy.ballast.config.DriverCatalog;
import energy.ballast.config.HomeDevices;
import energy.ballast.config.ModbusDevice;
import energy.ballast.format.BadInputException;
import energy.ballast.format.Document;
import energy.ballast.format.Node;
import energy.ballast.format.Spelling;
import energy.ballast.format.TextFile;
import energy.ballast.model.Internal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The profiles that a site file can name: those shipped, and an installer's own. Thread-safe. */
public final class Profiles implements DriverCatalog {
    private static final List<String> SHIPPED = ShippedProfiles.names();
    private static final int MOST_BYTES = 256 * 1024;
    private static final int MOST_FILES = 200;
    private static final Map<String, Profile> READ = new ConcurrentHashMap<>();

    private final Map<String, Profile> own;

    private final Map<String, String> texts;

    private Profiles(Map<String, Profile> own, Map<String, String> texts) {
        this.own = own;
        this.texts = texts;
    }

    /** The shipped profiles and one of an installer's own, from what {@link #ownText} gave. */
    @Internal
    public static Profiles of(String name, String text) {
        return new Profiles(Map.of(name, read(name, Document.yaml(text, name + ".yaml"))), Map.of(name, text));
    }

    /** The text of an installer's own profile, or null if the name is no such one's. */
    @Internal
    public @Nullable String ownText(String name) {
        return texts.get(name);
    }

    /** The shipped profiles, each read when it is first asked for. */
    public static Profiles shipped() {
        return new Profiles(Map.of(), Map.of());
    }

    /**
     * The shipped profiles and every {@code NAME.yaml} in a folder, if one is given. One of those replaces a shipped one of its
     * name, so that a make which a later release adds does not change a site that has its own.
     *
     * @throws BadInputException with every mistake in the folder's files
     */
    public static Profiles load(@Nullable Path folder) {
        Map<String, Profile> own = new TreeMap<>();
        Map<String, String> texts = new TreeMap<>();
        List<String> mistakes = new ArrayList<>();
        for (Path file : folder == null ? List.<Path>of() : files(folder)) {
            String name =
                    file.getFileName().toString().replaceFirst("\\.\\w+$", "").toLowerCase(Locale.ROOT);
            if (!name.matches("[a-z0-9][a-z0-9_-]{0,63}")) {
                mistakes.add(file + ": the file's name is the driver's, so use only letters, digits, '-' and '_'");
            } else if (own.containsKey(name)) {
                mistakes.add(file + ": there is already a profile called " + name + "; rename the file");
            } else {
                try {
                    String text = TextFile.read(file, MOST_BYTES);
                    own.put(name, read(name, Document.yaml(text, file.toString())));
                    texts.put(name, text);
                } catch (BadInputException e) {
                    mistakes.add(e.getMessage());
                }
            }
        }
        if (!mistakes.isEmpty()) {
            throw new BadInputException(String.join("\n", mistakes));
        }
        return new Profiles(own, texts);
    }

    private static List<Path> files(Path folder) {
        if (!Files.isDirectory(folder)) {
            throw new BadInputException(folder + ": there is no such folder of profiles");
        }
        try (Stream<Path> all = Files.list(folder)) {
            // Editors and macOS leave hidden files beside the real ones.
            List<Path> files = all.filter(file -> file.getFileName().toString().matches("(?i)[^.].*\\.ya?ml"))
                    .limit(MOST_FILES + 1)
                    .sorted()
                    .toList();
            if (files.size() > MOST_FILES) {
                throw new BadInputException(folder + ": holds more than the limit of " + MOST_FILES + " profiles");
            }
            return files;
        } catch (IOException e) {
            throw new BadInputException(folder + ": the folder of profiles cannot be listed; check its permissions", e);
        }
    }

    private static Profile read(String name, Document document) {
        List<Document> documents = new ArrayList<>(List.of(document));
        for (Node base = document.root().get("based_on"); base.isPresent(); ) {
            Document next = ShippedProfiles.document(base.word(SHIPPED));
            if (base.isRejected()) {
                document.check();
            }
            documents.add(next);
            base = next.root().get("based_on");
        }
        Profile profile = new ProfileReader(
                        new ProfileLayers(documents.stream().map(Document::root).toList()))
                .read(name);
        document.check();
        try {
            documents.forEach(Document::check);
        } catch (BadInputException e) {
            throw new BadInputException(
                    document.root().get("based_on").place() + ": the changes do not fit their base: " + e.getMessage(),
                    e);
        }
        return profile;
    }

    /** Every driver name, in alphabetical order. */
    public List<String> names() {
        return Stream.concat(SHIPPED.stream(), own.keySet().stream())
                .distinct()
                .sorted()
                .toList();
    }

    /** The profile of that name, or a {@link BadInputException} with a suggestion. */
    public Profile named(String name) {
        Profile profile = SHIPPED.contains(name) && !own.containsKey(name)
                ? READ.computeIfAbsent(name, key -> read(key, ShippedProfiles.document(key)))
                : own.get(name);
        if (profile == null) {
            throw new BadInputException(
                    "no Modbus driver is called " + Spelling.quote(name) + Spelling.hint(name, names()));
        }
        return profile;
    }

    /** The same, if it describes a battery. */
    public Profile forBattery(String name) {
        return require(name, Profile::readsBattery, "battery");
    }

    /** The same for a meter. */
    public Profile forMeter(String name) {
        return require(name, Profile::readsMeter, "meter");
    }

    /** The same for PV. */
    @Internal
    public Profile forPv(String name) {
        return require(name, Profile::readsPv, "PV inverter");
    }

    @Override
    public ModbusDevice review(ModbusDevice device, Role role, Consumer<String> mistakes, Consumer<String> warnings) {
        Profile profile;
        try {
            profile = switch (role) {
                case METER -> forMeter(device.driver());
                case BATTERY -> forBattery(device.driver());
                case PV, CURTAILED_PV -> forPv(device.driver());
            };
        } catch (BadInputException e) {
            mistakes.accept(Objects.requireNonNull(e.getMessage()));
            return device;
        }
        Caveats.of(profile, device, role).ifPresent(caveat -> warnings.accept(profile.name() + " " + caveat));
        return new ModbusDevice(
                device.driver(),
                profile.link(device),
                role == Role.METER ? profile.meterUnit(device) : profile.batteryUnit(device),
                device.baseAddress(),
                device.invertSign(),
                device.allowUnconfirmed(),
                device.maxAge());
    }

    private Profile require(String name, Predicate<Profile> fits, String role) {
        Profile profile = named(name);
        if (!fits.test(profile)) {
            throw new BadInputException("the driver " + name + " cannot read a " + role);
        }
        return profile;
    }

    /** The profile of each home's first battery, where that is on Modbus. */
    @Internal
    public Map<String, Profile> ofBatteries(List<HomeDevices> homes) {
        Map<String, Profile> byHome = new HashMap<>();
        for (HomeDevices home : homes) {
            if (home.battery() != null) {
                byHome.put(home.home(), forBattery(home.battery().driver()));
            }
        }
        return byHome;
    }
}
