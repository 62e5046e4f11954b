package energy.ballast.planning;

import energy.ballast.model.Connection;
import energy.ballast.model.Market;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Rates;
import energy.ballast.model.Series;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes a solver's schedules out as a plan: the costs without any penalty, and the rules of the case that gave way. */
final class PlanBuilder {
    /** Smaller amounts are rounding errors. */
    private static final double NOTICEABLE = 1e-5;

    private final PlanningCase source;
    private final Problem problem;
    private final Candidate best;
    private final int steps;
    private final double hours;
    private final boolean cyclic;
    private final List<Plan.Violation> violations = new ArrayList<>();

    // By the index of their home.
    private final @Nullable Schedule[] batteries;
    private final @Nullable Schedule[] tanks;
    private final double[] @Nullable [] curtailedKwh;

    private double energy;
    private double ageing;

    /** {@code problem} is that of the case itself, even if the schedules were found for an eased one. */
    PlanBuilder(PlanningCase source, Problem problem, Candidate best) {
        this.source = source;
        this.problem = problem;
        this.best = best;
        steps = source.time().steps();
        hours = source.time().stepHours();
        cyclic = source.boundary() == PlanningCase.Boundary.CYCLIC;
        batteries = new Schedule[source.homes().size()];
        tanks = new Schedule[batteries.length];
        curtailedKwh = new double[batteries.length][];
        for (int device = 0; device < problem.stores().size(); device++) {
            sort(problem.homes().get(device), problem.stores().get(device), best.schedule(device));
        }
    }

    private void sort(int home, @Nullable StoreModel store, @Nullable Schedule schedule) {
        if (store instanceof HomeModel whole && schedule != null) {
            HomeModel.Parts parts = whole.parts(schedule.levelKwh(), Restriction.NONE);
            sort(home, whole.battery, parts.battery);
            sort(home, whole.tank, parts.tank);
            curtailedKwh[home] = whole.wiring.curtails() ? parts.curtailedKwh : null;
        } else if (store instanceof BatteryModel battery && schedule != null) {
            batteries[home] = schedule;
            ageing += battery.ageingCost(schedule);
        } else if (store instanceof TankModel) {
            tanks[home] = schedule;
        }
    }

    /** {@code addedPrice} is left out if it adds nothing. */
    Plan build(double bound, double @Nullable [] addedPrice, Gap gap, Effort effort) {
        List<Plan.Home> homes =
                IntStream.range(0, batteries.length).mapToObj(this::home).toList();
        for (int step = 0; step < steps; step++) {
            double bidKw = best.bidKwh()[step] / hours;
            note(Plan.Rule.IMPORT_LIMIT, null, step, bidKw - source.market().importLimitKw(step));
            note(Plan.Rule.EXPORT_LIMIT, null, step, -bidKw - source.market().exportLimitKw(step));
        }
        Plan.Cost cost = cost();
        boolean proved = cost.total() - bound <= 1.001 * gap.at(cost.total());
        Plan.Status status =
                !violations.isEmpty() ? Plan.Status.RELAXED : proved ? Plan.Status.OPTIMAL : Plan.Status.FEASIBLE;
        boolean adds = addedPrice != null && Arrays.stream(addedPrice).anyMatch(price -> Math.abs(price) > NOTICEABLE);
        return new Plan(
                status,
                cost,
                Math.min(bound, cost.total()),
                effort.seconds(),
                Series.of(best.bidKwh()),
                homes,
                violations,
                addedPrice != null && adds
                        ? Series.of(addedPrice).map(price -> Math.abs(price) > NOTICEABLE ? price : 0)
                        : null);
    }

    private Plan.Home home(int index) {
        PlanningCase.Home home = source.homes().get(index);
        Schedule battery = batteries[index];
        Schedule tank = tanks[index];
        double[] curtailed = curtailedKwh[index];
        Plan.Home planned = new Plan.Home(
                home.id(),
                home.battery() == null || battery == null ? null : battery(home.id(), home.battery(), battery),
                home.waterHeater() == null || tank == null ? null : tank(home.id(), home.waterHeater(), tank),
                curtailed == null ? null : Series.of(curtailed).map(kwh -> kwh / hours));
        if (!home.connection().equals(Connection.NONE)) {
            double[] exchangeKwh = Demand.netLoadKwh(home, source);
            Numbers.add(
                    exchangeKwh,
                    1,
                    new HomeModel.Parts(battery, tank, curtailed == null ? new double[steps] : curtailed).drawnKwh());
            meter(home.id(), home.connection(), exchangeKwh);
        }
        return planned;
    }

    private void meter(String home, Connection connection, double[] exchangeKwh) {
        Connection.Peak peak = connection.peak();
        double peakKw = 0;
        for (int step = 0; step < steps; step++) {
            double kw = exchangeKwh[step] / hours;
            if (connection.tariff() != null) {
                energy += connection.tariff().at(step).cost(exchangeKwh[step]);
            }
            if (peak != null) {
                peakKw = Math.max(peakKw, kw - peak.freeKw().get(step));
            }
            if (connection.importLimitKw() != null) {
                note(
                        Plan.Rule.IMPORT_LIMIT,
                        home,
                        step,
                        kw - connection.importLimitKw().get(step));
            }
            if (connection.exportLimitKw() != null) {
                note(
                        Plan.Rule.EXPORT_LIMIT,
                        home,
                        step,
                        -kw - connection.exportLimitKw().get(step));
            }
        }
        energy += peak == null ? 0 : peak.perKw() * peakKw;
    }

    private Plan.Cost cost() {
        Market market = source.market();
        Rates spot = Rates.of(market);
        Market.Imbalance prices = market.imbalanceOrDefault();
        Series committed = market.committedKwh();
        double[] bidKwh = best.bidKwh();
        double imbalance = 0;
        for (int step = 0; step < steps; step++) {
            energy += source.billedByHome() ? 0 : spot.at(step).cost(bidKwh[step]);
            if (committed != null && step < committed.size()) {
                imbalance += prices.at(step).cost(bidKwh[step] - committed.get(step));
            }
        }
        return new Plan.Cost(energy, problem.siteCost().priceRisk(bidKwh), ageing, imbalance);
    }

    private Plan.Schedule battery(String home, PlanningCase.BatteryStore store, Schedule schedule) {
        double[] kwh = schedule.levelKwh();
        double[] floor = Demand.floorKwh(store, steps);
        for (int level = 0; level <= steps; level++) {
            note(
                    Plan.Rule.BATTERY_BAND,
                    home,
                    level,
                    Math.max(
                            store.battery().minKwh() - kwh[level],
                            kwh[level] - store.battery().maxKwh()));
            note(Plan.Rule.BATTERY_FLOOR, home, level, floor[level] - kwh[level]);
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
        return new Plan.Schedule(Series.generate(steps, step -> schedule.energyKwh()[step] / hours), Series.of(kwh));
    }

    private void note(Plan.Rule rule, @Nullable String home, int step, double amount) {
        if (amount > NOTICEABLE) {
            violations.add(new Plan.Violation(rule, home, step, amount));
        }
    }
}
