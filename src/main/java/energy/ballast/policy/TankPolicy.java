package energy.ballast.policy;

import energy.ballast.model.Draw;
import energy.ballast.model.Durations;
import energy.ballast.model.Internal;
import energy.ballast.model.Layers;
import energy.ballast.model.Series;
import energy.ballast.model.Tank;
import energy.ballast.model.Timeline;
import energy.ballast.model.WaterHeater;
import energy.ballast.policy.TankGrid.Move;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;

/**
 * What the heat in a tank is worth in each of the coming steps. Heat bought now may be dearer than later and leaks away, but a
 * kWh that is missing at the tap costs many times its price, and a tank that has run low takes hours to give any.
 */
@Internal
public final class TankPolicy {
    /** The heating that one decision is about. */
    private static final double DECIDED_HOURS = 0.25;

    /** Small draws cool the top too, by blurring the edge below it. */
    private static final double COOLING_MARGIN_C = 1;

    /**
     * One step ahead of a tank.
     *
     * @param prices equally likely costs of a kWh of heating, in the order of the home's net loads
     */
    public record Step(Instant start, int minutes, Series prices, List<Draw> draws) {
        double hours() {
            return minutes / 60.0;
        }

        double[] shares() {
            return hours() > DECIDED_HOURS ? new double[] {0.5, 1} : new double[] {1};
        }
    }

    private final TankGrid grid;
    private final List<Step> steps;

    /** The mean price of heat in every step ahead, those that are not kept included. */
    private final Timeline prices;

    /** By step: the cost from each state once the step's heat is in, and before its draws. */
    private final List<float[]> costs;

    private TankPolicy(TankGrid grid, List<Step> steps, Timeline prices, List<float[]> costs) {
        this.prices = prices;
        this.grid = grid;
        this.steps = List.copyOf(steps);
        this.costs = List.copyOf(costs);
    }

    /** {@code usualPrice} is what heat is worth at the horizon's end, and sets the price of a cold shower. */
    public static TankPolicy of(WaterHeater heater, List<Step> ahead, double usualPrice) {
        TankGrid grid = new TankGrid(heater.tank());
        float[][] costs = new float[ahead.size()][];
        double unmetPerKwh = heater.setup().unmetPrices() * usualPrice;
        float[] cost = new float[TankGrid.STATES];
        for (int state = 0; state < cost.length; state++) {
            cost[state] = (float) (-usualPrice * grid.cellKwh() * Math.floorDiv(state, TankGrid.SIDE));
        }
        for (int index = ahead.size() - 1; index >= 0; index--) {
            costs[index] = grid.beforeDraws(cost, ahead.get(index).draws(), unmetPerKwh);
            cost = beforeHeating(grid, ahead.get(index), costs[index]);
        }
        Timeline.Builder prices = new Timeline.Builder();
        ahead.forEach(step -> prices.add(
                step.start(),
                step.start().plusSeconds(60L * step.minutes()),
                step.prices().mean()));
        return new TankPolicy(grid, ahead, prices.build(), List.of(costs));
    }

    /** The price is seen before the element is switched, so a surplus is used when it comes. */
    private static float[] beforeHeating(TankGrid grid, Step step, float[] after) {
        float[] off = grid.moves(step.hours(), 0).valuesIn(after);
        List<TankGrid.Moves> heating = Arrays.stream(step.shares())
                .mapToObj(share -> grid.moves(step.hours(), share))
                .toList();
        List<float[]> onward =
                heating.stream().map(moves -> moves.valuesIn(after)).toList();
        float[] before = new float[TankGrid.STATES];
        float weight = 1f / step.prices().size();
        for (double price : step.prices().toArray()) {
            float[] best = off.clone();
            for (int move = 0; move < heating.size(); move++) {
                heating.get(move).lower(best, onward.get(move), (float) price);
            }
            for (int index = 0; index < best.length; index++) {
                before[TankGrid.POSSIBLE[index]] += weight * (best[index] - off[0]);
            }
        }
        return before;
    }

    /** The same policy without the steps from {@code count} on, which only the earlier ones needed. */
    TankPolicy first(int count) {
        return new TankPolicy(new TankGrid(grid.tank()), steps.subList(0, count), prices, costs.subList(0, count));
    }

    /** What a kWh of heating is worth in a step, to a tank that is in one of the given states. A full one is judged by its last kWh. */
    double worthPerKwh(int step, List<Heat> states) {
        double worth = 0;
        double heatedKwh = 0;
        for (Heat heat : states) {
            double total = Math.min(TankGrid.CELLS - 1, heat.totalKwh() / grid.cellKwh());
            double usable = heat.usableKwh() / grid.cellKwh();
            Move on = grid.move(usable, total, DECIDED_HOURS, 1);
            worth += heat.odds()
                    * (grid.move(usable, total, DECIDED_HOURS, 0).valueIn(costs.get(step))
                            - on.valueIn(costs.get(step)));
            heatedKwh += heat.odds() * on.heatedKwh();
        }
        return worth / heatedKwh;
    }

    /**
     * What a kWh of heating is worth to a tank that stands unused. The two numbers of the grid do not show its top cooling to the
     * minimum, where it is heated at any price; so heat now is worth the best price that is left before then.
     */
    double worthBeforeItCools(Instant now, List<Heat> states, double topC) {
        Tank tank = grid.tank();
        double lossShare = 1 - tank.keep(1);
        double leftHours = Math.log((topC - Tank.ROOM_C) / (tank.minC() + COOLING_MARGIN_C - Tank.ROOM_C)) / lossShare;
        double aDayAboveC = Math.min(
                tank.maxC(), Tank.ROOM_C + (tank.minC() + COOLING_MARGIN_C - Tank.ROOM_C) * Math.exp(24 * lossShare));
        double lackingKwh = Layers.heatKwh(tank, aDayAboveC)
                - states.stream()
                        .mapToDouble(heat -> heat.odds() * heat.totalKwh())
                        .sum();
        if (!(leftHours < 24) || lackingKwh <= 0) {
            return Double.NEGATIVE_INFINITY;
        }
        Instant heatedBy = now.plusSeconds(Math.round(3600 * (lackingKwh / tank.powerKw() + DECIDED_HOURS)));
        Instant coolAt = now.plusSeconds(Math.round(3600 * Math.max(0, leftHours)));
        double best = Double.POSITIVE_INFINITY;
        for (Timeline.Interval later : prices.since(heatedBy).intervals()) {
            if (best == Double.POSITIVE_INFINITY || later.start().isBefore(coolAt)) {
                // Heat that is bought early leaks until it would have been bought.
                double hours = Durations.hours(now, later.end());
                best = Math.min(best, later.value() - Math.abs(later.value()) * lossShare * hours);
            }
        }
        return Double.isFinite(best) ? best : Double.NEGATIVE_INFINITY;
    }

    /** The least heat at which a tank that is only ever drawn from can go without heating in a step, at the step's first price. */
    public double reserveKwh(int step) {
        int cells = 0;
        while (cells < TankGrid.CELLS
                && worthPerKwh(step, List.of(drawnTo(cells * grid.cellKwh())))
                        > steps.get(step).prices().get(0)) {
            cells++;
        }
        return cells * grid.cellKwh();
    }

    /** The mean power that the element is expected to take in each step, from a tank that holds some heat now. */
    public Series expectedKw(double totalKwh) {
        double[] powerKw = new double[steps.size()];
        double total = totalKwh / grid.cellKwh();
        double usable = Layers.DELIVERED_SHARE * total;
        for (int index = 0; index < powerKw.length; index++) {
            Step step = steps.get(index);
            double price = step.prices().get(step.prices().size() / 2);
            Move best = grid.move(usable, total, step.hours(), 0);
            for (double share : step.shares()) {
                Move on = grid.move(usable, total, step.hours(), share);
                if (on.valueIn(costs.get(index)) + price * on.heatedKwh()
                        < best.valueIn(costs.get(index)) + price * best.heatedKwh()) {
                    best = on;
                }
            }
            double served = Math.min(best.usable(), Draw.meanKwh(step.draws()) / grid.cellKwh());
            usable = best.usable() - served;
            total = best.total() - served;
            powerKw[index] = best.heatedKwh() / step.hours();
        }
        return Series.of(powerKw);
    }

    private static Heat drawnTo(double totalKwh) {
        return new Heat(1, Layers.DELIVERED_SHARE * totalKwh, totalKwh);
    }
}
