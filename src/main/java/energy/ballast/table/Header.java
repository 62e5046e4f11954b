package energy.ballast.table;

import energy.ballast.format.Spelling;
import energy.ballast.model.Internal;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The names of a table's columns, and what they say of its times. A column that is absent has the index -1. */
@Internal
public final class Header {
    private static final ZoneId CENTRAL_EUROPE = ZoneId.of("Europe/Brussels");
    private static final Pattern REGION = Pattern.compile("[A-Z][a-z]+/[A-Za-z_/-]+");
    private static final Pattern OFFSET = Pattern.compile("(?i)(?:UTC|GMT) ?([+-]\\d\\d?(?::\\d\\d)?)");

    private final List<String> names;
    private final List<String> keys;
    private final TimeColumns times;
    private final @Nullable ZoneId titleZone;

    /** {@code titleZone} is a time zone that the file states above its header. */
    Header(List<String> names, Iterable<TextRow> rows, @Nullable ZoneId titleZone) {
        this.names = names;
        this.titleZone = titleZone;
        keys = TimeColumns.keys(names);
        times = new TimeColumns(names, rows);
    }

    /** A name without the unit or zone in brackets after it. */
    static String bare(String name) {
        int bracket = Math.max(name.lastIndexOf('('), name.lastIndexOf('['));
        return bracket < 0 ? name : name.substring(0, bracket).strip();
    }

    public List<String> names() {
        return names;
    }

    public String name(int column) {
        return names.get(column);
    }

    /** The first of these names, in lower case, that a column has. */
    public int find(List<String> wanted) {
        return first(keys, wanted);
    }

    static int first(List<String> keys, List<String> wanted) {
        return wanted.stream()
                .mapToInt(keys::indexOf)
                .filter(column -> column >= 0)
                .findFirst()
                .orElse(-1);
    }

    TimeColumns times() {
        return times;
    }

    /** The named columns that do not tell the time. */
    public List<Integer> valueColumns() {
        return IntStream.range(0, names.size())
                .filter(at -> !times.contains(at) && !names.get(at).isEmpty())
                .boxed()
                .toList();
    }

    /** The time zone that the file states, as in {@code MTU (CET/CEST)}. SMARD's export is always in German time. */
    Optional<ZoneId> zone() {
        if (titleZone != null) {
            return Optional.of(titleZone);
        }
        if (keys.contains("datum von")
                && names.stream().anyMatch(name -> Spelling.words(name).contains(" mwh "))) {
            return Optional.of(CENTRAL_EUROPE);
        }
        String name = times.startColumns().stream().map(this::name).collect(Collectors.joining(" "));
        Matcher region = REGION.matcher(name);
        if (region.find() && ZoneId.getAvailableZoneIds().contains(region.group())) {
            return Optional.of(ZoneId.of(region.group()));
        }
        Matcher offset = OFFSET.matcher(name);
        if (offset.find()) {
            return Stamps.offset(offset.group(1)).map(ZoneId.class::cast);
        }
        return Arrays.stream(Spelling.words(name).split(" ", -1))
                .flatMap(word -> zoneOf(word).stream())
                .findFirst();
    }

    private static Optional<ZoneId> zoneOf(String word) {
        return switch (word) {
            case "utc", "gmt" -> Optional.of(ZoneOffset.UTC);
            case "wet", "west" -> Optional.of(ZoneId.of("Europe/Lisbon"));
            case "cet", "cest" -> Optional.of(CENTRAL_EUROPE);
            case "eet", "eest" -> Optional.of(ZoneId.of("Europe/Helsinki"));
            default -> Optional.empty();
        };
    }
}
