package energy.ballast.emulator;

import energy.ballast.config.HeaterDevice.TopicField;
import energy.ballast.format.Json;
import energy.ballast.format.Range;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;

/** Numbers as a simulated device publishes them: one message for each topic, bare or as JSON with dotted fields nested. */
final class TopicReport {
    private static final String BARE = "";

    private final Map<String, Map<String, Double>> byTopic = new LinkedHashMap<>();

    void put(TopicField place, double number) {
        byTopic.computeIfAbsent(place.topic(), topic -> new LinkedHashMap<>())
                .put(Objects.requireNonNullElse(place.field(), BARE), number);
    }

    /** Gives each topic with its payload, in the order of their first numbers. */
    void forEach(BiConsumer<String, String> publish) {
        byTopic.forEach((topic, fields) -> {
            Double bare = fields.get(BARE);
            publish.accept(topic, bare != null ? Range.show(bare) : Json.text(json -> nest(json, fields)));
        });
    }

    private static void nest(Json json, Map<String, Double> byPath) {
        Map<String, Map<String, Double>> inner = new LinkedHashMap<>();
        byPath.forEach((path, number) -> {
            String[] parts = path.split("\\.", 2);
            if (parts.length == 1) {
                json.put(path, number);
            } else {
                inner.computeIfAbsent(parts[0], key -> new LinkedHashMap<>()).put(parts[1], number);
            }
        });
        inner.forEach((key, fields) -> json.object(key, object -> nest(object, fields)));
    }
}
