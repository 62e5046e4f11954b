package energy.ballast.store;

import static energy.ballast.store.Examples.NOON;
import static energy.ballast.store.Examples.timeline;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.config.SiteFile;
import energy.ballast.model.Quotes;
import energy.ballast.model.Site;
import energy.ballast.model.Timeline;
import energy.ballast.model.Usage;
import energy.ballast.model.Weather;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TotalsTest extends OnDaemonStore {
    @Test
    void neighboursWithTariffsAreNotNettedAndNeedNoSpotPrice() throws IOException {
        measure(usage("h1", 0, 8), usage("h2", 0, -8), usage("left", 0, 100));
        Totals totals = totals("tariff: {buy: 0.3, sell: 0.08}\nhomes: [{id: h1}, {id: h2}]");
        assertThat(totals)
                .extracting(Totals::hours, Totals::importKwh, Totals::exportKwh, Totals::unpricedKwh)
                .containsExactly(0.25, 2.0, 2.0, 0.0);
        assertThat(totals.energyCost()).isCloseTo(2 * 0.3 - 2 * 0.08, within(1e-12));
    }

    @Test
    void aHomeWithoutItsSuppliersPriceIsUnpricedAndTheOthersAreNot() throws IOException {
        store.updateOutlook(
                new Quotes(Timeline.EMPTY, Map.of("file:agile.csv#vat-5", timeline(NOON, 15, 0.2))), Weather.NONE);
        measure(usage("h1", 0, 4), usage("h1", 15, 12), usage("h2", 15, 4));
        Totals totals = totals("""
            homes:
              - {id: h1, tariff: {buy: {prices: {source: file, path: agile.csv}, vat_percent: 5}}}
              - {id: h2, tariff: {buy: 0.3}}""");
        assertThat(totals.unpricedKwh()).isEqualTo(3);
        assertThat(totals.energyCost()).isCloseTo(0.21 + 0.3, within(1e-12));
    }

    @Test
    void onlyTheRiseOfTheMonthsPeakIsCharged() throws IOException {
        // Noon is on the first of June: the peak of May's last evening is another month's.
        measure(usage("h1", -15 * 60, 20), usage("h1", -120, 3), usage("h1", -60, 1), usage("h1", 0, 8));
        measure(usage("h2", -60, 9), usage("h2", 0, 8));
        Totals totals = totals(
                "tariff: {buy: {add: 0.1}, peak: {per_kw_month: 4.364, free_kw: 2.5}}\nhomes: [{id: h1}, {id: h2}]");
        assertThat(totals.peakCost()).isCloseTo(21.82, within(1e-9));
        assertThat(totals.unpricedKwh()).isEqualTo(4);
    }

    @Test
    void aMarketPositionPaysItsFeeOnWhatEachStepImportsNet() throws IOException {
        store.updatePrices(timeline(NOON, 15, 0.2, 0.1));
        measure(usage("h1", 0, 12), usage("h2", 15, -4));
        assertThat(store.totals(Examples.site(2), 60, NOON, at(60)).energyCost())
                .isCloseTo(3 * 0.2 - 0.1 + 2 * 0.05, within(1e-12));
        assertThat(store.totals(Examples.site(2), 15, NOON, at(60)).energyCost())
                .isCloseTo(3 * 0.2 - 0.1 + 3 * 0.05, within(1e-12));
    }

    private Totals totals(String yaml) throws IOException {
        Site site = SiteFile.parse("site: {timezone: Europe/Lisbon}\n" + yaml, folder.resolve("site.yaml"))
                .site();
        return store.totals(site, 60, NOON, at(60));
    }

    private void measure(Usage... rows) throws IOException {
        store.recorder().record(Examples.status(NOON, 1), List.of(), List.of(rows), Map.of());
        store.recorder().flush();
    }

    private static Usage usage(String home, int minute, double gridKw) {
        return new Usage(home, at(minute), at(minute + 15), null, null, null, gridKw);
    }

    private static Instant at(int minute) {
        return NOON.plusSeconds(60L * minute);
    }
}
