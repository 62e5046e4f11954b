package energy.ballast.web;

import energy.ballast.format.Json;
import energy.ballast.model.Saving;
import energy.ballast.model.Site;
import energy.ballast.model.SiteStatus;
import energy.ballast.model.Standing;
import energy.ballast.store.Store;
import java.io.IOException;
import java.time.LocalDate;
import java.util.SortedMap;
import java.util.function.BiConsumer;

/** One home's savings by day, for the page. */
final class SavingsJson {
    private static final int DAYS = 31;

    private final Site site;
    private final String bill;
    private final SiteStatus status;
    private final Store store;

    SavingsJson(Site site, Site.Home home, SiteStatus status, Store store) {
        this.site = site;
        this.status = status;
        this.store = store;
        bill = billOf(site, home);
    }

    static String billOf(Site site, Site.Home home) {
        return site.hasOwnBills() ? home.id() : Standing.SHARED;
    }

    void write(Json json) {
        LocalDate today = LocalDate.ofInstant(status.time(), site.zone());
        LocalDate first = today.minusDays(DAYS - 1);
        try {
            SortedMap<LocalDate, Saving> days = store.savings().days(bill, first);
            json.objects(
                    "days",
                    first.datesUntil(today.plusDays(1)).toList(),
                    (out, day) -> period(
                            out.put("day", day.toString()),
                            days.getOrDefault(day, Saving.NONE),
                            status.standing().monitorOnly()));
        } catch (IOException e) {
            json.put("fault", e.getMessage());
        }
    }

    static void sums(Json json, Saving.SoFar sums, boolean monitorOnly) {
        BiConsumer<Json, Saving> period = (out, saving) -> period(out, saving, monitorOnly);
        json.object("today", sums.today(), period)
                .object("month", sums.month(), period)
                .object("year", sums.year(), period)
                .put("fleet", sums.fleetThisMonth());
    }

    private static void period(Json json, Saving saving, boolean monitorOnly) {
        Saving.Parts parts = saving.shown(monitorOnly);
        json.put("cost", saving.cost())
                .put("saving", parts.total())
                .put("battery", parts.battery())
                .put("tank", parts.tank());
    }
}
