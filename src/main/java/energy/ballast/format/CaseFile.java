package energy.ballast.format;

import energy.ballast.model.Battery;
import energy.ballast.model.Budget;
import energy.ballast.model.Market;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import energy.ballast.model.Tank;
import java.io.Writer;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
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
        json.put("version", 1)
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

    private static void writeGrid(Json json, Market market) {
        json.put("import_limit_kw", market.importLimitKw()).put("export_limit_kw", market.exportLimitKw());
        Series fee = market.importFee();
        if (fee.equals(Series.constant(fee.size(), fee.get(0)))) {
            json.put("import_fee", fee.get(0));
        } else {
            json.put("import_fee", fee);
        }
    }

    private static void writePrices(Json json, Market.Prices price) {
        json.put("central", price.central()).put("low", price.low()).put("high", price.high());
        if (!price.estimated().isEmpty()) {
            json.integers("estimated", price.estimated());
        }
    }

    private static void writeHome(Json json, PlanningCase.Home home) {
        json.put("id", home.id());
        if (home.defaultProfile()) {
            json.put("default_profile", true);
        }
        json.object("load_kw", home.loadKw(), CaseFile::writeQuantiles)
                .object("pv_kw", home.pvKw(), CaseFile::writeQuantiles)
                .object("battery", home.battery(), CaseFile::writeBattery)
                .object("water_heater", home.waterHeater(), CaseFile::writeTank);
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

    private static void optional(Json json, String key, @Nullable Series series) {
        if (series != null) {
            json.put(key, series);
        }
    }
}
