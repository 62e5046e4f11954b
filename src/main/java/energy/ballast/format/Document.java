package energy.ballast.format;

import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A JSON or YAML text as a tree with positions. Its {@link Node}s note each mistake and carry on with a stand-in value, so
 * that a user hears of all at once: call {@link #check()} before using what was read.
 */
public final class Document {
    static final int MAX_DEPTH = 32;
    static final String TOO_DEEP = "nested more deeply than the limit of " + MAX_DEPTH + " levels";

    private final Value root;
    private final Mistakes mistakes;

    private Document(Value root, Mistakes mistakes) {
        this.root = root;
        this.mistakes = mistakes;
    }

    public static Document json(Path path, int maxBytes) {
        String name = path.toString();
        return new Document(
                JsonTree.parse(TextFile.reader(TextFile.bytes(path, maxBytes), name), name), new Mistakes(name));
    }

    /** Parses {@code text}, which is called {@code name} in messages. */
    public static Document json(String text, String name) {
        return new Document(JsonTree.parse(new StringReader(TextFile.normalise(text)), name), new Mistakes(name));
    }

    public static Document yaml(Path path, int maxBytes) {
        return yaml(TextFile.read(path, maxBytes), path.toString());
    }

    /** Parses {@code text}, which is called {@code name} in messages. */
    public static Document yaml(String text, String name) {
        Mistakes mistakes = new Mistakes(name);
        return new Document(YamlTree.parse(TextFile.normalise(text), mistakes), mistakes);
    }

    public Node root() {
        return new Node(mistakes, null, "", root);
    }

    /** Throws one {@link BadInputException} with a line for each mistake noted so far, if there is any. */
    public void check() {
        if (!mistakes.found.isEmpty()) {
            throw mistakes.all();
        }
    }

    static String twice(String key, Value first) {
        return "the key " + Spelling.quote(key) + " is given twice; the first is on line " + first.line;
    }

    /** What is wrong with one document. */
    static final class Mistakes {
        private static final int MAX_SHOWN = 100;

        private final String name;
        private final List<Mistake> found = new ArrayList<>();
        private final Set<String> faultyPaths = new HashSet<>();
        private final Set<Repeat> said = new HashSet<>();

        private record Mistake(int line, String message) {}

        private record Repeat(Value value, String message) {}

        Mistakes(String name) {
            this.name = name;
        }

        String place(int line) {
            return name + ":" + line;
        }

        /** Only the first for a path counts, since the rest follow from it, and an alias does not repeat its anchor's. */
        void add(int line, String path, @Nullable Value value, String message) {
            if (faultyPaths.add(path) && (value == null || said.add(new Repeat(value, message)))) {
                add(line, path.isEmpty() ? message : path + ": " + message);
            }
        }

        void add(int line, String message) {
            if (found.size() == MAX_SHOWN) {
                throw new BadInputException(
                        all().getMessage() + "\n" + name + ": stopped after " + MAX_SHOWN + " mistakes");
            }
            found.add(new Mistake(line, message));
        }

        /** Keeps quiet about a path whose mistake was explained at another. */
        void excuse(String path) {
            faultyPaths.add(path);
        }

        boolean isFaulty(String path) {
            return faultyPaths.contains(path);
        }

        boolean isClean() {
            return faultyPaths.isEmpty();
        }

        /** A mistake after which nothing more can be read. */
        BadInputException fatal(int line, String message) {
            add(line, message);
            return all();
        }

        private BadInputException all() {
            return new BadInputException(found.stream()
                    .sorted(Comparator.comparingInt(Mistake::line))
                    .map(mistake -> place(mistake.line()) + ": " + mistake.message())
                    .collect(Collectors.joining("\n")));
        }
    }
}
