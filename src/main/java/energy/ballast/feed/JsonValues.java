package energy.ballast.feed;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Node;
import energy.ballast.format.Range;
import energy.ballast.format.Spelling;
import energy.ballast.table.Stamps;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Times and numbers in a service's JSON. */
final class JsonValues {
    private JsonValues() {}

    /** An ISO time, or seconds or milliseconds since 1970. {@code offset} is that of a time which has none. */
    static Instant time(Node node, @Nullable ZoneOffset offset) {
        String text = node.text();
        try {
            return Stamps.instant(text, offset);
        } catch (DateTimeException cause) {
            throw new BadInputException(
                    node.place() + ": "
                            + (node.isPresent() ? Spelling.quote(text) + " " + cause.getMessage() : "is missing"),
                    cause);
        }
    }

    /** NaN for a null, which is how services say that they have no value. */
    static double numberOrGap(Node node, Range range) {
        return node.isBlank() ? Double.NaN : node.number(range);
    }

    /** The items of one of several lists that belong together index by index. */
    static List<Node> parallel(Node list, int size) {
        List<Node> items = list.items();
        if (items.size() != size) {
            throw new BadInputException(list.place() + ": has " + items.size() + " values for " + size + " times");
        }
        return items;
    }
}
