package energy.ballast.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import energy.ballast.format.BadInputException;
import energy.ballast.format.Range;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.yaml.snakeyaml.Yaml;

class SiteSchemaTest {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Path MANUAL = Path.of("docs/site-file.md");
    private static final String KEYS_HEADING = "\n## Keys\n";

    private static JsonNode schema() throws IOException {
        StringWriter text = new StringWriter();
        SiteFile.printSchema(text);
        return JSON.readTree(text.toString());
    }

    private static List<String> complaints(String yaml) throws IOException {
        Schema validator =
                SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7).getSchema(schema());
        return validator.validate(JSON.<JsonNode>valueToTree(new Yaml().load(yaml))).stream()
                .map(Object::toString)
                .toList();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "one-home",
                "demonstrator",
                "britain",
                "flanders",
                "germany",
                "netherlands",
                "portugal",
                "goodwe-dynamic",
                "octopus-agile",
                "heater-and-shelly"
            })
    void acceptsTheExamples(String example) throws IOException {
        assertThat(complaints(Files.readString(Path.of("config", example + ".yaml"))))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "litres: 200, liters: 200",
        "capacity_kwh: 10, capacity_kwh: 0",
        "topic: h01-tank, sensor: DS18B20",
        "step_minutes: 60, step_minutes: 20",
        "id: h01, id: h/1",
        "pv_kwp: 4, tariff: {buy: {vat_percent: 1900}}"
    })
    void refusesWhatTheReaderRefuses(String right, String wrong) throws IOException {
        String text = Files.readString(Path.of("config/one-home.yaml")).replace(right, wrong);
        assertThat(complaints(text)).isNotEmpty();
        assertThatThrownBy(() -> SiteFile.parse(text, Path.of("site.yaml"))).isInstanceOf(BadInputException.class);
    }

    @Test
    void theManualListsEveryKey() throws IOException {
        String manual = Files.readString(MANUAL);
        StringBuilder current =
                new StringBuilder(manual.substring(0, manual.indexOf(KEYS_HEADING))).append(KEYS_HEADING);
        describe(current, "", schema(), new HashSet<>());
        if (Boolean.getBoolean("update")) {
            Files.writeString(MANUAL, current);
        }
        assertThat(MANUAL)
                .as("to update: mvn test -Dtest=SiteSchemaTest -Dupdate")
                .content(UTF_8)
                .isEqualTo(current.toString());
    }

    private static void describe(
            StringBuilder page, String path, JsonNode block, Set<Map.Entry<String, JsonNode>> listed) {
        page.append("\n### ")
                .append(path.isEmpty() ? "Top level" : "`" + path + "`")
                .append("\n\n");
        if (path.endsWith("battery")) {
            page.append("It also takes the keys of `meter` from `driver` to `max_age_seconds`.\n\n");
        } else if (path.endsWith("pv")) {
            page.append("It also takes every key of `meter`.\n\n");
        } else if (path.endsWith("buy.periods[]")) {
            page.append("It also takes every key of `tariff.buy` but `periods`.\n\n");
        }
        page.append("| Key | Values | Default | Meaning |\n|---|---|---|---|\n");
        Map<String, JsonNode> children = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> entry : block.get("properties").properties()) {
            JsonNode key = entry.getValue();
            if (path.endsWith("meter") || path.endsWith("buy")) {
                listed.add(entry);
            } else if ((path.matches(".*(battery|pv)") || path.endsWith("buy.periods[]")) && listed.contains(entry)) {
                continue;
            }
            boolean required = block.path("required")
                    .valueStream()
                    .anyMatch(name -> name.asText().equals(entry.getKey()));
            JsonNode fallback = key.has("anyOf") ? key.at("/anyOf/0/default") : key.path("default");
            page.append("| `%s` | %s | %s | %s |\n"
                    .formatted(
                            entry.getKey(),
                            values(key),
                            required ? "required" : fallback.isMissingNode() ? "" : "`" + fallback.asText() + "`",
                            key.get("description").asText()));
            Stream.of(key, key.path("items"), key.at("/anyOf/1"))
                    .filter(node -> node.has("properties") && !key.has("x-unit"))
                    .forEach(child -> children.put(
                            (path.isEmpty() ? "" : path + ".") + entry.getKey() + (key.has("items") ? "[]" : ""),
                            child));
        }
        children.forEach((name, child) -> describe(page, name, child, listed));
    }

    private static String values(JsonNode key) {
        String unit = key.path("x-unit").asText();
        if (unit.equals("secret")) {
            return "a [secret](#secrets)";
        }
        if (key.at("/allOf/0").has("$ref")) {
            return "as `"
                    + key.at("/allOf/0/$ref")
                            .asText()
                            .replace("/properties/", ".")
                            .substring(2) + "`";
        }
        if (key.has("anyOf")) {
            return key.get("anyOf").valueStream().map(SiteSchemaTest::values).collect(Collectors.joining(", or "));
        }
        if (key.has("enum")) {
            return key.get("enum")
                    .valueStream()
                    .map(value -> "`" + value.asText() + "`")
                    .collect(Collectors.joining(", "));
        }
        return switch (key.path("type").asText()) {
            case "object" -> "a block";
            case "array" ->
                key.get("items").has("enum") || key.get("items").has("anyOf")
                        ? "a list of " + values(key.get("items"))
                        : "a list of up to " + key.get("maxItems");
            case "boolean" -> "`true`, `false`";
            case "number", "integer" ->
                (new Range(
                                                key.path("minimum")
                                                        .asDouble(key.path("exclusiveMinimum")
                                                                .asDouble()),
                                                key.path("maximum").asDouble(Range.HUGE),
                                                key.has("exclusiveMinimum"))
                                        .describe()
                                        .replace("from ", "")
                                + " " + unit)
                        .strip();
            default -> "text";
        };
    }
}
