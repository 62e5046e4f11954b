package energy.ballast.feed;

import static energy.ballast.feed.Synthetic.acknowledgement;
import static energy.ballast.feed.Synthetic.at;
import static energy.ballast.feed.Synthetic.awattar;
import static energy.ballast.feed.Synthetic.day;
import static energy.ballast.feed.Synthetic.energyCharts;
import static energy.ballast.feed.Synthetic.entsoe;
import static energy.ballast.feed.Synthetic.nordPool;
import static energy.ballast.feed.Synthetic.omie;
import static energy.ballast.feed.Synthetic.period;
import static energy.ballast.feed.Synthetic.series;
import static energy.ballast.feed.Synthetic.steps;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.format.BadInputException;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PriceFormatsTest {
    private static final String START = "2026-01-04T23:00Z";
    private static final String AN_HOUR_ON = "2026-01-05T00:00Z";

    private static Timeline parse(String text, String zone) {
        return PriceFile.parse("file", text, ReadOptions.of(null, zone));
    }

    private static void assertRefused(String text, String zone, String... parts) {
        assertThatThrownBy(() -> parse(text, zone))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("file:")
                .hasMessageContainingAll(parts);
    }

    @Test
    void entsoeFillsOmittedPointsToThePeriodsEndOnlyForCurveA03() {
        String period = period(START, AN_HOUR_ON, "PT15M", "3=-4.5", "1=110.98");
        assertThat(parse(entsoe(series("PT", "A03", 0, period)), null))
                .isEqualTo(steps(START, 15, 0.11098, 0.11098, -0.0045, -0.0045));
        assertThat(parse(entsoe(series("PT", "A01", 0, period)), null))
                .isEqualTo(steps(START, 15, 0.11098, NaN, -0.0045));
    }

    @Test
    void entsoeTakesTheCoupledAuctionAndNeverTheOther() {
        String other = series("DE-LU", "A03", 2, period(START, AN_HOUR_ON, "PT15M", "1=99"));
        assertThat(parse(entsoe(other, series("DE-LU", "A03", 1, period(START, AN_HOUR_ON, "PT15M", "1=10"))), "DE"))
                .isEqualTo(steps(START, 15, 0.01, 0.01, 0.01, 0.01));
        assertThat(parse(entsoe(other), "DE")).isEqualTo(Timeline.EMPTY);
        assertThat(parse(
                        entsoe(other.replace(
                                        "</curveType>",
                                        "</curveType><contract_MarketAgreement.type>A07</contract_MarketAgreement.type>")
                                .replace(">2<", ">1<")),
                        "DE"))
                .isEqualTo(Timeline.EMPTY);
    }

    @Test
    void entsoeWithBothResolutionsGivesTheOneThatWasTradedThen() {
        String both = entsoe(series(
                "DE",
                "A03",
                0,
                period(START, AN_HOUR_ON, "PT15M", "1=20"),
                period(START, AN_HOUR_ON, "PT60M", "1=10")));
        assertThat(parse(both, null)).isEqualTo(steps(START, 15, 0.02, 0.02, 0.02, 0.02));
        assertThat(parse(both.replace("2026", "2023"), null)).isEqualTo(steps("2023-01-04T23:00Z", 60, 0.01));
    }

    /** evcc 16519 and 22238. */
    @Test
    void anHourlyDayThenAQuarterHourlyDayAreBothUsedAtEitherStep() {
        MarketDay hourly = day("2025-09-30");
        MarketDay quarterly = hourly.plus(1);
        Timeline prices = parse(
                entsoe(series(
                        "BE",
                        "A03",
                        0,
                        period(quarterly.start(), quarterly.end(), "PT15M", "1=10", "2=30"),
                        period(hourly.start(), hourly.end(), "PT60M", "1=50"))),
                "BE");

        assertThat(prices.size()).isEqualTo(24 + 96);
        assertThat(prices.resample(new TimeGrid(hourly.start(), 60, 48), 1))
                .doesNotContain(NaN)
                .startsWith(0.05)
                .endsWith(0.03);
        assertThat(prices.mean(quarterly.start(), quarterly.start().plusSeconds(3600)))
                .hasValueCloseTo(0.025, within(1e-12));
        assertThat(prices.resample(new TimeGrid(hourly.end().minusSeconds(900), 15, 3), 1))
                .containsExactly(0.05, 0.01, 0.03);
    }

    @Test
    void entsoeAcknowledgementsAreNoDataOrARefusal() {
        assertThat(parse(acknowledgement("No matching data found for Data item"), "PT"))
                .isEqualTo(Timeline.EMPTY);
        assertRefused(
                acknowledgement("The amount of requested data exceeds the limit"),
                "PT",
                "refused",
                "exceeds the limit");
    }

    @Test
    void entsoeMistakesAreNamed() {
        String good = entsoe(series("ES", "A03", 0, period(START, AN_HOUR_ON, "PT15M", "1=10")));
        assertRefused(good, "PT", "no prices for the zone 'PT', only for 'ES'");
        assertRefused(good.replace("<position>1", "<position>5"), null, ":4:", "position 5");
        assertRefused(good.replace("PT15M", "P1D"), null, "'P1D'");
        assertRefused(good.replace(">10<", ">1,000<"), null, "'1,000'");
        assertRefused(good.replace("A44", "A65"), null, "A44");
        assertRefused(good.substring(0, good.length() - 40), null, "cut short");
        assertRefused(good.replace(AN_HOUR_ON, "2126-01-05T00:00Z"), null, "limit of 500000 prices");
    }

    @Test
    void xmlMayNotDeclareEntitiesOrNestDeeply() {
        assertRefused("<!DOCTYPE a [<!ENTITY x SYSTEM \"other.txt\">]><a>&x;</a>", null, "document type declaration");
        assertRefused("<a>".repeat(10_000), null, "limit of 32 levels");
        assertRefused("{\"data\":" + "[".repeat(10_000), null, "limit of 32 levels");
        assertRefused("<!DOCTYPE html><html><body>Sign in</body></html>", null, "web page");
    }

    @ParameterizedTest
    @CsvSource({
        "2025-09-15,24,2025-09-14T22:00Z,60",
        "2025-03-30,23,2025-03-29T23:00Z,60",
        "2024-10-27,25,2024-10-26T22:00Z,60",
        "2026-03-29,92,2026-03-28T23:00Z,15",
        "2026-01-05,96,2026-01-04T23:00Z,15",
        "2026-10-25,100,2026-10-24T22:00Z,15"
    })
    void omiePeriodsCountElapsedTimeFromMidnightInMadrid(String date, int periods, String start, int minutes) {
        String file = omie(day(date), periods);
        assertThat(parse(file, "PT"))
                .isEqualTo(steps(
                        start,
                        minutes,
                        IntStream.rangeClosed(1, periods)
                                .mapToDouble(period -> period / 1000.0)
                                .toArray()));
        assertThat(parse(file.replace('.', ','), "es").at(at(start))).hasValue(0.1015);
    }

    @Test
    void omieNeedsAZoneOnlyWhereTheTwoDiffer() {
        String file = omie(day("2026-01-05"), 96);
        assertRefused(file, null, "'PT', 'ES'", "--zone");
        assertThat(parse(file.replaceAll(";(\\d+);[\\d.]+;\n", ";$1;$1;\n"), null))
                .isEqualTo(parse(file, "PT"));
    }

    @Test
    void anOmieFileCutAfter24QuarterHoursIsNotAnHourlyDay() {
        assertRefused(omie(day("2026-01-05"), 24).replace("*", ""), "PT", "cut short");
        assertRefused(omie(day("2026-01-05"), 50), "PT", "period 50");
    }

    @Test
    void nordPoolHasAnAreaForEachZone() {
        String reply = nordPool(day("2026-01-05"), "\"GER\":80.5,\"NL\":0");
        assertThat(parse(reply, "DE-LU").at(at(START))).hasValue(0.0805);
        assertThat(parse(reply.replace("multiArea", "multiIndex"), "NL").intervals())
                .hasSize(24)
                .allMatch(price -> price.value() == 0);
        assertRefused(reply, null, "'DE-LU', 'NL'", "--zone");
        assertThat(parse("{\"version\":0,\"multiIndexEntries\":[]}", "FI")).isEqualTo(Timeline.EMPTY);
    }

    @Test
    void awattarCountsMilliseconds() {
        assertThat(parse(awattar(Stream.of(at(START)), -12.64), null)).isEqualTo(steps(START, 60, -0.01264));
        assertRefused(awattar(Stream.of(at(START)), 1).replace("Eur/MWh", "MW"), null, "unit", "'MW'");
    }

    @Test
    void energyChartsStatesNeitherEndsNorResolution() {
        List<Instant> starts = IntStream.of(0, 60, 120, 135, 150, 165)
                .mapToObj(minute -> at(START).plusSeconds(60L * minute))
                .toList();
        assertThat(parse(energyCharts(starts, Arrays.asList(10, 20, 30, null, 0, 60)), null))
                .isEqualTo(steps(START, 60, 0.01, 0.02).updatedBy(steps("2026-01-05T01:00Z", 15, 0.03, NaN, 0, 0.06)));
        assertRefused(energyCharts(starts, List.of(1, 2)), null, "2 values for 6 times");
    }

    @Test
    void theOldEntsoeExportRepeatsAnHourInAutumnAndHasAnEmptyOneInSpring() {
        String header = "\"MTU (CET/CEST)\",\"Day-ahead Price [EUR/MWh]\",\"Currency\",\"BZN|FR\"\n";
        String autumn = header + """
            "25.10.2026 01:00 - 25.10.2026 02:00","1.00","EUR"
            "25.10.2026 02:00 - 25.10.2026 03:00","2.00","EUR"
            "25.10.2026 02:00 - 25.10.2026 03:00","3.00","EUR"
            "25.10.2026 03:00 - 25.10.2026 04:00","-",""
            """;
        assertThat(parse(autumn, "FR")).isEqualTo(steps("2026-10-24T23:00Z", 60, 0.001, 0.002, 0.003));
        assertRefused(autumn, "BE", "only for 'FR'");
        assertThat(parse(header + """
            "29.03.2026 01:00 - 29.03.2026 02:00","1.00","EUR"
            "29.03.2026 02:00 - 29.03.2026 03:00","",""
            "29.03.2026 03:00 - 29.03.2026 04:00","2.00","EUR"
            """, null)).isEqualTo(steps("2026-03-29T00:00Z", 60, 0.001, 0.002));
    }

    @Test
    void theNewEntsoeExportMarksTimesAroundAClockChange() {
        String header =
                "MTU (CET/CEST),Area,Sequence,Day-ahead Price (EUR/MWh),Intraday Period (CET/CEST),Intraday Price (EUR/MWh)\n";
        assertThat(parse(header + """
            25/10/2026 02:45:00 (CEST) - 25/10/2026 02:00:00 (CET),BZN|DE-LU,Sequence Sequence 2,9.00,,
            25/10/2026 02:45:00 (CEST) - 25/10/2026 02:00:00 (CET),BZN|DE-LU,Sequence Sequence 1,1.00,,
            25/10/2026 02:00:00 (CET) - 25/10/2026 02:15:00 (CET),BZN|DE-LU,Sequence Sequence 1,2.00,,
            25/10/2026 02:00:00 (CET) - 25/10/2026 02:15:00 (CET),BZN|NL,Without Sequence,7.00,,
            """, "DE-LU")).isEqualTo(steps("2026-10-25T00:45Z", 15, 0.001, 0.002));
        assertThat(parse(header + "05/01/2026 00:00:00 - 05/01/2026 00:15:00,BZN|FI,Without Sequence,3.00,,", null))
                .isEqualTo(steps(START, 15, 0.003));
    }

    @Test
    void smardHasAColumnForEachZoneAndUnreliableEnds() {
        String export = """
            Datum von;Datum bis;∅ Anrainer DE/LU [€/MWh] Originalauflösungen;Deutschland/Luxemburg [€/MWh] Originalauflösungen;Österreich [€/MWh] Originalauflösungen
            29.03.2026 00:00;29.03.2026 01:00;9,00;1.022,27;-
            29.03.2026 01:00;28.03.2026 02:00;9,00;-0,50;4,00
            29.03.2026 03:00;29.03.2026 04:00;9,00;3,00;5,00
            """;
        assertThat(parse(export, "DE-LU")).isEqualTo(steps("2026-03-28T23:00Z", 60, 1.02227, -0.0005, 0.003));
        assertThat(parse(export.toUpperCase(Locale.ROOT), "AT"))
                .isEqualTo(steps("2026-03-29T00:00Z", 60, 0.004, 0.005));
        assertRefused(export, null, "'DE-LU', 'AT'", "--zone");
        assertRefused(export, "PT", "no prices for the zone 'PT'");
    }

    @Test
    void otherDocumentsAreNamedForWhatTheyAre() {
        assertRefused("{\"hourly\":{}}", null, "weather forecast");
        assertRefused("[1, 2]", null, "not a price reply");
        assertRefused("", null, "empty");
        assertRefused("2026-01-04T23:00Z,10\n2026-01-05T00:00Z,20\n", null, "no header");
    }
}
