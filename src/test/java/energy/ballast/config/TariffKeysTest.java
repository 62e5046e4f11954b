package energy.ballast.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import energy.ballast.format.BadInputException;
import energy.ballast.model.Battery;
import energy.ballast.model.Rate;
import energy.ballast.model.Site;
import energy.ballast.model.Tariff;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TariffKeysTest {
    private static final String ONE_HOME = "\nhomes: [{id: a}]";

    private static SiteFile.Checked check(String rest) {
        return SiteFile.check(
                "site: {timezone: Europe/Berlin}\n" + rest,
                Path.of("site.yaml"),
                Map.of(),
                profiles -> DriverCatalog.UNCHECKED);
    }

    private static Tariff tariff(String yaml) {
        return check("tariff: " + yaml + ONE_HOME)
                .config()
                .site()
                .homes()
                .get(0)
                .contract()
                .tariff();
    }

    @Test
    void aHomesTariffReplacesTheSitesWhole() {
        Site site = check("""
            tariff: {currency: EUR, buy: 0.3, sell: 0.08, netting_minutes: 15}
            homes: [{id: a}, {id: b, tariff: {buy: 0.25}}]""").config().site();
        assertThat(site.homes())
                .extracting(site::tariffOf)
                .extracting(Tariff::buy, Tariff::sell, Tariff::nettingMinutes)
                .containsExactly(tuple(fixed(0.3), fixed(0.08), 15), tuple(fixed(0.25), fixed(0), 0));
        assertThat(site.currency()).isEqualTo("EUR");
    }

    @Test
    void oneHomeWithAFeeIsAHouseholdAndTwoAreAMarketPosition() {
        String fee = "site: {timezone: UTC, grid: {import_fee: 0.1}}\nhomes: ";
        assertThat(SiteFile.parse(fee + "[{id: a}]", Path.of("site.yaml"))
                        .site()
                        .billedByHome())
                .isTrue();
        assertThat(SiteFile.parse(fee + "[{id: a}, {id: b}]", Path.of("site.yaml"))
                        .site()
                        .billedByHome())
                .isFalse();
        assertThat(check(ONE_HOME).config().site().billedByHome()).isFalse();
    }

    @Test
    void aPeriodInheritsWhatItDoesNotState() {
        Rate buy = tariff("""
            {buy: {spot: 2, add: 0.1, max: 0.9, vat_percent: 5, at_negative_spot: 0, prices: {source: file, path: a.csv},
              periods: [{days: [mon], add: 0.2}, {days: [tue], price: 0.3}, {days: [wed], vat_percent: 0, max: 1}]}}""").buy();
        assertThat(buy.allTerms())
                .containsExactly(
                        new Rate.Terms(2, 0.1, "file:a.csv#vat-5", 0.9, 5, 0.0),
                        new Rate.Terms(2, 0.2, "file:a.csv#vat-5", 0.9, 5, 0.0),
                        new Rate.Terms(0, 0.3, null, 0.9, 5, 0.0),
                        new Rate.Terms(2, 0.1, "file:a.csv", 1.0, 0, 0.0));
    }

    @Test
    void aFixedPriceLendsNoAmountToAFormula() {
        Tariff tariff = tariff("{buy: {price: 0.3, vat_percent: 19, periods: [{since: 2027-1-1, spot: 1}]}}");
        assertThat(tariff.buy().periods().get(0).terms()).isEqualTo(new Rate.Terms(1, 0, null, null, 19, null));
        assertThat(tariff.needsSpot()).isTrue();
    }

    @Test
    void periodsThatLeaveNoGapNeedNoPriceOfTheirBlock() {
        String dayAndNight =
                "{buy: {periods: [{from: 7:00, to: 23:00, price: 0.3}, {from: 23:00, to: %s, price: 0.1}]}}";
        assertThat(tariff(dayAndNight.formatted("7:00")).isFixed()).isTrue();
        assertThat(tariff(dayAndNight.formatted("6:59")).needsSpot()).isTrue();
    }

    @Test
    void readsAHomesLimitsAndItsBatterysRules() {
        Site.Home home = check("""
            homes:
              - {id: a, fuse_kw: 17, import_limit_kw: 20, export_limit_kw: 0, battery: {capacity_kwh: 10, charge_kw: 5,
                 may_charge_from_grid: no, may_export: false, inverter_kw: 4.6, full_charge_every_days: 14}}""").config().site().homes().get(0);
        assertThat(home.importLimitKw()).isEqualTo(17);
        assertThat(home.exportLimitKw()).isZero();
        assertThat(home.battery().rules()).isEqualTo(new Battery.Rules(false, false, 4.6, Duration.ofDays(14)));
    }

    @Test
    void aSeriesIsNamedAfterItsSourceWithoutSecretsAndOnlyIfAHomeUsesIt() {
        SiteConfig config = check("""
            mqtt: {}
            tariff: {buy: {prices: {source: file, path: unused.csv}}}
            homes:
              - {id: a, tariff: {buy: {prices: {source: file, path: ./rates/a.csv}}, sell: {prices: {source: mqtt, topic: x/y}}}}
              - {id: b, tariff: {buy: {prices: {source: file, path: rates/a.csv}, add: 0.01}}}
              - id: c
                tariff:
                  buy: {prices: {source: entsoe, zone: de, token: s3cret, base_url: "https://example.org/s3cret"}}""").config();
        assertThat(config.suppliers())
                .containsOnlyKeys("file:rates/a.csv", "mqtt:x/y#sell", "entsoe:example.org#DE-LU");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        {sell: 0.08}                                              | tariff.buy: is missing
        {buy: 30 ct}                                              | tariff.buy: must be a plain number without a unit
        {buy: .nan}                                               | tariff.buy: must be a number
        {buy: [0.3]}                                              | tariff.buy: must be a number, not a list
        {buy: {price: 0.3, spot: 1}}                              | tariff.buy.spot: does not go with price
        {buy: {price: 0.3, add: 0.1}}                             | tariff.buy.add: does not go with price
        {buy: {price: 0.3, prices: {source: file, path: a.csv}}}  | tariff.buy.prices: does not go with price
        {buy: {spot: -1}}                                         | tariff.buy.spot: must be from 0 to 10000
        {buy: {spot: 0, prices: {source: file, path: a.csv}}}     | tariff.buy.spot: is 0, so the series
        {buy: {vat_percent: 0.19}}                                | tariff.buy.vat_percent: is in percent: write 19, not 0.19
        {buy: {vat_percent: 1900}}                                | tariff.buy.vat_percent: must be from 0 to 100, not 1900
        {buy: {vat: 19}}                                          | tariff.buy.vat: unknown key; did you mean 'vat_percent'?
        {buy: {prices: {source: none}}}                           | tariff.buy.prices.source: must name a source
        {buy: {prices: {source: octopuss}}}                        | tariff.buy.prices.source: 'octopuss' is not known
        {buy: {prices: {source: mqtt, topic: a}}}                 | tariff.buy.prices: needs a broker
        {buy: {periods: [{days: [mo]}]}}                          | periods[0].days[0]: 'mo' is not known; did you mean 'mon'?
        {buy: {periods: [{days: [mon-fri]}]}}                     | periods[0].days[0]: 'mon-fri' is a range; list each
        {buy: {price: , vat_percent: 19}}                         | tariff.buy.price: has no value
        {buy: 0.3, sell: }                                        | tariff.sell: has no value
        {buy: {periods: [{days: []}]}}                            | periods[0].days: must list 1 to 8, not 0
        {buy: {periods: [{days: [holiday]}]}}                     | periods[0].days: has 'holiday', but the tariff lists no holidays
        {buy: {periods: [{months: [13]}]}}                        | periods[0].months[0]: must be from 1 to 12, not 13
        {buy: {periods: [{months: [okt]}]}}                       | periods[0].months[0]: 'okt' is not known; did you mean 'oct'?
        {buy: {periods: [{from: 5pm}]}}                           | periods[0].from: must be a time on the 24-hour clock
        {buy: {periods: [{since: 2027-01-01, until: 2026-12-31}]}} | periods[0].until: 2026-12-31 is before since, 2027-01-01
        {buy: {periods: [{since: 2027-01-01, until: 31.12.2027}]}} | periods[0].until: must be a date as year-month-day
        {buy: {periods: [{since: 2027-02-29}]}}                   | periods[0].since: there is no date 2027-02-29
        {buy: {periods: [{since: 2027-01-01, until: 2027-03-31, months: [7]}]}} | periods[0].months: has no month between
        {buy: {periods: [{periods: []}]}}                         | periods[0].periods: unknown key
        {buy: 0.3, holidays: [01/05/2027]}                        | tariff.holidays[0]: must be a date as year-month-day
        {buy: 0.3, netting_minutes: 525600}                       | tariff.netting_minutes: must be 0 or 15 or 30 or 60
        {buy: 0.3, peak: {free_kw: 2.5}}                          | tariff.peak.per_kw_month: is missing
        {buy: 0.3, peak: {per_kw_month: -4}}                      | tariff.peak.per_kw_month: must be from 0 to
        {buy: 0.3, currency: euro per kWh}                        | tariff.currency: must be up to 8 characters
        0.3                                                       | tariff: must be keys with values
        """)
    void aTariffThatMakesNoSenseGetsOneMessage(String tariff, String cause) {
        assertRefused("tariff: " + tariff + ONE_HOME, cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        [{id: a, tariff: {buy: 0.3}}, {id: b}, {id: c}]           | homes[1]: has no tariff, but homes[0].tariff is set
        [{id: a, tariff: {buy: 1, currency: EUR}}, {id: b, tariff: {buy: 1, currency: SEK}}] | homes[1].tariff.currency: differs
        [{id: a, tariff: &t {buy: {vat_percent: 0.2}}}, {id: b, tariff: *t}] | homes[0].tariff.buy.vat_percent: is in percent
        [{id: a, export_limit_kw: -1}]                            | homes[0].export_limit_kw: must be from 0 to 1000
        [{id: a, import_limit_kw: 0}]                             | homes[0].import_limit_kw: must be above 0
        [{id: a, battery: {capacity_kwh: 5, charge_kw: 3, full_charge_every_days: 0}}] | full_charge_every_days: must be from 1
        """)
    void soDoHomesThatMakeNone(String homes, String cause) {
        assertRefused("homes: " + homes, cause);
    }

    @Test
    void aFeeBesideATariffIsRefused() {
        assertThatThrownBy(() -> SiteFile.parse(
                        "tariff: {buy: 0.3}\nsite: {timezone: UTC, grid: {import_fee: 0.1}}" + ONE_HOME,
                        Path.of("site.yaml")))
                .hasMessageStartingWith("site.yaml:2: site.grid.import_fee: does not go with a tariff");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        {buy: 30}                                                 | has an amount above 5 per kWh
        {buy: {price: 0.3, periods: [{from: 17:00, add: 0.1}]}}   | is added to the day-ahead price, not to the fixed price
        {buy: {periods: [{to: 5:00, price: 0.1}]}}                | outside its periods it is the bare day-ahead price
        {buy: {periods: [{from: 7:00, add: 1}, {from: 17:00, to: 19:00, add: 2}]}} | periods[1]: warning: never counts
        {buy: 0.3, holidays: [2027-01-01]}                        | changes nothing
        {buy: 0.3, sell: {price: 0.08, at_negative_spot: 0}}      | at_negative_spot needs the day-ahead price
        """)
    void aLikelySlipGetsAWarning(String tariff, String warning) {
        assertThat(check("tariff: " + tariff + ONE_HOME).warnings())
                .singleElement()
                .asString()
                .startsWith("site.yaml:2: tariff")
                .contains(warning);
    }

    @Test
    void unusualTariffsThatAreRealGetNone() {
        for (String tariff : List.of(
                "{buy: 36, currency: JPY}",
                "{buy: 0.07, sell: 0.15}",
                "{buy: {add: -0.02}, sell: -0.01}",
                "{buy: {price: 0.3, periods: [{from: 17:00, to: 19:00, price: 0}, {from: 7:00, price: 1}]}}")) {
            assertThat(check("tariff: " + tariff + ONE_HOME).warnings())
                    .as(tariff)
                    .isEmpty();
        }
    }

    private static void assertRefused(String yaml, String cause) {
        assertThatThrownBy(() -> check(yaml))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("site.yaml:2: ")
                .hasMessageContaining(cause)
                .hasMessageNotContaining("\n");
    }

    private static Rate fixed(double price) {
        return Rate.of(Rate.Terms.fixed(price));
    }
}
