package energy.ballast.config;

import energy.ballast.format.Json;
import energy.ballast.format.Range;
import energy.ballast.format.Spelling;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The site file's single values. */
final class Types {
    static final Type<Boolean> FLAG =
            new Type<>(setting -> setting.node().flag(false), json -> json.put("type", "boolean"));

    static final Type<String> TEXT =
            matching("[^\\x00-\\x1f\\x7f]{1,1024}", "must be 1 to 1024 characters on one line");

    /** Ids go into topics, column names and Home Assistant's entity ids. */
    static final Type<String> ID = matching(
            "[A-Za-z0-9][A-Za-z0-9_-]{0,63}",
            "must be up to 64 letters (A to Z), digits, '_' and '-', and start with a letter or digit");

    static final Type<String> TOPIC = matching(
            "[^+#/$\\x00-\\x1f\\x7f-\\x9f]([^+#\\x00-\\x1f\\x7f-\\x9f]{0,254}[^+#/\\x00-\\x1f\\x7f-\\x9f])?",
            "must be an MQTT topic of up to 256 characters, without '+' or '#', and with no '/' at either end");

    static final Type<Path> PATH = new Type<>(setting -> setting.resolve(TEXT.read(setting)), TEXT.schema());

    static final Type<Path> EXISTING_FILE = new Type<>(
            setting -> {
                Path path = PATH.read(setting);
                if (!Files.isRegularFile(path) || !Files.isReadable(path)) {
                    setting.reject("there is no readable file " + path);
                }
                return path;
            },
            TEXT.schema());

    static final Type<ZoneId> ZONE = new Type<>(Types::zone, json -> json.put("type", "string"));

    private static final Pattern CLOCK = Pattern.compile("([01]?\\d|2[0-3]):([0-5]\\d)(:00)?|24:00");

    static final Type<LocalTime> TIME =
            new Type<>(Types::time, json -> json.put("type", "string").put("pattern", "^(" + CLOCK + ")$"));

    private Types() {}

    static Type<Double> number(Range range, String unit) {
        return new Type<>(
                setting -> setting.node().number(range), json -> describe(json.put("type", "number"), range, unit));
    }

    static Type<Integer> integer(int min, int max, String unit) {
        return new Type<>(
                setting -> setting.node().integer(min, max),
                json -> describe(json.put("type", "integer"), Range.of(min, max), unit));
    }

    static Type<Integer> oneOf(List<Integer> values) {
        return new Type<>(
                setting -> {
                    double value = setting.node().number();
                    if (value == (int) value && values.contains((int) value)) {
                        return (int) value;
                    }
                    setting.reject(
                            "must be " + values.stream().map(String::valueOf).collect(Collectors.joining(" or "))
                                    + ", not " + Range.show(value));
                    return values.get(0);
                },
                json -> json.integers("enum", values));
    }

    static Type<String> word(String... words) {
        return new Type<>(setting -> setting.node().word(List.of(words)), json -> json.texts("enum", List.of(words)));
    }

    static <E extends Enum<E>> Type<E> choice(Class<E> type) {
        return new Type<>(
                setting -> setting.node().choice(type),
                json -> json.texts(
                        "enum",
                        Stream.of(type.getEnumConstants()).map(Json::name).toList()));
    }

    /** Text of a given form. The message does not repeat it, so a password that was pasted in by mistake stays unseen. */
    static Type<String> matching(String regex, String message) {
        Pattern pattern = Pattern.compile(regex);
        return new Type<>(
                setting -> {
                    String text = setting.node().text().strip();
                    if (!pattern.matcher(text).matches()) {
                        setting.reject(message);
                    }
                    return text;
                },
                json -> json.texts("type", List.of("string", "number")).put("pattern", "^(" + regex + ")$"));
    }

    static void putNumber(Json json, String key, double number) {
        if (number == Math.rint(number)) {
            json.put(key, (long) number);
        } else {
            json.put(key, number);
        }
    }

    private static void describe(Json json, Range range, String unit) {
        putNumber(json, range.minExcluded() ? "exclusiveMinimum" : "minimum", range.min());
        if (range.max() < Range.HUGE) {
            putNumber(json, "maximum", range.max());
        }
        if (!unit.isEmpty()) {
            json.put("x-unit", unit);
        }
    }

    private static ZoneId zone(Setting setting) {
        String typed = setting.node().text().strip();
        SortedSet<String> known = new TreeSet<>(ZoneId.getAvailableZoneIds());
        Optional<String> zone = known.stream().filter(typed::equalsIgnoreCase).findFirst();
        if (zone.isEmpty()) {
            String hint = Spelling.hint(typed, known);
            setting.reject("unknown time zone " + Spelling.quote(typed)
                    + (hint.isEmpty() ? "; use a name such as Europe/Lisbon" : hint));
        }
        return ZoneId.of(zone.orElse("UTC"));
    }

    private static LocalTime time(Setting setting) {
        String typed = setting.node().text().strip();
        Matcher clock = CLOCK.matcher(typed);
        if (!clock.matches()) {
            setting.reject("must be a time on the 24-hour clock, such as 23:00, not " + Spelling.quote(typed));
        } else if (clock.group(1) != null) {
            return LocalTime.of(Integer.parseInt(clock.group(1)), Integer.parseInt(clock.group(2)));
        }
        return LocalTime.MIDNIGHT;
    }
}
