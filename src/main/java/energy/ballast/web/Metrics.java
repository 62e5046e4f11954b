package energy.ballast.web;

import energy.ballast.format.Json;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.Alarm;
import energy.ballast.model.FleetStatus;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.PlannedHome;
import energy.ballast.model.Price;
import energy.ballast.model.Reason;
import energy.ballast.model.Release;
import energy.ballast.model.Saving;
import energy.ballast.model.SiteStatus;
import energy.ballast.model.Standing;
import energy.ballast.store.Recorder;
import energy.ballast.store.Samples;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The daemon in Prometheus's text format, in base units. A quantity that is unknown has no sample. */
final class Metrics {
    static final String TYPE = "text/plain; version=0.0.4; charset=utf-8";

    private static final double WATTS = 1000;
    private static final double RATIO = 0.01;

    // The format wants the samples of one metric together, while the status lists them by home.
    private final Map<String, StringBuilder> families = new LinkedHashMap<>();

    private Metrics() {}

    static String text(Snapshot now, Recorder recorder) {
        Metrics metrics = new Metrics();
        metrics.daemon(now, recorder);
        SiteStatus status = now.status();
        if (status != null) {
            metrics.add(
                    "tick_age_seconds",
                    "Time since the last tick",
                    Snapshot.seconds(now.health().sinceLastTick()));
            metrics.add(
                    "tick_duration_seconds",
                    "How long the last tick took",
                    Snapshot.seconds(now.health().tickTook()));
            metrics.alarms(status.alarms());
            // After a stall the readings are old, and a scrape would date them now.
            if (now.ticking()) {
                metrics.site(status);
                status.homes().forEach(metrics::home);
                metrics.tariffs(status);
                metrics.savings(status.standing());
            }
        }
        return String.join("", metrics.families.values());
    }

    private void daemon(Snapshot now, Recorder recorder) {
        add(
                "info",
                "The site, and whether its devices are simulated",
                1.0,
                "site",
                now.site().id(),
                "simulated",
                Boolean.toString(now.simulated()));
        add("build_info", "The release", 1.0, "version", Release.version());
        add("ticking", "Whether the daemon is dispatching", flag(now.ticking()));
        count("ticks_total", "Ticks", now.health().ticks());
        count("plans_total", "Plans made", now.health().plansMade());
        count(
                "planning_failures_total",
                "Planning runs that gave no usable plan",
                now.health().planningFailures());
        count("database_commits_total", "Commits of samples", recorder.commits());
        count("database_dropped_total", "Records lost because the database could not take them", recorder.dropped());
        Runtime runtime = Runtime.getRuntime();
        add("heap_used_bytes", "Java heap in use", (double) (runtime.totalMemory() - runtime.freeMemory()));
    }

    private void alarms(List<Alarm> alarms) {
        for (Alarm.Kind kind : Alarm.Kind.values()) {
            add(
                    "alarms",
                    "Active alarms",
                    (double) alarms.stream()
                            .filter(alarm -> alarm.kind() == kind)
                            .count(),
                    "kind",
                    kind.code());
        }
    }

    private void site(SiteStatus status) {
        Samples.OfSite site = Samples.OfSite.of(status);
        add("site_grid_watts", "Sum of the meters that answer; import is positive", scaled(site.gridKw(), WATTS));
        Samples.Expected expected = site.expected();
        add("plan_in_force", "Whether a plan covers the present", flag(expected != null));
        if (expected != null) {
            add("site_planned_grid_watts", "Planned exchange of this step", scaled(expected.gridKw(), WATTS));
            add("price_per_kwh", "Price of this step", expected.pricePerKwh());
            add("price_estimated", "Whether that price is an estimate", flag(expected.priceEstimated()));
        }
        ActivePlan plan = status.plan();
        if (plan != null) {
            add(
                    "plan_cost",
                    "Total cost of the plan in force",
                    plan.plan().cost().total());
            add(
                    "plan_status",
                    "Status of that plan",
                    1.0,
                    "status",
                    Json.name(plan.plan().status()));
            add("plan_solve_seconds", "How long it took to solve", plan.plan().solveSeconds());
            add("plan_timestamp_seconds", "When it was made", (double)
                    plan.madeAt().getEpochSecond());
        }
    }

    private void home(HomeStatus home) {
        String id = home.id();
        HomeStatus.BatteryStatus battery = home.battery();
        if (battery != null) {
            add("battery_soc_ratio", "State of charge", scaled(battery.socPercent(), RATIO), "home", id);
            control("battery", id, battery.powerKw(), battery.setpointKw(), battery.reason());
            add(
                    "battery_mode",
                    "The shape of the commanded window of power",
                    1.0,
                    "home",
                    id,
                    "mode",
                    Json.name(battery.mode()));
        }
        HomeStatus.HeaterStatus heater = home.waterHeater();
        if (heater != null) {
            add("heater_temperature_celsius", "Tank temperature", heater.temperatureC(), "home", id);
            add("heater_hot_water_litres", "Estimated hot water at 40 degrees", heater.hotWaterLitres(), "home", id);
            control("heater", id, heater.powerKw(), heater.setpointKw(), heater.reason());
        }
        HomeStatus.PvStatus pv = home.pv();
        if (pv != null) {
            add("pv_power_watts", "Output of the PV inverter", scaled(pv.powerKw(), WATTS), "home", id);
            add(
                    "pv_limit_watts",
                    "Commanded limit on it; absent while released",
                    scaled(pv.limitKw(), WATTS),
                    "home",
                    id);
            add(
                    "pv_reason",
                    "The rule that bound the command",
                    1.0,
                    "home",
                    id,
                    "reason",
                    pv.reason().code());
        }
        HomeStatus.MeterStatus meter = home.meter();
        if (meter != null) {
            add(
                    "meter_grid_watts",
                    "Exchange with the grid; import is positive",
                    scaled(meter.gridKw(), WATTS),
                    "home",
                    id);
            add("meter_pv_watts", "PV production", scaled(meter.pvKw(), WATTS), "home", id);
            add(
                    "meter_load_watts",
                    "Load without the battery and the water heater",
                    scaled(meter.loadKw(), WATTS),
                    "home",
                    id);
        }
    }

    private void tariffs(SiteStatus status) {
        new TreeMap<>(PlannedHome.byId(status.plan())).forEach((id, planned) -> {
            Price price = planned.price(status.time());
            if (price != null) {
                add("buy_price_per_kwh", "What the home pays for import in this step", price.buy(), "home", id);
                add("sell_price_per_kwh", "What it earns for export", price.sell(), "home", id);
            }
        });
    }

    private void savings(Standing standing) {
        standing.savings().forEach((home, sums) -> {
            savings(home, "today", sums.today(), standing.monitorOnly());
            savings(home, "month", sums.month(), standing.monitorOnly());
            savings(home, "year", sums.year(), standing.monitorOnly());
        });
        FleetStatus fleet = standing.fleet();
        for (FleetStatus.Condition condition :
                fleet == null ? List.<FleetStatus.Condition>of() : List.of(FleetStatus.Condition.values())) {
            add(
                    "gateways",
                    "The fleet's gateways",
                    (double) Objects.requireNonNull(fleet).gateways().stream()
                            .filter(one -> one.condition() == condition)
                            .count(),
                    "condition",
                    Json.name(condition));
        }
    }

    private void savings(String home, String period, Saving saving, boolean monitorOnly) {
        add("cost", "The bill so far", saving.cost(), "home", home, "period", period);
        add(
                "saving",
                "Saved so far over self-consumption and a thermostat",
                saving.shown(monitorOnly).total(),
                "home",
                home,
                "period",
                period);
    }

    private void control(
            String device, String id, @Nullable Double powerKw, @Nullable Double setpointKw, Reason reason) {
        add(device + "_power_watts", "Measured power into the device", scaled(powerKw, WATTS), "home", id);
        add(
                device + "_setpoint_watts",
                "Commanded power; absent while released",
                scaled(setpointKw, WATTS),
                "home",
                id);
        add(device + "_reason", "The rule that bound the command", 1.0, "home", id, "reason", reason.code());
    }

    private void count(String name, String help, long count) {
        family(name, help, "counter").append("ballast_" + name + " " + count + "\n");
    }

    /** A gauge's sample; {@code labels} are names and values in turn. */
    private void add(String name, String help, @Nullable Double value, String... labels) {
        if (value != null && Double.isFinite(value)) {
            StringJoiner pairs = new StringJoiner(",", "{", "}").setEmptyValue("");
            for (int at = 0; at < labels.length; at += 2) {
                pairs.add(labels[at] + "=\""
                        + labels[at + 1]
                                .replace("\\", "\\\\")
                                .replace("\"", "\\\"")
                                .replace("\n", "\\n") + "\"");
            }
            family(name, help, "gauge").append("ballast_" + name + pairs + " " + value + "\n");
        }
    }

    private StringBuilder family(String name, String help, String type) {
        return families.computeIfAbsent(
                name,
                first -> new StringBuilder(
                        "# HELP ballast_" + name + " " + help + ".\n# TYPE ballast_" + name + " " + type + "\n"));
    }

    private static double flag(boolean holds) {
        return holds ? 1 : 0;
    }

    private static double scaled(@Nullable Double value, double factor) {
        return value == null ? Double.NaN : Slots.rounded(value * factor);
    }
}
