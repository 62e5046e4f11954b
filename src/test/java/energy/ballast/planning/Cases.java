package energy.ballast.planning;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.Ageing;
import energy.ballast.model.Battery;
import energy.ballast.model.Market;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import energy.ballast.model.Tank;
import energy.ballast.model.TimeGrid;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Small hourly cases with round numbers. */
final class Cases {
    private Cases() {}

    static PlanningCase site(
            double limitKw,
            double loadKw,
            PlanningCase.@Nullable BatteryStore battery,
            PlanningCase.@Nullable TankStore tank,
            double... prices) {
        int steps = prices.length;
        return new PlanningCase(
                new TimeGrid(Instant.parse("2026-01-05T00:00:00Z"), 60, steps),
                PlanningCase.Boundary.MEASURED,
                new Market(
                        Market.Prices.published(Series.of(prices)),
                        limitKw,
                        limitKw,
                        Series.constant(steps, 0),
                        null,
                        null),
                null,
                null,
                List.of(new PlanningCase.Home(
                        "h1", Quantiles.exactly(Series.constant(steps, loadKw)), null, battery, tank, false)));
    }

    /** 10 kWh, a band of 15 to 90 %, 3 kW, no losses, and a cycle that costs its depth. */
    static PlanningCase.BatteryStore battery(double startKwh, double endKwh) {
        return new PlanningCase.BatteryStore(
                new Battery(10, 1.5, 9, 3, 3, 1, 1, new Ageing(1000, 1000, 1, 5)), startKwh, endKwh, false);
    }

    /** 2 kW, a band of 2 to 8 kWh, and next to no losses. */
    static PlanningCase.TankStore tank(double startKwh, double endKwh, double... drawKw) {
        return new PlanningCase.TankStore(
                new Tank(2, 2, 8, 1e12, 0.2), startKwh, endKwh, Quantiles.exactly(Series.of(drawKw)), null, null);
    }

    /** Solves exactly, and insists that the check accepts the plan. */
    static Plan solve(PlanningCase source) {
        return checked(source, Planner.solve(source, Planner.Options.DEFAULT.withGap(1e-6)));
    }

    static Plan checked(PlanningCase source, Plan plan) {
        assertThat(PlanCheck.faults(source, plan)).isEmpty();
        return plan;
    }

    static double violated(Plan plan, Plan.Rule... rules) {
        return plan.violations().stream()
                .filter(violation -> List.of(rules).contains(violation.rule()))
                .mapToDouble(Plan.Violation::amount)
                .sum();
    }
}
