package energy.ballast.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import energy.ballast.model.Series;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.time.Instant;
import java.util.Collection;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes one JSON object, field by field. Numbers keep every digit; one that is missing or not finite is null. */
public final class Json {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .build();

    private final JsonGenerator out;

    private Json(JsonGenerator out) {
        this.out = out;
    }

    /** Prints an indented object and a line end, as a command's result. */
    public static void print(Writer writer, Consumer<Json> fields) {
        Separators separators = Separators.createDefaultInstance()
                .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                .withArrayValueSpacing(Separators.Spacing.AFTER)
                .withArrayEmptySeparator("")
                .withObjectEmptySeparator("");
        try (JsonGenerator out = FACTORY.createGenerator(writer)) {
            out.setPrettyPrinter(new DefaultPrettyPrinter(separators)
                    .withObjectIndenter(new DefaultIndenter("  ", "\n"))
                    .withArrayIndenter(DefaultPrettyPrinter.NopIndenter.instance));
            new Json(out).braces(fields);
            out.writeRaw('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** An object on one line, to store or send. */
    public static String text(Consumer<Json> fields) {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = FACTORY.createGenerator(text)) {
            new Json(out).braces(fields);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    /** How files spell a constant. */
    public static String name(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    public Json put(String key, @Nullable String text) {
        return field(key, () -> out.writeString(text));
    }

    public Json put(String key, Enum<?> constant) {
        return put(key, name(constant));
    }

    public Json put(String key, @Nullable Instant time) {
        return put(key, time == null ? null : time.toString());
    }

    public Json put(String key, boolean flag) {
        return field(key, () -> out.writeBoolean(flag));
    }

    public Json put(String key, long number) {
        return field(key, () -> out.writeNumber(number));
    }

    public Json put(String key, double number) {
        return field(key, () -> number(number));
    }

    public Json put(String key, @Nullable Double number) {
        return put(key, number == null ? Double.NaN : number);
    }

    public Json put(String key, Series series) {
        return field(key, () -> {
            out.writeStartArray();
            for (int i = 0; i < series.size(); i++) {
                number(series.get(i));
            }
            out.writeEndArray();
        });
    }

    public Json texts(String key, Collection<String> texts) {
        return field(key, () -> out.writeArray(texts.toArray(String[]::new), 0, texts.size()));
    }

    public Json integers(String key, Collection<Integer> numbers) {
        return field(
                key,
                () -> out.writeArray(
                        numbers.stream().mapToInt(Integer::intValue).toArray(), 0, numbers.size()));
    }

    public Json object(String key, Consumer<Json> fields) {
        return field(key, () -> braces(fields));
    }

    /** The object for {@code value}; the key is left out if that is null. */
    public <T> Json object(String key, @Nullable T value, BiConsumer<Json, T> fields) {
        return value == null ? this : object(key, json -> fields.accept(json, value));
    }

    /** A list with an object for each item. */
    public <T> Json objects(String key, Iterable<T> items, BiConsumer<Json, T> fields) {
        return field(key, () -> {
            out.writeStartArray();
            for (T item : items) {
                braces(json -> fields.accept(json, item));
            }
            out.writeEndArray();
        });
    }

    private void braces(Consumer<Json> fields) throws IOException {
        out.writeStartObject();
        fields.accept(this);
        out.writeEndObject();
    }

    private void number(double number) throws IOException {
        if (Double.isFinite(number)) {
            out.writeNumber(number);
        } else {
            out.writeNull();
        }
    }

    private Json field(String key, Output value) {
        try {
            out.writeFieldName(key);
            value.write();
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private interface Output {
        void write() throws IOException;
    }
}
