package energy.ballast.scheduling;

import energy.ballast.control.HygieneCycle;
import energy.ballast.model.HomeMemory;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import energy.ballast.model.Tank;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.WaterHeater;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;

/** The levels that a tank is to keep between: its reserve, its hygiene cycle, and what its control can reach. */
final class TankBounds {
    /** Keeps a floor clear of what only just can be reached, so that rounding does not relax the plan. */
    private static final double SLACK_KWH = 0.01;

    private static final double OVERSHOOT_C = 2;

    private final WaterHeater heater;
    private final Tank tank;
    private final TimeGrid grid;
    private final double startKwh;
    private final Quantiles drawKw;
    private final Series powerShare;

    /** {@code powerShare} is how much of its rating the grid connection leaves the element in each step. */
    TankBounds(WaterHeater heater, TimeGrid grid, double startKwh, Quantiles drawKw, Series powerShare) {
        this.heater = heater;
        this.tank = heater.tank();
        this.grid = grid;
        this.startKwh = startKwh;
        this.drawKw = drawKw;
        this.powerShare = powerShare;
    }

    /** The tank as a store that keeps {@code reserveKwh} at each level, as far as it can get there. */
    PlanningCase.TankStore store(double[] reserveKwh, HomeMemory memory, Instant now, Series importPrice) {
        double[] floorKwh = reserveKwh.clone();
        double[] ceilingKwh = new double[floorKwh.length];
        Arrays.fill(ceilingKwh, tank.maxKwh());
        double maxKwh = tank.maxKwh();
        WaterHeater.Hygiene hygiene = heater.hygiene();
        if (hygiene != null) {
            double hotKwh = Math.min(hottestKwh(heater), tank.storedKwh(HygieneCycle.targetC(hygiene)));
            double[] reachKwh = reachableKwh(
                    Series.constant(floorKwh.length, hotKwh + 2 * SLACK_KWH).toArray());
            Optional<HygieneWindow> window = HygieneWindow.place(
                    heater, memory, now, grid, level -> reachKwh[level] >= hotKwh + SLACK_KWH, importPrice);
            if (window.isPresent()) {
                hold(window.get(), hotKwh, floorKwh, ceilingKwh);
                maxKwh = Math.max(maxKwh, hotKwh);
            }
            // The heat of a cycle stays for a while, and is no violation.
            if (startKwh <= hotKwh + OVERSHOOT_C * tank.capacitanceKwhPerC()) {
                maxKwh = Math.max(maxKwh, startKwh);
            }
        }
        leaveTimeToCool(ceilingKwh, maxKwh);
        double[] reachKwh = reachableKwh(ceilingKwh);
        // After a bath a layered tank's mean is below any minimum, and that is no fault: the floor is then what it can
        // reach.
        Series floor = Series.generate(
                floorKwh.length,
                level -> Math.min(
                        floorKwh[level], level == 0 ? Math.min(startKwh, tank.minKwh()) : reachKwh[level] - SLACK_KWH));
        double minKwh = Arrays.stream(floor.toArray()).reduce(tank.minKwh(), Math::min);
        return new PlanningCase.TankStore(
                new Tank(tank.powerKw(), minKwh, maxKwh, tank.resistanceCPerKw(), tank.capacitanceKwhPerC()),
                startKwh,
                floor.last(),
                drawKw,
                floor,
                maxKwh > tank.maxKwh() ? Series.of(ceilingKwh) : null);
    }

    private void hold(HygieneWindow window, double hotKwh, double[] floorKwh, double[] ceilingKwh) {
        int rampSteps = (int) Math.ceil(2 * Math.max(0, hotKwh - tank.maxKwh()) / tank.powerKw() / grid.stepHours());
        for (int level = Math.max(0, window.firstLevel() - rampSteps); level <= window.lastLevel(); level++) {
            ceilingKwh[level] = Math.max(ceilingKwh[level], hotKwh);
            if (level >= window.firstLevel()) {
                floorKwh[level] = Math.max(floorKwh[level], hotKwh);
            }
        }
    }

    /** A tank sheds heat only by use and loss, so a ceiling can fall no faster. */
    private void leaveTimeToCool(double[] ceilingKwh, double maxKwh) {
        ceilingKwh[0] = Math.max(ceilingKwh[0], Math.min(maxKwh, startKwh));
        for (int step = 0; step < grid.steps(); step++) {
            double cooledKwh = tank.after(ceilingKwh[step], -drawKw.median().get(step), grid.stepHours());
            ceilingKwh[step + 1] = Math.max(ceilingKwh[step + 1], cooledKwh);
        }
    }

    /** The highest levels that can be reached under the largest hot water budget. */
    private double[] reachableKwh(double[] ceilingKwh) {
        double[] levels = new double[ceilingKwh.length];
        levels[0] = startKwh;
        for (int step = 0; step < grid.steps(); step++) {
            double mostDrawnKw = drawKw.median().get(step)
                    + (drawKw.high().get(step) - drawKw.low().get(step)) / 2;
            double gainKw = powerShare.get(step) * tank.powerKw() - mostDrawnKw;
            levels[step + 1] = Math.min(ceilingKwh[step + 1], tank.after(levels[step], gainKw, grid.stepHours()));
        }
        return levels;
    }

    /** A relay only gates the supply of the tank's own thermostat. */
    private static double hottestKwh(WaterHeater heater) {
        return heater.kind() == WaterHeater.Kind.RELAY
                ? heater.tank().storedKwh(heater.thermostatC())
                : Double.POSITIVE_INFINITY;
    }
}
