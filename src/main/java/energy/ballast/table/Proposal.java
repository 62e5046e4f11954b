package energy.ballast.table;

import energy.ballast.format.Remedy;
import energy.ballast.format.Spelling;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the names in an export suggest that its columns are. It is only ever shown, for the user to check and run. */
final class Proposal {
    private static final Pattern OTHER = Pattern.compile(
            "pri[cjsx]|preis|preci?o|cost|kost|reactiv|blind|kvar|\\bk?vah?\\b|volt|spannung|freq|\\b(soc|gas|max|min|mwh|m3|hz)\\b|forecast|prognos"
                    + "|self ?(consum|use|suff)|eigenverbr|autoconsum|direct|direkt|temperat|water|wasser|percent|\\bratio|\\blevel");

    /** In the order in which they are tried: "Grid consumption" is import, and "House solar" is PV. */
    private static final List<Map.Entry<Flow, Pattern>> WORDS = List.of(
            words(Flow.DISCHARGE, "discharg|entlad|ontlad|descarg|decharg|scaric|from battery|aus batterie"),
            words(
                    Flow.CHARGE,
                    "batter.*(charg|lad|carg|caric)|(charg|stored|gespeichert).*batter|to battery|^charge\\b"),
            words(Flow.BATTERY, "batter|akku|speicher"),
            words(
                    Flow.EXPORT,
                    "export|inje[ck]|inyec|feed ?in|\\bfed\\b|einspeis|eingespeist|terugl|returned|to (the )?grid|vertid|excedent|immess|invoeding|\\bsold\\b|\\b2 (8|29) \\d"),
            words(
                    Flow.IMPORT,
                    "import|offtake|afname|bezug|bezogen|from (the )?grid|grid consum|purchas|bought|prel[ei]+v|soutir|\\b1 (8|29) \\d"),
            words(
                    Flow.LOAD,
                    "\\bload\\b|consum|consomm|verbrauch|verbruik|usage|\\bused\\b|forbru[kg]|kulutus|zuzycie|spotreba"),
            words(
                    Flow.PV,
                    "\\bpv\\d?\\b|\\bsolar\\b|produ[ckz]|yield|genera[tcz]|erzeug|ertrag|opwek|\\broof|(ph|f)otovolta"),
            words(Flow.GRID, "\\b(grid|netz|net|mains|p1)\\b"),
            words(Flow.LOAD, "house|\\bhome\\b|haus|huis|maison|\\bcasa\\b"));

    /** The words that tell the registers, phases or strings of one quantity apart. */
    private static final Pattern PART = Pattern.compile(
            "\\d+|\\b(day|night|dag|nacht|tag|jour|nuit|off ?peak|peak|low|high|norma+l|dal|piek|laag|hoog|[hn]t|h[cp]|phase [abc])\\b|\\b[abc]$");

    private Proposal() {}

    private static Map.Entry<Flow, Pattern> words(Flow flow, String pattern) {
        return Map.entry(flow, Pattern.compile(pattern));
    }

    /** Columns that are named after homes, or after what they measure; none if no name says anything. */
    static List<Remedy> byNames(List<Channel> channels, String fileName, List<String> homes) {
        List<Mapping> ofHomes = channels.stream()
                .flatMap(channel -> homes.stream()
                        .filter(HomeTable.idIn(channel.name())::equalsIgnoreCase)
                        .map(home -> new Mapping(channel.name(), home, Flow.LOAD, false, null)))
                .toList();
        if (!ofHomes.isEmpty()) {
            return eitherQuantity(ofHomes, fileName, "");
        }
        Map<String, List<Channel>> byHome = channels.stream()
                .collect(Collectors.groupingBy(
                        channel -> homeIn(channel.name(), homes).orElse(""), LinkedHashMap::new, Collectors.toList()));
        boolean unsaid = byHome.keySet().stream().allMatch(String::isEmpty);
        List<String> options = byHome.entrySet().stream()
                .filter(home -> unsaid || !home.getKey().isEmpty())
                .flatMap(home -> ofOneHome(home.getValue(), unsaid ? likelyHome(fileName, homes) : home.getKey()))
                .map(Mapping::option)
                .toList();
        return options.isEmpty() ? List.of() : List.of(new Remedy(unsaid ? whose(fileName, homes) : "", options));
    }

    /** For a file whose names say nothing, but which has only one quantity that could be meant. */
    static List<Remedy> forOnlyColumn(List<Channel> channels, String fileName, List<String> homes) {
        List<Channel> withUnit = channels.stream()
                .filter(channel -> PowerUnit.in(channel.unit()).isPresent())
                .toList();
        List<Channel> meant = withUnit.isEmpty() ? channels : withUnit;
        return meant.stream().map(Proposal::stem).distinct().count() != 1 || isOther(meant.get(0))
                ? List.of()
                : eitherQuantity(
                        parts(meant)
                                .map(channel -> new Mapping(
                                        channel.name(), likelyHome(fileName, homes), Flow.LOAD, false, null))
                                .toList(),
                        fileName,
                        whose(fileName, homes));
    }

    private static List<Remedy> eitherQuantity(List<Mapping> columns, String fileName, String condition) {
        List<Flow> flows = Spelling.words(fileName).contains("hot water")
                ? List.of(Flow.HOT_WATER)
                : flowOf(fileName)
                        .filter(flow -> flow == Flow.LOAD || flow == Flow.PV)
                        .map(List::of)
                        .orElse(List.of(Flow.LOAD, Flow.PV));
        return flows.stream()
                .map(flow -> new Remedy(
                        Stream.of(condition, flows.size() == 1 ? "" : flow == Flow.PV ? "it is PV" : "it is load")
                                .filter(part -> !part.isEmpty())
                                .collect(Collectors.joining(" and ")),
                        columns.stream()
                                .map(column -> column.as(flow, false).option())
                                .toList()))
                .toList();
    }

    private static String likelyHome(String fileName, List<String> homes) {
        return homeIn(fileName, homes).orElse(homes.get(0));
    }

    private static String whose(String fileName, List<String> homes) {
        return homes.size() == 1 ? "" : "the home is " + likelyHome(fileName, homes);
    }

    private static Optional<String> homeIn(String name, List<String> homes) {
        String words = " " + Spelling.words(name) + " ";
        // An id that is a word of its own, such as "house" or "1", says nothing by being there.
        return homes.stream()
                .filter(home -> words.contains(" " + Spelling.words(home) + " ")
                        && flowOf(home).isEmpty()
                        && !home.matches("\\d+|."))
                .max(Comparator.comparingInt(String::length));
    }

    private static Optional<Flow> flowOf(String name) {
        String words = Spelling.words(name);
        return OTHER.matcher(words).find() || name.contains("%")
                ? Optional.empty()
                : WORDS.stream()
                        .filter(flow -> flow.getValue().matcher(words).find())
                        .map(Map.Entry::getKey)
                        .findFirst();
    }

    private static boolean isOther(Channel channel) {
        return OTHER.matcher(Spelling.words(channel.name() + " " + channel.unit()))
                .find();
    }

    private static Stream<Mapping> ofOneHome(List<Channel> channels, String home) {
        Map<Flow, List<Channel>> found = new EnumMap<>(Flow.class);
        for (Channel channel : channels) {
            flowOf(channel.name())
                    .filter(flow -> !isOther(channel))
                    .ifPresent(flow -> found.computeIfAbsent(flow, first -> new ArrayList<>())
                            .add(channel));
        }
        // What a grid operator calls consumption, beside an export, is what came through its meter.
        if (found.keySet().equals(Set.of(Flow.LOAD, Flow.EXPORT))) {
            found.put(Flow.IMPORT, found.getOrDefault(Flow.LOAD, List.of()));
            found.remove(Flow.LOAD);
        }
        if (found.keySet().equals(Set.of(Flow.EXPORT))) {
            // A meter may name only what goes back: "Active energy" beside "Returned energy".
            List<Channel> rest = channels.stream()
                    .filter(channel -> flowOf(channel.name()).isEmpty() && !isOther(channel))
                    .toList();
            if (rest.size() == found.getOrDefault(Flow.EXPORT, List.of()).size()) {
                found.put(Flow.IMPORT, rest);
            }
        }
        boolean bothWays = found.containsKey(Flow.IMPORT) && found.containsKey(Flow.EXPORT);
        boolean balance =
                bothWays || found.containsKey(Flow.GRID) || found.keySet().equals(Set.of(Flow.IMPORT));
        if (found.containsKey(Flow.LOAD) || !balance) {
            found.keySet().retainAll(Set.of(Flow.LOAD, Flow.PV));
        } else if (found.containsKey(Flow.GRID)) {
            found.keySet().removeAll(bothWays ? Set.of(Flow.GRID) : Set.of(Flow.IMPORT, Flow.EXPORT));
        }
        if (found.containsKey(Flow.CHARGE) || found.containsKey(Flow.DISCHARGE)) {
            found.remove(Flow.BATTERY);
        }
        return found.entrySet().stream()
                .flatMap(flow -> parts(flow.getValue())
                        .map(channel -> new Mapping(channel.name(), home, flow.getKey(), false, null)));
    }

    /** Registers and phases add up. A total beside them, or the same quantity in another unit, would count twice. */
    private static Stream<Channel> parts(List<Channel> channels) {
        String stem = stem(channels.stream()
                .filter(channel -> Spelling.words(channel.name()).matches(".*(total|gesamt).*"))
                .findFirst()
                .orElse(channels.get(0)));
        List<Channel> parts =
                channels.stream().filter(channel -> stem(channel).equals(stem)).toList();
        return parts.stream()
                .filter(channel -> !PART.matcher(Spelling.words(channel.name())).find())
                .findFirst()
                .map(Stream::of)
                .orElseGet(parts::stream);
    }

    private static String stem(Channel channel) {
        return PART.matcher(Spelling.words(channel.name())).replaceAll("").replace(" ", "");
    }
}
