package energy.ballast.config;

import energy.ballast.format.Json;
import energy.ballast.format.Node;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** How one kind of value is read from the site file, and how a JSON Schema describes it. */
record Type<T>(Function<Setting, T> reader, Consumer<Json> schema) {
    T read(Setting setting) {
        return reader.apply(setting);
    }

    <U> Type<U> map(Function<T, U> change) {
        return new Type<>(reader.andThen(change), schema);
    }

    /** This type, or the other where the file has a block of keys. */
    Type<T> or(Type<T> block) {
        return new Type<>(
                setting -> (setting.node().isMapping() ? block : this).read(setting),
                json -> json.objects("anyOf", List.of(schema, block.schema), (option, one) -> one.accept(option)));
    }

    /** This type, which the schema has spelt out at another key, such as {@code tariff.buy}. */
    Type<T> sameAs(String path) {
        String pointer = "#/properties/" + path.replace("[]", "/items").replace(".", "/properties/");
        // In an allOf, because this draft of JSON Schema ignores a description beside a reference.
        return new Type<>(
                reader, json -> json.objects("allOf", List.of(pointer), (one, target) -> one.put("$ref", target)));
    }

    /** A block that {@code false} turns off, and {@code true} turns on with its defaults. */
    Type<Optional<T>> switchable(boolean byDefault) {
        Type<Optional<T>> flag = new Type<>(
                setting -> setting.node().flag(byDefault, "keys with values, true or false")
                        ? Optional.of(read(setting.asAbsent()))
                        : Optional.empty(),
                json -> json.put("type", "boolean").put("default", byDefault));
        return flag.or(map(Optional::of));
    }

    Type<List<T>> list(int min, int max) {
        return new Type<>(
                setting -> {
                    List<Node> items = setting.node().items();
                    if (items.size() < min || items.size() > max) {
                        setting.reject("must list " + min + " to " + max + ", not " + items.size());
                        return List.of();
                    }
                    return items.stream()
                            .map(item -> read(new Setting(item, setting.context())))
                            .toList();
                },
                json -> json.put("type", "array")
                        .put("minItems", min)
                        .put("maxItems", max)
                        .object("items", schema));
    }
}
