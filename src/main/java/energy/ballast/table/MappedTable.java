package energy.ballast.table;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Remedy;
import energy.ballast.format.Spelling;
import energy.ballast.model.History;
import energy.ballast.model.Internal;
import energy.ballast.model.Timeline;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** An export of a portal, a recorder or a grid operator, whose columns a user maps to homes and quantities. */
@Internal
public final class MappedTable {
    /** What is known of a home's PV already, which turns a net load into a load. */
    public interface StoredPv {
        Timeline kw(String home, Instant from, Instant to);
    }

    private final TextTable table;
    private final String fileName;
    private final List<String> homes;
    private final List<Channel> channels;

    /** {@code fileName} is in lower case, and may hint at the home and the quantity. */
    public MappedTable(TextTable table, String fileName, List<String> homes) {
        this.table = table;
        this.fileName = fileName;
        this.homes = homes;
        channels = Channel.in(table);
    }

    public boolean hasNumbers() {
        return !channels.isEmpty();
    }

    /** Whether a column is named after a home, or after something that a home measures. */
    public boolean namesHistory() {
        return !Proposal.byNames(channels, fileName, homes).isEmpty();
    }

    /** The mappings that the names suggest. */
    public List<Remedy> proposals() {
        // A grid operator's file of gas has the same columns, in kWh too.
        if (List.of(Spelling.words(fileName).split(" ", -1)).contains("gas")) {
            return List.of();
        }
        List<Remedy> named = Proposal.byNames(channels, fileName, homes);
        return named.isEmpty() ? Proposal.forOnlyColumn(channels, fileName, homes) : named;
    }

    /** The refusal for a user who has mapped nothing. */
    public BadInputException unmapped() {
        return new BadInputException(table.source() + ": has "
                        + Spelling.list(channels.stream().map(Channel::name).toList())
                        + "; say which to import with --column " + Mapping.FORM + ", where the quantity is one of "
                        + Mapping.QUANTITIES
                        + (namesHistory() ? "" : "; or, for prices, pass --price-unit") + ". Nothing was imported")
                .with(proposals());
    }

    /** Each of {@code typed} is a mapping, as {@code NAME=HOME:QUANTITY}. */
    public History read(List<String> typed, TableOptions options, StoredPv storedPv) {
        List<MappedColumn> columns =
                columns(typed.stream().map(text -> Mapping.parse(text, homes)).toList(), options);
        List<PowerUnit> units = units(table.source(), columns);
        Instant recordedUntil = columns.stream()
                .flatMap(column -> column.samples().lastTime().stream())
                .max(Comparator.naturalOrder())
                .orElse(Instant.EPOCH);
        Map<String, Map<Flow, List<Timeline>>> parts = new LinkedHashMap<>();
        for (int at = 0; at < columns.size(); at++) {
            Mapping mapping = columns.get(at).mapping();
            parts.computeIfAbsent(mapping.home(), first -> new EnumMap<>(Flow.class))
                    .computeIfAbsent(mapping.flow(), first -> new ArrayList<>())
                    .add(columns.get(at).powerKw(units.get(at), recordedUntil, options.notes()));
        }
        Map<String, History.Home> read = new LinkedHashMap<>();
        parts.forEach((id, own) -> {
            Map<Flow, Timeline> flowsKw = new EnumMap<>(Flow.class);
            own.forEach((flow, timelines) -> flowsKw.put(flow, Powers.total(timelines)));
            read.put(
                    id,
                    new Balance(table.source() + ": " + id, flowsKw, options.notes())
                            .home(net -> net.isEmpty()
                                    ? net
                                    : storedPv.kw(
                                            id,
                                            net.start().orElseThrow(),
                                            net.end().orElseThrow())));
        });
        return new History(read);
    }

    private List<MappedColumn> columns(List<Mapping> mappings, TableOptions options) {
        List<Channel> chosen =
                mappings.stream().map(mapping -> find(mapping.name())).toList();
        for (Channel channel : chosen) {
            if (chosen.indexOf(channel) != chosen.lastIndexOf(channel)) {
                throw new BadInputException(
                        "--column names " + Spelling.quote(channel.name()) + " twice; keep one of them");
            }
        }
        List<String> unread = channels.stream()
                .filter(channel -> !chosen.contains(channel))
                .map(Channel::name)
                .toList();
        if (!unread.isEmpty()) {
            options.notes().accept(table.source() + ": not read: " + Spelling.list(unread));
        }
        TableOptions settled = options.settledBy(
                table.where(row ->
                        chosen.stream().anyMatch(channel -> channel.rows().test(row))),
                chosen.stream().map(Channel::column).distinct().sorted().toList());
        List<MappedColumn> columns = new ArrayList<>();
        long values = 0;
        for (int at = 0; at < chosen.size(); at++) {
            TableSamples samples = samples(chosen.get(at), settled);
            values += samples.known(0).size();
            if (values > Cells.MAX_VALUES) {
                throw new BadInputException(
                        table.source() + ": past the limit of " + Cells.MAX_VALUES + " values; import it in parts");
            }
            columns.add(new MappedColumn(table.source(), mappings.get(at), chosen.get(at), samples));
        }
        return columns;
    }

    private TableSamples samples(Channel channel, TableOptions options) {
        int column = channel.column();
        Optional<PowerUnit> unit = PowerUnit.in(channel.unit());
        TextTable own = table.where(channel.rows()).map(row -> {
            String cell = NoConsumption.cell(row, column, channel.alone());
            return row.with(column, unit.map(stated -> stated.strip(cell)).orElse(cell));
        });
        return TableSamples.read(own, List.of(column), options);
    }

    /** As it is written; or else in any case and punctuation, with or without its unit, if only one fits. */
    private Channel find(String name) {
        String words = Spelling.words(name);
        return Stream.<Predicate<String>>of(
                        name::equals,
                        own -> Spelling.words(own).equals(words),
                        own -> Spelling.words(Header.bare(own)).equals(words))
                .map(fits -> channels.stream()
                        .filter(channel -> fits.test(channel.name()))
                        .toList())
                .filter(fitting -> fitting.size() == 1)
                .map(fitting -> fitting.get(0))
                .findFirst()
                .orElseThrow(() ->
                        new BadInputException(table.source() + ": has no numbers under " + Spelling.quote(name)
                                + (channels.isEmpty()
                                        ? ""
                                        : ", only under "
                                                + Spelling.list(channels.stream()
                                                        .map(Channel::name)
                                                        .toList()))));
    }

    /** Asks about all open units at once, so that there are two commands to choose from and not two for each column. */
    private static List<PowerUnit> units(String source, List<MappedColumn> columns) {
        boolean counters = columns.stream().anyMatch(column -> column.looksLikeCounter(false));
        List<MappedColumn> open = columns.stream()
                .filter(column -> column.settledUnit(counters).isEmpty())
                .toList();
        if (open.isEmpty()) {
            return columns.stream()
                    .map(column -> column.settledUnit(counters).orElseThrow())
                    .toList();
        }
        throw new BadInputException(source + ": the file does not show what the numbers of "
                        + Spelling.list(open.stream()
                                .map(column -> column.channel().name())
                                .toList())
                        + " are; end each --column with :w, :kw, :wh, :kwh, :counter_wh or :counter_kwh")
                .with(Stream.of(0, 1)
                        .map(rank -> inUnits(open, counters, rank))
                        .distinct()
                        .toList());
    }

    private static Remedy inUnits(List<MappedColumn> columns, boolean counters, int rank) {
        List<String> options = new ArrayList<>();
        Set<String> words = new LinkedHashSet<>();
        for (MappedColumn column : columns) {
            List<PowerUnit> possible = column.possibleUnits(counters);
            PowerUnit unit = possible.get(Math.min(rank, possible.size() - 1));
            options.add(column.mapping().in(unit).option());
            words.add(unit.words);
        }
        return new Remedy("the numbers are " + String.join(" and ", words), options);
    }
}
