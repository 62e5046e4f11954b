package energy.ballast.scheduling;

import energy.ballast.model.Battery;
import energy.ballast.model.Market;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Series;
import energy.ballast.model.TimeGrid;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the batteries are to hold when a horizon ends, so that they are neither dumped then nor kept full for nothing. */
final class EndLevels {
    private EndLevels() {}

    /** The day twice in a row. Its plan's levels between the two are those that pay if the day after is much the same. */
    static PlanningCase twice(PlanningCase day) {
        Market market = day.market();
        Market longer = new Market(
                Market.Prices.published(twice(market.price().central())),
                market.importLimitKw(),
                market.exportLimitKw(),
                twice(market.importFee()),
                null,
                null);
        List<PlanningCase.Home> homes = day.homes().stream()
                .map(home ->
                        new PlanningCase.Home(home.id(), null, null, home.battery(), twice(home.waterHeater()), false))
                .toList();
        TimeGrid time = new TimeGrid(
                day.time().start(), day.time().stepMinutes(), 2 * day.time().steps());
        return new PlanningCase(
                time,
                day.boundary(),
                longer,
                null,
                Objects.requireNonNull(day.netLoadKw()).map(EndLevels::twice),
                homes);
    }

    /** The case with each battery to end where {@code plan} has it after as many steps. */
    static PlanningCase asIn(Plan plan, PlanningCase day) {
        Map<String, Double> levelsKwh = new HashMap<>();
        for (Plan.Home home : plan.homes()) {
            if (home.battery() != null) {
                levelsKwh.put(
                        home.id(), home.battery().storedKwh().get(day.time().steps()));
            }
        }
        return with(day, levelsKwh);
    }

    /** The case with each battery to end as an earlier case asked. One that it lacked may end half full, or as it starts. */
    static PlanningCase inherited(@Nullable PlanningCase earlier, PlanningCase later) {
        Map<String, Double> levelsKwh = new HashMap<>();
        for (PlanningCase.Home home : earlier == null ? List.<PlanningCase.Home>of() : earlier.homes()) {
            if (home.battery() != null) {
                levelsKwh.put(home.id(), home.battery().endKwh());
            }
        }
        return with(later, levelsKwh);
    }

    private static PlanningCase with(PlanningCase problem, Map<String, Double> levelsKwh) {
        double hours = problem.time().steps() * problem.time().stepHours();
        return problem.withHomes(problem.homes().stream()
                .map(home -> {
                    PlanningCase.BatteryStore store = home.battery();
                    if (store == null) {
                        return home;
                    }
                    Battery battery = store.battery();
                    double wantedKwh = levelsKwh.getOrDefault(
                            home.id(), Math.min(store.startKwh(), (battery.minKwh() + battery.maxKwh()) / 2));
                    double reachableKwh =
                            Math.min(battery.maxKwh(), store.startKwh() + hours * battery.storedKw(battery.chargeKw()));
                    double endKwh = Math.max(battery.minKwh(), Math.min(wantedKwh, reachableKwh));
                    return new PlanningCase.Home(
                            home.id(),
                            home.loadKw(),
                            home.pvKw(),
                            new PlanningCase.BatteryStore(battery, store.startKwh(), endKwh, store.discharging()),
                            home.waterHeater(),
                            home.defaultProfile());
                })
                .toList());
    }

    private static PlanningCase.@Nullable TankStore twice(PlanningCase.@Nullable TankStore store) {
        return store == null
                ? null
                : new PlanningCase.TankStore(
                        store.tank(),
                        store.startKwh(),
                        store.endKwh(),
                        store.drawKw().map(EndLevels::twice),
                        null,
                        null);
    }

    private static Series twice(Series day) {
        return Series.generate(2 * day.size(), step -> day.get(step % day.size()));
    }
}
