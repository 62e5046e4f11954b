package energy.ballast.config;

import energy.ballast.format.Json;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One key of the site file. Reading, validation, the JSON Schema and the manual's tables all come from this.
 *
 * @param fallback the default, or null if there is none or it depends on other keys
 * @param variants the drivers or sources that take this key; empty for all
 */
record Key<T>(
        String name,
        Type<T> type,
        String help,
        boolean required,
        @Nullable T fallback,
        List<String> variants) {
    static <T> Key<T> required(String name, Type<T> type, String help) {
        return new Key<>(name, type, help, true, null, List.of());
    }

    static <T> Key<T> optional(String name, Type<T> type, String help) {
        return new Key<>(name, type, help, false, null, List.of());
    }

    static <T> Key<T> of(String name, Type<T> type, T fallback, String help) {
        return new Key<>(name, type, help, false, fallback, List.of());
    }

    Key<T> onlyFor(String... names) {
        return new Key<>(name, type, help, required, fallback, List.of(names));
    }

    boolean appliesTo(String variant) {
        return variants.isEmpty() || variants.contains(variant);
    }

    void describe(Json json) {
        json.put(
                "description",
                variants.isEmpty()
                        ? help
                        : help + (required ? " Required with " : " Only with ") + String.join(", ", variants) + ".");
        type.schema().accept(json);
        if (fallback instanceof Boolean flag) {
            json.put("default", flag);
        } else if (fallback instanceof Integer whole) {
            json.put("default", whole.longValue());
        } else if (fallback instanceof Double number) {
            Types.putNumber(json, "default", number);
        } else if (fallback instanceof Enum<?> constant) {
            json.put("default", constant);
        } else if (fallback != null) {
            json.put("default", fallback.toString());
        }
    }
}
