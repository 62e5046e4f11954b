package energy.ballast.telemetry;

import energy.ballast.device.Payload;
import energy.ballast.format.BadInputException;
import energy.ballast.format.Document;
import energy.ballast.format.Node;
import energy.ballast.format.Range;
import energy.ballast.format.Spelling;
import energy.ballast.format.TextFile;
import energy.ballast.model.Battery;
import energy.ballast.model.GridLimits;
import energy.ballast.model.OperatorCommand;
import energy.ballast.model.Site;
import energy.ballast.model.Timeline;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks an operator's command against the site. */
final class CommandReader {
    static final int MAX_BYTES = 2048;
    static final int MAX_MINUTES = 24 * 60;
    private static final int MAX_DAYS_AHEAD = 366;
    private static final int MAX_ID_CHARS = 128;

    private enum Name {
        REPLAN,
        OVERRIDE_BATTERY,
        BOOST_HEATER,
        PAUSE_HOME,
        RESUME_HOME,
        AWAY,
        LIMIT,
        END_LIMIT
    }

    /** Ids that differ only in case are the same. */
    private final Map<String, Site.Home> homes = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    CommandReader(Site site) {
        site.homes().forEach(home -> homes.put(home.id(), home));
    }

    /** The caller's id, which can often be read even from a command that is refused. */
    static @Nullable String id(byte[] payload) {
        String id = Payload.of(payload).get("id").text();
        return id != null && id.length() <= MAX_ID_CHARS ? id : null;
    }

    /** @throws BadInputException with every mistake */
    OperatorCommand read(byte[] payload, Instant now) {
        if (payload.length > MAX_BYTES) {
            throw new BadInputException("the command is longer than the limit of " + MAX_BYTES + " bytes");
        }
        Document document = Document.json(TextFile.decode(payload, "command", MAX_BYTES), "command");
        Node root = document.root();
        Name name = root.get("command").choice(Name.class);
        document.check();
        OperatorCommand command = switch (name) {
            case REPLAN -> {
                only(root);
                yield new OperatorCommand.Replan();
            }
            case OVERRIDE_BATTERY -> override(only(root, "home", "minutes", "power_kw"));
            case BOOST_HEATER -> boost(only(root, "home", "minutes"));
            case PAUSE_HOME -> new OperatorCommand.PauseHome(home(only(root, "home", "minutes")), duration(root));
            case LIMIT -> limit(only(root, "import_kw", "export_kw", "from", "until", "devices_only"), now);
            case END_LIMIT -> {
                only(root);
                yield new OperatorCommand.Limit(GridLimits.NONE);
            }
            case AWAY -> away(only(root, "home", "until"), now);
            case RESUME_HOME -> new OperatorCommand.ResumeHome(home(only(root, "home")));
        };
        if (root.get("id").text("").length() > MAX_ID_CHARS) {
            root.get("id").reject("is longer than " + MAX_ID_CHARS + " characters");
        }
        checkDeadline(root.get("valid_until"), now);
        document.check();
        return command;
    }

    private static Node only(Node root, String... keys) {
        return root.only(Stream.concat(Stream.of("id", "command", "valid_until"), Stream.of(keys))
                .toList());
    }

    private OperatorCommand override(Node root) {
        String home = home(root);
        Battery battery = device(root, home, Site.Home::battery, "battery");
        Range ratings = battery == null ? Range.ANY : Range.of(-battery.dischargeKw(), battery.chargeKw());
        return new OperatorCommand.OverrideBattery(home, root.get("power_kw").number(ratings), duration(root));
    }

    private OperatorCommand boost(Node root) {
        String home = home(root);
        device(root, home, Site.Home::waterHeater, "water heater");
        return new OperatorCommand.BoostHeater(home, duration(root));
    }

    private OperatorCommand away(Node root, Instant now) {
        String home = home(root);
        device(root, home, Site.Home::waterHeater, "water heater");
        return new OperatorCommand.Away(home, until(root, now));
    }

    private static OperatorCommand limit(Node root, Instant now) {
        Instant until = until(root, now);
        Instant from = root.get("from").isPresent() ? root.get("from").time() : now;
        if (!from.isBefore(until.minusSeconds(1)) && !root.get("until").isRejected()) {
            root.get("from").reject("must be before until");
        }
        if (!root.get("import_kw").isPresent() && !root.get("export_kw").isPresent()) {
            root.get("import_kw").reject("is missing; give it, export_kw or both");
        }
        boolean devices = root.get("devices_only").flag(false);
        Map<GridLimits.Kind, Timeline> limits = new EnumMap<>(GridLimits.Kind.class);
        Map.of(
                        "import_kw",
                        devices ? GridLimits.Kind.DEVICES_IMPORT : GridLimits.Kind.IMPORT,
                        "export_kw",
                        devices ? GridLimits.Kind.DEVICES_EXPORT : GridLimits.Kind.EXPORT)
                .forEach((key, kind) -> {
                    Double kw = root.get(key).ifPresent(node -> node.number(Range.of(0, 1_000_000)));
                    if (kw != null && from.getEpochSecond() < until.getEpochSecond()) {
                        limits.put(
                                kind,
                                new Timeline.Builder().add(from, until, kw).build());
                    }
                });
        return new OperatorCommand.Limit(new GridLimits(limits));
    }

    private static Instant until(Node root, Instant now) {
        Instant until = root.get("until").time();
        if (!until.isAfter(now) || until.isAfter(now.plus(Duration.ofDays(MAX_DAYS_AHEAD)))) {
            root.get("until")
                    .reject("must be within the next " + MAX_DAYS_AHEAD + " days; the gateway's time is "
                            + Payloads.seconds(now));
        }
        return until;
    }

    private String home(Node root) {
        String id = root.get("home").text();
        Site.Home home = homes.get(id);
        if (home == null) {
            root.get("home").reject("the site has no home " + Spelling.quote(id));
            return id;
        }
        return home.id();
    }

    private <T> @Nullable T device(Node root, String id, Function<Site.Home, @Nullable T> part, String name) {
        Site.Home home = homes.get(id);
        T device = home == null ? null : part.apply(home);
        if (device == null) {
            root.get("home").reject(id + " has no " + name);
        }
        return device;
    }

    private static Duration duration(Node root) {
        return Duration.ofMinutes(root.get("minutes").integer(1, MAX_MINUTES));
    }

    /** A bridge between brokers can hold a command for hours. */
    private static void checkDeadline(Node deadline, Instant now) {
        if (deadline.isPresent() && now.isAfter(deadline.time())) {
            deadline.reject("has passed; the gateway's time is " + Payloads.seconds(now));
        }
    }
}
