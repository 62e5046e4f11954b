package energy.ballast.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A home's linear programme for one {@link Pattern}, or for a mix of them in given shares. In a mix each pattern has its
 * own battery and meter, and all share the stores that {@link StorePrices} unties. Those stores' duals are the prices.
 */
final class HomeProgram {
    /** No schedule of the patterns costs less in this mix; for one pattern, the best one costs just this. */
    final double value;

    final StorePrices prices;

    private final HomeCosts costs;
    private final HomeModel home;
    private final int steps;
    private final SparseProgram program = new SparseProgram();
    private final ConvexCost cost = new ConvexCost();
    private final SharedRows rows;
    private final List<PatternBlock> blocks = new ArrayList<>();
    private final InteriorPoint solution;
    private final double[] tankKwh;

    /** The rows that the patterns share, by step; negative where there is none. */
    static final class SharedRows {
        final int[] tank;
        final int[][] slack;
        final int[][] exposure;
        /** Exposures are stated in multiples of this, so that their rows are in kWh like the others. */
        final double[] exposureUnit;

        SharedRows(int steps, int slacks, int bills) {
            tank = new int[steps];
            slack = new int[slacks][steps];
            exposure = new int[bills][steps];
            exposureUnit = new double[bills];
        }
    }

    HomeProgram(HomeCosts costs, List<Pattern> patterns, double[] shares) {
        this.costs = costs;
        home = costs.home;
        steps = costs.steps;
        prices = new StorePrices(costs);
        rows = new SharedRows(steps, prices.slack.length, home.bills.size());
        Arrays.setAll(rows.exposureUnit, bill -> Numbers.largest(costs.rankedPerKwh(bill)));
        for (int k = 0; k < shares.length; k++) {
            blocks.add(new PatternBlock(costs, program, rows, patterns.get(k), shares[k]));
        }
        int[][] thresholdRows = new int[home.bills.size()][steps];
        for (int step = 0; step < steps; step++) {
            addSharedRows(step, thresholdRows);
            for (PatternBlock block : blocks) {
                block.addStep(step);
            }
        }
        blocks.forEach(PatternBlock::addLevels);
        addSlacks();
        for (int bill = 0; bill < thresholdRows.length; bill++) {
            addThreshold(bill, thresholdRows[bill]);
        }
        LevelChain tank = home.tank == null ? null : addTank(home.tank);
        solution = new InteriorPoint(program, 0.1 * Math.sqrt(costs.priceScale * costs.mildWeight / 200));
        value = program.boundAt(solution.duals()) + costs.fixedCost();
        tankKwh = tank == null ? Course.NONE : tank.levelKwh(solution);
        readPrices();
    }

    /** The mean of the patterns' courses. */
    Course course() {
        double[] batteryKwh = new double[home.battery == null ? 0 : steps + 1];
        double[] curtailedKwh = new double[home.wiring.curtails() ? steps : 0];
        for (PatternBlock block : blocks) {
            Numbers.add(batteryKwh, block.share, block.levelKwh(solution));
            Numbers.add(curtailedKwh, block.share, block.curtailedKwh(solution));
        }
        return new Course(batteryKwh, tankKwh, curtailedKwh);
    }

    /** What each pattern does in the mix. */
    List<Splits.Share> mix() {
        return blocks.stream()
                .map(block -> new Splits.Share(block.share, block.schedule(solution)))
                .toList();
    }

    /** What one more kWh in each step adds to the last bill, in the first pattern. */
    double[] lastBillsPrices() {
        return blocks.get(0).lastBillsPrices(solution);
    }

    private void addSharedRows(int step, int[][] thresholdRows) {
        for (int bill = 0; bill < thresholdRows.length; bill++) {
            boolean exposed = costs.ranks(bill) && costs.rankedPerKwh(bill)[step] > 0;
            thresholdRows[bill][step] = exposed ? program.row(0) : -1;
            rows.exposure[bill][step] = exposed ? program.row(0) : -1;
        }
        for (int[] slack : rows.slack) {
            slack[step] = program.row(0);
        }
        rows.tank[step] = home.tank == null ? -1 : program.row(-home.tank.drawKwh[step]);
    }

    private LevelChain addTank(TankModel tank) {
        double lowestKwh = Math.min(0, Math.min(tank.floorKwh[0], tank.ends.startKwh()))
                - Arrays.stream(tank.drawKwh).sum();
        int loopRow = tank.ends.cyclic()
                ? LevelChain.loopRow(program, tank.ends.weight(), Numbers.largest(tank.ceilingKwh) - lowestKwh)
                : -1;
        return new LevelChain(program, rows.tank, tank.keep, 1, loopRow, level -> {
            boolean fixed = level == 0 && !tank.ends.cyclic();
            cost.reset(fixed ? tank.ends.startKwh() : lowestKwh, fixed ? tank.ends.startKwh() : tank.ceilingKwh[level]);
            cost.require(tank.floorKwh[level], tank.minimumWeight);
            if (level == steps && !tank.ends.cyclic()) {
                cost.require(tank.ends.endKwh(), tank.ends.weight());
            }
            return cost;
        });
    }

    /** Each slack takes up the battery's moves, less what is paid for in either direction. */
    private void addSlacks() {
        BatteryModel battery = home.battery;
        if (battery == null || battery.swing == null) {
            return;
        }
        for (int j = 0; j < rows.slack.length; j++) {
            for (int step = 0; step < steps; step++) {
                program.variable(0, battery.riseKwh[step], battery.swing.weight[j]);
                program.term(rows.slack[j][step], 1);
                program.variable(0, battery.fallKwh[step], battery.swing.weight[j]);
                program.term(rows.slack[j][step], -1);
            }
            cost.reset(0, battery.swing.widthKwh[j]);
            int loopRow = battery.cyclic ? program.row(0) : -1;
            new LevelChain(program, rows.slack[j], 1, 1, loopRow, level -> cost);
        }
    }

    /**
     * Each exposure is the threshold, plus what is above it, less what is below. One threshold in every row would fill
     * the whole matrix, so each step has a copy that equals the one before.
     */
    private void addThreshold(int bill, int[] linkRows) {
        if (!costs.ranks(bill)) {
            return;
        }
        ExchangeCost exchange = home.bills.get(bill);
        double unit = rows.exposureUnit[bill];
        double most = 1;
        for (int step = 0; step < steps; step++) {
            double loadKwh = exchange.loadKwh[step];
            most = Math.max(most, 1 + exchange.exposure(step, loadKwh + home.wiring.mostDrawnKwh(step)) / unit);
            most = Math.max(most, 1 + exchange.exposure(step, loadKwh + home.wiring.leastDrawnKwh(step)) / unit);
        }
        double each = unit * exchange.riskSteps / Numbers.positives(costs.rankedPerKwh(bill));
        int later = -1;
        for (int step = steps - 1, left = Numbers.positives(costs.rankedPerKwh(bill)); step >= 0; step--) {
            int row = rows.exposure[bill][step];
            if (row >= 0) {
                program.variable(0, most, each);
                program.term(row, -1);
                program.term(later, -1);
                program.term(--left > 0 ? linkRows[step] : -1, 1);
                later = linkRows[step];
                program.variable(0, exchange.riskSteps > 1 ? most : 0, unit);
                program.term(row, -1);
                program.variable(0, most, 0);
                program.term(row, 1);
            }
        }
    }

    private void readPrices() {
        double[] duals = solution.duals();
        for (int step = 0; step < steps; step++) {
            prices.heat[step] = rows.tank[step] < 0 ? 0 : duals[rows.tank[step]];
            for (int j = 0; j < rows.slack.length; j++) {
                prices.slack[j][step] = duals[rows.slack[j][step]];
            }
            for (int bill = 0; bill < rows.exposure.length; bill++) {
                int row = rows.exposure[bill][step];
                prices.share[bill][step] = row < 0 ? 0 : -duals[row] / rows.exposureUnit[bill];
            }
        }
        prices.admit();
    }
}
