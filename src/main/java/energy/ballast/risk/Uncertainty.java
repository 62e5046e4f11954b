package energy.ballast.risk;

import energy.ballast.model.Battery;
import energy.ballast.model.Budget;
import energy.ballast.model.Connection;
import energy.ballast.model.Market;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a case is unsure of. */
public final class Uncertainty {
    private final Series lowKw;
    private final Series highKw;
    private final double priceHours;
    private final boolean netLoad;
    private final boolean hotWater;

    private Uncertainty(PlanningCase problem) {
        int steps = problem.time().steps();
        Quantiles site = problem.netLoadKw();
        lowKw = site == null ? Series.generate(steps, step -> summed(problem, 10, step)) : site.low();
        highKw = site == null ? Series.generate(steps, step -> summed(problem, 90, step)) : site.high();
        Market.Prices prices = problem.market().price();
        priceHours = problem.time().stepHours()
                * IntStream.range(0, steps)
                        .filter(step -> prices.low().get(step) < prices.high().get(step))
                        .count();
        netLoad = !lowKw.equals(highKw) || problem.homes().stream().anyMatch(Uncertainty::hasOwnInterval);
        hotWater = problem.homes().stream()
                .anyMatch(home -> home.waterHeater() != null
                        && !home.waterHeater()
                                .drawKw()
                                .low()
                                .equals(home.waterHeater().drawKw().high()));
    }

    public static Uncertainty of(PlanningCase problem) {
        return new Uncertainty(problem);
    }

    /** A home's meter and its battery's rules act on its own net load, even where the site states another. */
    private static boolean hasOwnInterval(PlanningCase.Home home) {
        boolean ruled =
                home.battery() != null && !home.battery().battery().rules().equals(Battery.Rules.NONE);
        return (ruled || !home.connection().equals(Connection.NONE))
                && Stream.of(home.loadKw(), home.pvKw())
                        .anyMatch(kw -> kw != null && !kw.low().equals(kw.high()));
    }

    /** Equations 33 and 34: high load goes with low PV. */
    private static double summed(PlanningCase problem, int percent, int step) {
        return problem.homes().stream()
                .mapToDouble(home -> home.netKw(percent, step))
                .sum();
    }

    /**
     * The paper's MI index (equation 41): the net load's interval in percent of its upper end, averaged over the steps.
     * Where that end is an export its size is taken, and a step where it is zero is left out. NaN if all are.
     */
    public double meanIntervalPercent() {
        return IntStream.range(0, highKw.size())
                .filter(step -> highKw.get(step) != 0)
                .mapToDouble(step -> 100 * (highKw.get(step) - lowKw.get(step)) / Math.abs(highKw.get(step)))
                .average()
                .orElse(Double.NaN);
    }

    /** The budget without what has nothing to act on. Budgets that agree in this pose the same problem. */
    Budget effective(Budget budget) {
        return new Budget(
                Math.min(budget.price(), priceHours), netLoad ? budget.netLoad() : 0, hotWater ? budget.hotWater() : 0);
    }
}
