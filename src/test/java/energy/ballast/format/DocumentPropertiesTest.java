package energy.ballast.format;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.Damage;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class DocumentPropertiesTest {
    private static final List<String> JSON = List.of(
            "{\"a\": [1, 2.5e3, -0], \"b\": {\"c\": \"d\\u00e9\", \"e\": [true, null, {\"f\": []}]},\n \"g\": [1, \"2\"]}");
    private static final List<String> YAML = List.of("""
        base: &a {kwh: 3,3, at: "23:00", on: yes}
        homes:
          - <<: *a
            id: 'h01'  # one
            list: [0x1F, ~, 1e3]
          - text: |
              two lines
        """, "a: &a [1, 2]\nb: &b [*a, *a]\nc: [*b, *b]\n");

    @Property(tries = 1500, seed = "8259")
    void damagedJsonIsATreeOrRefused(@ForAll long seed) {
        byte[] bytes = Damage.bytes(seed, JSON);
        Damage.readOrRefused(
                "file:",
                bytes.length,
                () -> askEverything(Document.json(TextFile.decode(bytes, "file", TextFile.MEGABYTE), "file")));
    }

    @Property(tries = 1500, seed = "12")
    void damagedYamlIsATreeOrRefused(@ForAll long seed) {
        byte[] bytes = Damage.bytes(seed, YAML);
        Damage.readOrRefused(
                "file:",
                bytes.length,
                () -> askEverything(Document.yaml(TextFile.decode(bytes, "file", TextFile.MEGABYTE), "file")));
    }

    private static void askEverything(Document document) {
        ask(document.root());
        document.check();
    }

    private static void ask(Node node) {
        if (node.isMapping()) {
            node.keys().forEach(key -> ask(node.get(key)));
        } else if (node.isList()) {
            node.items().forEach(DocumentPropertiesTest::ask);
        } else if (!Double.isFinite(node.number(Range.ANY, 0))) {
            assertThat(node.isRejected()).as(node.place()).isTrue();
        }
    }
}
