package energy.ballast.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import energy.ballast.format.BadInputException;
import energy.ballast.model.GridLimits;
import energy.ballast.model.Series;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The messages of version 1, word for word: gateways and aggregators of later releases must go on reading them. */
class MessagesTest {
    private static final String OFFER =
            "{'version':1,'time':'2026-03-01T10:00:00Z','start':'2026-03-01T10:00:00Z','step_minutes':60,'later':true,"
                    + "'homes':[{'id':'h','load_kw':{'q10':[0,0],'q50':[1,2],'q90':[3,3]}}]}";
    private static final String DISPATCH =
            "{'version':1,'id':'7','valid_until':'2026-03-01T12:00:00Z','start':'2026-03-01T10:00:00Z','step_minutes':60,"
                    + "'added_price':[0,0.1],'import_limit_kw':[4.2,null],'export_limit_kw':3,'homes':[{'id':'h','battery':{'power_kw':[1,0],'stored_kwh':[2,3,3]}}]}";

    private static byte[] bytes(String text) {
        return text.replace('\'', '"').getBytes(UTF_8);
    }

    @Test
    void theyAreReadAndWrittenBackAlike() {
        Offer offer = Offer.read(bytes(OFFER));
        Dispatch dispatch = Dispatch.read(bytes(DISPATCH));

        assertThat(offer.homes().get(0).loadKw().median()).isEqualTo(Series.of(1, 2));
        assertThat(Offer.read(offer.payload())).isEqualTo(offer);
        assertThat(dispatch.limits().byKind())
                .isEqualTo(Map.of(
                        GridLimits.Kind.IMPORT,
                        Series.of(4.2, Double.POSITIVE_INFINITY),
                        GridLimits.Kind.EXPORT,
                        Series.of(3, 3)));
        assertThat(Dispatch.read(dispatch.payload())).isEqualTo(dispatch);
    }

    @Test
    void aLowerIdIsLateUnlessItWasMadeInALaterStep() {
        Dispatch held = Dispatch.read(bytes(DISPATCH));
        String lower = DISPATCH.replace("'7'", "'6'");

        assertThat(Dispatch.read(bytes(lower)).isOlderThan(held)).isTrue();
        assertThat(Dispatch.read(bytes(lower.replace("T10:00", "T11:00"))).isOlderThan(held))
                .isFalse();
    }

    @Property(tries = 400, seed = "14")
    void aDamagedOneIsReadOrRefused(@ForAll long seed) {
        Random random = new Random(seed);
        boolean offer = random.nextBoolean();
        String text = offer ? OFFER : DISPATCH;
        List<MatchResult> values = Pattern.compile("'[^']*'|[0-9.]+|\\[[^\\[\\]{]*]")
                .matcher(text)
                .results()
                .toList();
        MatchResult value = values.get(random.nextInt(values.size()));
        List<String> others = List.of(
                "null",
                "-1",
                "1e400",
                "0",
                "[]",
                "{}",
                "'x'",
                "[[1]]",
                "99999999999",
                "'+999999999-01-01T00:00:00Z'",
                "");
        byte[] damaged = bytes(text.substring(0, value.start())
                + others.get(random.nextInt(others.size()))
                + text.substring(value.end()));

        Throwable thrown = catchThrowable(() -> assertThat(
                        offer
                                ? Offer.read(damaged).payload()
                                : Dispatch.read(damaged).payload())
                .isNotEmpty());

        assertThat(thrown == null || thrown instanceof BadInputException)
                .as("%s: %s", new String(damaged, UTF_8), thrown)
                .isTrue();
    }
}
