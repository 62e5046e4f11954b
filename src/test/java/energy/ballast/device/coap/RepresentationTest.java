package energy.ballast.device.coap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.device.Payload;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RepresentationTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            54.5 | 54.5
            true | 1
            unavailable |
            [{"bn":"/3303/0/","n":"5700","v":54.5}] | 54.5
            [{"bn":"/3303/0/5700","v":54.5}] | 54.5
            [{"n":"temperature","v":54.5}] | 54.5
            [{"v":54.5}] | 54.5
            [{"bn":"/3303/0/"},{"n":"5601","v":12},{"n":"5700","v":54.5},{"n":"5701","vs":"Cel"}] | 54.5
            [{"bn":"/3303/0/","n":"5700","v":54.5},{"bn":"/3303/1/","n":"5700","v":12}] | 54.5
            [{"bn":"5700","bv":50,"t":-5,"v":4.5},{"t":-60,"v":1}] | 54.5
            [{"bn":"/3303/0/","n":"5601","v":12}] |
            [{"n":"5700","v":null}] |
            [] |
            """)
    void takesTheResourcesOwnNewestValue(String payload, Double value) {
        assertThat(Representation.parse(Payload.of(payload.getBytes(UTF_8)), "/3303/0/5700")
                        .value())
                .isEqualTo(value);
    }

    @Provide
    Arbitrary<String> fragments() {
        return Arbitraries.of(
                        "[",
                        "]",
                        "{",
                        "}",
                        ",",
                        ":",
                        "\"v\"",
                        "\"n\"",
                        "\"bv\"",
                        "\"5700\"",
                        "1e99",
                        "1e999",
                        "-0",
                        "NaN",
                        "null",
                        "true",
                        "[{\"v\":",
                        "}]",
                        "\0")
                .list()
                .ofMaxSize(8)
                .map(parts -> String.join("", parts));
    }

    @Property(seed = "5700", tries = 2000)
    void anyPayloadGivesAFiniteNumberOrNone(@ForAll("fragments") String payload) {
        Double value = Representation.parse(Payload.of(payload.getBytes(UTF_8)), "/3303/0/5700")
                .value();
        assertThat(value == null || Double.isFinite(value)).isTrue();
    }
}
