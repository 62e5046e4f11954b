package energy.ballast.control;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.Market;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.TimeGrid;
import java.time.Instant;
import java.util.List;

/** Hand-made plans that ask the same of every home in every step. */
final class Plans {
    private Plans() {}

    static ActivePlan flat(
            Site site, Instant start, int hours, double batteryKw, double heaterKw, double tankC, double exchangeKw) {
        TimeGrid grid = new TimeGrid(start, 60, hours);
        Market market = new Market(
                Market.Prices.published(Series.constant(hours, 0.3)),
                site.grid().importLimitKw(),
                site.grid().exportLimitKw(),
                site.grid().importFee().over(grid, site.zone()),
                null,
                null);
        List<PlanningCase.Home> inCase = site.homes().stream()
                .map(home -> new PlanningCase.Home(home.id(), null, null, null, null, false))
                .toList();
        List<Plan.Home> homes = site.homes().stream()
                .map(home -> new Plan.Home(
                        home.id(),
                        home.battery() == null
                                ? null
                                : new Plan.Schedule(Series.constant(hours, batteryKw), Series.constant(hours + 1, 5)),
                        home.waterHeater() == null
                                ? null
                                : new Plan.Schedule(
                                        Series.constant(hours, heaterKw),
                                        Series.constant(
                                                hours + 1,
                                                home.waterHeater().tank().storedKwh(tankC)))))
                .toList();
        return new ActivePlan(
                start,
                new PlanningCase(grid, PlanningCase.Boundary.MEASURED, market, null, null, inCase),
                new Plan(
                        Plan.Status.OPTIMAL,
                        new Plan.Cost(0, 0, 0, 0),
                        0,
                        0,
                        Series.constant(hours, exchangeKw),
                        homes,
                        List.of()));
    }
}
