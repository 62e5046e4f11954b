package energy.ballast.planning;

import energy.ballast.model.Battery;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.TimeGrid;

/** A battery's rules over one horizon: what it can do, and what a course of levels costs in ageing. */
final class BatteryModel implements StoreModel {
    /** Smaller powers are made exactly zero, so that rounding errors can neither split a run nor hide one. */
    private static final double IDLE_KW = 1.5e-6;

    final Battery battery;
    final int steps;
    final boolean cyclic;
    final double startKwh;
    final double endKwh;
    final boolean discharging;
    final double endWeight;
    final double riseKwh;
    final double fallKwh;
    final AgeingCurve ageing;
    private final TimeGrid time;

    private BatteryModel(PlanningCase.BatteryStore store, TimeGrid time, boolean cyclic, double endWeight) {
        this.time = time;
        this.cyclic = cyclic;
        this.endWeight = endWeight;
        battery = store.battery();
        steps = time.steps();
        riseKwh = time.stepHours() * battery.storedKw(battery.chargeKw());
        fallKwh = -time.stepHours() * battery.storedKw(-battery.dischargeKw());
        startKwh = cyclic ? battery.maxKwh() : store.startKwh();
        double reachableKwh = Math.max(startKwh, Math.min(battery.maxKwh(), startKwh + steps * riseKwh));
        endKwh = cyclic ? startKwh : Math.min(store.endKwh(), reachableKwh);
        discharging = !cyclic && store.discharging();
        ageing = new AgeingCurve(battery, endWeight != FIRM);
    }

    /** An end level that is out of the battery's reach is lowered to what it can reach. */
    static BatteryModel of(PlanningCase.BatteryStore store, TimeGrid time, boolean cyclic) {
        return new BatteryModel(store, time, cyclic, FIRM);
    }

    @Override
    public double reachKwh() {
        return time.stepHours() * Math.max(battery.chargeKw(), battery.dischargeKw());
    }

    /** The copy does not age: a cycle's fixed cost would otherwise be traded against a small violation. */
    @Override
    public StoreModel lenient(double endWeight, double minimumWeight) {
        return new BatteryModel(
                new PlanningCase.BatteryStore(battery, startKwh, endKwh, discharging), time, cyclic, endWeight);
    }

    @Override
    public StoreModel easedFor(Schedule schedule) {
        double[] level = schedule.levelKwh();
        if (endMissKwh(level) <= SLACK_KWH) {
            return this;
        }
        return of(new PlanningCase.BatteryStore(battery, level[0], level[steps], discharging), time, false);
    }

    @Override
    public Schedule cheapest(StepCosts costs, Restriction restriction) {
        return new BatteryProgramme(this, costs, restriction).solve();
    }

    @Override
    public Schedule follow(double[] targetKwh, Restriction restriction) {
        double[] level = new double[steps + 1];
        double[] energy = new double[steps];
        double idleKwh = IDLE_KW * time.stepHours();
        level[0] = cyclic ? Numbers.clamp(targetKwh[0], battery.minKwh(), battery.maxKwh()) : startKwh;
        for (int step = 0; step < steps; step++) {
            double next = Numbers.clamp(targetKwh[step + 1], lowestAfter(level[step]), highestAfter(level[step]));
            double drawn = battery.terminalKw(next - level[step]);
            boolean idle = Math.abs(drawn) < idleKwh;
            energy[step] = idle ? 0 : drawn;
            level[step + 1] = idle ? level[step] : next;
        }
        boolean[] down = directions(energy, restriction);
        double cost = ageingCost(level, down, restriction) + StoreModel.penalty(endWeight, endMissKwh(level));
        return new Schedule(level, energy, down, obeys(down, restriction) ? cost : Double.POSITIVE_INFINITY);
    }

    /** The ageing of a schedule, whichever model of this battery it was made for. */
    double ageingCost(Schedule schedule) {
        double[] level = schedule.levelKwh().clone();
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
    double lowestAfter(double levelKwh) {
        return Math.max(levelKwh - fallKwh, Math.min(levelKwh, battery.minKwh()));
    }

    double highestAfter(double levelKwh) {
        return Math.min(levelKwh + riseKwh, Math.max(levelKwh, battery.maxKwh()));
    }

    private double endMissKwh(double[] level) {
        return cyclic ? Math.abs(level[steps] - level[0]) : endKwh - level[steps];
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
        double cost = 0;
        for (int level = 0; level <= steps; level++) {
            if (books(down, level)) {
                cost += ageing.cost(levelKwh[level], restriction.segmentsAt(level));
            }
        }
        return cost;
    }
}
