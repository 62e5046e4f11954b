package energy.ballast.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;

import energy.ballast.format.CaseFile;
import energy.ballast.format.Json;
import energy.ballast.format.LimitsJson;
import energy.ballast.format.PlanFile;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.Alarm;
import energy.ballast.model.Budget;
import energy.ballast.model.Cycle;
import energy.ballast.model.Durations;
import energy.ballast.model.GridLimits;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Market;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Price;
import energy.ballast.model.Rates;
import energy.ballast.model.Release;
import energy.ballast.model.Saving;
import energy.ballast.model.Series;
import energy.ballast.model.Standing;
import energy.ballast.model.Timeline;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The JSON of each topic. Measurements are rounded to a thousandth, and what is unknown is null. */
final class Payloads {
    private Payloads() {}

    static byte[] at(Instant time, Consumer<Json> fields) {
        return Json.text(json -> fields.accept(json.put("time", seconds(time)))).getBytes(UTF_8);
    }

    static void battery(Json json, HomeStatus.BatteryStatus battery) {
        json.put("soc_percent", rounded(battery.socPercent()))
                .put("power_kw", rounded(battery.powerKw()))
                .put("setpoint_kw", rounded(battery.setpointKw()))
                .put("reason", battery.reason().code())
                .put("mode", battery.mode());
    }

    static void waterHeater(Json json, HomeStatus.HeaterStatus heater) {
        json.put("temperature_c", rounded(heater.temperatureC()))
                .put("hot_water_litres", rounded(heater.hotWaterLitres()))
                .put("power_kw", rounded(heater.powerKw()))
                .put("setpoint_kw", rounded(heater.setpointKw()))
                .put("reason", heater.reason().code());
    }

    static void pv(Json json, HomeStatus.PvStatus pv) {
        json.put("power_kw", rounded(pv.powerKw()))
                .put("limit_kw", rounded(pv.limitKw()))
                .put("reason", pv.reason().code());
    }

    static void meter(Json json, HomeStatus.MeterStatus meter) {
        json.put("grid_kw", rounded(meter.gridKw()))
                .put("pv_kw", rounded(meter.pvKw()))
                .put("load_kw", rounded(meter.loadKw()));
    }

    static void cycle(Json json, Cycle cycle) {
        json.put("depth", cycle.depth()).put("cost", cycle.cost()).put("swing", cycle.swing());
    }

    static void alarms(Json json, List<Alarm> alarms) {
        json.objects(
                "alarms",
                alarms,
                (item, alarm) -> item.put("kind", alarm.kind().code())
                        .put("home", alarm.home())
                        .put(
                                "device",
                                alarm.device() == null ? null : alarm.device().code())
                        .put("message", alarm.message())
                        .put("since", seconds(alarm.since())));
    }

    /** The part of a standing that is about the daemon as a whole. */
    record Daemon(Standing.@Nullable Replan replan, GridLimits limits, Standing.@Nullable Membership membership) {
        static Daemon of(Standing standing) {
            return new Daemon(standing.replan(), standing.limits(), standing.membership());
        }
    }

    static void daemon(Json json, Daemon daemon) {
        json.put("version", Release.version())
                .object(
                        "replan",
                        daemon.replan(),
                        (out, replan) -> out.put("time", seconds(replan.time()))
                                .put("outcome", replan.outcome())
                                .put("message", replan.message()))
                .object("limits", daemon.limits(), LimitsJson::write)
                .object(
                        "fleet",
                        daemon.membership(),
                        (out, member) -> out.put("id", member.fleet()).put("follows_until", member.followsUntil()));
    }

    static void bid(Json json, Timeline bidKw) {
        json.objects(
                "steps",
                bidKw.intervals(),
                (out, step) -> out.put("start", step.start())
                        .put("end", step.end())
                        .put("bid_kwh", thousandths(step.value() * Durations.hours(step.start(), step.end()))));
    }

    static void asked(Json json, Standing.Asked asked) {
        json.put("paused_until", asked.pausedUntil())
                .put("override_until", asked.overrideUntil())
                .put("boost_until", asked.boostUntil())
                .put("away_until", asked.awayUntil());
    }

    static void price(Json json, @Nullable Price price, @Nullable String currency) {
        json.put("buy_per_kwh", price == null ? Double.NaN : millionths(price.buy()))
                .put("sell_per_kwh", price == null ? Double.NaN : millionths(price.sell()))
                .put("currency", currency);
    }

    static void savings(Json json, Saving.SoFar sums, boolean monitorOnly, @Nullable String currency) {
        BiConsumer<Json, Saving> period = (out, saving) -> {
            Saving.Parts parts = saving.shown(monitorOnly);
            out.put("cost", rounded(saving.cost()))
                    .put("saving", rounded(parts.total()))
                    .put("battery_saving", rounded(parts.battery()))
                    .put("tank_saving", rounded(parts.tank()))
                    .put("hours", rounded(saving.hours()));
        };
        Saving.Energy kwh = sums.ever().energy();
        json.put("currency", currency)
                .put("monitor_only", monitorOnly)
                .object("today", sums.today(), period)
                .object("month", sums.month(), period)
                .object("year", sums.year(), period)
                .put("fleet_earned_this_month", rounded(sums.fleetThisMonth()))
                .put("import_kwh", rounded(kwh.imported()))
                .put("export_kwh", rounded(kwh.exported()))
                .put("pv_kwh", rounded(kwh.pv()))
                .put("charged_kwh", rounded(kwh.charged()))
                .put("discharged_kwh", rounded(kwh.discharged()))
                .put("heated_kwh", rounded(kwh.heated()));
    }

    static void noPlan(Json json) {
        json.put("status", "none");
    }

    static void plan(Json json, ActivePlan active) {
        Plan plan = active.plan();
        Market.Prices prices = active.planningCase().market().price();
        horizon(json, active).object("cost", plan.cost(), PlanFile::writeCost).put("lower_bound", plan.lowerBound());
        Budget budget = active.planningCase().budget();
        // The deterministic model is the robust one with no budget.
        json.object("budget", budget == null ? new Budget(0, 0, 0) : budget, CaseFile::writeBudget)
                .put("price_per_kwh", prices.central())
                .integers("estimated_steps", prices.estimated())
                .put("bid_kwh", rounded(plan.bidKwh()))
                .objects("violations", plan.violations(), PlanFile::writeViolation);
    }

    static void homePlan(Json json, ActivePlan active, int index, @Nullable String currency) {
        Plan.Home home = active.plan().homes().get(index);
        PlanningCase.Home problem = active.planningCase().homes().get(index);
        horizon(json, active)
                .put("price_per_kwh", active.planningCase().market().price().central())
                .put("default_profile", problem.defaultProfile())
                .object("battery", home.battery(), (fields, schedule) -> {
                    schedule(fields, schedule);
                    if (problem.battery() != null) {
                        fields.put(
                                "soc_percent",
                                rounded(schedule.storedKwh()
                                        .map(problem.battery().battery()::socPercent)));
                    }
                })
                .object("water_heater", home.waterHeater(), (fields, schedule) -> {
                    schedule(fields, schedule);
                    if (problem.waterHeater() != null) {
                        fields.put(
                                "temperature_c",
                                rounded(schedule.storedKwh()
                                        .map(problem.waterHeater().tank()::temperatureC)));
                    }
                });
        Rates tariff = problem.connection().tariff();
        if (tariff != null) {
            json.put("buy_per_kwh", tariff.buy().map(Payloads::millionths))
                    .put("sell_per_kwh", tariff.sell().map(Payloads::millionths))
                    .put("currency", currency);
        }
        if (home.curtailedKw() != null) {
            json.put("curtailed_kw", rounded(home.curtailedKw()));
        }
    }

    private static Json horizon(Json json, ActivePlan active) {
        return json.put("status", active.plan().status())
                .put("made_at", seconds(active.madeAt()))
                .put("start", active.time().start())
                .put("step_minutes", active.time().stepMinutes());
    }

    private static void schedule(Json json, Plan.Schedule schedule) {
        json.put("power_kw", rounded(schedule.powerKw())).put("stored_kwh", rounded(schedule.storedKwh()));
    }

    static Instant seconds(Instant time) {
        return time.truncatedTo(ChronoUnit.SECONDS);
    }

    private static Series rounded(Series series) {
        return series.map(Payloads::thousandths);
    }

    private static double rounded(@Nullable Double value) {
        return value == null ? Double.NaN : thousandths(value);
    }

    /** A tariff's arithmetic leaves tails such as 0.30940000000000006. */
    private static double millionths(double value) {
        return Math.rint(1e6 * value) / 1e6 + 0.0;
    }

    /** Adding zero turns -0.0 into 0.0. */
    private static double thousandths(double value) {
        return Math.rint(1000 * value) / 1000 + 0.0;
    }
}
