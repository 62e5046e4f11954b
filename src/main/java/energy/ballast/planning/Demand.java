package energy.ballast.planning;

import energy.ballast.model.Budget;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;

/** What a case asks to be served once its uncertainty budgets are applied (equations 29 to 37). */
final class Demand {
    private Demand() {}

    /** The protected net load in each step. */
    static double[] netLoadKwh(PlanningCase source) {
        double[] kwh = new double[source.time().steps()];
        if (source.netLoadKw() != null) {
            addNetLoad(kwh, source.netLoadKw(), null, source);
        } else {
            source.homes().forEach(home -> addNetLoad(kwh, home.loadKw(), home.pvKw(), source));
        }
        return kwh;
    }

    /** The protected net load at one home's own meter. */
    static double[] netLoadKwh(PlanningCase.Home home, PlanningCase source) {
        double[] kwh = new double[source.time().steps()];
        addNetLoad(kwh, home.loadKw(), home.pvKw(), source);
        return kwh;
    }

    private static void addNetLoad(
            double[] kwh, @Nullable Quantiles loadKw, @Nullable Quantiles pvKw, PlanningCase source) {
        Budget budget = source.budget();
        double hours = source.time().stepHours();
        double high = budget == null ? 0 : hours * (1 + budget.netLoad()) / 2;
        double low = budget == null ? 0 : hours - high;
        double median = budget == null ? hours : 0;
        add(kwh, loadKw, low, median, high);
        add(kwh, pvKw, -high, -median, -low);
    }

    /** The median PV in each step: what curtailment and a hybrid's rating act on. */
    static double[] pvKwh(PlanningCase.Home home, PlanningCase source) {
        double[] kwh = new double[source.time().steps()];
        add(kwh, home.pvKw(), 0, source.time().stepHours(), 0);
        return kwh;
    }

    /** A battery's floor at each level, and minus infinity where it is no higher than the band. */
    static double[] floorKwh(PlanningCase.BatteryStore store, int steps) {
        return store.floorKwh() == null
                ? Numbers.filled(steps + 1, Double.NEGATIVE_INFINITY)
                : store.floorKwh()
                        .map(kwh -> kwh > store.battery().minKwh() ? kwh : Double.NEGATIVE_INFINITY)
                        .toArray();
    }

    /** The protected draw in each step. */
    static double[] drawKwh(PlanningCase.TankStore store, PlanningCase source) {
        double hours = source.time().stepHours();
        double margin = source.budget() == null ? 0 : hours * source.budget().hotWater() / 2;
        double[] kwh = new double[source.time().steps()];
        add(kwh, store.drawKw(), -margin, hours, margin);
        return kwh;
    }

    static double[] floorKwh(PlanningCase.TankStore store) {
        return bound(store, store.tank().minKwh(), store.floorKwh(), Math::max);
    }

    static double[] ceilingKwh(PlanningCase.TankStore store) {
        return bound(store, store.tank().maxKwh(), store.ceilingKwh(), Math::min);
    }

    private static double[] bound(
            PlanningCase.TankStore store, double bandKwh, @Nullable Series byLevel, DoubleBinaryOperator tighter) {
        return byLevel == null
                ? Numbers.filled(store.drawKw().median().size() + 1, bandKwh)
                : byLevel.map(kwh -> tighter.applyAsDouble(kwh, bandKwh)).toArray();
    }

    private static void add(double[] sum, @Nullable Quantiles series, double low, double median, double high) {
        if (series != null) {
            Numbers.add(sum, low, series.low().toArray());
            Numbers.add(sum, median, series.median().toArray());
            Numbers.add(sum, high, series.high().toArray());
        }
    }
}
