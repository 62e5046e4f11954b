package energy.ballast.scheduling;

import energy.ballast.model.Battery;
import energy.ballast.model.Connection;
import energy.ballast.model.Market;
import energy.ballast.model.Plan;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import energy.ballast.model.Tank;
import energy.ballast.model.TimeGrid;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the stores are to hold when a horizon ends, so that they are neither dumped then nor kept full for nothing. */
final class EndLevels {
    /** A plan that reckons with larger draws should not have to heat in the evening to make up for them. */
    private static final double HEAT_SLACK_KWH = 0.25;

    private EndLevels() {}

    /** The day of a site without tariffs, twice in a row. Its plan's levels between the two are those that pay if the day after is much the same. */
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
                .map(home -> new PlanningCase.Home(
                        home.id(),
                        twice(home.loadKw()),
                        twice(home.pvKw()),
                        twice(home.battery()),
                        twice(home.waterHeater()),
                        false,
                        twice(home.connection()),
                        home.curtailable()))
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

    /** The case with each store to end where {@code plan} has it after as many steps. */
    static PlanningCase asIn(Plan plan, PlanningCase day) {
        int end = day.time().steps();
        Map<String, Double> batteriesKwh = new HashMap<>();
        Map<String, Double> tanksKwh = new HashMap<>();
        for (Plan.Home home : plan.homes()) {
            if (home.battery() != null) {
                batteriesKwh.put(home.id(), home.battery().storedKwh().get(end));
            }
            if (home.waterHeater() != null) {
                tanksKwh.put(home.id(), home.waterHeater().storedKwh().get(end) - HEAT_SLACK_KWH);
            }
        }
        return withTanks(with(day, batteriesKwh), tanksKwh);
    }

    /** The case with each store to end as an earlier case asked. A battery that it lacked may end half full, or as it starts. */
    static PlanningCase inherited(@Nullable PlanningCase earlier, PlanningCase later) {
        Map<String, Double> batteriesKwh = new HashMap<>();
        Map<String, Double> tanksKwh = new HashMap<>();
        for (PlanningCase.Home home : earlier == null ? List.<PlanningCase.Home>of() : earlier.homes()) {
            if (home.battery() != null) {
                batteriesKwh.put(home.id(), home.battery().endKwh());
            }
            if (home.waterHeater() != null
                    && !later.billedByHome()
                    && Objects.requireNonNull(earlier)
                            .time()
                            .end()
                            .equals(later.time().end())) {
                tanksKwh.put(home.id(), home.waterHeater().endKwh());
            }
        }
        return withTanks(with(later, batteriesKwh), tanksKwh);
    }

    private static PlanningCase withTanks(PlanningCase problem, Map<String, Double> levelsKwh) {
        return problem.withHomes(problem.homes().stream()
                .map(home -> {
                    PlanningCase.TankStore store = home.waterHeater();
                    Double wantedKwh = levelsKwh.get(home.id());
                    if (store == null || wantedKwh == null) {
                        return home;
                    }
                    double endKwh = Math.max(store.endKwh(), Math.min(wantedKwh, easyKwh(store, problem.time())));
                    return home.withWaterHeater(new PlanningCase.TankStore(
                            store.tank(),
                            store.startKwh(),
                            endKwh,
                            store.drawKw(),
                            store.floorKwh(),
                            store.ceilingKwh()));
                })
                .toList());
    }

    /** Where half its element takes a tank. Heat beyond the reserve is only a bargain, and must not strain a limit. */
    private static double easyKwh(PlanningCase.TankStore store, TimeGrid time) {
        Tank tank = store.tank();
        double levelKwh = store.startKwh();
        for (int step = 0; step < time.steps(); step++) {
            double gainKw = tank.powerKw() / 2 - store.drawKw().median().get(step);
            levelKwh = Math.min(
                    store.ceilingKwh() == null
                            ? tank.maxKwh()
                            : store.ceilingKwh().get(step + 1),
                    tank.after(levelKwh, gainKw, time.stepHours()));
        }
        return levelKwh;
    }

    /** The case with each household's battery to end where its policy, which sees a day further, would have it. */
    static PlanningCase asIn(Lookahead ahead, PlanningCase problem) {
        Map<String, Double> levelsKwh = new HashMap<>();
        for (int index = 0; index < problem.homes().size(); index++) {
            PlanningCase.Home home = problem.homes().get(index);
            if (home.battery() != null) {
                levelsKwh.put(home.id(), ahead.endKwh(index, home.battery().startKwh(), problem.time()));
            }
        }
        return with(problem, levelsKwh);
    }

    private static PlanningCase with(PlanningCase problem, Map<String, Double> levelsKwh) {
        return problem.withHomes(problem.homes().stream()
                .map(home -> {
                    PlanningCase.BatteryStore store = home.battery();
                    if (store == null) {
                        return home;
                    }
                    Battery battery = store.battery();
                    double wantedKwh = levelsKwh.getOrDefault(
                            home.id(), Math.min(store.startKwh(), (battery.minKwh() + battery.maxKwh()) / 2));
                    double[] reachKwh = BatteryKind.reachKwh(
                            battery,
                            store.startKwh(),
                            home,
                            problem.time(),
                            step -> problem.homes().size() == 1
                                    ? problem.market().importLimitKw(step)
                                    : Double.POSITIVE_INFINITY);
                    return home.withBattery(store.withEndKwh(
                            Math.max(battery.minKwh(), Math.min(wantedKwh, reachKwh[reachKwh.length - 1]))));
                })
                .toList());
    }

    private static PlanningCase.@Nullable BatteryStore twice(PlanningCase.@Nullable BatteryStore store) {
        return store == null
                ? null
                : new PlanningCase.BatteryStore(store.battery(), store.startKwh(), store.endKwh(), store.discharging());
    }

    private static Connection twice(Connection limits) {
        return new Connection(
                null,
                null,
                limits.importLimitKw() == null ? null : twice(limits.importLimitKw()),
                limits.exportLimitKw() == null ? null : twice(limits.exportLimitKw()));
    }

    private static @Nullable Quantiles twice(@Nullable Quantiles day) {
        return day == null ? null : day.map(EndLevels::twice);
    }

    private static PlanningCase.@Nullable TankStore twice(PlanningCase.@Nullable TankStore store) {
        return store == null
                ? null
                : new PlanningCase.TankStore(
                        store.tank(),
                        store.startKwh(),
                        store.endKwh(),
                        store.drawKw().map(EndLevels::twice),
                        levels(store.floorKwh()),
                        levels(store.ceilingKwh()));
    }

    private static @Nullable Series levels(@Nullable Series day) {
        return day == null
                ? null
                : Series.generate(
                        2 * day.size() - 1, level -> day.get(level < day.size() ? level : level - day.size() + 1));
    }

    private static Series twice(Series day) {
        return Series.generate(2 * day.size(), step -> day.get(step % day.size()));
    }
}
