package energy.ballast.planning;

import energy.ballast.model.Battery;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One pattern's battery, heater, PV and meter in a {@link HomeProgram}. Its variables are scaled by its share of the mix. */
final class PatternBlock {
    final double share;

    private final HomeCosts costs;
    private final HomeModel home;
    private final SparseProgram program;
    private final HomeProgram.SharedRows shared;
    private final Pattern pattern;
    private final Restriction restriction;
    private final int steps;
    private final ConvexCost cost = new ConvexCost();
    private final int[] levelRows;
    private final int[] heatColumns;
    private final int[] curtailColumns;
    private @Nullable LevelChain levels;

    // For each bill and step: the row that sums what is drawn or, where the cost is a straight line, its price.
    private final int[][] billRows;
    private final double[][] billPrices;

    PatternBlock(HomeCosts costs, SparseProgram program, HomeProgram.SharedRows shared, Pattern pattern, double share) {
        this.costs = costs;
        this.program = program;
        this.shared = shared;
        this.pattern = pattern;
        this.share = share;
        home = costs.home;
        restriction = pattern.restriction();
        steps = costs.steps;
        levelRows = new int[steps];
        heatColumns = new int[steps];
        curtailColumns = new int[steps];
        billRows = new int[home.bills.size()][steps];
        billPrices = new double[home.bills.size()][steps];
    }

    void addStep(int step) {
        Wiring.Mode mode = costs.mode(step, restriction);
        double price = 0;
        for (int bill = 0; bill < billRows.length; bill++) {
            costs.overDrawn(cost, mode);
            if (bill == 0) {
                costs.addMode(cost, step, mode, costs.mildWeight);
            }
            costs.addBill(cost, bill, step, 0, costs.mildWeight);
            if (cost.pieces() > 1 || shared.exposure[bill][step] >= 0) {
                billRows[bill][step] = addPieces(bill, step);
            } else {
                billRows[bill][step] = -1;
                billPrices[bill][step] = cost.price(0);
                price += cost.price(0);
                program.fixedCost += share * cost.at(0);
            }
        }
        cost.reset(mode.battery().fromKwh(), mode.battery().toKwh() + mode.curtailableKwh());
        HomeCosts.addRule(cost, mode.inverter(), costs.mildWeight);
        int inverterRow = cost.pieces() > 1 || cost.price(0) != 0 ? addPieces(-1, step) : -1;
        heatColumns[step] = program.variable(0, share * costs.heatKwh, price);
        draws(step, 1, -1);
        program.term(shared.tank[step], -1);
        curtailColumns[step] = program.variable(0, share * mode.curtailableKwh(), price);
        draws(step, 1, inverterRow);
        if (home.battery != null) {
            levelRows[step] = program.row(0);
            boolean outside = step < pattern.entry();
            boolean low = home.battery.startKwh < home.battery.battery.minKwh();
            if (!restriction.mustFall(step) && !(outside && !low)) {
                addMove(home.battery, step, mode.battery().toKwh(), price, inverterRow);
            }
            if (!restriction.mustRise(step) && !(outside && low)) {
                addMove(home.battery, step, mode.battery().fromKwh(), price, inverterRow);
            }
        }
    }

    /** Adds a row in which the pieces of {@link #cost} sum to an energy. For a bill, they also make up its exposure. */
    private int addPieces(int bill, int step) {
        int row = program.row(-share * cost.edgeKwh(0));
        int exposureRow = bill < 0 ? -1 : shared.exposure[bill][step];
        program.fixedCost += share * cost.at(cost.edgeKwh(0));
        double exposure = exposureRow < 0 ? 0 : exposure(bill, step, cost.edgeKwh(0));
        program.constant(exposureRow, share * exposure);
        for (int piece = 0; piece < cost.pieces(); piece++) {
            double kwh = cost.edgeKwh(piece + 1) - cost.edgeKwh(piece);
            program.variable(0, share * kwh, cost.price(piece));
            program.term(row, 1);
            if (exposureRow >= 0 && kwh > 0) {
                double next = exposure(bill, step, cost.edgeKwh(piece + 1));
                program.term(next == exposure ? -1 : exposureRow, (next - exposure) / kwh);
                exposure = next;
            }
        }
        return row;
    }

    private double exposure(int bill, int step, double drawnKwh) {
        ExchangeCost exchange = home.bills.get(bill);
        return exchange.exposure(step, exchange.loadKwh[step] + drawnKwh) / shared.exposureUnit[bill];
    }

    /** Puts the newest variable on the meters. */
    private void draws(int step, double kwh, int inverterRow) {
        for (int[] rows : billRows) {
            program.term(rows[step], -kwh);
        }
        program.term(inverterRow, -kwh);
    }

    /** A move in one direction. No slack can take up more than its width in one step, so the rest is paid for at once. */
    private void addMove(BatteryModel model, int step, double reachKwh, double price, int inverterRow) {
        Battery battery = model.battery;
        int sign = reachKwh > 0 ? 1 : -1;
        double drawnPerKwh = battery.terminalKw(sign);
        double mostKwh = Math.min(reachKwh / drawnPerKwh, model.highKwh - model.lowKwh);
        SwingWear swing = model.swing;
        int slacks = shared.slack.length;
        double wear = swing == null ? 0 : swing.perKwh;
        double fromKwh = 0;
        for (int piece = 0; fromKwh < mostKwh; piece++) {
            double toKwh = swing == null || piece == slacks ? mostKwh : Math.min(mostKwh, swing.widthKwh[piece]);
            program.variable(0, share * (toKwh - fromKwh), price * drawnPerKwh + wear);
            draws(step, drawnPerKwh, inverterRow);
            program.term(levelRows[step], -sign);
            for (int j = piece; j < slacks; j++) {
                program.term(shared.slack[j][step], -sign);
            }
            wear += swing == null || piece == slacks ? 0 : swing.weight[piece];
            fromKwh = toKwh;
        }
    }

    /** To be called once all steps are there. */
    void addLevels() {
        BatteryModel model = home.battery;
        if (model == null) {
            return;
        }
        boolean[] down = directions();
        boolean books = pattern.entry() != Pattern.OPEN && model.ageing.fullCycleCost() > 0;
        int loopRow = model.cyclic ? LevelChain.loopRow(program, model.endWeight, model.highKwh - model.lowKwh) : -1;
        levels = new LevelChain(program, levelRows, 1, share, loopRow, level -> {
            if (level == 0 && !model.cyclic) {
                cost.reset(model.startKwh, model.startKwh);
            } else if (pattern.entry() == Pattern.OPEN || level < pattern.entry()) {
                cost.reset(model.lowKwh, model.highKwh);
            } else {
                cost.reset(model.battery.minKwh(), model.battery.maxKwh());
            }
            if (level == steps && cost.edgeKwh(1) > model.mostEndKwh) {
                cost.reset(cost.edgeKwh(0), model.mostEndKwh);
            }
            cost.require(model.floorKwh[level], model.endWeight);
            if (level == steps && !model.cyclic) {
                cost.require(model.endKwh, model.endWeight);
            }
            if (books && model.books(down, level)) {
                model.ageing.addTo(cost, restriction.segmentsAt(level));
            }
            return cost;
        });
    }

    private boolean[] directions() {
        boolean[] down = new boolean[home.battery == null ? 0 : steps];
        for (int step = 0; step < down.length; step++) {
            down[step] = restriction.mustFall(step);
        }
        return down;
    }

    double[] levelKwh(InteriorPoint solution) {
        return levels == null ? Course.NONE : levels.levelKwh(solution);
    }

    double[] curtailedKwh(InteriorPoint solution) {
        double[] kwh = new double[steps];
        Arrays.setAll(kwh, step -> solution.value(curtailColumns[step]) / share);
        return kwh;
    }

    /** The battery's levels, what the home draws, and the pattern's decisions. It is not priced. */
    Schedule schedule(InteriorPoint solution) {
        double[] levelKwh = levelKwh(solution);
        double[] drawnKwh = curtailedKwh(solution);
        byte[] modes = new byte[steps];
        for (int step = 0; step < steps; step++) {
            drawnKwh[step] += solution.value(heatColumns[step]) / share
                    + (home.battery == null ? 0 : home.battery.battery.terminalKw(levelKwh[step + 1] - levelKwh[step]));
            while (!restriction.allowsMode(step, modes[step])) {
                modes[step]++;
            }
        }
        return new Schedule(levelKwh, drawnKwh, directions(), modes, 0);
    }

    double[] lastBillsPrices(InteriorPoint solution) {
        int bill = billRows.length - 1;
        double[] prices = new double[steps];
        Arrays.setAll(
                prices,
                step -> billRows[bill][step] < 0 ? billPrices[bill][step] : solution.duals()[billRows[bill][step]]);
        return prices;
    }
}
