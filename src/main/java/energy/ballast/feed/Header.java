package energy.ballast.feed;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The names of a table's columns, and which of them tell the time. A column that is absent has the index -1. */
final class Header {
    private static final List<String> STARTS = List.of(
            "start",
            "start time",
            "starttime",
            "start date",
            "starts at",
            "interval start",
            "delivery start",
            "period start",
            "from",
            "valid from",
            "begin",
            "beginn",
            "mtu",
            "datum von",
            "von",
            "inicio",
            "debut",
            "timestamp",
            "time stamp",
            "datetime",
            "date time",
            "zeitstempel",
            "zeitpunkt");
    private static final List<String> DAYS = List.of("date", "day", "datum", "data", "fecha");
    private static final List<String> CLOCKS = List.of("time", "zeit", "uhrzeit", "hora", "heure", "tijd");

    /** SMARD's "Datum bis" is left out, because it is wrong when the clocks change. */
    private static final List<String> ENDS = List.of(
            "end",
            "end time",
            "endtime",
            "end date",
            "ends at",
            "interval end",
            "delivery end",
            "period end",
            "to",
            "valid to",
            "until",
            "ende",
            "bis",
            "fim",
            "fin");

    private static final Pattern ZONE_WORDS = Pattern.compile(" (utc|gmt|local|[cew]es?t)\\b");
    private static final Pattern REGION = Pattern.compile("[A-Z][a-z]+/[A-Za-z_/-]+");
    private static final Pattern OFFSET = Pattern.compile("(?i)(?:UTC|GMT) ?([+-]\\d\\d?(?::\\d\\d)?)");

    private final List<String> names;
    private final List<String> keys;
    private final int start;
    private final int clock;
    private final int end;

    Header(List<String> names) {
        this.names = names;
        keys = names.stream()
                .map(name -> ZONE_WORDS.matcher(Words.of(bare(name))).replaceAll(""))
                .toList();
        int stamp = find(STARTS);
        int day = find(DAYS);
        int time = stamp >= 0 ? stamp : find(CLOCKS);
        start = day >= 0 ? day : time;
        clock = day >= 0 ? time : -1;
        end = find(ENDS);
    }

    /** A name without the unit or zone in brackets after it. */
    static String bare(String name) {
        int bracket = Math.max(name.lastIndexOf('('), name.lastIndexOf('['));
        return bracket < 0 ? name : name.substring(0, bracket).strip();
    }

    List<String> names() {
        return names;
    }

    String name(int column) {
        return names.get(column);
    }

    /** The first of these names, in lower case, that a column has. */
    int find(List<String> wanted) {
        return wanted.stream()
                .mapToInt(keys::indexOf)
                .filter(column -> column >= 0)
                .findFirst()
                .orElse(-1);
    }

    boolean hasTimes() {
        return start >= 0;
    }

    /** The text of a row's start, which some files split into a date and a time of day. */
    String startOf(Row row) {
        return clock < 0 ? row.cell(start) : onDay(row, row.cell(clock));
    }

    /** The text of a row's end, or an empty one. */
    String endOf(Row row) {
        return row.cell(end);
    }

    private String onDay(Row row, String time) {
        return Stamps.looksLikeOne(time) ? time : row.cell(start) + " " + time;
    }

    /** The named columns that do not tell the time. */
    List<Integer> valueColumns() {
        return IntStream.range(0, names.size())
                .filter(at -> at != start
                        && at != clock
                        && at != end
                        && !names.get(at).isEmpty())
                .boxed()
                .toList();
    }

    /** The time zone that the time column's name states, as in {@code MTU (CET/CEST)}. SMARD's export is always in German time. */
    Optional<ZoneId> zone() {
        if (keys.get(start).equals("datum von")
                && names.stream().anyMatch(name -> Words.of(name).contains(" mwh "))) {
            return Optional.of(MarketDay.ZONE);
        }
        String name = name(start) + " " + (clock < 0 ? "" : name(clock));
        Matcher region = REGION.matcher(name);
        if (region.find() && ZoneId.getAvailableZoneIds().contains(region.group())) {
            return Optional.of(ZoneId.of(region.group()));
        }
        Matcher offset = OFFSET.matcher(name);
        if (offset.find()) {
            return Stamps.offset(offset.group(1)).map(ZoneId.class::cast);
        }
        return Arrays.stream(Words.of(name).split(" ", -1))
                .flatMap(word -> zoneOf(word).stream())
                .findFirst();
    }

    private static Optional<ZoneId> zoneOf(String word) {
        return switch (word) {
            case "utc", "gmt" -> Optional.of(ZoneOffset.UTC);
            case "wet", "west" -> Optional.of(ZoneId.of("Europe/Lisbon"));
            case "cet", "cest" -> Optional.of(MarketDay.ZONE);
            case "eet", "eest" -> Optional.of(ZoneId.of("Europe/Helsinki"));
            default -> Optional.empty();
        };
    }
}
