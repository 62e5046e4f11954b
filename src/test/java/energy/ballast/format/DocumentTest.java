package energy.ballast.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DocumentTest {
    private static Node yaml(String text) {
        Document document = Document.yaml(text, "f");
        document.check();
        return document.root();
    }

    @Test
    void scalarsStayAsTheyWereTyped() {
        Node root = yaml("{at: 23:00, country: no, id: 01, unit: 010, address: 0x9C40, active: on}");
        assertThat(Stream.of("at", "country", "id").map(key -> root.get(key).text()))
                .containsExactly("23:00", "no", "01");
        assertThat(root.get("unit").integer(0, 255)).isEqualTo(10);
        assertThat(root.get("address").integer(0, 65535)).isEqualTo(40000);
        assertThat(root.get("active").flag(false)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a: 3,3\nb: 1",
                "{a: 3,3, b: 1}",
                "{b: 1, a: 3,3}",
                "{a: 3,3,b: 1}",
                "a: '3.30'\nb: +1",
                "{\"a\":3.3,\"b\":1}"
            })
    void readsDecimalCommas(String text) {
        assertThat(yaml(text).get("a").number()).isEqualTo(3.3);
        assertThat(yaml(text).get("b").number()).isEqualTo(1);
    }

    @Test
    void collectsEveryMistakeInTheOrderOfItsLines() {
        Document document = Document.yaml("cost: 1,650\nprot: 502\nunit: 1.5\nunit: 2\npower: 3 kW\n", "f");
        Node root = document.root().only("cost", "port", "unit", "power", "host");
        Stream.of("power", "unit", "port", "cost").forEach(key -> root.get(key).integer(0, 9999));
        root.get("host").get("name").text();
        assertThatThrownBy(document::check).hasMessage("""
                f:1: cost: 1,650 is ambiguous; write 1650 or 1.650
                f:1: host: is missing
                f:2: prot: unknown key; did you mean 'port'?
                f:3: unit: must be a whole number, not 1.5
                f:4: the key 'unit' is given twice; the first is on line 3
                f:5: power: must be a plain number without a unit or grouping, not '3 kW'""");
    }

    @Test
    void mergesAnchorsAndBlamesThemOnce() {
        Document document = Document.yaml("a: &b {kw: 3, kwh: x}\nc: {kw: 5, <<: *b}\n", "f");
        assertThat(document.root().get("c").get("kw").number()).isEqualTo(5);
        Stream.of("a", "c").forEach(key -> document.root().get(key).get("kwh").number());
        assertThatThrownBy(document::check).hasMessage("f:1: a.kwh: must be a number, not 'x'");
    }

    @Test
    void refusesWhatPassesItsLimits() {
        String bomb = "a0: &a0 [x, x]\n"
                + IntStream.range(1, 60)
                        .mapToObj(i -> "a" + i + ": &a" + i + " [*a" + (i - 1) + ", *a" + (i - 1) + "]\n")
                        .collect(Collectors.joining());
        assertThatThrownBy(() -> yaml(bomb)).hasMessageContaining("limit of 1000000 values");
        assertThatThrownBy(() -> Document.json("[" + "0,".repeat(2_000_001) + "0]", "f"))
                .hasMessage("f:1: more than the limit of 2000000 values");
        assertThatThrownBy(() -> yaml("a: &a [*a]")).hasMessageContaining("no anchor above");
        assertThatThrownBy(() -> yaml("[".repeat(100_000)))
                .hasMessage("f:1: nested more deeply than the limit of 32 levels");
        assertThatThrownBy(() -> Document.json("[".repeat(100_000), "f"))
                .hasMessage("f:1: nested more deeply than the limit of 32 levels");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "password: \"hunter2",
                "password: *hunter2",
                "password: !hunter2",
                "password: &hunter2",
                "password: @hunter2",
                "password: hunter2: x",
                "\tpassword: hunter2",
                "{password: a,hunter2}",
                "password: \"\\hunter2\"",
                "password: [hunter2",
                "password: %hunter2"
            })
    void syntaxErrorsNeverQuoteTheText(String line) {
        assertThatThrownBy(() -> yaml("# one\n" + line))
                .isInstanceOf(BadInputException.class)
                .hasNoCause()
                .hasMessageStartingWith("f:2: ")
                .hasMessageNotContaining("unter2");
    }

    @Test
    void readsNoBreakSpacesAsSpacesOutsideQuotes() {
        assertThat(yaml("a:\n\u00A0\u00A0b:\u00A0'$1\u00A0x'").get("a").get("b").text())
                .isEqualTo("$1\u00A0x");
    }

    @Test
    void explainsTabs() {
        assertThatThrownBy(() -> yaml("a:\n\tb: 1")).hasMessage("f:2: not valid YAML at column 1: a tab; use spaces");
    }

    @Test
    void anEmptyValueInBracesIsBlank() {
        assertThat(yaml("{a: , b: 1}").get("a").isBlank()).isTrue();
    }
}
