package energy.ballast.risk;

import energy.ballast.model.Ageing;
import energy.ballast.model.Battery;
import energy.ballast.model.Budget;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Tank;
import energy.ballast.planning.Planner;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * The experiments of the paper's section 4, on one case.
 *
 * @param withoutHeatStorage for Table 1: heaters only follow the draw
 * @param asGiven for Table 1: batteries and tanks both store
 * @param byEfficiency for Figure 13: one pair for each of {@link #EFFICIENCIES}
 * @param sweep for Table 2; only its front is kept
 * @param unproved how many of the plans, besides the sweep's, were not proved optimal within all the rules
 */
public record Experiment(
        String name,
        double meanIntervalPercent,
        Pair withoutHeatStorage,
        Pair asGiven,
        List<Pair> byEfficiency,
        BudgetSweep sweep,
        AgeingCosts ageing,
        Seconds seconds,
        int unproved) {
    /** Each way, for every battery. */
    public static final List<Double> EFFICIENCIES = List.of(0.8, 0.85, 0.9, 0.95, 1.0);
    /** Section 4.2 protects against everything. */
    public static final Budget FULL_BUDGET = new Budget(24, 1, 1);
    /** Sections 4.4 and 4.5 use half of each budget. */
    public static final Budget HALF_BUDGET = new Budget(12, 0.5, 0.5);

    /** The planned costs without a budget, and with the full one. */
    public record Pair(Plan.Cost deterministic, Plan.Cost robust) {}

    /** Mean settled costs: of a plan that ignores ageing, without and with the ageing it causes, and of one that weighs it. */
    public record AgeingCosts(double naive, double naiveReal, double aware) {}

    /** The time of one solve of each model. */
    public record Seconds(double robust, double naive, double deterministic) {}

    public Experiment {
        byEfficiency = List.copyOf(byEfficiency);
    }

    public static Experiment run(String name, PlanningCase problem, Sampling sampling, Planner.Options options) {
        // The sweep comes first, so that no timed solve runs on a cold JVM.
        BudgetSweep sweep = BudgetSweep.run(problem, sampling, options, () -> {});
        List<Plan.Status> statuses = new ArrayList<>();
        Function<PlanningCase, Plan> planner = variant -> {
            Plan plan = Planner.solve(variant, options);
            statuses.add(plan.status());
            return plan;
        };
        Function<PlanningCase, Pair> pair = variant -> new Pair(
                planner.apply(variant.withBudget(null)).cost(),
                planner.apply(variant.withBudget(FULL_BUDGET)).cost());
        Pair withoutHeatStorage = pair.apply(withoutHeatStorage(problem));
        List<Pair> byEfficiency = EFFICIENCIES.stream()
                .map(efficiency -> pair.apply(withBatteries(problem, battery -> withEfficiency(battery, efficiency))))
                .toList();

        Plan deterministic = planner.apply(problem.withBudget(null));
        Pair asGiven = new Pair(
                deterministic.cost(),
                planner.apply(problem.withBudget(FULL_BUDGET)).cost());
        Plan aware = planner.apply(problem.withBudget(HALF_BUDGET));
        Plan naive = planner.apply(withBatteries(problem, Experiment::ageless).withBudget(HALF_BUDGET));
        return new Experiment(
                name,
                Uncertainty.of(problem).meanIntervalPercent(),
                withoutHeatStorage,
                asGiven,
                byEfficiency,
                new BudgetSweep(sweep.deterministic(), sweep.front()),
                ageingCosts(new Scenarios(problem, sampling), naive, aware),
                new Seconds(aware.solveSeconds(), naive.solveSeconds(), deterministic.solveSeconds()),
                statuses.size() - Collections.frequency(statuses, Plan.Status.OPTIMAL));
    }

    private static AgeingCosts ageingCosts(Scenarios scenarios, Plan naive, Plan aware) {
        Settlement settled = scenarios.settle(naive);
        double real = settled.cost().mean();
        return new AgeingCosts(
                real - settled.meanCost().ageing(),
                real,
                scenarios.settle(aware).cost().mean());
    }

    private static Battery ageless(Battery battery) {
        Ageing ageing = battery.ageing();
        return battery.withAgeing(new Ageing(0, ageing.cyclesAtFullDepth(), ageing.exponent(), ageing.segments()));
    }

    private static Battery withEfficiency(Battery battery, double eachWay) {
        return new Battery(
                battery.capacityKwh(),
                battery.minKwh(),
                battery.maxKwh(),
                battery.chargeKw(),
                battery.dischargeKw(),
                eachWay,
                eachWay,
                battery.ageing(),
                battery.rules());
    }

    private static PlanningCase withBatteries(PlanningCase problem, UnaryOperator<Battery> change) {
        return withStores(
                problem,
                store -> new PlanningCase.BatteryStore(
                        change.apply(store.battery()),
                        store.startKwh(),
                        store.endKwh(),
                        store.discharging(),
                        store.wear(),
                        store.floorKwh()),
                store -> store);
    }

    /** Each tank is held at its minimum, so that its heater must deliver the heat as it is drawn. */
    private static PlanningCase withoutHeatStorage(PlanningCase problem) {
        return withStores(problem, store -> store, store -> {
            Tank tank = store.tank();
            double levelKwh = problem.boundary() == PlanningCase.Boundary.CYCLIC ? tank.minKwh() : store.startKwh();
            return new PlanningCase.TankStore(
                    new Tank(tank.powerKw(), levelKwh, levelKwh, tank.resistanceCPerKw(), tank.capacitanceKwhPerC()),
                    levelKwh,
                    levelKwh,
                    store.drawKw(),
                    null,
                    null);
        });
    }

    private static PlanningCase withStores(
            PlanningCase problem,
            UnaryOperator<PlanningCase.BatteryStore> battery,
            UnaryOperator<PlanningCase.TankStore> tank) {
        return problem.withHomes(problem.homes().stream()
                .map(home -> home.withBattery(home.battery() == null ? null : battery.apply(home.battery()))
                        .withWaterHeater(home.waterHeater() == null ? null : tank.apply(home.waterHeater())))
                .toList());
    }
}
