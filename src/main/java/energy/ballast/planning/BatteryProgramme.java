package energy.ballast.planning;

import energy.ballast.model.Battery;
import energy.ballast.model.Series;
import java.util.Arrays;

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

    private final BatteryModel model;
    private final Battery battery;
    private final StepCosts costs;
    private final Restriction restriction;
    private final int steps;
    private final double lowKwh;
    private final double highKwh;
    private final Curve cycleCost;
    private final Curve[] afterUp;
    private final Curve[] afterDown;

    private record Move(double toKwh, double cost) {}

    /** The costs-to-go at the start of a lap, and from a full battery at each of its steps. */
    private record Horizon(Curve up, Curve down, Series fromFull) {}

    /** A cyclic schedule, and its cost with that of its energy. */
    private record Lap(Schedule schedule, double cost) {}

    BatteryProgramme(BatteryModel model, StepCosts costs, Restriction restriction) {
        this.model = model;
        this.costs = costs;
        this.restriction = restriction;
        battery = model.battery;
        steps = model.steps;
        lowKwh = Math.min(battery.minKwh(), model.startKwh);
        highKwh = Math.max(battery.maxKwh(), model.startKwh);
        cycleCost = model.ageing.over(lowKwh, highKwh, null);
        afterUp = new Curve[steps + 1];
        afterDown = new Curve[steps + 1];
    }

    Schedule solve() {
        if (!model.cyclic) {
            Curve end = endPenalty();
            backwards(0, end, end.plus(cycleCostAt(steps)), restriction);
            return model.follow(forwards(0, model.startKwh, model.discharging, restriction), restriction);
        }
        if (model.endWeight != StoreModel.FIRM) {
            return model.follow(Loop.close(model.endWeight, this::openLoop), restriction);
        }
        return bestRotation();
    }

    /**
     * Raising a cyclic schedule only makes it cheaper, so some optimum is idle, or charges to full in some step and can
     * be solved as a lap from there. Few laps need solving: going round once from a full battery costs at least what a
     * further lap adds to the cost-to-go at that point, and the course of that further lap shows where to begin.
     */
    private Schedule bestRotation() {
        Schedule idle = model.follow(Numbers.filled(steps + 1, highKwh), restriction);
        int guess = afterCheapestStep();
        if (restriction.mustFall((guess + steps - 1) % steps)) {
            return idle;
        }
        Lap best = bestOf(new Lap(idle, idle.cost()), guess);
        double[] leastCost = Numbers.filled(steps, Double.NEGATIVE_INFINITY);
        leastCost[0] = Double.POSITIVE_INFINITY;
        Horizon behind = horizon();
        for (int lap = 0; lap < BOUNDING_LAPS && !allAbove(leastCost, best.cost() - LAP_TIE); lap++) {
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
                if (level[i] >= highKwh && level[i - 1] < highKwh && leastCost[i] < best.cost() - LAP_TIE) {
                    best = bestOf(best, (guess + i) % steps);
                    leastCost[i] = Double.POSITIVE_INFINITY;
                }
            }
        }
        for (int i = 1; i < steps; i++) {
            best = leastCost[i] < best.cost() - LAP_TIE ? bestOf(best, (guess + i) % steps) : best;
        }
        return best.schedule();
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
            double cost = costs.cost(step, model.riseKwh);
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
        Curve end = endPenalty();
        backwards(first, end, end, closing);
        double cost = afterUp[0].at(highKwh);
        if (cost >= best.cost() - TIE) {
            return best;
        }
        double[] rotated = forwards(first, highKwh, false, closing);
        double[] level = new double[steps + 1];
        Arrays.setAll(level, i -> rotated[(i + steps - first) % steps]);
        return new Lap(model.follow(level, restriction), cost);
    }

    /** The optimum from any start to any end, when each kWh gained between them costs {@code price}. */
    private Loop.Pass openLoop(double price) {
        Curve end = Curve.through(lowKwh, highKwh, new double[0], level -> price * level);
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

    /** A firm end level becomes a penalty that no price or cycle can outweigh, which keeps the curves continuous. */
    private Curve endPenalty() {
        double weight = model.endWeight != StoreModel.FIRM
                ? model.endWeight
                : 1
                        + 100 * costs.steepest() / battery.chargeEfficiency()
                        + 2 * model.ageing.fullCycleCost() / StoreModel.SLACK_KWH;
        return Curve.through(
                lowKwh, highKwh, new double[] {model.endKwh}, level -> weight * Math.max(0, model.endKwh - level));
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
            if (rules.mustFall(step)) {
                afterUp[i] = falling(step, afterDown[i + 1]);
                afterDown[i] = afterUp[i];
            } else if (rules.mustRise(step)) {
                afterUp[i] = rising(step, afterUp[i + 1]);
                afterDown[i] = afterUp[i].plus(cycleCostAt(step));
            } else {
                Curve up = rising(step, afterUp[i + 1]);
                Curve down = falling(step, afterDown[i + 1]);
                afterUp[i] = up.min(down);
                afterDown[i] = up.plus(cycleCostAt(step)).min(down);
            }
        }
    }

    private Curve rising(int step, Curve next) {
        double max = battery.maxKwh();
        return highKwh > max
                ? moving(step, next.between(lowKwh, max), model.riseKwh).then(next.between(max, highKwh))
                : moving(step, next, model.riseKwh);
    }

    private Curve falling(int step, Curve next) {
        double min = battery.minKwh();
        return lowKwh < min
                ? next.between(lowKwh, min).then(moving(step, next.between(min, highKwh), -model.fallKwh))
                : moving(step, next, -model.fallKwh);
    }

    /** A move at a convex cost is one move along each of its straight pieces. */
    private Curve moving(int step, Curve next, double reachKwh) {
        double drawnPerKwh = reachKwh > 0 ? 1 / battery.chargeEfficiency() : battery.dischargeEfficiency();
        Curve result = next;
        for (int piece = 0; piece < costs.pieces(step); piece++) {
            double drawnKwh = costs.within(step, piece, reachKwh * drawnPerKwh);
            if (drawnKwh != 0) {
                result = result.afterBestMove(drawnKwh / drawnPerKwh, costs.price(step, piece) * drawnPerKwh);
            }
        }
        return result;
    }

    private double[] forwards(int first, double startKwh, boolean discharging, Restriction rules) {
        double[] level = new double[steps + 1];
        level[0] = startKwh;
        boolean falling = discharging;
        for (int i = 0; i < steps; i++) {
            int step = (first + i) % steps;
            Move up = bestMove(step, level[i], model.highestAfter(level[i]), afterUp[i + 1]);
            Move down = bestMove(step, level[i], model.lowestAfter(level[i]), afterDown[i + 1]);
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
        for (int piece = 0; piece < costs.pieces(step) - 1; piece++) {
            double kink = fromKwh + battery.storedKw(costs.kinkKwh(step, piece));
            if ((kink - fromKwh) * (limitKwh - kink) > 0) {
                best = better(best, step, fromKwh, kink, next.at(kink));
            }
        }
        return better(best, step, fromKwh, limitKwh, next.at(limitKwh));
    }

    private Move better(Move best, int step, double fromKwh, double toKwh, double costToGo) {
        double cost = costToGo + costs.cost(step, battery.terminalKw(toKwh - fromKwh));
        return cost < best.cost() - TIE ? new Move(toKwh, cost) : best;
    }
}
