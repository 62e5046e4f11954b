package energy.ballast.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import energy.ballast.Damage;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class PayloadPropertiesTest {
    private static final List<String> MESSAGES = List.of(
            "{\"DS18B20\":{\"Temperature\":54.5},\"ENERGY\":{\"Power\":[1500,0]},\"POWER\":\"ON\"}",
            "{\"params\":{\"switch:0\":{\"output\":true,\"errors\":[\"overtemp\"]}},\"a.b\":\"1,5\"}",
            "54.5",
            "\"on\"");

    @Property(tries = 1500, seed = "311")
    void whateverADeviceSendsIsAFiniteValueOrAGap(@ForAll long seed) {
        byte[] bytes = Damage.bytes(seed, MESSAGES);
        Damage.readOrRefused(
                "",
                bytes.length,
                () -> assertThatCode(() -> ask(Payload.of(bytes))).doesNotThrowAnyException());
    }

    private static void ask(Payload payload) {
        for (Payload part : List.of(payload, payload.at("ENERGY.Power.0"), payload.at("a.b"), payload.at("0.0"))) {
            Double number = part.number();
            assertThat(number == null || Double.isFinite(number)).isTrue();
            assertThat(part.exists() || (number == null && part.flag() == null && part.text() == null))
                    .isTrue();
        }
        payload.keys().forEach(key -> ask(payload.get(key)));
        payload.items().forEach(PayloadPropertiesTest::ask);
    }
}
