package energy.ballast.planning;

import energy.ballast.model.Battery;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Prices by step that untie a home's other stores from its battery: on heat, on each slack of wear by swing, and on each
 * exposure. The battery's dynamic programme then buys those as it buys energy, and each store answers the same price on
 * its own. Whatever the prices, the sum is a lower bound.
 */
final class StorePrices {
    final double[] heat;
    final double[][] slack;
    /** For each bill, how much of each step's exposure counts. */
    final double[][] share;

    private final HomeCosts costs;
    private final HomeModel home;
    private final ConvexCost cost = new ConvexCost();
    private @Nullable Moves moves;
    private double othersCost;
    private double[] tankKwh = Course.NONE;

    /** All zero, to be filled in before any use. */
    StorePrices(HomeCosts costs) {
        this.costs = costs;
        home = costs.home;
        heat = new double[costs.steps];
        SwingWear swing = home.battery == null ? null : home.battery.swing;
        slack = new double[swing == null ? 0 : swing.weight.length][costs.steps];
        share = new double[home.bills.size()][costs.steps];
    }

    /** Heat is worth what one more kWh costs while the devices are idle, and every exposure counts alike. */
    static StorePrices guessed(HomeCosts costs) {
        StorePrices prices = new StorePrices(costs);
        for (double[] shares : prices.share) {
            Arrays.fill(shares, 1);
        }
        prices.admit();
        for (int step = 0; costs.heatKwh > 0 && step < costs.steps; step++) {
            ConvexCost drawn = prices.drawnCost(step, costs.modes(step).get(0), 0);
            prices.heat[step] = (drawn.at(0) - drawn.at(costs.heatKwh / 4)) / (costs.heatKwh / 4);
        }
        return prices;
    }

    static StorePrices mixed(List<StorePrices> parts, double[] weights) {
        StorePrices mix = new StorePrices(parts.get(0).costs);
        for (int i = 0; i < weights.length; i++) {
            StorePrices part = parts.get(i);
            Numbers.add(mix.heat, weights[i], part.heat);
            for (int j = 0; j < mix.slack.length; j++) {
                Numbers.add(mix.slack[j], weights[i], part.slack[j]);
            }
            for (int bill = 0; bill < mix.share.length; bill++) {
                Numbers.add(mix.share[bill], weights[i], part.share[bill]);
            }
        }
        return mix;
    }

    /** Whether there is anything to price. If not, the dynamic programme alone is exact. */
    boolean matter() {
        return home.tank != null || slack.length > 0 || costs.ranks(0) || costs.ranks(share.length - 1);
    }

    /** Brings the prices within the range in which the bound holds, so that it never rests on a solver's word. */
    void admit() {
        SwingWear swing = home.battery == null ? null : home.battery.swing;
        for (int j = 0; swing != null && j < slack.length; j++) {
            for (int step = 0; step < costs.steps; step++) {
                slack[j][step] = Numbers.clamp(slack[j][step], -swing.weight[j], swing.weight[j]);
            }
        }
        for (int bill = 0; bill < share.length; bill++) {
            double sum = 0;
            for (int step = 0; costs.ranks(bill) && step < costs.steps; step++) {
                share[bill][step] = costs.rankedPerKwh(bill)[step] > 0 ? Numbers.clamp(share[bill][step], 0, 1) : 0;
                sum += share[bill][step];
            }
            double budget = home.bills.get(bill).riskSteps;
            for (int step = 0; sum > budget && step < costs.steps; step++) {
                share[bill][step] *= budget / sum;
            }
        }
    }

    /** The battery's best course within the restriction, with the bound that it gives for the whole home. */
    BatteryProgramme.Lap cheapest(Restriction restriction) {
        Moves priced = moves();
        if (home.battery != null) {
            BatteryProgramme.Lap lap = new BatteryProgramme(home.battery, priced, restriction).solve();
            return new BatteryProgramme.Lap(lap.levelKwh, lap.cost + othersCost);
        }
        double bound = othersCost;
        for (int step = 0; step < costs.steps; step++) {
            bound += priced.leastCost(step, 0, restriction);
        }
        return new BatteryProgramme.Lap(Course.NONE, bound);
    }

    /** The directions and modes that the dynamic programme took on its course. What it draws is the battery's alone. */
    Schedule choices(double[] levelKwh, Restriction restriction) {
        byte[] modes = new byte[costs.steps];
        for (int step = 0; step < costs.steps; step++) {
            double changeKwh = home.battery == null ? 0 : levelKwh[step + 1] - levelKwh[step];
            modes[step] =
                    (byte) (moves().options(step) == 1 ? -1 : moves().cheapestOption(step, changeKwh, restriction));
        }
        if (home.battery == null) {
            return new Schedule(levelKwh, new double[costs.steps], Schedule.NO_DIRECTIONS, modes, 0);
        }
        Schedule alone = home.battery.follow(levelKwh, restriction);
        return new Schedule(alone.levelKwh(), alone.energyKwh(), alone.down(), modes, alone.cost());
    }

    /** The tank's own answer to these prices. */
    double[] tankKwh() {
        moves();
        return tankKwh;
    }

    /** The course with the least curtailment that is cheapest beside its stores' moves. */
    double[] curtailing(double[] batteryLevelKwh, double[] tankLevelKwh, Restriction restriction) {
        double[] curtailedKwh = new double[home.wiring.curtails() ? costs.steps : 0];
        for (int step = 0; step < curtailedKwh.length; step++) {
            double batteryKwh = home.battery == null
                    ? 0
                    : home.battery.battery.terminalKw(batteryLevelKwh[step + 1] - batteryLevelKwh[step]);
            double heatKwh =
                    home.tank == null ? 0 : tankLevelKwh[step + 1] - home.tank.unheatedAfter(step, tankLevelKwh[step]);
            curtailedKwh[step] = bestCurtailedKwh(step, batteryKwh, heatKwh, restriction);
        }
        return new Course(batteryLevelKwh, tankLevelKwh, curtailedKwh).joined();
    }

    private double bestCurtailedKwh(int step, double batteryKwh, double heatKwh, Restriction restriction) {
        double storesKwh = batteryKwh + heatKwh;
        double best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int index = 0; index < costs.modes(step).size(); index++) {
            Wiring.Mode mode = costs.modes(step).get(index);
            if (mode.curtailableKwh() > 0 || costs.modes(step).size() > 1) {
                ConvexCost drawn = drawnCost(step, mode, costs.steepWeight);
                double from = Math.max(0, mode.inverter().fromKwh() - batteryKwh);
                double to = Math.min(mode.curtailableKwh(), mode.inverter().toKwh() - batteryKwh);
                double kwh = drawn.cheapestKwh(storesKwh + from, storesKwh + to) - storesKwh;
                double paid = drawn.at(storesKwh + kwh) + 1e-9 * kwh;
                if (paid < least && restriction.allowsMode(step, index) && mode.holds(batteryKwh, heatKwh, kwh)) {
                    least = paid;
                    best = kwh;
                }
            }
        }
        return best;
    }

    private ConvexCost drawnCost(int step, Wiring.Mode mode, double firmWeight) {
        costs.addMode(costs.overDrawn(cost, mode), step, mode, firmWeight);
        for (int bill = 0; bill < share.length; bill++) {
            costs.addBill(cost, bill, step, share[bill][step], firmWeight);
        }
        return cost;
    }

    private Moves moves() {
        if (moves == null) {
            moves = new Moves(costs.steps);
            ConvexCost move = new ConvexCost();
            for (int step = 0; step < costs.steps; step++) {
                for (Wiring.Mode mode : costs.modes(step)) {
                    drawnCost(step, mode, costs.steepWeight).allowMore(costs.heatKwh, heat[step]);
                    HomeCosts.addRule(cost, mode.inverter(), costs.steepWeight);
                    cost.allowMore(mode.curtailableKwh(), 0);
                    moves.beginOption(cost.at(0));
                    addSide(moves, step, mode.battery().toKwh(), move);
                    moves.beginFalling();
                    addSide(moves, step, mode.battery().fromKwh(), move);
                }
                moves.endStep();
            }
            othersCost = costs.fixedCost() + tankCost() + slacksCost();
        }
        return moves;
    }

    /** Restates {@link #cost} from idle to the given draw, by the size of the change in level, with its wear. */
    private void addSide(Moves to, int step, double reachKwh, ConvexCost move) {
        if (home.battery == null || reachKwh == 0) {
            return;
        }
        Battery battery = home.battery.battery;
        int sign = reachKwh > 0 ? 1 : -1;
        double drawnPerKwh = battery.terminalKw(sign);
        move.reset(0, reachKwh / drawnPerKwh);
        move.addLine(cost.price(sign > 0 ? 0 : cost.pieces() - 1) * drawnPerKwh, 0);
        for (int piece = 1; piece < cost.pieces(); piece++) {
            double bend = cost.price(piece) - cost.price(piece - 1);
            move.addHinge(cost.edgeKwh(piece) / drawnPerKwh, 1, bend * Math.abs(drawnPerKwh));
        }
        SwingWear swing = home.battery.swing;
        if (swing != null) {
            move.addLine(swing.perKwh, 0);
            for (int j = 0; j < slack.length; j++) {
                move.addLine(sign * slack[j][step], 0);
                move.addHinge(swing.widthKwh[j], 1, swing.weight[j] - sign * slack[j][step]);
            }
        }
        for (int piece = 0; piece < move.pieces(); piece++) {
            to.addPiece(sign * (move.edgeKwh(piece + 1) - move.edgeKwh(piece)), sign * move.price(piece));
        }
    }

    private double tankCost() {
        if (home.tank == null) {
            return 0;
        }
        double[] earned = new double[costs.steps];
        Numbers.add(earned, -1, heat);
        StoreAnswer answer = home.tank.answer(new StepCosts(earned, 0), Restriction.NONE, null);
        tankKwh = answer.schedule().levelKwh();
        return answer.schedule().allowed() ? answer.bound() : Double.NEGATIVE_INFINITY;
    }

    /** Each slack is full wherever its price is about to fall. */
    private double slacksCost() {
        if (home.battery == null || home.battery.swing == null) {
            return 0;
        }
        double sum = 0;
        for (int j = 0; j < slack.length; j++) {
            double before = home.battery.cyclic ? slack[j][costs.steps - 1] : 0;
            for (int level = 0; level < costs.steps + (home.battery.cyclic ? 0 : 1); level++) {
                double after = level < costs.steps ? slack[j][level] : 0;
                sum += home.battery.swing.widthKwh[j] * Math.min(0, after - before);
                before = after;
            }
        }
        return sum;
    }
}
