package energy.ballast.planning;

import energy.ballast.model.Ageing;
import energy.ballast.model.Battery;
import energy.ballast.model.Market;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Rates;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;

/** The whole MILP, stated once as an ojAlgo model. Equation numbers are those of Correa-Florez et al. (2018). */
final class WholeModel {
    /** What can be minimised. A lenient model minimises them in this order, since the grid limit gives way last. */
    enum Goal {
        GRID_EXCESS(Plan.Rule.IMPORT_LIMIT, Plan.Rule.EXPORT_LIMIT),
        TANK_SHORTFALL(Plan.Rule.TANK_MINIMUM),
        END_SHORTFALL(Plan.Rule.BATTERY_END_LEVEL, Plan.Rule.TANK_END_LEVEL, Plan.Rule.BATTERY_FLOOR),
        COST;

        @SuppressWarnings("ImmutableEnumChecker")
        final Set<Plan.Rule> rules;

        Goal(Plan.Rule... rules) {
            this.rules = Set.of(rules);
        }
    }

    final ExpressionsBasedModel model = new ExpressionsBasedModel();

    private final PlanningCase source;
    private final boolean lenient;
    private final int steps;
    private final double hours;
    private final boolean cyclic;
    private final Map<Goal, Expression> goals = new EnumMap<>(Goal.class);
    private final List<Expression> balance = new ArrayList<>();
    private final List<HomeVariables> homes = new ArrayList<>();

    /** What one home decides. A list is empty if it has no such device. */
    static final class HomeVariables {
        List<Variable> batteryKwh = List.of();
        List<Variable> tankKwh = List.of();
        final List<Variable> charged = new ArrayList<>();
        final List<Variable> discharged = new ArrayList<>();
        final List<Variable> heat = new ArrayList<>();
        final List<Variable> curtailed = new ArrayList<>();

        /** Takes what the devices draw in a step off a row. */
        Expression subtractFrom(Expression row, int step) {
            for (List<Variable> flow : List.of(charged, discharged, heat, curtailed)) {
                if (!flow.isEmpty()) {
                    row.add(flow.get(step), flow == discharged ? 1 : -1);
                }
            }
            return row;
        }
    }

    /** In a {@code lenient} model, the rules that may give way have slack variables. */
    WholeModel(PlanningCase source, boolean lenient) {
        this.source = source;
        this.lenient = lenient;
        steps = source.time().steps();
        hours = source.time().stepHours();
        cyclic = source.boundary() == PlanningCase.Boundary.CYCLIC;
        addMarket();
        source.homes().forEach(this::addHome);
    }

    Expression goal(Goal goal) {
        return goals.computeIfAbsent(goal, absent -> row());
    }

    /** The course of a home, by its index, in a solution. */
    Course course(int home, Optimisation.Result solution) {
        HomeVariables variables = homes.get(home);
        return new Course(
                values(variables.batteryKwh, solution),
                values(variables.tankKwh, solution),
                values(variables.curtailed, solution));
    }

    private double[] values(List<Variable> variables, Optimisation.Result solution) {
        return variables.stream()
                .mapToDouble(variable -> solution.doubleValue(model.indexOf(variable)))
                .toArray();
    }

    private void addHome(PlanningCase.Home home) {
        HomeVariables variables = new HomeVariables();
        homes.add(variables);
        if (home.battery() != null) {
            addBattery(home.battery(), variables);
        }
        if (home.waterHeater() != null) {
            addTank(home.waterHeater(), variables);
        }
        new WholeMeter(this, source, home, variables).add();
        for (int step = 0; step < steps; step++) {
            variables.subtractFrom(balance.get(step), step);
        }
    }

    /** The balance (3), the grid limits (4), and the price risk in its dual form (25 to 28). */
    private void addMarket() {
        Market market = source.market();
        Rates spot = Rates.of(market);
        double[] loadKwh = Demand.netLoadKwh(source);
        Variable threshold =
                costing(source.budget() == null ? 0 : source.budget().price() / hours);
        for (int step = 0; step < steps; step++) {
            Variable bought = costing(source.billedByHome() ? 0 : spot.buy().get(step));
            Variable sold = costing(source.billedByHome() ? 0 : -spot.sell().get(step));
            balance.add(row().add(bought, 1).add(sold, -1).level(loadKwh[step]));
            givesWay(Goal.GRID_EXCESS, row().add(bought, -1).lower(-hours * market.importLimitKw(step)));
            givesWay(Goal.GRID_EXCESS, row().add(sold, -1).lower(-hours * market.exportLimitKw(step)));
            double swing =
                    (market.price().high().get(step) - market.price().low().get(step)) / 2;
            row().add(threshold, 1)
                    .add(costing(1), 1)
                    .add(bought, -swing)
                    .add(sold, -swing)
                    .lower(0);
            if (market.committedKwh() != null && step < market.committedKwh().size()) {
                Market.Imbalance imbalance = market.imbalanceOrDefault();
                Variable above = costing(imbalance.shortPremium().get(step));
                Variable below = costing(imbalance.longDiscount().get(step));
                row().add(bought, 1)
                        .add(sold, -1)
                        .add(above, -1)
                        .add(below, 1)
                        .level(market.committedKwh().get(step));
            }
        }
    }

    /** Equations 5 to 9. One binary in each step says whether the battery is rising. */
    private void addBattery(PlanningCase.BatteryStore store, HomeVariables home) {
        Battery battery = store.battery();
        double lowKwh = cyclic ? battery.minKwh() : Math.min(battery.minKwh(), store.startKwh());
        double highKwh = cyclic ? battery.maxKwh() : Math.max(battery.maxKwh(), store.startKwh());
        List<Variable> level = addLevels(store.startKwh(), store.endKwh());
        home.batteryKwh = level;
        level.forEach(kwh -> kwh.lower(lowKwh).upper(highKwh));
        double[] floorKwh = Demand.floorKwh(store, steps);
        for (int i = 0; i <= steps; i++) {
            if (floorKwh[i] > lowKwh) {
                givesWay(Goal.END_SHORTFALL, row().add(level.get(i), 1).lower(floorKwh[i]));
            }
        }
        List<Variable> rising = Stream.generate(this::binary).limit(steps).toList();
        for (int step = 0; step < steps; step++) {
            Variable charged = between(0, hours * battery.chargeKw());
            Variable discharged = between(0, hours * battery.dischargeKw());
            Variable next = level.get(step + 1);
            home.charged.add(charged);
            home.discharged.add(discharged);
            row().add(next, 1)
                    .add(level.get(step), -1)
                    .add(charged, -battery.chargeEfficiency())
                    .add(discharged, 1 / battery.dischargeEfficiency())
                    .level(0);
            row().add(charged, 1)
                    .add(rising.get(step), -hours * battery.chargeKw())
                    .upper(0);
            row().add(discharged, 1)
                    .add(rising.get(step), hours * battery.dischargeKw())
                    .upper(hours * battery.dischargeKw());
            if (lowKwh < battery.minKwh()) {
                moveOnlyInside(discharged, hours * battery.dischargeKw(), next, lowKwh, battery.minKwh());
            }
            if (highKwh > battery.maxKwh()) {
                moveOnlyInside(charged, hours * battery.chargeKw(), next, highKwh, battery.maxKwh());
            }
        }
        if (store.wear() == PlanningCase.Wear.SWING) {
            addSwingWear(battery, level);
            return;
        }
        Variable before = cyclic ? rising.get(steps - 1) : constant(store.discharging() ? 0 : 1);
        for (int step = 0; step < steps; step++) {
            addCycle(battery, level.get(step), step == 0 ? before : rising.get(step - 1), rising.get(step));
        }
        if (!cyclic) {
            addCycle(battery, level.get(steps), rising.get(steps - 1), constant(1));
        }
    }

    /**
     * Rainflow wear as Xu et al. (2018) state it: the level is the sum of segments, and a kWh into or out of a later one
     * costs more. How the start is spread over them is free.
     */
    private void addSwingWear(Battery battery, List<Variable> level) {
        Ageing ageing = battery.ageing().bySwing();
        double segmentKwh = battery.capacityKwh() / ageing.segments();
        List<Expression> sums =
                level.stream().map(kwh -> row().add(kwh, -1).level(0)).toList();
        for (int segment = 0; segment < ageing.segments(); segment++) {
            double perKwh = (ageing.exactCost((segment + 1.0) / ageing.segments())
                            - ageing.exactCost((double) segment / ageing.segments()))
                    / segmentKwh;
            List<Variable> held = Stream.generate(() -> between(0, segmentKwh))
                    .limit(steps + 1L)
                    .toList();
            for (int i = 0; i <= steps; i++) {
                sums.get(i).add(held.get(i), 1);
                if (i < steps || cyclic) {
                    row().add(held.get((i + 1) % (steps + 1)), 1)
                            .add(held.get(i), -1)
                            .add(costing(perKwh / 2), -1)
                            .add(costing(perKwh / 2), 1)
                            .level(0);
                }
            }
        }
    }

    /** A battery that starts beyond an edge of its band may move that way only in a step that ends inside. */
    private void moveOnlyInside(Variable moved, double mostKwh, Variable next, double startKwh, double edgeKwh) {
        Variable inside = binary();
        double inwards = Math.signum(edgeKwh - startKwh);
        row().add(moved, 1).add(inside, -mostKwh).upper(0);
        row().add(next, inwards).add(inside, -Math.abs(edgeKwh - startKwh)).lower(inwards * startKwh);
    }

    /**
     * Books a cycle where the battery turns from falling to rising (10 to 18, 23 and 24). On a convex curve the cost is
     * above every segment's line. On a concave one, binaries pick the segment.
     */
    private void addCycle(Battery battery, Variable level, Variable before, Variable now) {
        Ageing ageing = battery.ageing();
        Variable turns = between(0, 1);
        Variable depth = between(0, 1);
        Variable cost = costing(1);
        row().add(turns, 1).add(before, 1).add(now, -1).lower(0);
        row().add(depth, 1).add(level, 1 / battery.capacityKwh()).add(turns, -1).lower(0);
        Expression picks = ageing.exponent() < 1 ? row().add(turns, -1).lower(0) : null;
        for (int segment = 0; segment < ageing.segments(); segment++) {
            double from = (double) segment / ageing.segments();
            double slope = (ageing.exactCost((segment + 1.0) / ageing.segments()) - ageing.exactCost(from))
                    * ageing.segments();
            double offset = ageing.exactCost(from) - slope * from;
            if (picks == null) {
                row().add(cost, 1).add(depth, -slope).add(turns, -offset).lower(0);
            } else {
                Variable picked = binary();
                picks.add(picked, 1);
                row().add(cost, 1)
                        .add(depth, -slope)
                        .add(picked, -slope - offset)
                        .lower(-slope);
            }
        }
    }

    /** Equations 19 to 22. A tank that cannot cool to its ceiling in time is simply not heated. */
    private void addTank(PlanningCase.TankStore store, HomeVariables home) {
        double keep = store.tank().keep(hours);
        double[] drawKwh = Demand.drawKwh(store, source);
        double[] floorKwh = Demand.floorKwh(store);
        double[] ceilingKwh = Demand.ceilingKwh(store);
        List<Variable> level = addLevels(store.startKwh(), store.endKwh());
        home.tankKwh = level;
        double unheatedKwh = cyclic ? Double.NEGATIVE_INFINITY : store.startKwh();
        for (int step = 0; step <= steps; step++) {
            givesWay(Goal.TANK_SHORTFALL, row().add(level.get(step), 1).lower(floorKwh[step]));
            level.get(step).upper(Math.max(ceilingKwh[step], unheatedKwh));
            if (step < steps) {
                Variable heat = between(0, hours * store.tank().powerKw());
                home.heat.add(heat);
                row().add(level.get(step + 1), 1)
                        .add(level.get(step), -keep)
                        .add(heat, -1)
                        .level(-drawKwh[step]);
                unheatedKwh = store.tank().after(unheatedKwh, -drawKwh[step] / hours, hours);
            }
        }
    }

    private List<Variable> addLevels(double startKwh, double endKwh) {
        List<Variable> level =
                Stream.generate(model::addVariable).limit(steps + 1L).toList();
        Variable first = level.get(0);
        Variable last = level.get(steps);
        if (cyclic) {
            givesWay(Goal.END_SHORTFALL, row().add(last, 1).add(first, -1).lower(0));
            givesWay(Goal.END_SHORTFALL, row().add(first, 1).add(last, -1).lower(0));
        } else {
            row().add(first, 1).level(startKwh);
            givesWay(Goal.END_SHORTFALL, row().add(last, 1).lower(endKwh));
        }
        return level;
    }

    /** Lets a row with a lower limit fall short of it, which counts towards the goal. */
    void givesWay(Goal goal, Expression rule) {
        if (lenient) {
            Variable slack = model.addVariable().lower(0);
            rule.add(slack, 1);
            goal(goal).add(slack, 1);
        }
    }

    Variable costing(double price) {
        Variable variable = model.addVariable().lower(0);
        goal(Goal.COST).add(variable, price);
        return variable;
    }

    Variable between(double low, double high) {
        return model.addVariable().lower(low).upper(high);
    }

    private Variable constant(double value) {
        return between(value, value);
    }

    Variable binary() {
        return model.addVariable().binary();
    }

    Expression row() {
        return model.addExpression();
    }
}
