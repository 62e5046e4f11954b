package energy.ballast.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import energy.ballast.model.Series;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Builds values from Jackson's token stream. */
final class JsonTree {
    // NaN is let through so that its refusal can name the key.
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .build();

    /** A case has about 60 for each home. A list of numbers counts as one, and may be as long again. */
    private static final int MAX_VALUES = 2_000_000;

    private final JsonParser parser;
    private final String name;
    private double[] numbers = new double[128];
    private int values;

    private JsonTree(JsonParser parser, String name) {
        this.parser = parser;
        this.name = name;
    }

    static Value parse(Reader reader, String name) {
        try (JsonParser parser = FACTORY.createParser(reader)) {
            return new JsonTree(parser, name).document();
        } catch (IOException e) {
            throw new BadInputException(name + ": cannot be read: " + e.getMessage(), e);
        }
    }

    private Value document() throws IOException {
        try {
            if (parser.nextToken() == null) {
                throw new BadInputException(name + ": is empty");
            }
            Value root = value(line(), 0);
            if (parser.nextToken() != null) {
                throw mistake("there is more text after the end of the JSON");
            }
            return root;
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation() == null ? parser.currentLocation() : e.getLocation();
            throw new BadInputException(
                    name + ":" + at.getLineNr() + ": not valid JSON at column " + at.getColumnNr() + ": " + cause(e),
                    e);
        }
    }

    /** Jackson's wording, less its advice to programmers. */
    private static String cause(JsonProcessingException failure) {
        String message = failure.getOriginalMessage();
        if (failure instanceof JsonEOFException || message.startsWith("Unexpected end-of-input")) {
            return "it ends too early, and may have been cut short";
        }
        if (failure instanceof StreamConstraintsException) {
            return "a key, number or text is far too long";
        }
        return Spelling.printable(
                message.replaceAll(" \\((code|CTRL-CHAR)[^)]*\\)", "")
                        .replaceAll(
                                "(?s)(: maybe a \\(non| \\(for \\w+ starting|: enable `|: was expecting \\(JSON|\\(JSON String).*",
                                "")
                        .strip(),
                200);
    }

    private Value value(int line, int depth) throws IOException {
        if (depth > Document.MAX_DEPTH) {
            throw mistake(Document.TOO_DEEP);
        }
        refuseOver(++values);
        return new Value(
                line,
                switch (parser.currentToken()) {
                    case START_OBJECT -> object(depth);
                    case START_ARRAY -> array(line, depth);
                    case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT ->
                        new Value.Numeral(parser.getDoubleValue(), parser.getText());
                    case VALUE_STRING -> new Value.Quoted(parser.getText());
                    case VALUE_NULL -> new Value.Empty();
                    default -> new Value.Plain(parser.getText());
                });
    }

    private Value.Content object(int depth) throws IOException {
        Map<String, Value> entries = new LinkedHashMap<>();
        while (parser.nextToken() != JsonToken.END_OBJECT) {
            String key = parser.currentName();
            int line = line();
            Value first = entries.get(key);
            if (first != null) {
                throw mistake(Document.twice(key, first));
            }
            parser.nextToken();
            entries.put(key, value(line, depth + 1));
        }
        return new Value.Mapping(entries);
    }

    private Value.Content array(int line, int depth) throws IOException {
        int count = 0;
        while (parser.nextToken().isNumeric()) {
            refuseOver(count);
            if (count == numbers.length) {
                numbers = Arrays.copyOf(numbers, 2 * count);
            }
            numbers[count++] = parser.getDoubleValue();
        }
        if (parser.currentToken() == JsonToken.END_ARRAY) {
            return new Value.Numbers(Series.of(Arrays.copyOf(numbers, count)));
        }
        values += count;
        refuseOver(values);
        List<Value> items = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            items.add(new Value(line, new Value.Numeral(numbers[i], Range.show(numbers[i]))));
        }
        do {
            items.add(value(line(), depth + 1));
        } while (parser.nextToken() != JsonToken.END_ARRAY);
        return new Value.Sequence(items);
    }

    private void refuseOver(int count) {
        if (count > MAX_VALUES) {
            throw mistake("more than the limit of " + MAX_VALUES + " values");
        }
    }

    private int line() {
        return parser.currentTokenLocation().getLineNr();
    }

    private BadInputException mistake(String message) {
        return new BadInputException(name + ":" + line() + ": " + message);
    }
}
