package energy.ballast.planning;

import energy.ballast.model.Battery;
import java.util.Arrays;

/**
 * What each change of a battery's level costs in each step. A step has one option for each {@link Wiring.Mode}, and the
 * cheapest counts. An option is convex on each side of idle: a list of pieces, from idle outwards.
 */
final class Moves {
    private final int[] firstOption;
    private double[] idleCost;
    /** Two for each option: where its rising pieces begin, and its falling ones. */
    private int[] firstPiece;

    private double[] lengthKwh;
    private double[] price;
    private int steps;
    private int sides;
    private double steepest;

    Moves(int steps) {
        firstOption = new int[steps + 1];
        idleCost = new double[steps];
        firstPiece = new int[2 * steps + 1];
        lengthKwh = new double[2 * steps];
        price = new double[2 * steps];
    }

    /** The moves of a battery that pays the given costs for what it draws. */
    static Moves of(BatteryModel model, StepCosts costs) {
        Battery battery = model.battery;
        double perRise = 1 / battery.chargeEfficiency();
        double perFall = battery.dischargeEfficiency();
        Moves moves = new Moves(model.steps);
        for (int step = 0; step < model.steps; step++) {
            moves.beginOption(0);
            for (int piece = 0; piece < costs.pieces(step); piece++) {
                double drawnKwh = costs.within(step, piece, model.riseKwh[step] * perRise);
                moves.addPiece(drawnKwh / perRise, costs.price(step, piece) * perRise);
            }
            moves.beginFalling();
            for (int piece = costs.pieces(step) - 1; piece >= 0; piece--) {
                double drawnKwh = costs.within(step, piece, -model.fallKwh[step] * perFall);
                moves.addPiece(drawnKwh / perFall, costs.price(step, piece) * perFall);
            }
            moves.endStep();
        }
        return moves;
    }

    /** Begins the next option of this step, with its rising pieces. */
    void beginOption(double costWhenIdle) {
        if (sides / 2 == idleCost.length) {
            idleCost = Arrays.copyOf(idleCost, sides);
            firstPiece = Arrays.copyOf(firstPiece, 2 * sides + 1);
        }
        idleCost[sides / 2] = costWhenIdle;
        beginFalling();
    }

    void beginFalling() {
        sides++;
        firstPiece[sides] = firstPiece[sides - 1];
    }

    /** {@code kwh} is a change of level, negative when falling, and {@code perKwh} what each kWh of a rise costs. */
    void addPiece(double kwh, double perKwh) {
        if (kwh == 0) {
            return;
        }
        int piece = firstPiece[sides]++;
        if (piece == price.length) {
            lengthKwh = Arrays.copyOf(lengthKwh, 2 * piece);
            price = Arrays.copyOf(price, 2 * piece);
        }
        lengthKwh[piece] = kwh;
        price[piece] = perKwh;
        steepest = Math.max(steepest, Math.abs(perKwh));
    }

    void endStep() {
        firstOption[++steps] = sides / 2;
    }

    int options(int step) {
        return firstOption[step + 1] - firstOption[step];
    }

    double idleCost(int step, int option) {
        return idleCost[firstOption[step] + option];
    }

    /** The pieces of one side of an option are those from this one up to {@link #endPiece}. */
    int firstPiece(int step, int option, boolean falling) {
        return firstPiece[2 * (firstOption[step] + option) + (falling ? 1 : 0)];
    }

    int endPiece(int step, int option, boolean falling) {
        return firstPiece[2 * (firstOption[step] + option) + (falling ? 2 : 1)];
    }

    double lengthKwh(int piece) {
        return lengthKwh[piece];
    }

    double price(int piece) {
        return price[piece];
    }

    /** Infinite beyond the option's reach. */
    double cost(int step, int option, double changeKwh) {
        boolean falling = changeKwh < 0;
        double cost = idleCost(step, option);
        double leftKwh = changeKwh;
        for (int piece = firstPiece(step, option, falling); piece < endPiece(step, option, falling); piece++) {
            if (Math.abs(leftKwh) <= Math.abs(lengthKwh[piece])) {
                return cost + price[piece] * leftKwh;
            }
            cost += price[piece] * lengthKwh[piece];
            leftKwh -= lengthKwh[piece];
        }
        return Math.abs(leftKwh) < 1e-9 ? cost : Double.POSITIVE_INFINITY;
    }

    /** Whether the option is allowed, and no other that is costs as little for each of its moves in this direction. */
    boolean counts(int step, int option, boolean falling, Restriction restriction) {
        for (int other = 0; other < options(step); other++) {
            if (other != option
                    && restriction.allowsMode(step, other)
                    && undercuts(step, other, option, falling)
                    && (other < option || !undercuts(step, option, other, falling))) {
                return false;
            }
        }
        return options(step) == 1 || restriction.allowsMode(step, option);
    }

    /** A convex cost is below a straight piece if it is below both its ends. */
    private boolean undercuts(int step, int option, int other, boolean falling) {
        double changeKwh = 0;
        boolean below = idleCost(step, option) <= idleCost(step, other);
        for (int piece = firstPiece(step, other, falling); below && piece < endPiece(step, other, falling); piece++) {
            changeKwh += lengthKwh[piece];
            below = cost(step, option, changeKwh) <= cost(step, other, changeKwh);
        }
        return below;
    }

    /** The allowed option in which the change costs least. */
    int cheapestOption(int step, double changeKwh, Restriction restriction) {
        int best = -1;
        double least = Double.POSITIVE_INFINITY;
        for (int option = 0; option < options(step); option++) {
            double cost = cost(step, option, changeKwh);
            if (restriction.allowsMode(step, option) && (best < 0 || cost < least)) {
                best = option;
                least = cost;
            }
        }
        return best;
    }

    double leastCost(int step, double changeKwh, Restriction restriction) {
        return cost(step, options(step) == 1 ? 0 : cheapestOption(step, changeKwh, restriction), changeKwh);
    }

    /** The size of the largest price. */
    double steepest() {
        return steepest;
    }
}
