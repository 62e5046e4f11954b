package energy.ballast.planning;

/**
 * The exact dynamic programme for one tank. The cost of reaching each level is convex, so it is a list of lots of
 * heat, cheapest first, stacked on the lowest level that can be reached. A step adds its own lots and trims both ends.
 */
final class TankProgramme {
    private final TankModel tank;
    private final StepCosts costs;
    private final double[] lotKwh;
    private final double[] lotPrice;
    /** For each step and piece of its cost, the level from which that lot is used. */
    private final double[] usedFromKwh;

    private final int pieces;
    private int first;
    private int end;
    private double lowestKwh;

    TankProgramme(TankModel tank, StepCosts costs) {
        this.tank = tank;
        this.costs = costs;
        pieces = costs.maxPieces();
        usedFromKwh = new double[tank.steps * pieces];
        lotKwh = new double[(tank.steps + 2) * (pieces + 1)];
        lotPrice = new double[lotKwh.length];
    }

    double[] solve() {
        if (tank.ends.cyclic()) {
            double firmWeight = (1 + 10 * costs.steepest())
                    / Math.max(1e-6, StrictMath.pow(tank.keep, tank.steps) * (1 - tank.keep));
            return Loop.close(tank.ends.weight() == StoreModel.FIRM ? firmWeight : tank.ends.weight(), this::openLoop);
        }
        begin(tank.ends.startKwh());
        forwards();
        require(tank.ends.endKwh(), tank.ends.weight());
        return backwards(worthAt(0));
    }

    private Loop.Pass openLoop(double price) {
        double lowest = tank.floorKwh[0];
        if (tank.minimumWeight != StoreModel.FIRM) {
            lowest = Math.min(0, lowest);
        }
        begin(lowest);
        insert(tank.ceilingKwh[0] - lowest, -price);
        require(tank.floorKwh[0], tank.minimumWeight);
        forwards();
        double[] level = backwards(worthAt(-price));
        double cost = tank.minimumWeight == StoreModel.FIRM ? 0 : tank.minimumPenalty(level);
        for (int step = 0; step < tank.steps; step++) {
            cost += costs.cost(step, level[step + 1] - tank.unheatedAfter(step, level[step]));
        }
        return new Loop.Pass(level, cost);
    }

    private void begin(double levelKwh) {
        first = 0;
        end = 0;
        lowestKwh = levelKwh;
    }

    private void forwards() {
        double growth = 1 / tank.keep;
        for (int step = 0; step < tank.steps; step++) {
            lowestKwh = tank.unheatedAfter(step, lowestKwh);
            for (int lot = first; lot < end; lot++) {
                lotKwh[lot] *= tank.keep;
                lotPrice[lot] *= growth;
            }
            for (int piece = 0; piece < costs.pieces(step); piece++) {
                usedFromKwh[step * pieces + piece] =
                        insert(costs.within(step, piece, tank.heatKwh), costs.price(step, piece));
            }
            end = splitAt(tank.ceilingKwh[step + 1]);
            require(tank.floorKwh[step + 1], tank.minimumWeight);
        }
    }

    private double[] backwards(double endKwh) {
        double[] level = new double[tank.steps + 1];
        level[tank.steps] = endKwh;
        for (int step = tank.steps - 1; step >= 0; step--) {
            double heatKwh = 0;
            for (int piece = 0; piece < costs.pieces(step); piece++) {
                heatKwh += Numbers.clamp(
                        level[step + 1] - usedFromKwh[step * pieces + piece],
                        0,
                        costs.within(step, piece, tank.heatKwh));
            }
            level[step] = (level[step + 1] - heatKwh + tank.drawKwh[step]) / tank.keep;
        }
        return level;
    }

    /** Adds a lot in the order of price, and returns the level at which it begins. */
    private double insert(double kwh, double price) {
        if (kwh <= 0) {
            return lowestKwh;
        }
        int lot = first;
        double fromKwh = lowestKwh;
        while (lot < end && lotPrice[lot] <= price) {
            fromKwh += lotKwh[lot++];
        }
        insertAt(lot, kwh, price);
        return fromKwh;
    }

    private void insertAt(int lot, double kwh, double price) {
        for (int later = end++; later > lot; later--) {
            lotKwh[later] = lotKwh[later - 1];
            lotPrice[later] = lotPrice[later - 1];
        }
        lotKwh[lot] = kwh;
        lotPrice[lot] = price;
    }

    /** The lots below a firm floor are taken for good; below a lenient one they earn its weight. */
    private void require(double floorKwh, double weight) {
        int above = splitAt(floorKwh);
        for (int lot = first; lot < above; lot++) {
            if (weight == StoreModel.FIRM) {
                lowestKwh += lotKwh[first++];
            } else {
                lotPrice[lot] -= weight;
            }
        }
    }

    /** Cuts the lot that holds the level, and returns the index of the first lot above it. */
    private int splitAt(double levelKwh) {
        int lot = first;
        double leftKwh = levelKwh - lowestKwh;
        while (lot < end && lotKwh[lot] <= leftKwh) {
            leftKwh -= lotKwh[lot++];
        }
        if (lot == end || leftKwh <= 0) {
            return lot;
        }
        lotKwh[lot] -= leftKwh;
        insertAt(lot, leftKwh, lotPrice[lot]);
        return lot + 1;
    }

    /** The level that takes every lot below the given price. */
    private double worthAt(double price) {
        double levelKwh = lowestKwh;
        for (int lot = first; lot < end && lotPrice[lot] < price; lot++) {
            levelKwh += lotKwh[lot];
        }
        return levelKwh;
    }
}
