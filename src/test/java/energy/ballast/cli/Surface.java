package energy.ballast.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * What users can rely on in the Ballast on the class path, as one fact a line. Run against a release's jar, it freezes
 * that release; so it and its observers use only what the last release has.
 */
final class Surface {
    static final ObjectMapper JSON = new ObjectMapper();
    /** Fields whose values are names that scripts select by. */
    private static final Set<String> NAMING = Set.of("strategy", "name");

    private final SortedSet<String> facts = new TreeSet<>();

    /** The arguments are the release's folder, which holds its site files, and an empty one to work in. */
    public static void main(String[] args) throws Exception {
        Path release = Path.of(args[0]);
        Path scratch = Path.of(args[1]);
        CommandSurface commands = new CommandSurface(release, scratch);
        commands.freezeDocuments();
        CommandSurface.declared().write(release.resolve("declared.txt"));
        commands.printed().write(release.resolve("printed.txt"));
        DaemonSurface.observe(release, scratch).write(release.resolve("served.txt"));
        Files.write(release.resolve("public-types.txt"), PublicTypes.names(type -> true));
        System.exit(0);
    }

    SortedSet<String> facts() {
        return facts;
    }

    void add(Object... words) {
        facts.add(String.join(" ", Stream.of(words).map(String::valueOf).toList()));
    }

    void addJson(String subject, String text) {
        try {
            addFields(subject + " ", "", JSON.readTree(text));
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(subject + " is not JSON", e);
        }
    }

    private void addFields(String path, String name, JsonNode node) {
        if (node.isObject()) {
            node.properties()
                    .forEach(field -> addFields(path + "." + field.getKey(), field.getKey(), field.getValue()));
        } else if (node.isArray() && !node.isEmpty()) {
            node.forEach(item -> addFields(path + "[]", name, item));
        } else if (node.isValueNode() && !node.isNull()) {
            add(path, NAMING.contains(name) ? node : node.getNodeType().name().toLowerCase(Locale.ROOT));
        }
        // A field that was null or empty then may be filled now.
        add(path.strip());
    }

    /** Leaves out the facts that the next one implies. */
    private void write(Path file) throws IOException {
        Files.write(
                file,
                facts.stream()
                        .filter(fact -> List.of(" ", ".", "[").stream()
                                .allMatch(more -> facts.subSet(fact + more, fact + more + Character.MAX_VALUE)
                                        .isEmpty()))
                        .toList());
    }
}
