package energy.ballast.store;

import energy.ballast.model.ActivePlan;
import energy.ballast.model.Alarm;
import energy.ballast.model.Battery;
import energy.ballast.model.HomeStatus;
import energy.ballast.model.ImportFee;
import energy.ballast.model.Market;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Reason;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.SiteStatus;
import energy.ballast.model.Tank;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import energy.ballast.model.WaterHeater;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A small site, with statuses and plans for it. */
public final class Examples {
    public static final Instant NOON = Instant.parse("2026-06-01T12:00:00Z");
    public static final ZoneId ZONE = ZoneId.of("Europe/Lisbon");
    public static final Battery BATTERY = Battery.paper(10, 3);
    public static final Tank TANK = Tank.ofLitres(150, 1.5, 45, 70, Tank.PAPER_RESISTANCE_C_PER_KW);

    private Examples() {}

    public static Site site(int homes) {
        WaterHeater heater = new WaterHeater(TANK, WaterHeater.Kind.RELAY, 60, Duration.ZERO, Duration.ZERO, null);
        return new Site(
                "evora",
                ZONE,
                38.57,
                -7.91,
                new Site.Grid(100, 100, ImportFee.flat(0.05)),
                ids(homes)
                        .map(id -> new Site.Home(id, 1.5, null, true, BATTERY, heater))
                        .toList());
    }

    public static HomeStatus home(String id, Double socPercent, Double powerKw, Reason reason) {
        return new HomeStatus(
                id,
                new HomeStatus.BatteryStatus(socPercent, powerKw, powerKw, reason),
                new HomeStatus.HeaterStatus(55.0, 1.5, null, Reason.PLAN),
                new HomeStatus.MeterStatus(2.0, null, 0.5));
    }

    public static SiteStatus status(Instant time, int homes, Alarm... alarms) {
        return new SiteStatus(
                time,
                null,
                ids(homes).map(id -> home(id, 50.0, 1.0, Reason.PLAN)).toList(),
                List.of(alarms));
    }

    /** Hourly steps priced 0.10, 0.11 and so on, the last one estimated. Each battery rises from 20 % by 2 points a step. */
    public static ActivePlan plan(Instant madeAt, Instant start, int steps, int homes) {
        Series price = Series.generate(steps, step -> (10 + step) / 100.0);
        Market market = new Market(
                new Market.Prices(price, price, price, new TreeSet<>(Set.of(steps - 1))),
                100,
                100,
                Series.constant(steps, 0),
                null,
                null);
        Quantiles load = Quantiles.exactly(Series.constant(steps, 0.5));
        double warm = TANK.storedKwh(50);
        List<PlanningCase.Home> problems = ids(homes)
                .map(id -> new PlanningCase.Home(
                        id,
                        load,
                        null,
                        new PlanningCase.BatteryStore(BATTERY, 2, 2, false),
                        new PlanningCase.TankStore(TANK, warm, warm, load, null, null),
                        false))
                .toList();
        Plan.Schedule battery = new Plan.Schedule(
                Series.constant(steps, 0.25), Series.generate(steps + 1, level -> (10 + level) / 5.0));
        Plan.Schedule tank = new Plan.Schedule(Series.constant(steps, 0.5), Series.constant(steps + 1, warm));
        return new ActivePlan(
                madeAt,
                new PlanningCase(
                        new TimeGrid(start, 60, steps), PlanningCase.Boundary.MEASURED, market, null, null, problems),
                new Plan(
                        Plan.Status.OPTIMAL,
                        new Plan.Cost(1.5, 0, 0.25, 0),
                        1.75,
                        0.5,
                        Series.constant(steps, 1.25 * homes),
                        ids(homes).map(id -> new Plan.Home(id, battery, tank)).toList(),
                        List.of()));
    }

    public static Timeline timeline(Instant start, int stepMinutes, double... values) {
        return Timeline.of(new TimeGrid(start, stepMinutes, values.length), Series.of(values));
    }

    private static Stream<String> ids(int homes) {
        return IntStream.rangeClosed(1, homes).mapToObj(number -> "h" + number);
    }
}
