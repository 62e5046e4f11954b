package energy.ballast.device;

import static java.nio.charset.StandardCharsets.UTF_8;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Document;
import energy.ballast.format.Node;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a device sent, read leniently: JSON or a bare value, in which whatever is absent or of another type is null. */
public final class Payload {
    public static final int MAX_BYTES = 64 * 1024;
    private static final Payload ABSENT = new Payload(null, null);
    private static final Pattern NUMBER = Pattern.compile("[-+]?\\d{1,20}([.,]\\d{0,30})?([eE][-+]?\\d{1,2})?");

    private final @Nullable Node node;
    private final @Nullable String bare;

    private Payload(@Nullable Node node, @Nullable String bare) {
        this.node = node;
        this.bare = bare;
    }

    /** What is too long or not valid JSON is a bare value that has no fields and is not a number. */
    public static Payload of(byte[] bytes) {
        String text = bytes.length > MAX_BYTES
                ? ""
                : new String(bytes, UTF_8).replace("\uFEFF", "").trim();
        if (!text.startsWith("{") && !text.startsWith("[") && !text.startsWith("\"")) {
            return new Payload(null, text);
        }
        try {
            return new Payload(Document.json(text, "payload").root(), null);
        } catch (BadInputException e) {
            return new Payload(null, text);
        }
    }

    public boolean isObject() {
        return node != null && node.isMapping();
    }

    /** Whether this is there at all, even as a JSON null. */
    public boolean exists() {
        return bare != null || (node != null && (node.isPresent() || node.isBlank()));
    }

    public Payload get(String key) {
        return node != null && node.isMapping() ? new Payload(node.get(key), null) : ABSENT;
    }

    /** The field at a dotted path, in which a number counts into a list; or this, if there is no path. */
    public Payload at(@Nullable String path) {
        if (path == null) {
            return this;
        }
        int dot = path.indexOf('.');
        if (dot < 0 || get(path).exists()) {
            return step(path);
        }
        return step(path.substring(0, dot)).at(path.substring(dot + 1));
    }

    private Payload step(String key) {
        List<Payload> items = items();
        return !items.isEmpty() && key.matches("\\d{1,4}") && Integer.parseInt(key) < items.size()
                ? items.get(Integer.parseInt(key))
                : get(key);
    }

    public List<String> keys() {
        return node != null && node.isMapping() ? node.keys() : List.of();
    }

    public List<Payload> items() {
        return node != null && node.isList()
                ? node.items().stream().map(item -> new Payload(item, null)).toList()
                : List.of();
    }

    /** A single value as it was written. */
    public @Nullable String text() {
        return node != null && node.isPresent() && !node.isMapping() && !node.isList() ? node.text() : bare;
    }

    /** A finite number, also if it came in quotes or with a decimal comma. */
    public @Nullable Double number() {
        String text = text();
        return text != null && NUMBER.matcher(text).matches() ? Double.valueOf(text.replace(',', '.')) : null;
    }

    /** On or off, true or false, 1 or 0, online or offline. */
    public @Nullable Boolean flag() {
        return switch (Objects.requireNonNullElse(text(), "").toLowerCase(Locale.ROOT)) {
            case "on", "true", "1", "online" -> Boolean.TRUE;
            case "off", "false", "0", "offline" -> Boolean.FALSE;
            default -> null;
        };
    }
}
