package energy.ballast.feed;

import static energy.ballast.feed.Synthetic.awattar;
import static energy.ballast.feed.Synthetic.day;
import static energy.ballast.feed.Synthetic.energyCharts;
import static energy.ballast.feed.Synthetic.entsoe;
import static energy.ballast.feed.Synthetic.hours;
import static energy.ballast.feed.Synthetic.in;
import static energy.ballast.feed.Synthetic.nordPool;
import static energy.ballast.feed.Synthetic.omie;
import static energy.ballast.feed.Synthetic.period;
import static energy.ballast.feed.Synthetic.series;
import static energy.ballast.feed.Synthetic.steps;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import energy.ballast.format.BadInputException;
import energy.ballast.model.Timeline;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class ParserPropertiesTest {
    private static final ReadOptions OPTIONS = in(ZoneId.of("Europe/Berlin"), "PT");
    private static final MarketDay DAY = day("2026-10-25");
    private static final List<String> DOCUMENTS = List.of(
            entsoe(series("PT", "A03", 1, period(DAY.start(), DAY.end(), "PT15M", "1=10.5", "7=-3"))),
            omie(DAY, 25),
            nordPool(DAY, "\"PT\":5"),
            awattar(hours(DAY, DAY).limit(3), 1),
            energyCharts(hours(DAY, DAY).limit(3).toList(), List.of(1, 2, 3)),
            "Title\nstart,end,price_per_kwh,h02 (Wh)\n2026-10-25T00:00Z,2026-10-25T01:00Z,0.1,5\n2026-10-25T01:00+00:00,02:00,1e-2,7\n",
            "Datum;Uhrzeit;€/MWh;temperature_c\n25.10.2026;01:00;1,5;3\n25.10.2026;02:00;2;4\n25.10.2026;02:00;3;5\n25.10.2026;03:00;;6\n",
            "MTU (UTC+1),Area,Sequence,Price (EUR/MWh)\n\"Oct 25, 2026 1:00 AM - 25/10/2026 02:00:00 (CET)\",BZN|PT,1,4\n",
            "{\"utc_offset_seconds\":3600,\"hourly\":{\"time\":[\"2026-10-25T01:00\",\"2026-10-25T02:00\"],\"temperature_2m\":[1,2],\"shortwave_radiation\":[0,5]}}");
    private static final List<String> SPLINTERS = List.of(
            "",
            "",
            "\"",
            ",",
            ";",
            "\n",
            "\t",
            " ",
            "-",
            ".",
            ":",
            "0",
            "1",
            "9",
            "99999999999999999999",
            "1e999",
            "e99",
            "NaN",
            "null",
            "<",
            ">",
            "&",
            "[",
            "]",
            "{",
            "}",
            "(",
            ")",
            "*",
            "#",
            " - ",
            "+99",
            "Z",
            "May",
            "start",
            "\u0663",
            "\u00b2",
            "\ud83d",
            "\u0130",
            "\ufeff",
            "<![CDATA[",
            "<?x",
            "<!--");
    private static final Pattern TOKEN = Pattern.compile("\\d+|\\p{L}+|.|\n");

    @Property(tries = 1500, seed = "20261025")
    void damagedInputGivesAResultOrAMessage(@ForAll("seeds") long seed) {
        String text = damaged(new Random(seed));
        List<Runnable> readers = new ArrayList<>(List.of(
                () -> PriceFile.parse("file", text, OPTIONS),
                () -> OpenMeteoJson.read("file", text),
                () -> WeatherTable.read(Table.parse("file", text), OPTIONS)));
        Arrays.stream(HomeTable.Measure.values())
                .forEach(measure -> readers.add(() -> HomeTable.read(Table.parse("file", text), measure, OPTIONS)));
        for (Runnable reader : readers) {
            Throwable thrown = catchThrowable(reader::run);
            if (thrown != null) {
                assertThat(thrown)
                        .as(text)
                        .isInstanceOf(BadInputException.class)
                        .hasMessageStartingWith("file:");
            }
        }
    }

    private static String damaged(Random random) {
        List<String> tokens = new ArrayList<>(TOKEN.matcher(DOCUMENTS.get(random.nextInt(DOCUMENTS.size())))
                .results()
                .map(MatchResult::group)
                .toList());
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(tokens.size());
            String splinter = random.nextInt(4) == 0
                    ? tokens.get(random.nextInt(tokens.size()))
                    : SPLINTERS.get(random.nextInt(SPLINTERS.size()));
            tokens.set(at, random.nextBoolean() ? splinter : tokens.get(at) + splinter);
        }
        return String.join("", random.nextInt(10) == 0 ? tokens.subList(0, random.nextInt(tokens.size())) : tokens);
    }

    @Property(tries = 200, seed = "20260329")
    void whatIsWrittenIsReadBack(@ForAll("seeds") long seed, @ForAll DecimalMark decimal) throws IOException {
        Random random = new Random(seed);
        Timeline.Builder prices = new Timeline.Builder();
        Instant start = DAY.start();
        for (int rows = 1 + random.nextInt(4); rows > 0; rows--) {
            Instant end = start.plusSeconds(900L * (1 + random.nextInt(8)));
            prices.add(
                    start,
                    end,
                    BigDecimal.valueOf(random.nextInt(20_000) - 5_000, random.nextInt(6))
                            .doubleValue());
            start = end.plusSeconds(900L * random.nextInt(2));
        }
        StringBuilder text = new StringBuilder();
        new CsvWriter(text, decimal).prices(prices.build());
        assertThat(PriceFile.parse("file", text.toString(), ReadOptions.of(null, null)))
                .isEqualTo(prices.build());
    }

    @Property(tries = 200, seed = "20261026")
    void localTimesKeepTheirInstantsAcrossEitherClockChange(@ForAll("seeds") long seed) {
        Random random = new Random(seed);
        ZoneId zone = ZoneId.of(
                List.of("Europe/Lisbon", "Europe/Berlin", "Europe/Helsinki").get(random.nextInt(3)));
        String pattern = List.of("uuuu-MM-dd HH:mm", "dd.MM.uuuu HH:mm", "M/d/uuuu h:mm a", "d MMM uuuu HH:mm:ss")
                .get(random.nextInt(4));
        DateTimeFormatter format =
                DateTimeFormatter.ofPattern(pattern, Locale.ROOT).withZone(zone);
        Timeline prices = steps(
                random.nextBoolean() ? "2026-03-28T22:00Z" : "2026-10-24T22:00Z",
                15 << random.nextInt(3),
                IntStream.range(0, 24).asDoubleStream().toArray());
        List<String> rows = new ArrayList<>(prices.intervals().stream()
                .map(price -> format.format(price.start()) + ";" + price.value())
                .toList());
        if (random.nextBoolean()) {
            Collections.reverse(rows);
        }
        assertThat(PriceFile.parse("file", "start;price_per_kwh\n" + String.join("\n", rows), in(zone, null)))
                .isEqualTo(prices);
    }

    @Provide
    Arbitrary<Long> seeds() {
        return Arbitraries.randomValue(Random::nextLong);
    }
}
