package energy.ballast.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.model.Bill;
import energy.ballast.model.Price;
import energy.ballast.model.Quotes;
import energy.ballast.model.Site;
import energy.ballast.model.Tariff;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Countries' tariffs, from the site file to the bill, against amounts that were worked out apart from this code. */
class WorkedTariffsTest {
    private static final String SPAIN = """
        holidays: [2026-10-12]
        netting_minutes: 60
        buy:
          add: 0.023292
          vat_percent: 27.186
          periods:
            - {days: &work [mon, tue, wed, thu, fri], from: "10:00", to: "14:00", add: 0.117553}
            - {days: *work, from: "18:00", to: "22:00", add: 0.117553}
            - {days: *work, from: "08:00", to: "24:00", add: 0.049267}
        sell: {spot: 1}""";

    @ParameterizedTest
    @CsvSource({
        "germany, 2026-05-01T12:00, 0.10, 0.3292, 0.0778",
        "germany, 2026-05-01T12:00, 0, 0.2102, 0.0778",
        "germany, 2026-05-01T12:00, -0.05, 0.1507, 0",
        "germany, 2026-05-01T12:00, -0.4999, -0.3847, 0",
        "netherlands, 2026-12-31T23:59, 0.10, 0.2560, 0.2318",
        "netherlands, 2027-01-01T00:00, 0.10, 0.2560, 0.10",
        "flanders, 2026-04-01T12:00, 0.10, 0.2411, 0.0869",
        "portugal, 2026-07-01T21:59, 0.10, 0.2595, 0.08",
        "portugal, 2026-07-01T22:00, 0.10, 0.1762, 0.08",
        "portugal, 2026-07-02T07:59, 0.10, 0.1762, 0.08",
        "britain, 2026-07-01T00:29, 9, 0.29, 0.12",
        "britain, 2026-07-01T00:30, 9, 0.085, 0.12",
    })
    void theShippedExamples(String country, LocalDateTime local, double spot, double buy, double sell) {
        assertPrice(shipped(country), local, spot, buy, sell);
    }

    @ParameterizedTest
    @CsvSource({"17:00, 0.08, 0.3108", "03:00, 0.03, 0.0693", "03:00, -0.02, -0.0462", "17:00, 0.50, 1.0"})
    void britainsHalfHourlyFormulaAsTheExampleCommentsIt(String time, double spot, double buy) throws IOException {
        String example = Files.readString(Path.of("config/britain.yaml"));
        String formula = example.substring(example.indexOf("  # buy:\n"), example.indexOf("\n\nhomes:"));
        Site site = site("Europe/London", formula.replace("  # ", "") + "\nsell: 0.12");
        assertPrice(site, LocalDateTime.parse("2026-01-15T" + time), spot, buy, 0.12);
    }

    @ParameterizedTest
    @CsvSource({
        "2026-10-13T11:00, 0.2767",
        "2026-10-13T15:00, 0.1898",
        "2026-10-13T07:59, 0.1568",
        "2026-10-10T11:00, 0.1568",
        "2026-10-12T11:00, 0.1568"
    })
    void spainsWeekendsAndHolidaysAreValley(LocalDateTime local, double buy) {
        assertPrice(site("Europe/Madrid", SPAIN), local, 0.10, buy, 0.10);
    }

    @Test
    void spainNetsEachHourAndPortugalEachQuarter() {
        Bill spain = bill(site("Europe/Madrid", SPAIN), "2026-10-13T11:00", 15, 3, 0, -1, 0, -1);
        assertThat(spain.importKwh()).isEqualTo(2);
        assertThat(spain.exportKwh()).isEqualTo(1);
        assertThat(spain.total()).isCloseTo(2 * 0.2767 - 0.10, within(1e-4));

        Bill portugal = bill(shipped("portugal"), "2026-07-01T12:00", 5, 3, -1, 0, -1);
        assertThat(portugal.total()).isCloseTo(2 * 0.2595 - 0.08, within(1e-4));
    }

    @Test
    void germanyNetsNothing() {
        assertThat(bill(shipped("germany"), "2026-07-01T12:00", 5, 3, -1).total())
                .isCloseTo(3 * 0.3292 - 0.0778, within(2e-4));
    }

    @Test
    void flandersChargesEachMonthsHighestQuarterHourOnce() {
        Site site = shipped("flanders");
        double atThreeKw = bill(site, "2026-03-31T22:00", 15, 0.75).peakCost();
        assertThat(atThreeKw).isCloseTo(0.5 * 4.364, within(1e-9));
        assertThat(bill(site, "2026-03-31T22:00", 15, 0.75, 2, 2, -3, 1).peakCost() - atThreeKw)
                .isCloseTo(21.82, within(1e-9));
        assertThat(bill(site, "2026-03-31T22:10", 5, 1, 1).peakCost())
                .as("12 kW for ten minutes, astride two quarter-hours")
                .isCloseTo(1.5 * 4.364, within(1e-9));
        assertThat(bill(site, "2026-03-31T23:45", 15, 2, 2).peakCost())
                .as("April begins at local midnight")
                .isCloseTo(2 * 5.5 * 4.364, within(1e-9));
        assertThat(bill(site, "2026-03-31T22:00", 60, 8).peakCost())
                .as("an hour's mean")
                .isCloseTo(5.5 * 4.364, within(1e-9));
        assertThat(bill(site, "2026-03-31T22:00", 15, 0.5).peakCost()).isZero();
    }

    @Test
    void francesRedDayMakesANightsChargeWorthFiveEuros() {
        Site site = site("Europe/Paris", """
            holidays: [2026-01-14]
            buy:
              price: 0.1612
              periods:
                - {days: [holiday], from: "06:00", to: "22:00", price: 0.7060}
                - {days: [holiday], from: "22:00", to: "06:00", price: 0.1575}
                - {from: "22:00", to: "06:00", price: 0.1325}""");
        assertThat(bill(site, "2026-01-14T18:00", 60, 10).total()
                        - bill(site, "2026-01-15T03:00", 60, 10 / 0.9).total())
                .isCloseTo(5.31, within(1e-9));
        assertPrice(site, LocalDateTime.parse("2026-01-14T03:00"), 0, 0.1325, 0);
    }

    @Test
    void norwaysFixedPriceAndSwedenCanPayMoreForExportThanImportCosts() {
        Site oslo = site("Europe/Oslo", """
            currency: NOK
            buy: {price: 0.6512, vat_percent: 25, periods: [{days: [mon, tue, wed, thu, fri], from: "06:00", to: "22:00", price: 0.7712}]}
            sell: {spot: 1}""");
        assertPrice(oslo, LocalDateTime.parse("2026-09-01T12:00"), 2, 0.964, 2);
        Site sweden = site("Europe/Stockholm", "buy: {add: 0.6984, vat_percent: 25}\nsell: {add: 0.199}");
        assertPrice(sweden, LocalDateTime.parse("2026-09-01T12:00"), 1, 2.123, 1.199);
    }

    @Test
    void australiaChargesForExportAtNoon() {
        Site site = site("Australia/Sydney", """
            buy: {add: 0.269, vat_percent: 10}
            sell: {periods: [{from: "10:00", to: "15:00", add: -0.0123}, {from: "16:00", to: "21:00", add: 0.0385}]}""");
        assertPrice(site, LocalDateTime.parse("2026-01-15T18:00"), 0.10, 0.4059, 0.1385);
        assertPrice(site, LocalDateTime.parse("2026-01-15T12:00"), -0.03, 0.2629, -0.0423);
    }

    @Test
    void californiasTableOf576PricesNeedsNoPriceSource() {
        StringJoiner table = new StringJoiner(",\n  ");
        for (int month = 1; month <= 12; month++) {
            for (int hour = 0; hour < 24; hour++) {
                for (String days : List.of("mon, tue, wed, thu, fri", "sat, sun")) {
                    double price = month == 9 && hour == 19 && days.startsWith("mon") ? 2.5 : month / 200.0;
                    table.add(String.format(
                            Locale.ROOT,
                            "{months: [%d], days: [%s], from: '%d:00', to: '%d:00', price: %s}",
                            month,
                            days,
                            hour,
                            hour + 1,
                            price));
                }
            }
        }
        Site site = site(
                "America/Los_Angeles",
                "buy: {price: 0.35, periods: [{from: '16:00', to: '21:00', price: 0.55}]}\nsell: {periods: [" + table
                        + "]}");
        assertPrice(site, LocalDateTime.parse("2026-09-15T19:00"), 9, 0.55, 2.5);
        assertPrice(site, LocalDateTime.parse("2026-04-15T12:00"), 9, 0.35, 0.02);
        assertThat(tariff(site).isFixed()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"2026-03-29, 23, 4", "2026-07-01, 24, 5", "2026-10-25, 25, 6"})
    void aCheapNightIsAsLongAsTheClockMakesIt(LocalDate day, int hours, int cheapHours) {
        Site site = shipped("britain");
        TimeGrid grid = TimeGrid.day(day, site.zone(), 60);
        assertThat(tariff(site)
                        .over(grid, site.zone(), Quotes.of(Timeline.EMPTY))
                        .buy()
                        .sum())
                .isCloseTo(cheapHours * 0.085 + (hours - cheapHours) * 0.29, within(1e-12));
    }

    @Test
    void theHourThatTheClocksRepeatIsNettedApartFromItsTwin() {
        Bill bill = bill(site("Europe/Madrid", SPAIN), "2026-10-25T02:30", 30, 1, -1);
        assertThat(bill.importKwh()).isEqualTo(1);
        assertThat(bill.exportKwh()).isEqualTo(1);
    }

    private static Site shipped(String country) {
        return SiteFile.read(Path.of("config", country + ".yaml")).site();
    }

    private static Site site(String zone, String tariff) {
        return SiteFile.parse(
                        "site: {timezone: " + zone + "}\nhomes: [{id: h}]\ntariff:\n" + tariff.indent(2),
                        Path.of("site.yaml"))
                .site();
    }

    private static Tariff tariff(Site site) {
        return site.tariffOf(site.homes().get(0));
    }

    private static Quotes always(double spot) {
        return Quotes.of(Timeline.of(
                List.of(new Timeline.Interval(Instant.EPOCH, Instant.parse("2100-01-01T00:00:00Z"), spot))));
    }

    private static void assertPrice(Site site, LocalDateTime local, double spot, double buy, double sell) {
        Price price = tariff(site)
                .at(local.atZone(site.zone()).toInstant(), site.zone(), always(spot))
                .orElseThrow();
        assertThat(price.buy()).isCloseTo(buy, within(0.000051));
        assertThat(price.sell()).isCloseTo(sell, within(0.000051));
    }

    /** The bill of intervals that follow each other, at a day-ahead price of 0.10. */
    private static Bill bill(Site site, String localStart, int minutes, double... kwh) {
        TimeGrid grid =
                new TimeGrid(LocalDateTime.parse(localStart).atZone(site.zone()).toInstant(), minutes, kwh.length);
        Bill bill = new Bill(tariff(site), site.zone());
        for (int step = 0; step < kwh.length; step++) {
            bill.add(
                    grid.startOf(step),
                    grid.startOf(step + 1),
                    kwh[step],
                    tariff(site).over(grid, site.zone(), always(0.10)).at(step));
        }
        return bill;
    }
}
