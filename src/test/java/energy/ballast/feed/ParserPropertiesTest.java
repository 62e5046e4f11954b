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
import static energy.ballast.table.AnyMapping.any;
import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.Damage;
import energy.ballast.config.PriceSource;
import energy.ballast.model.Timeline;
import energy.ballast.table.AnyMapping;
import energy.ballast.table.HomeTable;
import energy.ballast.table.Stamped;
import energy.ballast.table.TextTable;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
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
    private static final List<String> EXPORTS = List.of(
            "entity_id,state,last_changed\nload,400,2026-10-25T00:00:00.000Z\nload,9,2026-10-25T00:40:00Z\nload,unavailable,2026-10-25T01:10:00Z\npv,1,2026-10-25T00:10:00Z\n",
            """
            Van datum;Van tijd;Tot datum;Tot tijd;Register;Volume;Eenheid;Status
            25/10/2026;01:45;25/10/2026;02:00;load;0,5;kWh;
            25/10/2026;01:45;25/10/2026;02:00;pv;;kWh;Geen verbruik
            25/10/2026;02:00;25/10/2026;02:15;load;0,25;kWh;
            """,
            "Plant,A\n,load,pv\n,[Wh],[W]\n2026-10-25 02:00,10,0\n2026-10-25 03:00,12,5 W\n2026-10-25 03:00,15,7\nTotal,37,12\n",
            "Day;" + IntStream.range(0, 24).mapToObj("%02d:00"::formatted).collect(Collectors.joining(";"))
                    + "\n13.01.2026" + ";1".repeat(24),
            "utc_offset_seconds,timezone\n3600,x\ntime,temperature_2m (°C),shortwave_radiation (W/m²)\n2026-10-25T01:00,1,0\n2026-10-25T02:00,2,5\n",
            "{\"unit\":\"kWh\",\"raw_today\":[{\"start\":\"2026-10-25T00:00:00Z\",\"end\":\"2026-10-25T01:00:00Z\",\"value\":0.3}],\"raw_tomorrow\":[]}",
            "{\"prices\":{\"home\":[{\"start_time\":\"2026-10-25T00:00:00Z\",\"price\":1},{\"start_time\":\"2026-10-25T01:00:00Z\",\"price\":2}]}}");

    @Property(tries = 1200, seed = "20261025")
    void damagedInputGivesAResultOrAMessage(@ForAll("seeds") long seed) {
        String text = Damage.text(seed, seed % 2 == 0 ? DOCUMENTS : EXPORTS);
        Random random = new Random(~seed);
        ReadOptions options = random.nextBoolean() ? OPTIONS : stamped(OPTIONS, any(random, Stamped.values()));
        List<Runnable> readers = List.of(
                () -> PriceFile.parse("file", text, options),
                () -> OpenMeteoJson.read("file", text),
                () -> WeatherTable.read(TextTable.parse("file", text), options),
                () -> HomeTable.read(
                        TextTable.parse("file", text),
                        any(random, HomeTable.Measure.values()),
                        name -> true,
                        options.forTable()),
                () -> AnyMapping.read(TextTable.parse("file", text), options.forTable(), random));
        readers.forEach(reader -> Damage.readOrRefused("file:", text.length(), reader));
    }

    private static ReadOptions stamped(ReadOptions options, Stamped stamped) {
        return new ReadOptions(
                options.timeZone(),
                options.biddingZone(),
                null,
                null,
                null,
                options.notes(),
                new ReadOptions.Extras(stamped, false, name -> true, null, false, PriceSource.Use.PLAIN));
    }

    @Property(tries = 200, seed = "20261028")
    void endsKeepTheirIntervalsAcrossEitherClockChangeByEitherClock(
            @ForAll("seeds") long seed, @ForAll boolean byOldClock, @ForAll boolean newestFirst) {
        Random random = new Random(seed);
        ZoneId zone = ZoneId.of(random.nextBoolean() ? "Europe/Dublin" : "Europe/Berlin");
        Timeline prices = steps(
                random.nextBoolean() ? "2026-03-28T22:00Z" : "2026-10-24T22:00Z",
                15 << random.nextInt(3),
                random.ints(24, 0, 2).asDoubleStream().toArray());
        List<String> rows = new ArrayList<>(prices.intervals().stream()
                .map(price -> LocalDateTime.ofInstant(
                                price.end(),
                                zone.getRules().getOffset(price.end().minusSeconds(byOldClock ? 1 : 0)))
                        + ";" + price.value())
                .toList());
        if (newestFirst) {
            Collections.reverse(rows);
        }
        assertThat(PriceFile.parse(
                        "file", "time;price_per_kwh\n" + String.join("\n", rows), stamped(in(zone, null), Stamped.END)))
                .isEqualTo(prices);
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
