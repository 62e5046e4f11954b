package energy.ballast.web;

import energy.ballast.config.SiteFile;
import energy.ballast.model.ActivePlan;
import energy.ballast.model.BatteryCommand;
import energy.ballast.model.Connection;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.Market;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Rates;
import energy.ballast.model.Reason;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.Tank;
import energy.ballast.model.TimeGrid;
import energy.ballast.planning.Planner;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An afternoon of homes on a tariff that is cheap until 15:00 and dear from 17:00, with the plan that the planner makes of it. */
final class Day {
    static final Instant START = Instant.parse("2026-06-01T14:00:00Z");

    private Day() {}

    static Site site(int homes, boolean battery) {
        String home =
                "{id: h%d, pv_kwp: 3, meter: {driver: shelly-em, topic: m%<d}, water_heater: {litres: 200, power_kw: 2, min_c: 45, max_c: 70}"
                        + (battery ? ", battery: {capacity_kwh: 5, charge_kw: 5, replacement_cost: 0}}" : "}");
        return SiteFile.parse(
                        "site: {id: evora, timezone: UTC}\nmqtt: {}\ntariff: {currency: EUR, buy: 0.3}\nhomes: ["
                                + IntStream.rangeClosed(1, homes)
                                        .mapToObj(home::formatted)
                                        .collect(Collectors.joining(",\n"))
                                + "]",
                        Path.of("site.yaml"))
                .site();
    }

    static ActivePlan plan(Site site) {
        Site.Home first = site.homes().get(0);
        Tank tank = first.waterHeater().tank();
        Series buy = Series.of(0.12, 0.3, 0.3, 0.48, 0.46, 0.3);
        PlanningCase.Home home = new PlanningCase.Home(
                "h1",
                Quantiles.exactly(Series.of(1, 1, 1, 2.2, 2.2, 1)),
                null,
                first.battery() == null ? null : new PlanningCase.BatteryStore(first.battery(), 0.5, 0.5, false),
                new PlanningCase.TankStore(
                        tank,
                        tank.minKwh() + 1,
                        tank.minKwh(),
                        Quantiles.exactly(Series.of(0, 0, 0, 0, 2, 0)),
                        null,
                        null),
                false,
                new Connection(new Rates(buy, Series.constant(6, 0.04)), null, null, null),
                false);
        PlanningCase problem = new PlanningCase(
                new TimeGrid(START, 60, 6),
                PlanningCase.Boundary.MEASURED,
                new Market(Market.Prices.published(buy), 100, 100, Series.constant(6, 0), null, null),
                null,
                null,
                List.of(home));
        return new ActivePlan(START, problem, Planner.solve(problem, Planner.Options.DEFAULT));
    }

    static List<HomeStatus> homes(Site site) {
        return site.homes().stream()
                .map(home -> new HomeStatus(
                        home.id(),
                        home.battery() == null
                                ? null
                                : new HomeStatus.BatteryStatus(
                                        98.0, 0.0, 0.0, Reason.KEEPING_ENERGY, BatteryCommand.Intent.HOLD),
                        new HomeStatus.HeaterStatus(55.0, 0.0, 0.0, Reason.HEAT_CAN_WAIT, 240.0, 55.0),
                        new HomeStatus.MeterStatus(0.6, 0.4, 1.0)))
                .toList();
    }
}
