package energy.ballast.table;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.History;
import energy.ballast.model.Timeline;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Reads a table as an export, under mappings chosen at random. */
public final class AnyMapping {
    private AnyMapping() {}

    public static void read(TextTable table, TableOptions options, Random random) {
        List<Channel> channels = Channel.in(table);
        Stream.of(
                        Proposal.byNames(channels, "file", List.of("h01")),
                        Proposal.forOnlyColumn(channels, "file", List.of("h01")))
                .flatMap(List::stream)
                .flatMap(remedy -> remedy.options().stream())
                .forEach(option -> assertThat(Mapping.parse(option.substring("--column=".length()), List.of("h01"))
                                .name())
                        .isIn(channels.stream().map(Channel::name).toList()));
        List<Mapping> mappings = channels.stream()
                .limit(3)
                .map(channel -> new Mapping(
                        channel.name(),
                        "h01",
                        any(random, Flow.values()),
                        random.nextInt(8) == 0,
                        random.nextInt(4) == 0 ? null : any(random, PowerUnit.values())))
                .toList();
        List<String> typed = mappings.stream()
                .map(mapping -> mapping.option().substring("--column=".length()))
                .toList();
        if (!mappings.isEmpty()) {
            History.Home home = new MappedTable(table, "file", List.of("h01"))
                    .read(typed, options, (id, from, to) -> Timeline.EMPTY)
                    .home("h01");
            assertThat(home.loadKw().intervals())
                    .allMatch(step -> step.value() >= 0 && step.value() <= HomeTable.MAX_KW);
        }
    }

    public static <T> T any(Random random, T[] choices) {
        return choices[random.nextInt(choices.length)];
    }
}
