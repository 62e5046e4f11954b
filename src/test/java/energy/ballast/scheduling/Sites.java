package energy.ballast.scheduling;

import energy.ballast.model.Ageing;
import energy.ballast.model.Battery;
import energy.ballast.model.Budget;
import energy.ballast.model.ImportFee;
import energy.ballast.model.PlanningPolicy;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.Tank;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import energy.ballast.model.WaterHeater;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** A small site with a made-up past, and a gateway's planning side that a test moves through time. */
final class Sites {
    static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");
    static final Battery BATTERY = new Battery(10, 1, 10, 5, 5, 0.95, 0.95, Ageing.paper(2000));
    static final Tank TANK = Tank.ofLitres(200, 2, 45, 70, 568);
    static final PlanningPolicy FIXED = PlanningPolicy.DEFAULT.withBudget(new Budget(0, 0, 0));

    private Sites() {}

    static WaterHeater heater(Tank tank) {
        return new WaterHeater(
                tank,
                WaterHeater.Kind.THERMOSTAT,
                tank.maxC(),
                Duration.ofMinutes(5),
                Duration.ofMinutes(5),
                WaterHeater.Hygiene.DEFAULT);
    }

    /** Home "a" has the battery and home "b" the tank. */
    static Site site(Tank tank) {
        return new Site(
                "s",
                BERLIN,
                52,
                13,
                new Site.Grid(20, 20, ImportFee.flat(0)),
                List.of(
                        new Site.Home("a", 0, null, true, BATTERY, null),
                        new Site.Home("b", 0, null, true, null, heater(tank))));
    }

    static Instant at(String localTime) {
        return LocalDateTime.parse(localTime).atZone(BERLIN).toInstant();
    }

    /** Hourly values by local hour, from one local date up to another. */
    static Timeline daily(String from, String to, IntToDoubleFunction byHour) {
        TimeGrid hours = TimeGrid.between(at(from + "T00:00"), at(to + "T00:00"), 60);
        return Timeline.of(
                hours,
                Series.generate(
                        hours.steps(),
                        step -> byHour.applyAsDouble(
                                hours.startOf(step).atZone(BERLIN).getHour())));
    }

    /** Cheap from 11:00 to 15:00, dear from 18:00 to 21:00, and no two hours alike. */
    static double price(int hour) {
        return 0.0005 * hour + (hour >= 11 && hour < 15 ? 0.02 : hour >= 18 && hour < 21 ? 0.3 : 0.12);
    }
}
