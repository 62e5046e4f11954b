package energy.ballast.cli;

import static energy.ballast.store.Examples.timeline;
import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.Quotes;
import energy.ballast.model.Weather;
import energy.ballast.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PriceSheetTest {
    private static final Instant MIDNIGHT = Instant.parse("2026-04-30T22:00:00Z");
    private static final String NIGHT = "{price: 0.29, periods: [{from: '02:30', to: '05:10', price: 0.085}]}";

    @TempDir
    Path folder;

    private Run check(String day, String rest) throws IOException {
        Path file = Files.writeString(folder.resolve("site.yaml"), "site: {timezone: Europe/Berlin}\n" + rest);
        Run run = Run.of(CheckCommand.class, "check", "--config", file.toString(), "--day", day);
        assertThat(run.exitCode()).as(run.err()).isZero();
        return run;
    }

    @Test
    void eachTariffIsShownOnceAndFixedPricesAskForNoSource() throws IOException {
        Run run = check("2026-05-01", """
            tariff: {currency: EUR, buy: %s, sell: 0.15}
            homes:
              - {id: a}
              - {id: e, tariff: {buy: 0.3, netting_minutes: 15, peak: {per_kw_month: 4.5, free_kw: 2.5}}}
              - {id: b}
              - {id: c}
              - {id: d}""".formatted(NIGHT));
        assertThat(run.err()).isEmpty();
        assertThat(run.out()).endsWith("""
            0 water heaters.

            Prices per kWh in EUR on Friday 2026-05-01 for a, b, c and 1 more:
              From   To          Buy      Sell
              00:00  02:30    0.2900    0.1500
              02:30  05:10    0.0850    0.1500
              05:10  24:00    0.2900    0.1500

            Prices per kWh on Friday 2026-05-01 for e:
              From   To          Buy      Sell
              00:00  24:00    0.3000    0.0000
              Export is set against import within each 15 minutes.
              The month's highest quarter-hour of import costs 4.5 for each kW above 2.5.
            """);
        assertThat(folder.toFile().list()).containsExactly("site.yaml");
    }

    @Test
    void aFileIsLaidOverTheDatabaseAndAnExampleIsMarkedAsOne() throws IOException {
        try (Store store = Store.open(folder.resolve("data"))) {
            store.updatePrices(timeline(MIDNIGHT, 60, 0.2, 0.2, 0.1, 0.5));
        }
        Files.writeString(
                folder.resolve("prices.csv"), "start,end,eur_per_mwh\n2026-05-01T01:00Z,2026-05-01T02:00Z,-50");
        assertThat(check("2026-05-01", """
            prices: {source: file, path: prices.csv}
            tariff: {buy: {add: 0.1766, vat_percent: 19}, sell: {price: 0.0778, at_negative_spot: 0}}
            homes: [{id: a}]""").out()).endsWith("""
              From   To          Buy      Sell  Day-ahead
              00:00  02:00    0.4482    0.0778     0.2000
              02:00  03:00    0.3292    0.0778     0.1000
              03:00  04:00    0.1507    0.0000    -0.0500
              04:00  24:00    0.3292    0.0778     0.1000 *
              * No published price for this time is in a price file or the database, so 0.10 stands in as an example.
              While the day-ahead price is below zero, sell is 0.
            """);
    }

    @Test
    void aSuppliersStoredSeriesIsShownAndItsBrokenFileIsAWarning() throws IOException {
        try (Store store = Store.open(folder.resolve("data"))) {
            store.updateOutlook(
                    new Quotes(timeline(MIDNIGHT, 60), Map.of("file:own.csv", timeline(MIDNIGHT, 720, 0.31, 0.07))),
                    Weather.NONE);
        }
        Files.writeString(folder.resolve("own.csv"), "<html>Not found</html>");
        Run run = check("2026-05-01", "tariff: {buy: {prices: {source: file, path: own.csv}}}\nhomes: [{id: a}]");
        assertThat(run.err())
                .startsWith("warning: the price file cannot be used: ")
                .contains("own.csv");
        assertThat(run.out())
                .endsWith("  00:00  12:00    0.3100    0.0000\n  12:00  24:00    0.0700    0.0000\n")
                .doesNotContain("No price source");
    }

    @Test
    void aDatabaseThatCannotBeReadIsNamedAndLeftAlone() throws IOException {
        Path file = Files.writeString(
                Files.createDirectory(folder.resolve("data")).resolve(Store.FILE_NAME), "not SQLite".repeat(100));
        assertThat(check("2026-05-01", "tariff: {buy: {add: 0.2}}\nhomes: [{id: a}]")
                        .out())
                .contains("No price source", "The stored prices cannot be read: " + file, "0.3000", "as an example");
        assertThat(file).hasContent("not SQLite".repeat(100));
    }

    @Test
    void theTimesThatTheClocksRepeatAreToldApart() throws IOException {
        assertThat(check("2026-10-25", "tariff: {buy: " + NIGHT + "}\nhomes: [{id: a}]")
                        .out())
                .endsWith("""
              00:00+02:00  02:30+02:00    0.2900    0.0000
              02:30+02:00  02:00+01:00    0.0850    0.0000
              02:00+01:00  02:30+01:00    0.2900    0.0000
              02:30+01:00  05:10+01:00    0.0850    0.0000
              05:10+01:00  24:00+01:00    0.2900    0.0000
            """);
    }

    @Test
    void aMarketPositionHasNoSheet() throws IOException {
        assertThat(check("2026-05-01", "homes: [{id: a}, {id: b}]").out()).hasLineCount(3);
    }

    @Test
    void theDayIsTomorrowAtTheSite() throws IOException {
        ZoneId zone = ZoneId.of("Pacific/Kiritimati");
        Path file = Files.writeString(
                folder.resolve("site.yaml"), "site: {timezone: " + zone + "}\ntariff: {buy: 0.3}\nhomes: [{id: a}]");
        LocalDate before = LocalDate.now(zone);
        String out =
                Run.of(CheckCommand.class, "check", "--config", file.toString()).out();
        assertThat(out)
                .containsAnyOf(
                        before.plusDays(1).toString(),
                        LocalDate.now(zone).plusDays(1).toString());
    }

    static Stream<String> countries() {
        return Stream.of("germany", "netherlands", "britain", "portugal", "flanders");
    }

    @ParameterizedTest
    @MethodSource("countries")
    void eachCountrysExampleIsValidWithoutAWarning(String country) {
        Run run = Run.of(CheckCommand.class, "check", "--config", "config/" + country + ".yaml");
        assertThat(run.err()).isEmpty();
        assertThat(run.out()).contains("is valid.", "Prices per kWh in ").doesNotContain("No price source");
    }
}
