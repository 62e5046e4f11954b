package energy.ballast.web;

import energy.ballast.feed.CsvWriter;
import energy.ballast.feed.DecimalMark;
import energy.ballast.format.Json;
import energy.ballast.model.FleetStatus;
import energy.ballast.model.Series;
import energy.ballast.model.SiteStatus;
import energy.ballast.store.Samples;
import energy.ballast.store.Store;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Comparator;

/** An aggregator's gateways and its bid, for the page and for a trader. */
final class FleetJson {
    private static final int GATEWAYS_SHOWN = 200;

    private FleetJson() {}

    static Reply answer(String path, ZoneId zone, SiteStatus status, Store store) {
        FleetStatus fleet = status.standing().fleet();
        if (fleet == null) {
            return Reply.refusal(404, "Only an aggregator has this.");
        }
        return path.endsWith(".csv")
                ? new Reply(
                        200,
                        "text/csv; charset=utf-8",
                        out -> new CsvWriter(out, DecimalMark.POINT).bid(fleet.bidKw()),
                        "bid.csv")
                : Reply.json(200, json -> write(json, fleet, new Window(zone, status, store)));
    }

    private static void write(Json json, FleetStatus fleet, Window window) {
        json.put("bid_kw", Series.of(fleet.bidKw().resample(window.slots(), 1)).map(Slots::rounded))
                .put("grid_kw", window.site().means(Samples.OfSite::gridKw))
                .put("total", fleet.gateways().size())
                .put("covered", fleet.covered())
                .put(
                        "outdated",
                        fleet.gateways().stream()
                                .filter(FleetStatus.Gateway::outdated)
                                .count())
                .object(
                        "conditions",
                        counts -> Arrays.stream(FleetStatus.Condition.values())
                                .forEach(condition -> counts.put(
                                        Json.name(condition),
                                        fleet.gateways().stream()
                                                .filter(one -> one.condition() == condition)
                                                .count())))
                .objects(
                        "gateways",
                        fleet.gateways().stream()
                                .sorted(Comparator.comparing(FleetStatus.Gateway::condition)
                                        .thenComparing(FleetStatus.Gateway::alarms)
                                        .thenComparing(FleetStatus.Gateway::outdated)
                                        .reversed())
                                .limit(GATEWAYS_SHOWN)
                                .toList(),
                        (out, one) -> out.put("id", one.id())
                                .put("condition", one.condition())
                                .put("why", one.why())
                                .put("release", one.release())
                                .put("outdated", one.outdated())
                                .put(
                                        "heard",
                                        one.heardAt() == null
                                                ? Double.NaN
                                                : (double) one.heardAt().getEpochSecond())
                                .put("grid_kw", one.gridKw())
                                .put("stored_kwh", one.storedKwh())
                                .put("alarms", one.alarms()));
        window.write(json);
    }
}
