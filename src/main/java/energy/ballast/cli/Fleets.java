package energy.ballast.cli;

import energy.ballast.model.Battery;
import energy.ballast.model.Connection;
import energy.ballast.model.Market;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Rates;
import energy.ballast.model.Series;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** Grows a case into a fleet for the benchmark. No two homes are alike, so the planner can share no work between them. */
final class Fleets {
    /** Each home's forecasts, battery and prices are its model's, times a factor within this of one. */
    private static final double SPREAD = 0.15;

    private final Random random = new Random(1);

    private Fleets() {}

    /** Takes the case's homes in turn. All that belongs to the site grows in proportion, so a limit that binds still does. */
    static PlanningCase grown(PlanningCase source, int count) {
        Fleets fleets = new Fleets();
        List<PlanningCase.Home> homes = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            homes.add(fleets.varied(
                    "h" + index, source.homes().get(index % source.homes().size())));
        }
        double factor = (double) count / source.homes().size();
        int steps = source.time().steps();
        Market market = source.market();
        Series committed = market.committedKwh();
        return new PlanningCase(
                source.time(),
                source.boundary(),
                market.withLimits(
                                Series.generate(steps, step -> factor * market.importLimitKw(step)),
                                Series.generate(steps, step -> factor * market.exportLimitKw(step)))
                        .settledOn(market.imbalance(), committed == null ? null : times(committed, factor)),
                source.budget(),
                scaled(source.netLoadKw(), factor),
                homes);
    }

    private PlanningCase.Home varied(String id, PlanningCase.Home home) {
        Connection connection = home.connection();
        Rates rates = connection.tariff();
        PlanningCase.TankStore tank = home.waterHeater();
        return new PlanningCase.Home(
                id,
                scaled(home.loadKw(), factor()),
                scaled(home.pvKw(), factor()),
                home.battery() == null ? null : varied(home.battery()),
                tank == null ? null : varied(tank, factor()),
                false,
                new Connection(
                        rates == null ? null : new Rates(times(rates.buy(), factor()), times(rates.sell(), factor())),
                        connection.peak(),
                        connection.importLimitKw(),
                        connection.exportLimitKw()),
                home.curtailable());
    }

    private PlanningCase.BatteryStore varied(PlanningCase.BatteryStore store) {
        Battery old = store.battery();
        double size = factor();
        Battery battery = new Battery(
                size * old.capacityKwh(),
                size * old.minKwh(),
                size * old.maxKwh(),
                old.chargeKw(),
                old.dischargeKw(),
                old.chargeEfficiency(),
                old.dischargeEfficiency(),
                old.ageing(),
                old.rules());
        return new PlanningCase.BatteryStore(
                battery,
                size * store.startKwh(),
                size * store.endKwh(),
                store.discharging(),
                store.wear(),
                store.floorKwh() == null ? null : times(store.floorKwh(), size));
    }

    private static PlanningCase.TankStore varied(PlanningCase.TankStore store, double use) {
        return new PlanningCase.TankStore(
                store.tank(),
                store.startKwh(),
                store.endKwh(),
                store.drawKw().map(kw -> times(kw, use)),
                store.floorKwh(),
                store.ceilingKwh());
    }

    private double factor() {
        return 1 + SPREAD * (2 * random.nextDouble() - 1);
    }

    private static @Nullable Quantiles scaled(@Nullable Quantiles forecast, double factor) {
        return forecast == null ? null : forecast.map(kw -> times(kw, factor));
    }

    private static Series times(Series series, double factor) {
        return series.map(value -> factor * value);
    }
}
