package energy.ballast.format;

import energy.ballast.model.Battery;
import energy.ballast.model.Budget;
import energy.ballast.model.Connection;
import energy.ballast.model.Internal;
import energy.ballast.model.Market;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import energy.ballast.model.Tank;
import energy.ballast.model.TimeGrid;
import java.io.Writer;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A planning case as JSON. What is written reads back as an equal case. */
public final class CaseFile {
    /** 10,000 homes at 15-minute steps take about 180 MB. */
    static final int MAX_BYTES = 256 * TextFile.MEGABYTE;

    private CaseFile() {}

    public static PlanningCase read(Path path) {
        return CaseReader.read(Document.json(path, MAX_BYTES));
    }

    /** Reads {@code text}, which is called {@code name} in messages. */
    public static PlanningCase parse(String text, String name) {
        return CaseReader.read(Document.json(text, name));
    }

    /** Prints the case indented, with its start in the local time of {@code zone}. */
    public static void print(Writer out, PlanningCase problem, ZoneId zone) {
        Json.print(out, json -> write(json, problem, zone));
    }

    /** The case on one line. */
    public static String text(PlanningCase problem, ZoneId zone) {
        return Json.text(json -> write(json, problem, zone));
    }

    /** The fields of a budget, as every file spells them. */
    public static void writeBudget(Json json, Budget budget) {
        json.put("price", budget.price()).put("net_load", budget.netLoad()).put("hot_water", budget.hotWater());
    }

    private static void write(Json json, PlanningCase problem, ZoneId zone) {
        Market market = problem.market();
        json.put("version", needsVersion2(problem) ? 2 : 1)
                .put(
                        "start",
                        DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
                                problem.time().start().atZone(zone)))
                .put("step_minutes", problem.time().stepMinutes())
                .put("boundary", problem.boundary())
                .object("grid", market, CaseFile::writeGrid)
                .object("budget", problem.budget(), CaseFile::writeBudget)
                .object("price", market.price(), CaseFile::writePrices)
                .object(
                        "imbalance",
                        market.imbalance(),
                        (fields, imbalance) -> fields.put("short_premium", imbalance.shortPremium())
                                .put("long_discount", imbalance.longDiscount()));
        optional(json, "committed_bid_kwh", market.committedKwh());
        json.object("net_load_kw", problem.netLoadKw(), CaseFile::writeQuantiles)
                .objects("homes", problem.homes(), CaseFile::writeHome);
    }

    /** A case that needs nothing newer stays at version 1, so that release 0.1.0 can still replay it. */
    private static boolean needsVersion2(PlanningCase problem) {
        return problem.market().limitsByStep() != null
                || problem.homes().stream().anyMatch(CaseFile::needsVersion2);
    }

    private static boolean needsVersion2(PlanningCase.Home home) {
        PlanningCase.BatteryStore store = home.battery();
        return home.curtailable()
                || !home.connection().equals(Connection.NONE)
                || (store != null
                        && (store.wear() != PlanningCase.Wear.DEPTH
                                || store.floorKwh() != null
                                || !store.battery().rules().mayChargeFromGrid()
                                || !store.battery().rules().mayExport()
                                || store.battery().rules().inverterKw() != null));
    }

    private static void writeGrid(Json json, Market market) {
        int steps = market.importFee().size();
        byStep(json, "import_limit_kw", Series.generate(steps, market::importLimitKw));
        byStep(json, "export_limit_kw", Series.generate(steps, market::exportLimitKw));
        byStep(json, "import_fee", market.importFee());
    }

    private static void writePrices(Json json, Market.Prices price) {
        json.put("central", price.central()).put("low", price.low()).put("high", price.high());
        if (!price.estimated().isEmpty()) {
            json.integers("estimated", price.estimated());
        }
    }

    /** The time grid whose {@code start} and {@code step_minutes} a message gives as a case does. */
    @Internal
    public static TimeGrid readGrid(Node root, int steps) {
        return CaseReader.grid(root, steps);
    }

    /** Homes with measured levels, as a case lists them. */
    @Internal
    public static List<PlanningCase.Home> readHomes(Node list, TimeGrid grid) {
        return new CaseReader(grid, PlanningCase.Boundary.MEASURED).homes(list.items());
    }

    @Internal
    public static void writeHome(Json json, PlanningCase.Home home) {
        json.put("id", home.id());
        if (home.defaultProfile()) {
            json.put("default_profile", true);
        }
        json.object("load_kw", home.loadKw(), CaseFile::writeQuantiles)
                .object("pv_kw", home.pvKw(), CaseFile::writeQuantiles)
                .object("battery", home.battery(), CaseFile::writeBattery)
                .object("water_heater", home.waterHeater(), CaseFile::writeTank);
        writeConnection(json, home.connection());
        if (home.curtailable()) {
            json.put("curtailable", true);
        }
    }

    private static void writeConnection(Json json, Connection connection) {
        json.object("tariff", connection.tariff(), (fields, rates) -> {
            byStep(fields, "buy", rates.buy());
            byStep(fields, "sell", rates.sell());
        });
        json.object(
                "peak",
                connection.peak(),
                (fields, peak) -> byStep(fields.put("per_kw", peak.perKw()), "free_kw", peak.freeKw()));
        byStep(json, "import_limit_kw", connection.importLimitKw());
        byStep(json, "export_limit_kw", connection.exportLimitKw());
    }

    private static void writeBattery(Json json, PlanningCase.BatteryStore store) {
        Battery battery = store.battery();
        json.put("capacity_kwh", battery.capacityKwh())
                .put("min_kwh", battery.minKwh())
                .put("max_kwh", battery.maxKwh())
                .put("charge_kw", battery.chargeKw())
                .put("discharge_kw", battery.dischargeKw())
                .put("charge_efficiency", battery.chargeEfficiency())
                .put("discharge_efficiency", battery.dischargeEfficiency())
                .put("replacement_cost", battery.ageing().replacementCost())
                .put("cycles_at_full_depth", battery.ageing().cyclesAtFullDepth())
                .put("ageing_exponent", battery.ageing().exponent())
                .put("ageing_segments", battery.ageing().segments())
                .put("start_kwh", store.startKwh())
                .put("end_kwh", store.endKwh());
        if (store.discharging()) {
            json.put("discharging", true);
        }
        if (store.wear() != PlanningCase.Wear.DEPTH) {
            json.put("wear", store.wear());
        }
        optional(json, "floor_kwh", store.floorKwh());
        writeRules(json, battery.rules());
    }

    private static void writeRules(Json json, Battery.Rules rules) {
        if (!rules.mayChargeFromGrid()) {
            json.put("may_charge_from_grid", false);
        }
        if (!rules.mayExport()) {
            json.put("may_export", false);
        }
        if (rules.inverterKw() != null) {
            json.put("inverter_kw", rules.inverterKw());
        }
    }

    private static void writeTank(Json json, PlanningCase.TankStore store) {
        Tank tank = store.tank();
        json.put("power_kw", tank.powerKw())
                .put("min_kwh", tank.minKwh())
                .put("max_kwh", tank.maxKwh())
                .put("resistance_c_per_kw", tank.resistanceCPerKw())
                .put("capacitance_kwh_per_c", tank.capacitanceKwhPerC())
                .put("start_kwh", store.startKwh())
                .put("end_kwh", store.endKwh())
                .object("draw_kw", store.drawKw(), CaseFile::writeQuantiles);
        optional(json, "floor_kwh", store.floorKwh());
        optional(json, "ceiling_kwh", store.ceilingKwh());
    }

    private static void writeQuantiles(Json json, Quantiles quantiles) {
        quantiles.byPercent().forEach((percent, series) -> json.put("q" + percent, series));
    }

    /** One number if it is the same in every step. */
    private static void byStep(Json json, String key, @Nullable Series series) {
        if (series != null && series.equals(Series.constant(series.size(), series.get(0)))) {
            json.put(key, series.get(0));
        } else {
            optional(json, key, series);
        }
    }

    static void optional(Json json, String key, @Nullable Series series) {
        if (series != null) {
            json.put(key, series);
        }
    }
}
