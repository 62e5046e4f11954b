package energy.ballast.risk;

import energy.ballast.model.Battery;
import energy.ballast.model.Market;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import energy.ballast.model.Tank;
import energy.ballast.model.TimeGrid;
import java.time.Instant;
import java.util.List;
import java.util.TreeSet;

/** Cases small enough to settle by hand. */
public final class SmallCases {
    private static final Instant START = Instant.parse("2025-01-06T00:00:00Z");

    private SmallCases() {}

    /** A day of one home with a battery and a tank. Its load is skewed upwards, and prices may err by {@code swing}. */
    public static PlanningCase day(double swing) {
        Series price = Series.generate(
                24, hour -> hour < 6 ? 0.05 + 0.001 * hour : hour >= 18 && hour < 21 ? 0.3 : 0.12 + 0.001 * hour);
        PlanningCase.BatteryStore battery = new PlanningCase.BatteryStore(Battery.paper(3.3, 3), 3, 3, false);
        PlanningCase.TankStore tank = new PlanningCase.TankStore(
                new Tank(1.5, 0, 3, 568, 0.3483), 1, 1, flat(24, 0.1, 0.2, 0.35), null, null);
        return of(price, swing, 60, new PlanningCase.Home("h", flat(24, 0.4, 0.5, 1.6), null, battery, tank, false));
    }

    static PlanningCase of(Series price, double swing, int stepMinutes, PlanningCase.Home... homes) {
        Market.Prices prices = new Market.Prices(
                price,
                price.map(one -> one - swing * Math.abs(one)),
                price.map(one -> one + swing * Math.abs(one)),
                new TreeSet<>());
        Market market = new Market(prices, 100, 100, Series.constant(price.size(), 0), null, null);
        return new PlanningCase(
                new TimeGrid(START, stepMinutes, price.size()),
                PlanningCase.Boundary.MEASURED,
                market,
                null,
                null,
                List.of(homes));
    }

    static Quantiles flat(int steps, double q10, double q50, double q90) {
        return Quantiles.of(Series.constant(steps, q10), Series.constant(steps, q50), Series.constant(steps, q90));
    }
}
