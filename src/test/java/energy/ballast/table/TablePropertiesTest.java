package energy.ballast.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.Damage;
import energy.ballast.model.Timeline;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class TablePropertiesTest {
    private static final TableOptions OPTIONS =
            new TableOptions(ZoneId.of("Europe/Berlin"), null, null, null, false, note -> {});
    private static final List<String> STAMPS = List.of(
            "2026-10-25T02:30:00.123+01:00[Europe/Berlin]",
            "10/25/26 2:30 PM",
            "25. Okt. 2026 24:00 (MESZ)",
            "1792888200000",
            "20261025T0230Z");

    @Property(tries = 2000, seed = "20261027")
    void aDamagedTimeIsWithinTheCalendarOrRefusedInWords(@ForAll("seeds") long seed) {
        String text = Damage.text(seed, STAMPS);
        Damage.readOrRefused("", text.length(), () -> {
            try {
                assertThat(Stamps.parse(text, Stamps.orderProvedBy(text).orElse(null))
                                .local()
                                .getYear())
                        .isBetween(1990, 2199);
                assertThat(Stamps.looksLikeOne(text)).isTrue();
            } catch (DateTimeException refusal) {
                assertThat(refusal.getMessage()).matches("(is not|has an|does not|looks like) .*");
            }
        });
    }

    @Property(tries = 100, seed = "20261029")
    void changesKeepTheirEnergy(@ForAll("seeds") long seed) {
        Random random = new Random(seed);
        StringBuilder text = new StringBuilder("entity_id,state,last_changed\n");
        Instant time = Instant.parse("2026-10-24T22:00:00Z");
        double kwSeconds = 0;
        for (int row = 0; row < 30; row++) {
            int watts = random.nextInt(5000);
            int seconds = random.nextInt(4) * random.nextInt(2000);
            boolean known = row == 0 || random.nextInt(6) > 0;
            text.append("a,%s,%s\n".formatted(known ? watts : "unknown", time));
            kwSeconds += known ? watts / 1000.0 * seconds : 0;
            time = time.plusSeconds(seconds);
        }
        Timeline load = new MappedTable(TextTable.parse("file", text + "a,0," + time), "file", List.of("h01"))
                .read(List.of("a=h01:load:w"), OPTIONS, (id, from, to) -> Timeline.EMPTY)
                .home("h01")
                .loadKw();
        assertThat(load.intervals().stream()
                        .mapToDouble(step -> step.value()
                                * Duration.between(step.start(), step.end()).toSeconds())
                        .sum())
                .isCloseTo(kwSeconds, within(0.1));
    }

    @Provide
    Arbitrary<Long> seeds() {
        return Arbitraries.randomValue(Random::nextLong);
    }
}
