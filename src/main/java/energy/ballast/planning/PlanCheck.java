package energy.ballast.planning;

import energy.ballast.model.Battery;
import energy.ballast.model.Connection;
import energy.ballast.model.Market;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import energy.ballast.model.Tank;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Verifies and prices a plan from its case and its powers alone. It shares no logic with the solvers, on purpose: it
 * restates each rule from the raw fields, so that a mistake in theirs cannot hide in it.
 */
public final class PlanCheck {
    /** In kW or kWh. */
    static final double TOLERANCE = 1e-4;

    private final PlanningCase source;
    private final Plan plan;
    private final int steps;
    private final double hours;
    private final boolean cyclic;
    private final double[] bidKwh;
    private final List<String> faults = new ArrayList<>();
    private final Map<Place, Double> unmatched = new LinkedHashMap<>();
    private double ageing;
    private double bills;

    private record Place(Plan.Rule rule, @Nullable String home, int step) {
        String describe() {
            return (home == null ? "" : home + ": ") + rule.name().toLowerCase(Locale.ROOT) + " at step " + step;
        }
    }

    private PlanCheck(PlanningCase source, Plan plan) {
        this.source = source;
        this.plan = plan;
        steps = source.time().steps();
        hours = source.time().stepMinutes() / 60.0;
        cyclic = source.boundary() == PlanningCase.Boundary.CYCLIC;
        bidKwh = new double[steps];
    }

    /**
     * What is wrong with the plan, one sentence each; empty if it can be used. A rule that may give way is no fault if
     * the plan is relaxed and states that violation with its true amount.
     */
    public static List<String> faults(PlanningCase source, Plan plan) {
        PlanCheck check = new PlanCheck(source, plan);
        check.checkShape();
        if (check.faults.isEmpty()) {
            check.checkContent();
        }
        return List.copyOf(check.faults);
    }

    /** What the given schedules cost on the case, whether or not they keep its rules. They must span its steps. */
    public static Plan.Cost cost(PlanningCase source, List<Plan.Home> homes) {
        Plan.Cost none = new Plan.Cost(0, 0, 0, 0);
        PlanCheck check =
                new PlanCheck(source, new Plan(Plan.Status.FEASIBLE, none, 0, 0, Series.of(), homes, List.of()));
        check.replay();
        return check.price();
    }

    private void checkShape() {
        checkSize("the bid", plan.bidKwh(), steps);
        if (plan.addedPrice() != null) {
            checkSize("the added price", plan.addedPrice(), steps);
        }
        Map<String, Plan.Home> planned = plannedHomes();
        if (planned.size() < plan.homes().size()) {
            fault("a home is planned twice");
        }
        for (PlanningCase.Home home : source.homes()) {
            Plan.Home schedules =
                    Objects.requireNonNullElse(planned.remove(home.id()), new Plan.Home(home.id(), null, null));
            checkShape(home.id() + ": battery", home.battery() != null, schedules.battery());
            checkShape(home.id() + ": water heater", home.waterHeater() != null, schedules.waterHeater());
            if (schedules.curtailedKw() != null) {
                checkSize(home.id() + ": curtailment", schedules.curtailedKw(), steps);
            }
        }
        planned.keySet().forEach(id -> fault("%s: the case has no such home", id));
    }

    private Map<String, Plan.Home> plannedHomes() {
        Map<String, Plan.Home> planned = new LinkedHashMap<>();
        plan.homes().forEach(home -> planned.put(home.id(), home));
        return planned;
    }

    private void checkShape(String device, boolean exists, Plan.@Nullable Schedule schedule) {
        if (exists != (schedule != null)) {
            fault(exists ? "%s has no schedule" : "%s is not in the case", device);
        } else if (schedule != null) {
            checkSize(device + " power", schedule.powerKw(), steps);
            checkSize(device + " level", schedule.storedKwh(), steps + 1);
        }
    }

    private void checkSize(String name, Series values, int size) {
        if (values.size() != size) {
            fault("%s has %d values instead of %d", name, values.size(), size);
        } else if (!Double.isFinite(values.sum())) {
            fault("%s has a value that is not a number", name);
        }
    }

    private void checkContent() {
        for (Plan.Violation stated : plan.violations()) {
            unmatched.merge(new Place(stated.rule(), stated.home(), stated.step()), stated.amount(), Double::sum);
        }
        replay();
        for (int step = 0; step < steps; step++) {
            if (Math.abs(bidKwh[step] - plan.bidKwh().get(step)) > TOLERANCE) {
                fault(
                        "the bid at step %d is %.5f kWh, not %.5f",
                        step, bidKwh[step], plan.bidKwh().get(step));
            }
            givesWay(
                    Plan.Rule.IMPORT_LIMIT,
                    null,
                    step,
                    bidKwh[step] / hours - source.market().importLimitKw(step));
            givesWay(
                    Plan.Rule.EXPORT_LIMIT,
                    null,
                    step,
                    -bidKwh[step] / hours - source.market().exportLimitKw(step));
        }
        unmatched
                .keySet()
                .forEach(place -> fault("%s is stated as a violation, but is no rule of the case", place.describe()));
        if ((plan.status() == Plan.Status.RELAXED) == plan.violations().isEmpty()) {
            fault(
                    "the status is %s, with %d violations",
                    plan.status().name().toLowerCase(Locale.ROOT),
                    plan.violations().size());
        }
        checkCosts();
    }

    private void replay() {
        Arrays.setAll(bidKwh, step -> hours * netLoadKw(source.homes(), source.netLoadKw(), step));
        Map<String, Plan.Home> planned = plannedHomes();
        for (PlanningCase.Home home : source.homes()) {
            Plan.Home schedules = planned.get(home.id());
            if (home.battery() != null && schedules != null && schedules.battery() != null) {
                checkBattery(home.id(), home.battery(), schedules.battery());
            }
            if (home.waterHeater() != null && schedules != null && schedules.waterHeater() != null) {
                checkTank(home.id(), home.waterHeater(), schedules.waterHeater());
            }
            checkMeter(home, new MeterCheck(home, schedules, faults::add));
        }
    }

    private void checkMeter(PlanningCase.Home home, MeterCheck meter) {
        Connection connection = home.connection();
        Series exchangeKw =
                Series.generate(steps, step -> meter.exchangeKw(step, netLoadKw(List.of(home), null, step)));
        for (int step = 0; step < steps; step++) {
            double kw = exchangeKw.get(step);
            meter.checkRules(step, kw);
            bidKwh[step] += hours * meter.curtailedKw(step);
            if (connection.importLimitKw() != null) {
                givesWay(
                        Plan.Rule.IMPORT_LIMIT,
                        home.id(),
                        step,
                        kw - connection.importLimitKw().get(step));
            }
            if (connection.exportLimitKw() != null) {
                givesWay(
                        Plan.Rule.EXPORT_LIMIT,
                        home.id(),
                        step,
                        -kw - connection.exportLimitKw().get(step));
            }
        }
        bills += meter.bill(exchangeKw, hours);
    }

    private double netLoadKw(List<PlanningCase.Home> homes, @Nullable Quantiles total, int step) {
        double low = 0;
        double median = 0;
        double high = 0;
        if (total != null) {
            low = quantile(total, 10, step);
            median = quantile(total, 50, step);
            high = quantile(total, 90, step);
        } else {
            for (PlanningCase.Home home : homes) {
                low += quantile(home.loadKw(), 10, step) - quantile(home.pvKw(), 90, step);
                median += quantile(home.loadKw(), 50, step) - quantile(home.pvKw(), 50, step);
                high += quantile(home.loadKw(), 90, step) - quantile(home.pvKw(), 10, step);
            }
        }
        return source.budget() == null
                ? median
                : (low + high) / 2 + source.budget().netLoad() * (high - low) / 2;
    }

    private static double quantile(@Nullable Quantiles series, int percent, int step) {
        return series == null ? 0 : series.at(percent).get(step);
    }

    private void checkBattery(String home, PlanningCase.BatteryStore store, Plan.Schedule schedule) {
        Battery battery = store.battery();
        double[] level = new double[steps + 1];
        level[0] = cyclic ? schedule.storedKwh().get(0) : store.startKwh();
        double lowest = cyclic ? battery.minKwh() : Math.min(battery.minKwh(), level[0]);
        double highest = cyclic ? battery.maxKwh() : Math.max(battery.maxKwh(), level[0]);
        for (int step = 0; step < steps; step++) {
            double kw = schedule.powerKw().get(step);
            checkPower(home + ": battery", step, kw, -battery.dischargeKw(), battery.chargeKw());
            level[step + 1] = level[step]
                    + hours * (kw > 0 ? kw * battery.chargeEfficiency() : kw / battery.dischargeEfficiency());
            if (level[step + 1] < lowest - TOLERANCE || level[step + 1] > highest + TOLERANCE) {
                fault("%s: battery is moved out of its band in step %d, to %.5f kWh", home, step, level[step + 1]);
            }
            lowest = Math.max(lowest, Math.min(battery.minKwh(), level[step + 1]));
            highest = Math.min(highest, Math.max(battery.maxKwh(), level[step + 1]));
        }
        for (int step = 0; step <= steps; step++) {
            givesWay(
                    Plan.Rule.BATTERY_BAND,
                    home,
                    step,
                    Math.max(battery.minKwh() - level[step], level[step] - battery.maxKwh()));
            if (store.floorKwh() != null && store.floorKwh().get(step) > battery.minKwh()) {
                givesWay(Plan.Rule.BATTERY_FLOOR, home, step, store.floorKwh().get(step) - level[step]);
            }
        }
        checkLevels(home, Plan.Rule.BATTERY_END_LEVEL, level, schedule, store.endKwh());
        ageing += WearCheck.cost(store, schedule.powerKw(), level, cyclic);
    }

    private void checkTank(String home, PlanningCase.TankStore store, Plan.Schedule schedule) {
        Tank tank = store.tank();
        double protection = source.budget() == null ? 0 : source.budget().hotWater();
        double[] level = new double[steps + 1];
        level[0] = cyclic ? schedule.storedKwh().get(0) : store.startKwh();
        for (int step = 0; step < steps; step++) {
            double kw = schedule.powerKw().get(step);
            checkPower(home + ": water heater", step, kw, 0, tank.powerKw());
            double drawKw = quantile(store.drawKw(), 50, step)
                    + protection * (quantile(store.drawKw(), 90, step) - quantile(store.drawKw(), 10, step)) / 2;
            double lossKw = level[step] / (tank.resistanceCPerKw() * tank.capacitanceKwhPerC());
            level[step + 1] = level[step] + hours * (kw - drawKw - lossKw);
            if (kw > TOLERANCE && level[step + 1] > tank.maxKwh() + TOLERANCE) {
                fault("%s: tank is heated past its maximum in step %d, to %.5f kWh", home, step, level[step + 1]);
            }
        }
        for (int step = 0; step <= steps; step++) {
            double min = store.floorKwh() == null
                    ? tank.minKwh()
                    : Math.max(tank.minKwh(), store.floorKwh().get(step));
            double max = store.ceilingKwh() == null
                    ? tank.maxKwh()
                    : Math.min(tank.maxKwh(), store.ceilingKwh().get(step));
            givesWay(Plan.Rule.TANK_MINIMUM, home, step, min - level[step]);
            givesWay(Plan.Rule.TANK_MAXIMUM, home, step, level[step] - max);
        }
        checkLevels(home, Plan.Rule.TANK_END_LEVEL, level, schedule, store.endKwh());
    }

    private void checkPower(String device, int step, double kw, double minKw, double maxKw) {
        if (kw < minKw - TOLERANCE || kw > maxKw + TOLERANCE) {
            fault("%s power of %.5f kW in step %d is outside %.5f to %.5f", device, kw, step, minKw, maxKw);
        }
        bidKwh[step] += hours * kw;
    }

    private void checkLevels(String home, Plan.Rule endRule, double[] level, Plan.Schedule schedule, double endKwh) {
        for (int step = 0; step <= steps; step++) {
            if (Math.abs(level[step] - schedule.storedKwh().get(step)) > TOLERANCE) {
                fault(
                        "%s: %s level at step %d is %.5f kWh, not %.5f",
                        home,
                        endRule == Plan.Rule.TANK_END_LEVEL ? "tank" : "battery",
                        step,
                        level[step],
                        schedule.storedKwh().get(step));
                break;
            }
        }
        givesWay(endRule, home, steps, cyclic ? Math.abs(level[steps] - level[0]) : endKwh - level[steps]);
    }

    private void givesWay(Plan.Rule rule, @Nullable String home, int step, double amount) {
        Place place = new Place(rule, home, step);
        double stated = unmatched.isEmpty() ? 0 : Objects.requireNonNullElse(unmatched.remove(place), 0.0);
        if (!(Math.abs(Math.max(0, amount) - stated) <= TOLERANCE)) {
            fault("%s is broken by %.5f, but the plan states %.5f", place.describe(), Math.max(0, amount), stated);
        }
    }

    private Plan.Cost price() {
        Market market = source.market();
        Market.Imbalance prices = market.imbalanceOrDefault();
        double energy = bills;
        double imbalance = 0;
        double[] exposures = new double[steps];
        for (int step = 0; step < steps; step++) {
            double kwh = bidKwh[step];
            energy += source.billedByHome()
                    ? 0
                    : kwh
                            * (market.price().central().get(step)
                                    + (kwh > 0 ? market.importFee().get(step) : 0));
            exposures[step] = Math.abs(kwh)
                    * (market.price().high().get(step) - market.price().low().get(step))
                    / 2;
            if (market.committedKwh() != null && step < market.committedKwh().size()) {
                double above = kwh - market.committedKwh().get(step);
                imbalance += Math.abs(above) * (above > 0 ? prices.shortPremium() : prices.longDiscount()).get(step);
            }
        }
        Arrays.sort(exposures);
        double risk = 0;
        double budgetSteps = source.budget() == null ? 0 : source.budget().price() / hours;
        for (int rank = 0; rank < steps && rank < budgetSteps; rank++) {
            risk += Math.min(1, budgetSteps - rank) * exposures[steps - 1 - rank];
        }
        return new Plan.Cost(energy, risk, ageing, imbalance);
    }

    private void checkCosts() {
        Plan.Cost real = price();
        checkCost("energy cost", plan.cost().energy(), real.energy());
        checkCost("price risk", plan.cost().priceRisk(), real.priceRisk());
        checkCost("ageing cost", plan.cost().ageing(), real.ageing());
        checkCost("imbalance cost", plan.cost().imbalance(), real.imbalance());
        double total = real.total();
        if (!(plan.lowerBound() <= total + costTolerance(total))) {
            fault("the lower bound %.5f is above the plan's own cost %.5f", plan.lowerBound(), total);
        }
    }

    private void checkCost(String name, double stated, double real) {
        if (!(Math.abs(stated - real) <= costTolerance(real))) {
            fault("the %s is %.5f, not %.5f", name, real, stated);
        }
    }

    private static double costTolerance(double cost) {
        return 2e-4 + 1e-6 * Math.abs(cost);
    }

    private void fault(String format, Object... values) {
        faults.add(String.format(Locale.ROOT, format, values));
    }
}
