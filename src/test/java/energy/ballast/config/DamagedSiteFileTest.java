package energy.ballast.config;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.format.BadInputException;
import java.nio.file.Path;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class DamagedSiteFileTest {
    private static final List<String> SLIPS = List.of(
            "", ":", ": ", ",", "{", "}", "[", "]", "\n", "\t", "-", "- ", "\"", "'", "*", "&a ", "!", "#", "?", "|",
            "null", "1e999", "-1", "0", "é", "\0", "<<: ", "---\n", "%", "@");

    private static final String HOUSEHOLDS = """
        site: {timezone: Europe/Berlin}
        tariff:
          holidays: [2026-12-25]
          buy:
            add: 0.16
            vat_percent: 19
            periods:
              - {days: [sat, holiday], months: [1, dec], from: "22:00", to: "06:00", max: 0.3}
              - {since: 2026-01-01, until: 2026-12-31, price: 0.25}
          sell: {prices: {source: file, path: a.csv}, at_negative_spot: 0}
          peak: {per_kw_month: 4.5}
        homes:
          - {id: a, export_limit_kw: 0, tariff: {currency: EUR, buy: 0.3, netting_minutes: 15}}
          - id: b
            battery: {capacity_kwh: 5, charge_kw: 3, inverter_kw: 4, may_export: no, full_charge_every_days: 7}
        """;
    /** A limit that a home does not set is infinite. */
    private static final String UNSET_LIMIT = "(?<!Grid\\[)(im|ex)portLimitKw=Infinity(?!, importFee)";

    @Property(tries = 1500, seed = "1")
    void isReadOrExplainedWithItsLine(
            @ForAll @IntRange(max = 100_000) int place,
            @ForAll @IntRange(max = 12) int removed,
            @ForAll @IntRange(max = 29) int slip) {
        assertReadOrExplained(SiteFileTest.SITE, place, removed, slip);
    }

    @Property(tries = 1500, seed = "2")
    void soIsOneWithTariffs(
            @ForAll @IntRange(max = 100_000) int place,
            @ForAll @IntRange(max = 12) int removed,
            @ForAll @IntRange(max = 29) int slip) {
        assertReadOrExplained(HOUSEHOLDS, place, removed, slip);
    }

    private static void assertReadOrExplained(String site, int place, int removed, int slip) {
        int from = place % site.length();
        String damaged =
                site.substring(0, from) + SLIPS.get(slip) + site.substring(Math.min(site.length(), from + removed));
        try {
            assertThat(SiteFile.parse(damaged, Path.of("site.yaml"))
                            .site()
                            .toString()
                            .replaceAll(UNSET_LIMIT, ""))
                    .doesNotContain("NaN", "Infinity");
        } catch (BadInputException e) {
            assertThat(e.getMessage().lines()).isNotEmpty().allMatch(line -> line.matches("site\\.yaml:\\d+: .+"));
        }
    }
}
