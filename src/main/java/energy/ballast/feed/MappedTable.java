package energy.ballast.feed;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Remedy;
import energy.ballast.format.Spelling;
import energy.ballast.model.History;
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

/** An export of a portal, a recorder or a grid operator, whose columns a user has mapped to homes and quantities. */
final class MappedTable {
    private MappedTable() {}

    static History read(TextTable table, List<Mapping> mappings, ReadOptions options, Intake.StoredPv storedPv) {
        List<MappedColumn> columns = columns(table, mappings, options);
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
        Map<String, History.Home> homes = new LinkedHashMap<>();
        parts.forEach((id, own) -> {
            Map<Flow, Timeline> flowsKw = new EnumMap<>(Flow.class);
            own.forEach((flow, timelines) -> flowsKw.put(flow, Powers.total(timelines)));
            homes.put(
                    id,
                    new Balance(table.source() + ": " + id, flowsKw, options.notes())
                            .home(net -> net.isEmpty()
                                    ? net
                                    : storedPv.kw(
                                            id,
                                            net.start().orElseThrow(),
                                            net.end().orElseThrow())));
        });
        return new History(homes);
    }

    private static List<MappedColumn> columns(TextTable table, List<Mapping> mappings, ReadOptions options) {
        List<Channel> all = Channel.in(table);
        List<Channel> chosen = mappings.stream()
                .map(mapping -> find(table.source(), all, mapping.name()))
                .toList();
        for (Channel channel : chosen) {
            if (chosen.indexOf(channel) != chosen.lastIndexOf(channel)) {
                throw new BadInputException(
                        "--column names " + Spelling.quote(channel.name()) + " twice; keep one of them");
            }
        }
        List<String> unread = all.stream()
                .filter(channel -> !chosen.contains(channel))
                .map(Channel::name)
                .toList();
        if (!unread.isEmpty()) {
            options.notes().accept(table.source() + ": not read: " + Words.list(unread));
        }
        ReadOptions settled = Cells.settled(
                table.where(row ->
                        chosen.stream().anyMatch(channel -> channel.rows().test(row))),
                chosen.stream().map(Channel::column).distinct().sorted().toList(),
                options);
        List<MappedColumn> columns = new ArrayList<>();
        long values = 0;
        for (int at = 0; at < chosen.size(); at++) {
            TableSamples samples = samples(table, chosen.get(at), settled);
            values += samples.known(0).size();
            if (values > Cells.MAX_VALUES) {
                throw new BadInputException(
                        table.source() + ": past the limit of " + Cells.MAX_VALUES + " values; import it in parts");
            }
            columns.add(new MappedColumn(table.source(), mappings.get(at), chosen.get(at), samples));
        }
        return columns;
    }

    private static TableSamples samples(TextTable table, Channel channel, ReadOptions options) {
        int column = channel.column();
        Optional<PowerUnit> unit = PowerUnit.in(channel.unit());
        TextTable own = table.where(channel.rows()).map(row -> {
            String cell = NoConsumption.cell(row, column, channel.alone());
            return row.with(column, unit.map(stated -> stated.strip(cell)).orElse(cell));
        });
        return TableSamples.read(own, List.of(column), options);
    }

    /** As it is written; or else in any case and punctuation, with or without its unit, if only one fits. */
    private static Channel find(String source, List<Channel> channels, String name) {
        String words = Words.of(name);
        return Stream.<Predicate<String>>of(
                        name::equals,
                        own -> Words.of(own).equals(words),
                        own -> Words.of(Header.bare(own)).equals(words))
                .map(fits -> channels.stream()
                        .filter(channel -> fits.test(channel.name()))
                        .toList())
                .filter(fitting -> fitting.size() == 1)
                .map(fitting -> fitting.get(0))
                .findFirst()
                .orElseThrow(() -> new BadInputException(source + ": has no numbers under " + Spelling.quote(name)
                        + (channels.isEmpty()
                                ? ""
                                : ", only under "
                                        + Words.list(channels.stream()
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
                        + Words.list(open.stream()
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
