package energy.ballast.web;

import energy.ballast.format.Json;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.SiteStatus;
import energy.ballast.store.Samples;
import energy.ballast.store.Store;
import energy.ballast.store.Totals;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The site's prices, exchange, costs and cycles, for the page. */
final class SiteJson {
    private static final Duration CYCLES_OF = Duration.ofDays(30);

    private final Site site;
    private final SiteStatus status;
    private final Store store;
    private final Window window;

    SiteJson(Site site, SiteStatus status, Store store) {
        this.site = site;
        this.status = status;
        this.store = store;
        window = new Window(site.zone(), status, store);
    }

    void write(Json json) {
        Instant midnight = LocalDate.ofInstant(status.time(), site.zone())
                .atStartOfDay(site.zone())
                .toInstant();
        Optional<Totals> today = window.readOr(
                Optional.empty(),
                () -> Optional.of(store.totals(site, window.steps().stepMinutes(), midnight, window.end())));
        json.put("billed_by_home", site.billedByHome())
                .put("price", prices(false))
                .put("estimated_price", prices(true))
                .put("grid_kw", window.site().means(Samples.OfSite::gridKw))
                .put(
                        "planned_grid_kw",
                        window.expected(
                                window.site(),
                                sample -> gridKw(sample.expected()),
                                time -> gridKw(Samples.Expected.by(status.plan(), time))))
                .object("today", today.orElse(null), SiteJson::totals)
                .objects(
                        "depths",
                        window.past(() -> store.samples().depths(status.time().minus(CYCLES_OF), window.end())),
                        (out, depths) -> out.put("tenth", depths.tenth())
                                .put("cycles", depths.cycles())
                                .put("cost", depths.cost()));
        window.write(json);
    }

    private Series prices(boolean estimated) {
        return Series.generate(
                window.slots().steps(),
                slot -> window.price(slot)
                        .filter(price -> price.estimated() == estimated)
                        .map(price -> Slots.rounded(price.perKwh()))
                        .orElse(Double.NaN));
    }

    private static @Nullable Double gridKw(Samples.@Nullable Expected expected) {
        return expected == null ? null : expected.gridKw();
    }

    private static void totals(Json json, Totals totals) {
        json.put("hours", totals.hours())
                .put("import_kwh", totals.importKwh())
                .put("export_kwh", totals.exportKwh())
                .put("energy", totals.energyCost())
                .put("peak", totals.peakCost())
                .put("unpriced_kwh", totals.unpricedKwh())
                .put("cycles", totals.cycles())
                .put("ageing", totals.ageingCost());
    }
}
