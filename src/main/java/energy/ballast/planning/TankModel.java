package energy.ballast.planning;

import energy.ballast.model.PlanningCase;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A tank's rules over one horizon, already eased by whatever the tank could not keep even with the grid to itself. */
final class TankModel implements StoreModel {
    /** Less heat than this is a solver's rounding error. */
    private static final double IDLE_KWH = 1e-7;

    final int steps;
    final double keep;
    final double heatKwh;
    final double[] drawKwh;
    final double[] floorKwh;
    final double[] ceilingKwh;
    final Ends ends;
    final double minimumWeight;

    /**
     * Where the tank starts and ends, unless it is cyclic, and what missing the end costs per kWh.
     *
     * @param opened whether these levels stand in for a loop that the tank cannot close. They suit it while the grid has room
     */
    record Ends(boolean cyclic, boolean opened, double startKwh, double endKwh, double weight) {
        static Ends firm(double startKwh, double endKwh) {
            return new Ends(false, false, startKwh, endKwh, FIRM);
        }
    }

    private TankModel(
            double keep,
            double heatKwh,
            double[] drawKwh,
            double[] floorKwh,
            double[] ceilingKwh,
            Ends ends,
            double minimumWeight) {
        this.keep = keep;
        this.heatKwh = heatKwh;
        this.drawKwh = drawKwh;
        this.floorKwh = floorKwh;
        this.ceilingKwh = ceilingKwh;
        this.ends = ends;
        this.minimumWeight = minimumWeight;
        steps = drawKwh.length;
    }

    static TankModel of(PlanningCase.TankStore store, PlanningCase source) {
        double hours = source.time().stepHours();
        boolean cyclic = source.boundary() == PlanningCase.Boundary.CYCLIC;
        TankModel stated = new TankModel(
                store.tank().keep(hours),
                hours * store.tank().powerKw(),
                Demand.drawKwh(store, source),
                Demand.floorKwh(store),
                Demand.ceilingKwh(store),
                new Ends(cyclic, false, store.startKwh(), store.endKwh(), FIRM),
                FIRM);
        return cyclic ? stated.attainableInLoop() : stated.attainableFrom(store.startKwh(), store.endKwh());
    }

    /** Heating flat out is the highest course at every level at once, so it shows what has to give way. */
    private TankModel attainableFrom(double startKwh, double endKwh) {
        double[] ceiling = coastingCeiling(ceilingKwh[steps]);
        double unheated = startKwh;
        for (int level = 0; level <= steps; level++) {
            ceiling[level] = Math.max(ceiling[level], unheated);
            unheated = level < steps ? unheatedAfter(level, unheated) : unheated;
        }
        double[] highest = flatOut(startKwh, ceiling);
        return with(
                lowered(highest),
                ceiling,
                new Ends(false, ends.cyclic(), startKwh, Math.min(endKwh, highest[steps]), FIRM));
    }

    /** If no loop keeps the minimum, the tank starts as low as the minimum allows, and ends as high as it can. */
    private TankModel attainableInLoop() {
        double[] open = coastingCeiling(ceilingKwh[steps]);
        double[] floor = lowered(flatOut(open[0], open));
        double neededKwh = floor[steps];
        for (int step = steps - 1; step >= 0; step--) {
            neededKwh = Math.max(floor[step], (neededKwh + drawKwh[step] - heatKwh) / keep);
        }
        neededKwh = Math.min(open[0], Math.max(neededKwh, floor[steps]));
        boolean closes = flatOut(neededKwh, open)[steps] >= neededKwh - SLACK_KWH / 2 && floor[steps] <= open[0];
        return closes ? with(floor, open, ends) : attainableFrom(neededKwh, neededKwh);
    }

    /** The highest levels from which the tank stays under every later ceiling without heating. */
    private double[] coastingCeiling(double lastKwh) {
        double[] ceiling = new double[steps + 1];
        ceiling[steps] = Math.min(ceilingKwh[steps], lastKwh);
        for (int step = steps - 1; step >= 0; step--) {
            ceiling[step] = Math.min(ceilingKwh[step], (ceiling[step + 1] + drawKwh[step]) / keep);
        }
        return ceiling;
    }

    private double[] flatOut(double startKwh, double[] ceiling) {
        double[] level = new double[steps + 1];
        level[0] = startKwh;
        for (int step = 0; step < steps; step++) {
            level[step + 1] = Math.min(ceiling[step + 1], unheatedAfter(step, level[step]) + heatKwh);
        }
        return level;
    }

    private double[] lowered(double[] levelKwh) {
        double[] floor = new double[steps + 1];
        Arrays.setAll(floor, level -> Math.min(floorKwh[level], levelKwh[level]));
        return floor;
    }

    private TankModel with(double[] floor, double[] ceiling, Ends others) {
        return new TankModel(keep, heatKwh, drawKwh, floor, ceiling, others, minimumWeight);
    }

    @Override
    public double reachKwh() {
        return heatKwh;
    }

    double unheatedAfter(int step, double levelKwh) {
        return keep * levelKwh - drawKwh[step];
    }

    @Override
    public TankModel lenient(Leniency weights) {
        return new TankModel(
                keep,
                heatKwh,
                drawKwh,
                floorKwh,
                ceilingKwh,
                new Ends(ends.cyclic() || ends.opened(), false, ends.startKwh(), ends.endKwh(), weights.end()),
                weights.minimum());
    }

    @Override
    public TankModel easedFor(Schedule schedule) {
        double[] level = schedule.levelKwh();
        boolean kept = !ends.opened() && endMissKwh(level) <= (ends.cyclic() ? SLACK_KWH / 2 : 0);
        // A loop that is opened would be broken further by ending too high.
        boolean capped = !kept && (ends.cyclic() || ends.opened());
        return with(
                lowered(level),
                capped ? coastingCeiling(Math.max(level[0], level[steps])) : ceilingKwh,
                kept ? ends : Ends.firm(level[0], level[steps]));
    }

    @Override
    public StoreAnswer answer(StepCosts costs, Restriction restriction, @Nullable Schedule hint) {
        return StoreAnswer.Settled.exactly(follow(new TankProgramme(this, costs).solve(), restriction), costs);
    }

    @Override
    public Schedule follow(double[] targetKwh, Restriction restriction) {
        double[] level = new double[steps + 1];
        double[] energy = new double[steps];
        level[0] = ends.cyclic() || ends.opened() ? targetKwh[0] : ends.startKwh();
        for (int step = 0; step < steps; step++) {
            double unheated = unheatedAfter(step, level[step]);
            double wanted = Math.min(targetKwh[step + 1], ceilingKwh[step + 1]) - unheated;
            energy[step] = wanted < IDLE_KWH ? 0 : Math.min(wanted, heatKwh);
            level[step + 1] = unheated + energy[step];
        }
        return new Schedule(
                level,
                energy,
                Schedule.NO_DIRECTIONS,
                minimumPenalty(level) + StoreModel.penalty(ends.weight(), endMissKwh(level)));
    }

    double minimumPenalty(double[] levelKwh) {
        double penalty = 0;
        for (int level = 0; level <= steps; level++) {
            penalty += StoreModel.penalty(minimumWeight, floorKwh[level] - levelKwh[level]);
        }
        return penalty;
    }

    private double endMissKwh(double[] level) {
        return ends.cyclic()
                ? Math.abs(level[steps] - level[0])
                : Math.max(0, ends.endKwh() - level[steps]) + Math.abs(level[0] - ends.startKwh());
    }
}
