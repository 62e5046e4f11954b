package energy.ballast.policy;

import energy.ballast.model.Battery;
import java.util.Arrays;

/**
 * The expected bill and wear from each state of a battery, one step further back at a time. In each step the home's net
 * load is seen before the battery moves, as an inverter that regulates its meter sees it.
 */
final class CostToGo {
    private static final int STATES = Tiers.STATES;
    private static final int REST = Tiers.BAND_CELLS;
    private static final double WHOLE = 1e-6;

    /** Falling short of a floor costs this many times the dearest way to reach it. */
    private static final double SHORTFALL_PRICES = 2;

    private final Battery battery;
    private final Tiers tiers;
    private final double[] levelKwh = new double[STATES];

    // By move, counted in cells from the deepest discharge, and by state. A move that leaves the band has infinite
    // wear.
    private final int[][] next = new int[2 * REST + 1][STATES];
    private final float[][] wear = new float[2 * REST + 1][STATES];
    private final float[][] onward = new float[2 * REST + 1][STATES];
    private final float[] best = new float[STATES];

    CostToGo(Tiers tiers) {
        battery = tiers.battery();
        this.tiers = tiers;
        for (int state = 0; state < STATES; state++) {
            double[] from = Tiers.fillsOf(state);
            double level = Tiers.level(from);
            levelKwh[state] = tiers.levelKwh(from);
            for (int cells = -REST; cells <= REST; cells++) {
                double[] fills = from.clone();
                double cost = tiers.move(fills, cells);
                boolean inBand = level + cells >= 0 && level + cells <= REST;
                next[REST + cells][state] = Tiers.stateOf(fills);
                wear[REST + cells][state] = inBand ? (float) cost : Float.POSITIVE_INFINITY;
            }
        }
    }

    /** The cost at the horizon's end, where each kWh that is left is worth {@code price}. */
    float[] atEnd(double price) {
        float[] cost = new float[STATES];
        for (int state = 0; state < STATES; state++) {
            cost[state] = (float) (-price * (levelKwh[state] - battery.minKwh()));
        }
        return cost;
    }

    /** Charges each state for what it lacks of a floor. {@code dearestPrice} is the most that a kWh could cost. */
    void require(float[] cost, double floorKwh, double dearestPrice) {
        double perKwh = SHORTFALL_PRICES * (dearestPrice + battery.ageing().exactCost(1) / battery.capacityKwh());
        for (int state = 0; state < STATES; state++) {
            cost[state] += (float) (perKwh * Math.max(0, floorKwh - levelKwh[state]));
        }
    }

    /** The cost from a step's start, given that from its end. Only differences between states have a meaning. */
    float[] before(Prospect step, float[] after) {
        double hours = step.hours();
        int deepest = (int) Math.floor(cells(-battery.dischargeKw(), hours));
        int highest = (int) Math.ceil(cells(battery.chargeKw(), hours));
        for (int move = REST + deepest; move <= REST + highest; move++) {
            gather(after, next[move], wear[move], onward[move]);
        }
        float[] expected = new float[STATES];
        int outcomes = step.netKw().size();
        for (int outcome = 0; outcome < outcomes; outcome++) {
            minimise(
                    new StepCost(
                            battery,
                            step.terms(),
                            hours,
                            step.netKw().get(outcome),
                            step.pvKw().get(outcome)),
                    hours);
            accumulate(expected, 1f / outcomes);
        }
        return expected;
    }

    /** Bill and onward cost are both linear between whole cells and the bill's bends, so the best move is one of those. */
    private void minimise(StepCost bill, double hours) {
        Arrays.fill(best, Float.POSITIVE_INFINITY);
        double lowest = cells(bill.lowestKw(), hours);
        double highest = cells(bill.highestKw(), hours);
        offer(lowest, bill, hours);
        for (int whole = (int) Math.floor(lowest + WHOLE) + 1; whole < highest - WHOLE; whole++) {
            offer(whole, bill, hours);
        }
        offer(highest, bill, hours);
        bill.bends(powerKw -> offer(cells(powerKw, hours), bill, hours));
    }

    private void offer(double cells, StepCost bill, double hours) {
        float cost = (float) bill.at(tiers.powerKw(cells, hours));
        int below = (int) Math.floor(cells + WHOLE);
        float share = (float) (cells - below);
        if (share < WHOLE) {
            lower(best, cost, onward[REST + below]);
        } else {
            lower(best, cost, onward[REST + below], 1 - share, onward[REST + below + 1], share);
        }
    }

    private double cells(double powerKw, double hours) {
        return Math.max(-REST, Math.min(REST, tiers.cells(powerKw, hours)));
    }

    // The loops below are kept plain, so that the compiler turns them into vector instructions.

    private static void gather(float[] after, int[] next, float[] wear, float[] onward) {
        float offset = after[0];
        for (int state = 0; state < onward.length; state++) {
            onward[state] = wear[state] + (after[next[state]] - offset);
        }
    }

    private static void lower(float[] best, float cost, float[] onward) {
        for (int state = 0; state < best.length; state++) {
            best[state] = Math.min(best[state], cost + onward[state]);
        }
    }

    private static void lower(float[] best, float cost, float[] one, float oneShare, float[] other, float otherShare) {
        for (int state = 0; state < best.length; state++) {
            best[state] = Math.min(best[state], cost + oneShare * one[state] + otherShare * other[state]);
        }
    }

    private void accumulate(float[] sum, float weight) {
        for (int state = 0; state < sum.length; state++) {
            sum[state] += weight * best[state];
        }
    }
}
