package energy.ballast.format;

import energy.ballast.model.Series;
import java.util.List;
import java.util.Map;

/** A parsed value and the line that it is on. YAML aliases share one, so it is compared by identity. */
final class Value {
    final int line;
    final Content content;

    Value(int line, Content content) {
        this.line = line;
        this.content = content;
    }

    sealed interface Content {}

    record Mapping(Map<String, Value> entries) implements Content {}

    record Sequence(List<Value> items) implements Content {}

    /** A JSON array of numbers alone, which is nearly all of a case. */
    record Numbers(Series series) implements Content {}

    /** A JSON number. */
    record Numeral(double value, String text) implements Content {}

    /** A JSON string, which is never a number or a flag. */
    record Quoted(String text) implements Content {}

    /** A YAML scalar or a JSON flag: whoever asks decides its type, so 23:00, no and 01 stay as they were typed. */
    record Plain(String text) implements Content {}

    record Empty() implements Content {}
}
