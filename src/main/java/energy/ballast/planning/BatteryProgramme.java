package energy.ballast.planning;

import energy.ballast.model.Battery;
import energy.ballast.model.Series;
import java.util.Arrays;
import java.util.Objects;

/**
 * The exact dynamic programme for one battery. Going backwards it keeps two costs-to-go as curves of the level, one
 * for "last moved up" and one for "last moved down"; turning from down to up books a cycle.
 */
final class BatteryProgramme {
    /** A move has to gain this much over a smaller one, so that ties leave the battery idle. */
    private static final double TIE = 1e-10;

    /** Whole laps whose costs are this close count as equal. */
    private static final double LAP_TIE = 1e-8;

    /** The most laps spent on ruling out others. */
    private static final int BOUNDING_LAPS = 3;

    /** Curves with more points are coarsened, which bounds the time whatever the prices. */
    private static final int MAX_POINTS = 200;

    private final BatteryModel model;
    private final Battery battery;
    private final Moves moves;
    private final Restriction restriction;
    private final int steps;
    private final double lowKwh;
    private final double highKwh;
    /** What being idle costs in each step. The curves leave it out. */
    private final double[] idleCost;

    private final double ruleWeight;
    private final boolean ages;
    private final Curve cycleCost;
    private final Curve[] afterUp;
    private final Curve[] afterDown;

    /** The most by which coarsening has moved the costs-to-go, over all laps. */
    private double blur;

    private record Move(double toKwh, double cost) {}

    /** The costs-to-go at the start of a lap, and from a full battery at each of its steps. */
    private record Horizon(Curve up, Curve down, Series fromFull) {}

    /** A course of levels, and its cost with that of its moves and of any rule that it misses. */
    static final class Lap {
        final double[] levelKwh;
        final double cost;

        Lap(double[] levelKwh, double cost) {
            this.levelKwh = levelKwh;
            this.cost = cost;
        }
    }

    BatteryProgramme(BatteryModel model, Moves moves, Restriction restriction) {
        this.model = model;
        this.moves = moves;
        this.restriction = restriction;
        battery = model.battery;
        steps = model.steps;
        lowKwh = model.lowKwh;
        highKwh = model.highKwh;
        idleCost = new double[steps];
        for (int step = 0; step < steps; step++) {
            idleCost[step] = moves.leastCost(step, 0, restriction);
        }
        // A firm level becomes a penalty that no price or cycle can outweigh, which keeps the curves continuous.
        ruleWeight = model.endWeight != StoreModel.FIRM
                ? model.endWeight
                : 1 + 100 * moves.steepest() + 2 * model.ageing.fullCycleCost() / StoreModel.SLACK_KWH;
        ages = model.ageing.fullCycleCost() > 0;
        cycleCost = model.ageing.over(lowKwh, highKwh, null);
        afterUp = new Curve[steps + 1];
        afterDown = new Curve[steps + 1];
    }

    Lap solve() {
        Lap best = !model.cyclic ? fromStart() : model.endWeight == StoreModel.FIRM ? bestRotation() : nearlyClosed();
        return new Lap(best.levelKwh, best.cost + Series.of(idleCost).sum() - blur);
    }

    /** How much dearer than the optimum the course that was found can be. */
    double doubt() {
        return 2 * blur;
    }

    private Lap fromStart() {
        Curve end = withFloor(steps, outside(model.endKwh, model.mostEndKwh));
        backwards(0, end, ages ? end.plus(cycleCostAt(steps)) : end, restriction);
        return new Lap(
                forwards(0, model.startKwh, model.discharging, restriction),
                (model.discharging ? afterDown[0] : afterUp[0]).at(model.startKwh));
    }

    private Lap nearlyClosed() {
        double[] level = Loop.close(model.endWeight, this::openLoop);
        double cost = model.endWeight * Math.abs(level[steps] - level[0]) + model.floorPenalty(level);
        for (int step = 0; step < steps; step++) {
            cost += moves.leastCost(step, level[step + 1] - level[step], restriction) - idleCost[step];
        }
        return new Lap(level, cost);
    }

    /**
     * Raising a cyclic schedule only makes it cheaper, so some optimum is idle, or charges to full in some step and can
     * be solved as a lap from there. Few laps need solving: going round once from a full battery costs at least what a
     * further lap adds to the cost-to-go at that point, and the course of that further lap shows where to begin.
     */
    private Lap bestRotation() {
        double[] full = Numbers.filled(steps + 1, highKwh);
        Lap idle = new Lap(full, model.follow(full, restriction).cost());
        int guess = afterCheapestStep();
        if (restriction.mustFall((guess + steps - 1) % steps)) {
            return idle;
        }
        Lap best = bestOf(idle, guess);
        double[] leastCost = Numbers.filled(steps, Double.NEGATIVE_INFINITY);
        leastCost[0] = Double.POSITIVE_INFINITY;
        Horizon behind = horizon();
        for (int lap = 0; lap < BOUNDING_LAPS && !allAbove(leastCost, best.cost - LAP_TIE); lap++) {
            backwards(guess, behind.up(), behind.down(), restriction);
            Horizon ahead = horizon();
            for (int i = 0; i < steps; i++) {
                leastCost[i] = Math.max(
                        leastCost[i],
                        ahead.fromFull().get(i) - behind.fromFull().get(i));
            }
            behind = ahead;
            double[] level = forwards(guess, highKwh, false, restriction);
            for (int i = steps - 1; i > 0; i--) {
                if (level[i] >= highKwh && level[i - 1] < highKwh && leastCost[i] < best.cost - LAP_TIE) {
                    best = bestOf(best, (guess + i) % steps);
                    leastCost[i] = Double.POSITIVE_INFINITY;
                }
            }
        }
        for (int i = 1; i < steps; i++) {
            best = leastCost[i] < best.cost - LAP_TIE ? bestOf(best, (guess + i) % steps) : best;
        }
        return best;
    }

    private Horizon horizon() {
        return new Horizon(afterUp[0], afterDown[0], Series.generate(steps, i -> afterUp[i].at(highKwh)));
    }

    private static boolean allAbove(double[] values, double limit) {
        return Arrays.stream(values).allMatch(value -> value >= limit);
    }

    private int afterCheapestStep() {
        int cheapest = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int step = 0; step < steps; step++) {
            double cost = moves.leastCost(step, model.riseKwh[step], restriction) - idleCost[step];
            if (cost < least && !restriction.mustFall(step)) {
                cheapest = step;
                least = cost;
            }
        }
        return (cheapest + 1) % steps;
    }

    /** The better of {@code best} and the optimum that has just charged to full when step {@code first} begins. */
    private Lap bestOf(Lap best, int first) {
        int last = (first + steps - 1) % steps;
        if (restriction.mustFall(last)) {
            return best;
        }
        Restriction closing = restriction.withDirection(last, false);
        Curve end = shortOf(model.endKwh);
        backwards(first, end, end, closing);
        double cost = afterUp[0].at(highKwh);
        if (cost >= best.cost - TIE) {
            return best;
        }
        double[] rotated = forwards(first, highKwh, false, closing);
        double[] level = new double[steps + 1];
        Arrays.setAll(level, i -> rotated[(i + steps - first) % steps]);
        return new Lap(level, cost);
    }

    /** The optimum from any start to any end, when each kWh gained between them costs {@code price}. */
    private Loop.Pass openLoop(double price) {
        Curve end = withFloor(steps, Curve.through(lowKwh, highKwh, new double[0], level -> price * level));
        backwards(0, end, end, restriction);
        Curve first = afterUp[0];
        int best = 0;
        for (int point = 1; point < first.size(); point++) {
            if (first.y(point) - price * first.x(point) < first.y(best) - price * first.x(best)) {
                best = point;
            }
        }
        double[] level = forwards(0, first.x(best), false, restriction);
        return new Loop.Pass(level, first.y(best) - price * level[steps]);
    }

    private Curve shortOf(double levelKwh) {
        return outside(levelKwh, Double.POSITIVE_INFINITY);
    }

    private Curve outside(double leastKwh, double mostKwh) {
        return Curve.through(
                lowKwh,
                highKwh,
                new double[] {leastKwh, mostKwh},
                level -> ruleWeight * Math.max(0, Math.max(leastKwh - level, level - mostKwh)));
    }

    /** In a closed loop, the first level is also the last. */
    private Curve withFloor(int level, Curve costToGo) {
        boolean wraps = level == 0 && model.cyclic && model.endWeight == StoreModel.FIRM;
        double floorKwh = Math.max(model.floorKwh[level], model.floorKwh[wraps ? steps : level]);
        return floorKwh > lowKwh ? costToGo.plus(shortOf(floorKwh)) : costToGo;
    }

    private Curve cycleCostAt(int level) {
        Restriction.Segments allowed = restriction.segmentsAt(level);
        return allowed == null ? cycleCost : model.ageing.over(lowKwh, highKwh, allowed);
    }

    /** Fills the costs-to-go for one lap of the horizon that begins with step {@code first}. */
    private void backwards(int first, Curve endUp, Curve endDown, Restriction rules) {
        afterUp[steps] = endUp;
        afterDown[steps] = endDown;
        for (int i = steps - 1; i >= 0; i--) {
            int step = (first + i) % steps;
            Curve up;
            Curve down;
            if (rules.mustFall(step)) {
                up = falling(step, afterDown[i + 1]);
                down = up;
            } else if (rules.mustRise(step)) {
                up = rising(step, afterUp[i + 1]);
                down = ages ? up.plus(cycleCostAt(step)) : up;
            } else {
                Curve risen = rising(step, afterUp[i + 1]);
                Curve fallen = falling(step, afterDown[i + 1]);
                up = risen.min(fallen);
                down = ages ? risen.plus(cycleCostAt(step)).min(fallen) : up;
            }
            afterUp[i] = withFloor(step, shortened(up));
            afterDown[i] = down == up ? afterUp[i] : withFloor(step, shortened(down));
        }
    }

    private Curve shortened(Curve curve) {
        Curve coarse = curve;
        double tolerance = 0;
        while (coarse.size() > MAX_POINTS) {
            tolerance = Math.max(1e-9, 8 * tolerance);
            coarse = curve.coarsened(tolerance);
        }
        blur += tolerance;
        return coarse;
    }

    private Curve rising(int step, Curve next) {
        double max = battery.maxKwh();
        return highKwh > max
                ? moving(step, next.between(lowKwh, max), false).then(next.between(max, highKwh))
                : moving(step, next, false);
    }

    private Curve falling(int step, Curve next) {
        double min = battery.minKwh();
        return lowKwh < min
                ? next.between(lowKwh, min).then(moving(step, next.between(min, highKwh), true))
                : moving(step, next, true);
    }

    /** A move at a convex cost is one move along each of its straight pieces. */
    private Curve moving(int step, Curve next, boolean falling) {
        Curve best = null;
        for (int option = 0; option < moves.options(step); option++) {
            if (moves.counts(step, option, falling, restriction)) {
                Curve result = next;
                int end = moves.endPiece(step, option, falling);
                for (int piece = moves.firstPiece(step, option, falling); piece < end; piece++) {
                    result = result.afterBestMove(moves.lengthKwh(piece), moves.price(piece));
                }
                double extra = moves.idleCost(step, option) - idleCost[step];
                result = extra == 0 ? result : result.plus(extra);
                best = best == null ? result : best.min(result);
            }
        }
        return Objects.requireNonNull(best);
    }

    private double[] forwards(int first, double startKwh, boolean discharging, Restriction rules) {
        double[] level = new double[steps + 1];
        level[0] = startKwh;
        boolean falling = discharging;
        for (int i = 0; i < steps; i++) {
            int step = (first + i) % steps;
            Move up = bestMove(step, level[i], model.highestAfter(level[i], model.riseKwh[step]), afterUp[i + 1]);
            Move down = bestMove(step, level[i], model.lowestAfter(level[i], model.fallKwh[step]), afterDown[i + 1]);
            double turn = falling ? model.ageing.cost(level[i], rules.segmentsAt(step)) + TIE : -TIE;
            falling = rules.fixes(step) ? rules.mustFall(step) : down.cost() < up.cost() + turn;
            level[i + 1] = falling ? down.toKwh() : up.toKwh();
        }
        return level;
    }

    /** The best level to go to is an end of the range, a corner of the cost-to-go or a kink of the step's cost. */
    private Move bestMove(int step, double fromKwh, double limitKwh, Curve next) {
        Move best = new Move(fromKwh, next.at(fromKwh));
        if (limitKwh == fromKwh) {
            return best;
        }
        for (int point = 0; point < next.size(); point++) {
            if ((next.x(point) - fromKwh) * (limitKwh - next.x(point)) > 0) {
                best = better(best, step, fromKwh, next.x(point), next.y(point));
            }
        }
        boolean falling = limitKwh < fromKwh;
        for (int option = 0; option < moves.options(step); option++) {
            double kink = fromKwh;
            // An only option ends where the range does.
            int end = moves.endPiece(step, option, falling) - (moves.options(step) == 1 ? 1 : 0);
            for (int piece = moves.firstPiece(step, option, falling); piece < end; piece++) {
                kink += moves.lengthKwh(piece);
                if ((kink - fromKwh) * (limitKwh - kink) > 0) {
                    best = better(best, step, fromKwh, kink, next.at(kink));
                }
            }
        }
        return better(best, step, fromKwh, limitKwh, next.at(limitKwh));
    }

    private Move better(Move best, int step, double fromKwh, double toKwh, double costToGo) {
        double cost = costToGo + (moves.leastCost(step, toKwh - fromKwh, restriction) - idleCost[step]);
        return cost < best.cost() - TIE ? new Move(toKwh, cost) : best;
    }
}
