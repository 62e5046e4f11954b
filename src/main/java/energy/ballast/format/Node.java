package energy.ballast.format;

import energy.ballast.model.Internal;
import energy.ballast.model.Series;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A place in a {@link Document}, which may be absent. A getter that does not find what it wants notes a mistake with the line
 * and key path, and returns a stand-in: NaN, the lowest integer, an empty text or list. A null counts as absent.
 */
public final class Node {
    private static final Pattern DECIMAL =
            Pattern.compile("[-+]?(\\d{1,40}([.,]\\d{0,40})?|\\.\\d{1,40})([eE][-+]?\\d{1,3})?");
    private static final Pattern HEXADECIMAL = Pattern.compile("0[xX]\\p{XDigit}{1,13}");
    private static final Pattern THOUSANDS_OR_DECIMALS = Pattern.compile("[-+]?[1-9]\\d{0,2},\\d{3}");

    private final Document.Mistakes mistakes;
    private final @Nullable Node parent;
    private final String key;
    private final @Nullable Value value;

    Node(Document.Mistakes mistakes, @Nullable Node parent, String key, @Nullable Value value) {
        this.mistakes = mistakes;
        this.parent = parent;
        this.key = key;
        this.value = value;
    }

    public boolean isPresent() {
        return value != null && !(value.content instanceof Value.Empty);
    }

    /** Whether the key is written, but has no value. */
    public boolean isBlank() {
        return value != null && !isPresent();
    }

    public boolean isMapping() {
        return content() instanceof Value.Mapping;
    }

    public boolean isList() {
        return content() instanceof Value.Sequence || content() instanceof Value.Numbers;
    }

    /** The line that this is on or, if it is absent, that of the nearest block around it. */
    public int line() {
        return value != null ? value.line : Objects.requireNonNull(parent).line();
    }

    /** Such as {@code homes[2].battery.port}. */
    public String path() {
        String above = parent == null ? "" : parent.path();
        return above + (above.isEmpty() || key.startsWith("[") ? "" : ".") + Spelling.printable(key, 64);
    }

    /** The file, line and path, to start a warning with. */
    public String place() {
        return mistakes.place(line()) + (parent == null ? "" : ": " + path());
    }

    /** Notes a mistake here, unless this place has one already. */
    public void reject(String message) {
        mistakes.add(line(), path(), value, message);
    }

    /** Whether a mistake was noted at this very place, so that its value is a stand-in. */
    public boolean isRejected() {
        return !mistakes.isClean() && mistakes.isFaulty(path());
    }

    public Node get(String name) {
        if (content() instanceof Value.Mapping mapping) {
            return new Node(mistakes, this, name, mapping.entries().get(name));
        }
        if (isPresent() || parent == null) {
            expected("keys with values");
        }
        return new Node(mistakes, this, name, null);
    }

    /** This place, as if nothing were written there. */
    public Node asAbsent() {
        return new Node(mistakes, parent, key, new Value(line(), new Value.Empty()));
    }

    /** What {@code reader} makes of this, or null if it is absent. */
    public <T> @Nullable T ifPresent(Function<Node, T> reader) {
        return isPresent() ? reader.apply(this) : null;
    }

    /** A mapping's keys in their order; none if it is absent. */
    public List<String> keys() {
        if (content() instanceof Value.Mapping mapping) {
            return List.copyOf(mapping.entries().keySet());
        }
        if (isPresent()) {
            expected("keys with values");
        }
        return List.of();
    }

    /** Rejects every other key, with a suggestion. Call it first, and a misspelt key is not also reported missing. */
    public Node only(String... known) {
        return only(Arrays.asList(known));
    }

    public Node only(Collection<String> known) {
        for (String name : keys()) {
            if (!known.contains(name)) {

                // Without the space after its colon, a value becomes part of its key, and it may be a secret.
                int colon = name.indexOf(':');
                if (colon >= 0) {
                    new Node(mistakes, this, name.substring(0, colon), get(name).value)
                            .reject("put a space after the colon");
                } else {
                    get(name).reject("unknown key" + Spelling.hint(name, known));
                    Spelling.closest(name, known)
                            .map(this::get)
                            .filter(meant -> !meant.isPresent())
                            .ifPresent(meant -> mistakes.excuse(meant.path()));
                }
            }
        }
        return this;
    }

    /** The items of a list that must be there. */
    public List<Node> items() {
        List<Node> items = new ArrayList<>();
        if (content() instanceof Value.Sequence sequence) {
            sequence.items().forEach(item -> items.add(new Node(mistakes, this, "[" + items.size() + "]", item)));
        } else if (content() instanceof Value.Numbers numbers) {
            for (int i = 0; i < numbers.series().size(); i++) {
                items.add(item(numbers.series(), i));
            }
        } else {
            expected("a list");
        }
        return items;
    }

    /** The items of a list; none if it is absent. */
    public List<Node> optionalItems() {
        return isPresent() ? items() : List.of();
    }

    /** Any single value, as it was typed. */
    public String text() {
        String text = scalar();
        if (text == null) {
            expected("a single value");
        }
        return text == null ? "" : text;
    }

    public String text(String fallback) {
        return isPresent() ? text() : fallback;
    }

    public double number() {
        return number(Range.ANY);
    }

    /** A finite number. YAML may give it in hexadecimal, or with a decimal comma where that is unambiguous. */
    public double number(Range range) {
        double number = anyNumber();
        if (range.contains(number)) {
            return number;
        }
        reject(
                !Double.isFinite(number)
                        ? "must be a finite number"
                        : Math.abs(number) > Range.HUGE
                                ? "is far too large"
                                : "must be " + range.describe() + ", not " + Range.show(number));
        return Double.NaN;
    }

    public double number(Range range, double fallback) {
        return isPresent() ? number(range) : fallback;
    }

    public int integer(int min, int max) {
        double number = number(Range.of(min, max));
        if (number == Math.rint(number)) {
            return (int) number;
        }
        reject("must be a whole number, not " + Range.show(number));
        return min;
    }

    public int integer(int min, int max, int fallback) {
        return isPresent() ? integer(min, max) : fallback;
    }

    /** True or false; YAML may say yes, no, on or off. */
    public boolean flag(boolean fallback) {
        return flag(fallback, "true or false");
    }

    /** As {@link #flag(boolean)}, where the message must say what else is {@code allowed}. */
    public boolean flag(boolean fallback, String allowed) {
        String word = content() instanceof Value.Plain plain ? plain.text().toLowerCase(Locale.ROOT) : "";
        if (List.of("true", "yes", "on").contains(word)) {
            return true;
        }
        if (List.of("false", "no", "off").contains(word)) {
            return false;
        }
        if (isPresent()) {
            expected(allowed);
        }
        return fallback;
    }

    /** One of {@code words}, in any case; the first stands in after a mistake. */
    public String word(List<String> words) {
        String typed = text().strip();
        for (String word : words) {
            if (word.replace('-', '_').equalsIgnoreCase(typed.replace('-', '_'))) {
                return word;
            }
        }
        reject(Spelling.quote(typed) + " is not known" + Spelling.hint(typed, words));
        return words.get(0);
    }

    /** The constant that is named, in lower case. */
    public <E extends Enum<E>> E choice(Class<E> type) {
        List<E> constants = List.of(type.getEnumConstants());
        List<String> words = constants.stream().map(Json::name).toList();
        return constants.get(words.indexOf(word(words)));
    }

    public <E extends Enum<E>> E choice(E fallback) {
        return isPresent() ? choice(fallback.getDeclaringClass()) : fallback;
    }

    /** A list of numbers. Only the first that is wrong is reported. */
    public Series series(Range range) {
        if (content() instanceof Value.Numbers numbers) {
            Series series = numbers.series();
            for (int i = 0; i < series.size(); i++) {
                if (!range.contains(series.get(i))) {
                    return spoilt(item(series, i), range, series.size());
                }
            }
            return series;
        }
        List<Node> items = items();
        for (Node item : items) {
            if (!range.contains(item.anyNumber())) {
                return spoilt(item, range, items.size());
            }
        }
        return Series.generate(items.size(), i -> items.get(i).anyNumber());
    }

    /** A list of exactly {@code size} numbers. */
    public Series series(Range range, int size) {
        Series series = series(range);
        if (series.size() == size) {
            return series;
        }
        reject("has " + series.size() + " values, but needs " + size);
        return Series.constant(size, Double.NaN);
    }

    private static Series spoilt(Node item, Range range, int size) {
        item.number(range);
        return Series.constant(size, Double.NaN);
    }

    private Node item(Series series, int index) {
        double number = series.get(index);
        return new Node(
                mistakes, this, "[" + index + "]", new Value(line(), new Value.Numeral(number, Range.show(number))));
    }

    private double anyNumber() {
        if (content() instanceof Value.Numeral numeral) {
            return numeral.value();
        }
        String text =
                content() instanceof Value.Plain plain ? plain.text().strip().replace('\u2212', '-') : "";
        if (THOUSANDS_OR_DECIMALS.matcher(text).matches()) {
            reject(text + " is ambiguous; write " + text.replace(",", "") + " or " + text.replace(',', '.'));
        } else if (DECIMAL.matcher(text).matches()) {
            return Double.parseDouble(text.replace(',', '.'));
        } else if (HEXADECIMAL.matcher(text).matches()) {
            return (double) Long.parseLong(text.substring(2), 16);
        } else {
            expected(text.matches("[-+]?\\d.*") ? "a plain number without a unit or grouping" : "a number");
        }
        return Double.NaN;
    }

    private @Nullable String scalar() {
        Value.Content content = content();
        return content instanceof Value.Plain plain
                ? plain.text()
                : content instanceof Value.Quoted quoted
                        ? quoted.text()
                        : content instanceof Value.Numeral numeral ? numeral.text() : null;
    }

    private Value.@Nullable Content content() {
        return value == null ? null : value.content;
    }

    private void expected(String what) {
        if (isPresent()) {
            // Text in the place of a block is not shown: it may be a URL with a password.
            boolean show = !what.startsWith("keys") && !what.equals("a list");
            String text = scalar();
            reject("must be " + what + ", not "
                    + (text == null
                            ? isList() ? "a list" : "keys with values"
                            : !show
                                    ? "a single value"
                                    : (content() instanceof Value.Quoted ? "the text " : "") + Spelling.quote(text)));
        } else if (parent == null || parent.isMapping() || parent.isList()) {
            reject(value == null ? "is missing" : "has no value");
        } else {
            parent.expected("keys with values");
            mistakes.excuse(path());
        }
    }

    /** A time with its offset. */
    @Internal
    public Instant time() {
        try {
            OffsetDateTime time = OffsetDateTime.parse(text());
            if (time.getYear() >= 1970 && time.getYear() <= 9999) {
                return time.toInstant();
            }
            reject("must be in the years 1970 to 9999");
        } catch (DateTimeParseException e) {
            reject("must be a time with its offset, such as 2026-03-01T18:00:00Z");
        }
        return Instant.EPOCH;
    }
}
