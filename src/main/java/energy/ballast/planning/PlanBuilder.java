package energy.ballast.planning;

import energy.ballast.model.Market;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Series;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes a solver's schedules out as a plan: the costs without any penalty, and the rules of the case that gave way. */
final class PlanBuilder {
    /** Smaller amounts are rounding errors. */
    private static final double NOTICEABLE = 1e-5;

    private final PlanningCase source;
    private final int steps;
    private final boolean cyclic;
    private final List<Plan.Violation> violations = new ArrayList<>();

    PlanBuilder(PlanningCase source) {
        this.source = source;
        steps = source.time().steps();
        cyclic = source.boundary() == PlanningCase.Boundary.CYCLIC;
    }

    /** {@code problem} is that of the case itself, even if the schedules were found for an eased one. */
    Plan build(Problem problem, Candidate best, double bound, Gap gap, double seconds) {
        List<Plan.Home> homes = new ArrayList<>();
        int battery = 0;
        int tank = (int)
                source.homes().stream().filter(home -> home.battery() != null).count();
        for (PlanningCase.Home home : source.homes()) {
            homes.add(new Plan.Home(
                    home.id(),
                    home.battery() == null ? null : battery(home.id(), home.battery(), best.schedule(battery++)),
                    home.waterHeater() == null ? null : tank(home.id(), home.waterHeater(), best.schedule(tank++))));
        }
        for (int step = 0; step < steps; step++) {
            double bidKw = best.bidKwh()[step] / source.time().stepHours();
            note(Plan.Rule.IMPORT_LIMIT, null, step, bidKw - source.market().importLimitKw());
            note(Plan.Rule.EXPORT_LIMIT, null, step, -bidKw - source.market().exportLimitKw());
        }
        Plan.Cost cost = cost(problem, best);
        boolean proved = cost.total() - bound <= 1.001 * gap.at(cost.total());
        Plan.Status status =
                !violations.isEmpty() ? Plan.Status.RELAXED : proved ? Plan.Status.OPTIMAL : Plan.Status.FEASIBLE;
        return new Plan(
                status, cost, Math.min(bound, cost.total()), seconds, Series.of(best.bidKwh()), homes, violations);
    }

    private Plan.Cost cost(Problem problem, Candidate best) {
        Market market = source.market();
        double[] bidKwh = best.bidKwh();
        double energy = 0;
        for (int step = 0; step < steps; step++) {
            energy += market.price().central().get(step) * bidKwh[step]
                    + market.importFee().get(step) * Math.max(0, bidKwh[step]);
        }
        double ageing = 0;
        for (int device = 0; device < problem.stores().size(); device++) {
            ageing += problem.stores().get(device) instanceof BatteryModel battery
                    ? battery.ageingCost(best.schedule(device))
                    : 0;
        }
        double risk = problem.tariff().priceRisk(bidKwh);
        double imbalance =
                market.committedKwh() == null ? 0 : Math.max(0, problem.tariff().cost(bidKwh) - energy - risk);
        return new Plan.Cost(energy, risk, ageing, imbalance);
    }

    private Plan.Schedule battery(String home, PlanningCase.BatteryStore store, Schedule schedule) {
        double[] kwh = schedule.levelKwh();
        for (int level = 0; level <= steps; level++) {
            note(
                    Plan.Rule.BATTERY_BAND,
                    home,
                    level,
                    Math.max(
                            store.battery().minKwh() - kwh[level],
                            kwh[level] - store.battery().maxKwh()));
        }
        return ending(Plan.Rule.BATTERY_END_LEVEL, home, store.endKwh(), schedule);
    }

    private Plan.Schedule tank(String home, PlanningCase.TankStore store, Schedule schedule) {
        double[] floor = Demand.floorKwh(store);
        double[] ceiling = Demand.ceilingKwh(store);
        for (int level = 0; level <= steps; level++) {
            note(Plan.Rule.TANK_MINIMUM, home, level, floor[level] - schedule.levelKwh()[level]);
            note(Plan.Rule.TANK_MAXIMUM, home, level, schedule.levelKwh()[level] - ceiling[level]);
        }
        return ending(Plan.Rule.TANK_END_LEVEL, home, store.endKwh(), schedule);
    }

    private Plan.Schedule ending(Plan.Rule rule, String home, double endKwh, Schedule schedule) {
        double[] kwh = schedule.levelKwh();
        note(rule, home, steps, cyclic ? Math.abs(kwh[0] - kwh[steps]) : endKwh - kwh[steps]);
        return new Plan.Schedule(
                Series.generate(
                        steps,
                        step -> schedule.energyKwh()[step] / source.time().stepHours()),
                Series.of(kwh));
    }

    private void note(Plan.Rule rule, @Nullable String home, int step, double amount) {
        if (amount > NOTICEABLE) {
            violations.add(new Plan.Violation(rule, home, step, amount));
        }
    }
}
