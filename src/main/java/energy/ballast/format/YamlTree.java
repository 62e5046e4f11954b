package energy.ballast.format;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;

/**
 * Builds values from SnakeYAML's events, with anchors and merge keys. A syntax error never quotes the text, and does not
 * carry the parser's exception, which does: the line may hold a password.
 */
final class YamlTree {
    private static final int MAX_VALUES = 1_000_000;
    private static final int MAX_LINE_CHARS = 1 << 20;
    private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");
    private static final Pattern BEFORE_QUOTES = Pattern.compile("(?m)^[^\"'\n]+");

    private final Parser parser;
    private final Document.Mistakes mistakes;
    private final Map<String, Anchor> anchors = new HashMap<>();
    private int values;
    private int lastScalarEnd;

    /** {@code size} counts the values within, as if every alias were written out. */
    private record Anchor(Value.Content content, int size) {}

    private YamlTree(String text, Document.Mistakes mistakes) {
        LoaderOptions options = new LoaderOptions();
        options.setCodePointLimit(Integer.MAX_VALUE);
        this.parser = new ParserImpl(new StreamReader(text), options);
        this.mistakes = mistakes;
    }

    static Value parse(String text, Document.Mistakes mistakes) {
        List<String> lines = text.lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i);
            if (line.length() > MAX_LINE_CHARS) {
                throw mistakes.fatal(i + 1, "the line is longer than the limit of " + MAX_LINE_CHARS + " characters");
            }
            if (!line.codePoints().allMatch(StreamReader::isPrintable)) {
                throw mistakes.fatal(i + 1, "the line holds a control character");
            }
            if (line.startsWith("```")) {
                throw mistakes.fatal(i + 1, "this line is Markdown, not YAML; remove it");
            }
        }
        try {
            return new YamlTree(withPlainSpaces(text), mistakes).document();
        } catch (MarkedYAMLException e) {
            throw syntaxError(e, mistakes);
        } catch (YAMLException | IllegalArgumentException e) {
            throw mistakes.fatal(1, "not valid YAML");
        }
    }

    /** Text that was copied from a web page has no-break spaces. Within quotes they may be meant. */
    private static String withPlainSpaces(String text) {
        return BEFORE_QUOTES
                .matcher(text)
                .replaceAll(start -> Matcher.quoteReplacement(start.group().replace('\u00A0', ' ')));
    }

    private static BadInputException syntaxError(MarkedYAMLException failure, Document.Mistakes mistakes) {
        String said = failure.getContext() + " " + failure.getProblem();
        Mark at = failure.getProblemMark();
        Mark begun = failure.getContextMark() == null ? at : failure.getContextMark();
        String cause;
        if (said.contains("(TAB)")) {
            cause = "a tab; use spaces";
        } else if (said.contains("escape")) {
            cause = "a backslash within double quotes; use single quotes";
        } else if (said.contains("quoted scalar")) {
            at = begun;
            cause = "a quote that is never closed";
        } else if (said.contains("flow")) {
            cause = "a comma or closing bracket is missing from what starts on line " + (begun.getLine() + 1)
                    + ", or a value with a bracket or comma in it needs quotes";
        } else if (said.contains("simple key")) {
            at = begun;
            cause = "a key needs a colon and a space after it";
        } else if (said.contains("not allowed here") || said.contains("while parsing a block")) {
            cause = "check the indentation and the space after each colon, here and on the line before";
        } else {
            cause = "a value that starts with a sign such as @, %, &, * or ! needs quotes";
        }
        return mistakes.fatal(at.getLine() + 1, "not valid YAML at column " + (at.getColumn() + 1) + ": " + cause);
    }

    private Value document() {
        parser.getEvent();
        if (parser.getEvent().is(Event.ID.StreamEnd)) {
            throw mistakes.fatal(1, "the file is empty");
        }
        Value root = value(nextLine(), 0);
        parser.getEvent();
        while (!parser.getEvent().is(Event.ID.StreamEnd)) {
            int line = nextLine();
            if (!(value(line, 0).content instanceof Value.Empty)) {
                throw mistakes.fatal(line, "a second document starts here; remove the '---' above");
            }
            parser.getEvent();
        }
        return root;
    }

    private Value value(int line, int depth) {
        if (depth > Document.MAX_DEPTH) {
            throw mistakes.fatal(line, Document.TOO_DEEP);
        }
        Event event = parser.getEvent();
        if (event instanceof AliasEvent alias) {
            return new Value(line, resolve(alias, line));
        }
        int before = values;
        count(1, line);
        Value.Content content = event instanceof ScalarEvent scalar
                ? scalar(scalar, line)
                : event.is(Event.ID.MappingStart)
                        ? mapping(((CollectionStartEvent) event).isFlow(), depth)
                        : sequence(depth);
        String anchor = ((NodeEvent) event).getAnchor();
        if (anchor != null) {
            anchors.put(anchor, new Anchor(content, values - before));
        }
        return new Value(line, content);
    }

    private Value.Content resolve(AliasEvent alias, int line) {
        Anchor anchor = anchors.get(alias.getAnchor());
        if (anchor == null) {
            throw mistakes.fatal(
                    line, "no anchor above has this alias's name; a value that starts with * needs quotes");
        }
        count(anchor.size(), line);
        return anchor.content();
    }

    private void count(int more, int line) {
        values += more;
        if (values > MAX_VALUES) {
            throw mistakes.fatal(line, "more than the limit of " + MAX_VALUES + " values, with aliases written out");
        }
    }

    private Value.Content scalar(ScalarEvent scalar, int line) {
        if (scalar.getTag() != null && !scalar.getTag().startsWith("tag:yaml.org,2002:")) {
            throw mistakes.fatal(line, "YAML tags are not supported; a value that starts with ! needs quotes");
        }
        if (scalar.getAnchor() != null && scalar.isPlain() && scalar.getValue().isEmpty()) {
            throw mistakes.fatal(line, "an anchor without a value; a value that starts with & needs quotes");
        }
        lastScalarEnd = scalar.getEndMark().getIndex();
        return scalar.isPlain() && NULLS.contains(scalar.getValue())
                ? new Value.Empty()
                : new Value.Plain(scalar.getValue());
    }

    private Value.Content sequence(int depth) {
        List<Value> items = new ArrayList<>();
        while (!parser.checkEvent(Event.ID.SequenceEnd)) {
            items.add(value(nextLine(), depth + 1));
        }
        parser.getEvent();
        return new Value.Sequence(items);
    }

    private Value.Content mapping(boolean inBraces, int depth) {
        Map<String, Value> entries = new LinkedHashMap<>();
        String previous = "";
        while (!parser.checkEvent(Event.ID.MappingEnd)) {
            int line = nextLine();
            boolean touching = inBraces && parser.peekEvent().getStartMark().getIndex() == lastScalarEnd + 1;
            if (!(value(line, depth + 1).content instanceof Value.Plain key)) {
                throw mistakes.fatal(line, "a key must be a plain word");
            }
            boolean bare = inBraces
                    && parser.peekEvent() instanceof ScalarEvent next
                    && next.isPlain()
                    && next.getValue().isEmpty()
                    && next.getStartMark().getIndex() != lastScalarEnd + 1;
            Value value = value(line, depth + 1);
            Value before = entries.get(previous);
            if (bare
                    && touching
                    && before != null
                    && before.content instanceof Value.Plain whole
                    && isDecimalComma(whole, key)) {
                entries.put(previous, new Value(before.line, new Value.Plain(whole.text() + "," + key.text())));
            } else if (bare && (touching || !key.text().matches("[a-z_]+:.+"))) {
                mistakes.add(line, "a word within braces lacks its ': value'; a value with a comma in it needs quotes");
            } else {
                Value first = entries.putIfAbsent(key.text(), value);
                if (first != null) {
                    mistakes.add(line, Document.twice(key.text(), first));
                }
                previous = key.text();
            }
        }
        parser.getEvent();
        Value merged = entries.remove("<<");
        if (merged != null) {
            merge(merged, entries);
        }
        return new Value.Mapping(entries);
    }

    /** Within braces, YAML reads {@code kwh: 3,3} as 3 and a second key. */
    private static boolean isDecimalComma(Value.Plain whole, Value.Plain fraction) {
        return whole.text().matches("[-+]?\\d+") && fraction.text().matches("\\d+");
    }

    private void merge(Value from, Map<String, Value> into) {
        List<Value> sources = from.content instanceof Value.Sequence several ? several.items() : List.of(from);
        for (Value source : sources) {
            if (source.content instanceof Value.Mapping mapping) {
                mapping.entries().forEach(into::putIfAbsent);
            } else {
                mistakes.add(from.line, "'<<' takes the alias of a block of keys");
            }
        }
    }

    private int nextLine() {
        return parser.peekEvent().getStartMark().getLine() + 1;
    }
}
