package energy.ballast.telemetry;

import energy.ballast.config.SiteFile;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.Budget;
import energy.ballast.model.Market;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.TimeGrid;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** A small site with a plan, for the telemetry's tests. */
final class Sites {
    static final Instant NOON = Instant.parse("2026-03-01T12:00:00Z");
    static final String H01 = """
            {id: h01, meter: {driver: sunspec, host: 127.0.0.1}, battery: {capacity_kwh: 4, charge_kw: 3, discharge_kw: 2},
              water_heater: {litres: 150, power_kw: 1.5, min_c: 45, max_c: 70}}""";
    static final String H02 = "{id: h02, water_heater: {litres: 100, power_kw: 1.5, min_c: 45, max_c: 70}}";

    private Sites() {}

    static Site of(String id, String... homes) {
        return SiteFile.parse(
                        "site: {id: %s, timezone: UTC, latitude: 38, longitude: -8}\nhomes: [%s]\n"
                                .formatted(id, String.join(", ", homes)),
                        Path.of("site.yaml"))
                .site();
    }

    /** Two hours for the first home's battery. */
    static ActivePlan plan(Site site) {
        Market.Prices prices = new Market.Prices(
                Series.of(0.05, 0.2), Series.of(0.05, 0.18), Series.of(0.05, 0.22), new TreeSet<>(Set.of(1)));
        PlanningCase problem = new PlanningCase(
                new TimeGrid(NOON, 60, 2),
                PlanningCase.Boundary.MEASURED,
                new Market(prices, 10, 10, Series.constant(2, 0), null, null),
                new Budget(1, 0.5, 0),
                null,
                List.of(new PlanningCase.Home(
                        "h01",
                        null,
                        null,
                        new PlanningCase.BatteryStore(site.homes().get(0).battery(), 1, 1, false),
                        null,
                        false)));
        return new ActivePlan(
                NOON,
                problem,
                new Plan(
                        Plan.Status.OPTIMAL,
                        new Plan.Cost(-0.25, 0, 0.125, 0),
                        -0.125,
                        0.01,
                        Series.of(2, -1.8),
                        List.of(new Plan.Home(
                                "h01", new Plan.Schedule(Series.of(2, -1.80500001), Series.of(1, 2.9, 1)), null)),
                        List.of()));
    }
}
