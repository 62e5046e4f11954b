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
        Budget budget = source.budget();
        double hours = source.time().stepHours();
        double high = budget == null ? 0 : hours * (1 + budget.netLoad()) / 2;
        double low = budget == null ? 0 : hours - high;
        double median = budget == null ? hours : 0;
        double[] kwh = new double[source.time().steps()];
        if (source.netLoadKw() != null) {
            add(kwh, source.netLoadKw(), low, median, high);
            return kwh;
        }
        for (PlanningCase.Home home : source.homes()) {
            add(kwh, home.loadKw(), low, median, high);
            add(kwh, home.pvKw(), -high, -median, -low);
        }
        return kwh;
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
