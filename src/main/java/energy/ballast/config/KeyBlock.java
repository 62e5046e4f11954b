package energy.ballast.config;

import energy.ballast.format.Json;
import java.util.List;
import java.util.function.Function;

/** Makes the type of a block of keys, in which an unknown key is a mistake. */
final class KeyBlock {
    private KeyBlock() {}

    static <T> Type<T> of(Function<Setting, T> build, Key<?>... keys) {
        List<Key<?>> all = List.of(keys);
        return new Type<>(
                setting -> {
                    checkKeys(setting, all);
                    return build.apply(setting);
                },
                json -> describe(json, all));
    }

    /** A block in which the value of {@code selector}, such as a driver, decides which of the keys apply. */
    static <T> Type<T> selectedBy(Key<String> selector, Function<Setting, T> build, Key<?>... keys) {
        List<Key<?>> all = List.of(keys);
        Type<T> plain = of(
                setting -> {
                    checkVariant(setting, selector, all);
                    return build.apply(setting);
                },
                keys);
        return new Type<>(plain.reader(), plain.schema().andThen(json -> describeVariants(json, selector, all)));
    }

    private static void checkKeys(Setting block, List<Key<?>> keys) {
        block.node().only(keys.stream().map(Key::name).toList());
        for (Key<?> key : keys) {
            if (block.node().isMapping() && block.at(key).node().isBlank()) {
                block.at(key).warn("has no value, and is taken as left out");
            }
        }
    }

    private static void checkVariant(Setting block, Key<String> selector, List<Key<?>> keys) {
        String variant = block.get(selector, "");
        for (Key<?> key : keys) {
            if (block.has(key)
                    && !key.appliesTo(variant)
                    && !block.at(selector).node().isRejected()
                    && !variant.isEmpty()) {
                block.at(key)
                        .reject("does not go with " + selector.name() + " " + variant + "; it is for "
                                + String.join(", ", key.variants()));
            }
        }
    }

    private static void describe(Json json, List<Key<?>> keys) {
        json.put("type", "object").put("additionalProperties", false);
        List<String> required = keys.stream()
                .filter(key -> key.required() && key.variants().isEmpty())
                .map(Key::name)
                .toList();
        if (!required.isEmpty()) {
            json.texts("required", required);
        }
        json.object("properties", properties -> keys.forEach(key -> properties.object(key.name(), key::describe)));
    }

    private static void describeVariants(Json json, Key<String> selector, List<Key<?>> keys) {
        List<Key<?>> conditional = keys.stream()
                .filter(key -> key.required() && !key.variants().isEmpty())
                .toList();
        json.objects(
                "allOf",
                conditional,
                (rule, key) -> rule.object(
                                "if",
                                when -> when.texts("required", List.of(selector.name()))
                                        .object(
                                                "properties",
                                                properties -> properties.object(
                                                        selector.name(), value -> value.texts("enum", key.variants()))))
                        .object("then", then -> then.texts("required", List.of(key.name()))));
    }
}
