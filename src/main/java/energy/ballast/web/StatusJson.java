package energy.ballast.web;

import energy.ballast.format.CaseFile;
import energy.ballast.format.Json;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.Alarm;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Plan;
import energy.ballast.model.PlannedHome;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Reason;
import energy.ballast.model.Release;
import energy.ballast.model.SiteStatus;
import energy.ballast.store.Samples;
import java.time.Duration;
import java.time.Instant;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The last tick, for the page. It comes from memory alone, so it is there when the database is not. */
final class StatusJson {
    private static final Duration YEAR = Duration.ofDays(366);

    private StatusJson() {}

    static void write(Json json, Snapshot now) {
        json.put("site", now.site().id())
                .put("zone", now.site().zone().getId())
                .put("currency", now.site().currency())
                .put("simulated", now.simulated())
                .put("version", Release.version())
                .put("actions", now.actions())
                .put("state", now.state())
                .put("tick_age_seconds", Snapshot.seconds(now.health().sinceLastTick()))
                .object(
                        "reasons",
                        reasons -> Arrays.stream(Reason.values())
                                .forEach(reason -> reasons.put(reason.code(), reason.explanation())))
                .objects(
                        "offsets",
                        offsetChanges(now),
                        (out, from) -> out.put("from", from.getEpochSecond())
                                .put(
                                        "seconds",
                                        now.site()
                                                .zone()
                                                .getRules()
                                                .getOffset(from)
                                                .getTotalSeconds()))
                .object("tick", now.status(), StatusJson::tick);
    }

    /** A time a year ago, and each change of the clocks from then until a year from now. */
    private static List<Instant> offsetChanges(Snapshot now) {
        Instant present = now.status() == null ? Instant.EPOCH : now.status().time();
        List<Instant> changes = new ArrayList<>(List.of(present.minus(YEAR)));
        ZoneRules rules = now.site().zone().getRules();
        for (ZoneOffsetTransition next = rules.nextTransition(present.minus(YEAR));
                next != null && next.getInstant().isBefore(present.plus(YEAR));
                next = rules.nextTransition(next.getInstant())) {
            changes.add(next.getInstant());
        }
        return changes;
    }

    private static void tick(Json json, SiteStatus status) {
        Samples.OfSite site = Samples.OfSite.of(status);
        Map<String, PlannedHome> planned = PlannedHome.byId(status.plan());
        json.put("time", status.time().getEpochSecond())
                .put("grid_kw", site.gridKw())
                .put("meters", site.meters())
                .put("fleet", status.standing().fleet() != null)
                .put("monitor_only", status.standing().monitorOnly())
                .object(
                        "savings",
                        status.standing().siteSavings(),
                        (out, sums) ->
                                SavingsJson.sums(out, sums, status.standing().monitorOnly()))
                .object(
                        "expected",
                        site.expected(),
                        (out, step) -> out.put("grid_kw", step.gridKw())
                                .put("price", step.pricePerKwh())
                                .put("estimated", step.priceEstimated()))
                .object("plan", status.plan(), StatusJson::plan)
                .objects("alarms", status.alarms(), StatusJson::alarm)
                .objects(
                        "homes",
                        status.standing().fleet() == null ? status.homes() : List.<HomeStatus>of(),
                        (out, home) -> home(out, home, planned.get(home.id()), status.time()));
    }

    private static void plan(Json json, ActivePlan active) {
        Plan plan = active.plan();
        json.put("made", active.madeAt().getEpochSecond())
                .put("start", active.time().start().getEpochSecond())
                .put("end", active.time().end().getEpochSecond())
                .put("status", plan.status())
                .put("solve_seconds", plan.solveSeconds())
                .put("violations", plan.violations().size())
                .put(
                        "default_profiles",
                        active.planningCase().homes().stream()
                                .filter(PlanningCase.Home::defaultProfile)
                                .count())
                .put("energy", plan.cost().energy())
                .put("price_risk", plan.cost().priceRisk())
                .put("ageing", plan.cost().ageing())
                .put("imbalance", plan.cost().imbalance())
                .put("total", plan.cost().total())
                .object("budget", active.planningCase().budget(), CaseFile::writeBudget);
    }

    private static void alarm(Json json, Alarm alarm) {
        json.put("kind", alarm.kind().code())
                .put("home", alarm.home())
                .put("device", alarm.device() == null ? null : alarm.device().code())
                .put("message", alarm.message())
                .put("since", alarm.since().getEpochSecond());
    }

    private static void home(Json json, HomeStatus home, @Nullable PlannedHome planned, Instant time) {
        json.put("id", home.id())
                .object(
                        "price",
                        planned == null ? null : planned.price(time),
                        (out, price) -> out.put("buy", price.buy()).put("sell", price.sell()))
                .object(
                        "pv",
                        home.pv(),
                        (out, pv) -> out.put("power_kw", pv.powerKw())
                                .put("limit_kw", pv.limitKw())
                                .put("reason", pv.reason().code()))
                .object(
                        "battery",
                        home.battery(),
                        (out, battery) -> store(out, battery.socPercent(), battery.powerKw(), battery.reason())
                                .put("mode", battery.mode()))
                .object(
                        "heater",
                        home.waterHeater(),
                        (out, heater) -> store(out, heater.temperatureC(), heater.powerKw(), heater.reason()))
                .object(
                        "meter",
                        home.meter(),
                        (out, meter) -> out.put("grid_kw", meter.gridKw())
                                .put("pv_kw", meter.pvKw())
                                .put("load_kw", meter.loadKw()));
    }

    private static Json store(Json json, @Nullable Double level, @Nullable Double powerKw, Reason reason) {
        return json.put("level", level).put("power_kw", powerKw).put("reason", reason.code());
    }
}
