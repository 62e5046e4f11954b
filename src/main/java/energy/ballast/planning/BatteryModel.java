package energy.ballast.planning;

import energy.ballast.model.Battery;
import energy.ballast.model.PlanningCase;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A battery's rules over one horizon: what it can do, and what a course of levels costs in ageing. */
final class BatteryModel implements StoreModel {
    /** Smaller powers are made exactly zero, so that rounding errors can neither split a run nor hide one. */
    private static final double IDLE_KW = 1.5e-6;

    final Battery battery;
    final int steps;
    final boolean cyclic;
    final double startKwh;
    final double endKwh;

    /** Finite only in a loop that had to be opened, which ending too high would break further. */
    final double mostEndKwh;

    final boolean discharging;
    final double endWeight;
    /** The most that the level can change in each step. */
    final double[] riseKwh;

    final double[] fallKwh;
    /** Minus infinity at the levels that have none. It gives way as the end level does. */
    final double[] floorKwh;
    /** The band, widened to hold the start. */
    final double lowKwh;

    final double highKwh;
    /** Free if the battery wears by swing. */
    final AgeingCurve ageing;

    final @Nullable SwingWear swing;
    private final PlanningCase.Wear wear;
    private final double hours;

    /** An end level or a floor that is out of the battery's reach is lowered to what it can reach. */
    private BatteryModel(
            PlanningCase.BatteryStore store,
            double hours,
            boolean cyclic,
            Reach reach,
            double[] floor,
            double mostEndKwh,
            double endWeight) {
        this.hours = hours;
        this.mostEndKwh = mostEndKwh;
        this.cyclic = cyclic;
        this.endWeight = endWeight;
        battery = store.battery();
        wear = store.wear();
        riseKwh = reach.riseKwh;
        fallKwh = reach.fallKwh;
        steps = riseKwh.length;
        startKwh = cyclic ? battery.maxKwh() : store.startKwh();
        lowKwh = Math.min(battery.minKwh(), startKwh);
        highKwh = Math.max(battery.maxKwh(), startKwh);
        floorKwh = new double[steps + 1];
        double reachableKwh = startKwh;
        for (int level = 0; level <= steps; level++) {
            floorKwh[level] = Math.min(floor[level], reachableKwh);
            reachableKwh = level < steps ? highestAfter(reachableKwh, riseKwh[level]) : reachableKwh;
        }
        endKwh = cyclic ? startKwh : Math.min(store.endKwh(), reachableKwh);
        discharging = !cyclic && store.discharging();
        boolean bySwing = wear == PlanningCase.Wear.SWING;
        ageing = new AgeingCurve(battery, endWeight != FIRM || bySwing);
        swing = bySwing && endWeight == FIRM ? new SwingWear(battery, highKwh - lowKwh) : null;
    }

    /** How far a battery's level can change in each step. */
    static final class Reach {
        private final double[] riseKwh;
        private final double[] fallKwh;

        Reach(double[] riseKwh, double[] fallKwh) {
            this.riseKwh = riseKwh;
            this.fallKwh = fallKwh;
        }
    }

    static BatteryModel of(PlanningCase.BatteryStore store, PlanningCase source, Reach reach) {
        return new BatteryModel(
                store,
                source.time().stepHours(),
                source.boundary() == PlanningCase.Boundary.CYCLIC,
                reach,
                Demand.floorKwh(store, source.time().steps()),
                Double.POSITIVE_INFINITY,
                FIRM);
    }

    @Override
    public double reachKwh() {
        return hours * Math.max(battery.chargeKw(), battery.dischargeKw());
    }

    /** The copy does not age: a cycle's fixed cost would otherwise be traded against a small violation. */
    @Override
    public BatteryModel lenient(Leniency weights) {
        return copy(startKwh, endKwh, mostEndKwh, cyclic, floorKwh, weights.end());
    }

    @Override
    public BatteryModel easedFor(Schedule schedule) {
        double[] level = schedule.levelKwh();
        double[] floor = new double[steps + 1];
        Arrays.setAll(floor, i -> Math.min(floorKwh[i], level[i]));
        if (endMissKwh(level) > SLACK_KWH) {
            double mostKwh = cyclic ? Math.max(level[0], level[steps]) : mostEndKwh;
            return copy(level[0], level[steps], mostKwh, false, floor, FIRM);
        }
        return Arrays.equals(floor, floorKwh) ? this : copy(startKwh, endKwh, mostEndKwh, cyclic, floor, FIRM);
    }

    private BatteryModel copy(
            double fromKwh, double toKwh, double mostKwh, boolean loop, double[] floor, double weight) {
        return new BatteryModel(
                new PlanningCase.BatteryStore(battery, fromKwh, toKwh, discharging, wear, null),
                hours,
                loop,
                new Reach(riseKwh, fallKwh),
                floor,
                mostKwh,
                weight);
    }

    /** Exact for wear by depth. A battery that wears by swing is always planned as part of a {@link HomeModel}. */
    @Override
    public StoreAnswer answer(StepCosts costs, Restriction restriction, @Nullable Schedule hint) {
        BatteryProgramme programme = new BatteryProgramme(this, Moves.of(this, costs), restriction);
        Schedule schedule = follow(programme.solve().levelKwh, restriction);
        return new StoreAnswer.Settled(schedule, costs.total(schedule) - programme.doubt(), programme.doubt());
    }

    @Override
    public Schedule follow(double[] targetKwh, Restriction restriction) {
        return follow(targetKwh, restriction, new Reach(riseKwh, fallKwh));
    }

    /** Follows the levels within a narrower reach. */
    Schedule follow(double[] targetKwh, Restriction restriction, Reach reach) {
        double[] level = new double[steps + 1];
        double[] energy = new double[steps];
        double idleKwh = IDLE_KW * hours;
        level[0] = cyclic ? Numbers.clamp(targetKwh[0], battery.minKwh(), battery.maxKwh()) : startKwh;
        for (int step = 0; step < steps; step++) {
            double next = Numbers.clamp(
                    targetKwh[step + 1],
                    lowestAfter(level[step], reach.fallKwh[step]),
                    highestAfter(level[step], reach.riseKwh[step]));
            double drawn = battery.terminalKw(next - level[step]);
            boolean idle = Math.abs(drawn) < idleKwh;
            energy[step] = idle ? 0 : drawn;
            level[step + 1] = idle ? level[step] : next;
        }
        boolean[] down = directions(energy, restriction);
        double cost = ageingCost(level, down, restriction)
                + StoreModel.penalty(endWeight, endMissKwh(level))
                + floorPenalty(level);
        return new Schedule(level, energy, down, obeys(down, restriction) ? cost : Double.POSITIVE_INFINITY);
    }

    double floorPenalty(double[] levelKwh) {
        double penalty = 0;
        for (int level = 0; level <= steps; level++) {
            penalty += StoreModel.penalty(endWeight, floorKwh[level] - levelKwh[level]);
        }
        return penalty;
    }

    /** The ageing of a schedule, whichever model of this battery it was made for. */
    double ageingCost(Schedule schedule) {
        double[] level = schedule.levelKwh().clone();
        if (swing != null) {
            return swing.cost(level, cyclic);
        }
        // A run that wraps has its bottom at the last level, which in a relaxed plan need not be the first.
        for (int step = 0; cyclic && step < steps && (step == 0 || schedule.energyKwh()[step - 1] == 0); step++) {
            level[step] = level[steps];
        }
        return ageingCost(level, directions(schedule.energyKwh(), Restriction.NONE), Restriction.NONE);
    }

    /** Whether a run of discharging ends at the given level. */
    boolean books(boolean[] down, int level) {
        if (level == steps) {
            return !cyclic && down[steps - 1];
        }
        return !down[level] && (level > 0 ? down[level - 1] : cyclic ? down[steps - 1] : discharging);
    }

    /** A battery that is outside its band is moved no further out. */
    double lowestAfter(double levelKwh, double mostKwh) {
        return Math.max(levelKwh - mostKwh, Math.min(levelKwh, battery.minKwh()));
    }

    double highestAfter(double levelKwh, double mostKwh) {
        return Math.min(levelKwh + mostKwh, Math.max(levelKwh, battery.maxKwh()));
    }

    private double endMissKwh(double[] level) {
        return cyclic ? Math.abs(level[steps] - level[0]) : Math.max(endKwh - level[steps], level[steps] - mostEndKwh);
    }

    /** An idle step keeps the direction before it, unless the restriction gives it one. */
    private boolean[] directions(double[] energy, Restriction restriction) {
        boolean[] down = new boolean[steps];
        boolean falling = discharging;
        for (int lap = cyclic ? 2 : 1; lap > 0; lap--) {
            for (int step = 0; step < steps; step++) {
                if (energy[step] != 0) {
                    falling = energy[step] < 0;
                } else if (restriction.fixes(step)) {
                    falling = restriction.mustFall(step);
                }
                down[step] = falling;
            }
        }
        return down;
    }

    private boolean obeys(boolean[] down, Restriction restriction) {
        for (int step = 0; step < steps; step++) {
            if (down[step] ? restriction.mustRise(step) : restriction.mustFall(step)) {
                return false;
            }
        }
        return true;
    }

    private double ageingCost(double[] levelKwh, boolean[] down, Restriction restriction) {
        double cost = swing == null ? 0 : swing.cost(levelKwh, cyclic);
        for (int level = 0; level <= steps; level++) {
            if (books(down, level)) {
                cost += ageing.cost(levelKwh[level], restriction.segmentsAt(level));
            }
        }
        return cost;
    }
}
