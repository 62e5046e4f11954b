package energy.ballast.web;

import energy.ballast.format.Json;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Site;
import energy.ballast.model.SiteStatus;
import energy.ballast.model.Standing;
import energy.ballast.model.TimeGrid;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What a household sees first: what is happening and why, its prices, the plan in words, and what it has saved. */
final class HouseholdJson {
    private final Site site;
    private final Site.Home home;
    private final SiteStatus status;
    private final HomeStatus seen;
    private final @Nullable Story story;

    HouseholdJson(Site site, Site.Home home, SiteStatus status) {
        this.site = site;
        this.home = home;
        this.status = status;
        seen = status.homes().stream()
                .filter(one -> one.id().equals(home.id()))
                .findFirst()
                .orElse(new HomeStatus(home.id(), null, null, null));
        story = Story.of(status.plan(), home.id(), status.time(), site.zone());
    }

    void write(Json json) {
        Standing standing = status.standing();
        Standing.Asked asked = standing.asked(home.id());
        Headline headline = new Headline(seen, standing, story, status.time(), site.zone());
        json.put("id", home.id())
                .put("now", status.time().getEpochSecond())
                .put("has_pv", home.pvKwp() > 0 || home.pv() != null)
                .put("charge_kw", home.battery() == null ? null : home.battery().chargeKw())
                .put(
                        "litres",
                        seen.waterHeater() == null ? null : seen.waterHeater().hotWaterLitres())
                .texts("sentences", headline.sentences())
                .put("asked", !asked.equals(Standing.Asked.NONE))
                .put("paused", asked.pausedUntil() != null)
                .put("metered", home.metered())
                .put("shared_bill", !site.hasOwnBills())
                .object(
                        "savings",
                        standing.savings().get(SavingsJson.billOf(site, home)),
                        (out, sums) -> SavingsJson.sums(out, sums, standing.monitorOnly()))
                .object(
                        "fleet",
                        standing.membership(),
                        (out, member) -> out.put("id", member.fleet()).put("following", member.followsUntil() != null))
                .object("plan", story, (out, known) -> plan(out, known, headline));
    }

    private static void plan(Json json, Story story, Headline now) {
        TimeGrid grid = story.ahead();
        BiConsumer<Json, Story.Span> span =
                (out, one) -> out.put("from", one.from().getEpochSecond())
                        .put("to", one.to().getEpochSecond())
                        .put("mode", one.mode())
                        .put("why", one.why());
        json.put("start", grid.start().getEpochSecond())
                .put("slot_seconds", 60L * grid.stepMinutes())
                .put("slots", grid.steps())
                .put("buy", story.prices().buy().map(Slots::rounded))
                .put("sell", story.prices().sell().map(Slots::rounded))
                .put("estimated", story.isEstimated())
                .objects("battery", story.battery(now.batteryMode()), span)
                .objects("heater", story.heater(now.heaterMode()), span);
    }
}
