package energy.ballast.policy;

import energy.ballast.model.Battery;
import energy.ballast.model.Series;
import java.util.Arrays;

/**
 * A battery's band as tiers of rising wear. Every move fills or drains the cheapest tier first, so a small swing costs
 * little wherever it lies, and a ripple does not make a deep one cheaper. That is rainflow counting on a cost curve of
 * straight pieces (Xu et al., IEEE Transactions on Power Systems 33, 2018). Amounts are in cells, which divide the band.
 */
final class Tiers {
    /** Shallow swings get the finest tiers, because the curve bends most there. */
    static final int[] CELLS = {3, 6, 9};

    static final int COUNT = CELLS.length;
    static final int BAND_CELLS = Arrays.stream(CELLS).sum();

    /** A state is a whole number of cells in each tier. */
    static final int STATES = Arrays.stream(CELLS).reduce(1, (states, cells) -> states * (cells + 1));

    private final Battery battery;
    private final double cellKwh;
    private final double[] wearPerCell = new double[COUNT];

    Tiers(Battery battery) {
        this.battery = battery;
        cellKwh = Math.max(1e-6, battery.maxKwh() - battery.minKwh()) / BAND_CELLS;
        int cells = 0;
        for (int tier = 0; tier < COUNT; tier++) {
            // Each direction pays half of the cycle.
            double own = (cycleCost(cells + CELLS[tier]) - cycleCost(cells)) / CELLS[tier] / 2;
            // On a curve that bends the other way, deep cycles are the cheap ones, and only their mean cost is safe.
            wearPerCell[tier] = battery.ageing().exponent() < 1 ? cycleCost(BAND_CELLS) / BAND_CELLS / 2 : own;
            cells += CELLS[tier];
        }
    }

    private double cycleCost(int cells) {
        return battery.ageing().exactCost(cells * cellKwh / battery.capacityKwh());
    }

    Battery battery() {
        return battery;
    }

    /** The move that a power at the terminals makes in some time. */
    double cells(double powerKw, double hours) {
        return hours * battery.storedKw(powerKw) / cellKwh;
    }

    double powerKw(double cells, double hours) {
        return battery.terminalKw(cells * cellKwh / hours);
    }

    double levelKwh(double[] fills) {
        return battery.minKwh() + level(fills) * cellKwh;
    }

    /** What each tier holds after the battery has been through the given levels. */
    double[] fills(Series levelsKwh) {
        double[] fills = new double[COUNT];
        double lastKwh = battery.minKwh();
        for (int index = 0; index < levelsKwh.size(); index++) {
            double levelKwh = Math.max(battery.minKwh(), Math.min(battery.maxKwh(), levelsKwh.get(index)));
            move(fills, (levelKwh - lastKwh) / cellKwh);
            lastKwh = levelKwh;
        }
        return fills;
    }

    /** Changes the fills by a move, as far as the band allows, and returns its wear. */
    double move(double[] fills, double cells) {
        double wear = 0;
        double left = cells;
        for (int tier = 0; tier < COUNT; tier++) {
            double moved = Math.max(-fills[tier], Math.min(CELLS[tier] - fills[tier], left));
            fills[tier] += moved;
            left -= moved;
            wear += Math.abs(moved) * wearPerCell[tier];
        }
        return wear;
    }

    static double[] fillsOf(int state) {
        double[] fills = new double[COUNT];
        int rest = state;
        for (int tier = COUNT - 1; tier >= 0; tier--) {
            fills[tier] = rest % (CELLS[tier] + 1);
            rest /= CELLS[tier] + 1;
        }
        return fills;
    }

    static int stateOf(double[] wholeFills) {
        int state = 0;
        for (int tier = 0; tier < COUNT; tier++) {
            state = state * (CELLS[tier] + 1) + (int) wholeFills[tier];
        }
        return state;
    }

    static double level(double[] fills) {
        double cells = 0;
        for (double fill : fills) {
            cells += fill;
        }
        return cells;
    }

    /** The value between the states, linear in each tier. */
    static double interpolate(float[] byState, double[] fills) {
        return interpolate(byState, fills, 0, 0);
    }

    private static double interpolate(float[] byState, double[] fills, int tier, int prefix) {
        if (tier == COUNT) {
            return byState[prefix];
        }
        int below = Math.min(CELLS[tier] - 1, (int) fills[tier]);
        int state = prefix * (CELLS[tier] + 1) + below;
        double low = interpolate(byState, fills, tier + 1, state);
        return low + (fills[tier] - below) * (interpolate(byState, fills, tier + 1, state + 1) - low);
    }
}
