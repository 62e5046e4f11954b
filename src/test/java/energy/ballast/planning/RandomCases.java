package energy.ballast.planning;

import energy.ballast.model.Ageing;
import energy.ballast.model.Battery;
import energy.ballast.model.Budget;
import energy.ballast.model.Connection;
import energy.ballast.model.Market;
import energy.ballast.model.PlanningCase;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Rates;
import energy.ballast.model.Series;
import energy.ballast.model.Tank;
import energy.ballast.model.TimeGrid;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeSet;

/** Seeded synthetic cases that mix every feature of the model. */
public final class RandomCases {
    private final Random random;
    private final int steps;
    private final double hours;
    private final boolean strained;

    private RandomCases(long seed, int maxSteps, boolean strained) {
        this.strained = strained;
        random = new Random(new SplittableRandom(seed).nextLong());
        steps = maxSteps / 3 + 1 + random.nextInt(maxSteps - maxSteps / 3);
        hours = oneOf(1, 1, 0.5, 0.25);
    }

    /** A case whose rules can nearly always hold. */
    public static PlanningCase ordinary(long seed, int homes, int maxSteps) {
        return new RandomCases(seed, maxSteps, false).build(homes);
    }

    /** A case with stores outside their bands, large draws and small grid limits, so that rules often give way. */
    static PlanningCase strained(long seed, int homes, int maxSteps) {
        return new RandomCases(seed, maxSteps, true).build(homes);
    }

    /** The same with meters: tariffs for most sites, and any of limits, peak charges, curtailment and rules. */
    public static PlanningCase households(long seed, int homes, int maxSteps, boolean strained) {
        RandomCases cases = new RandomCases(seed, maxSteps, strained);
        PlanningCase plain = cases.build(homes);
        boolean billed = cases.chance(0.75);
        Market market = plain.market();
        return plain.withHomes(plain.homes().stream()
                        .map(home -> cases.metered(home, billed))
                        .toList())
                .withMarket(market.withLimits(
                        Series.generate(cases.steps, step -> market.importLimitKw() * cases.oneOf(1, 1, 1, 0.7)),
                        Series.constant(cases.steps, market.exportLimitKw())));
    }

    private PlanningCase.Home metered(PlanningCase.Home home, boolean billed) {
        Connection connection = new Connection(
                billed
                        ? new Rates(series(oneOf(0.2, 0.05, -0.3), 0.5), series(oneOf(0, 0, -0.3), oneOf(0, 0.1, 0.3)))
                        : null,
                chance(0.25) ? new Connection.Peak(oneOf(0.1, 4.5), series(0, 3)) : null,
                chance(0.5) ? series(strained ? 0 : 2.6, strained ? 3 : 5) : null,
                chance(0.5) ? Series.constant(steps, strained ? oneOf(0, 1) : oneOf(3, 4)) : null);
        PlanningCase.BatteryStore battery = home.battery() == null ? null : ruled(home.battery());
        return new PlanningCase.Home(
                home.id(), home.loadKw(), home.pvKw(), battery, home.waterHeater(), false, connection, chance(0.4));
    }

    private PlanningCase.BatteryStore ruled(PlanningCase.BatteryStore store) {
        Battery battery = store.battery()
                .withRules(new Battery.Rules(chance(0.75), chance(0.75), chance(0.3) ? between(1, 3) : null, null));
        double highestFloor = strained ? battery.capacityKwh() : store.startKwh();
        return new PlanningCase.BatteryStore(
                battery,
                store.startKwh(),
                store.endKwh(),
                store.discharging(),
                chance(0.5) ? PlanningCase.Wear.SWING : PlanningCase.Wear.DEPTH,
                chance(0.25) ? Series.generate(steps + 1, level -> chance(0.3) ? between(0, highestFloor) : 0) : null);
    }

    private PlanningCase build(int count) {
        List<PlanningCase.Home> homes = new ArrayList<>();
        PlanningCase.BatteryStore battery = battery();
        for (int home = 0; home < count; home++) {
            battery = chance(0.35) ? battery : battery();
            homes.add(new PlanningCase.Home(
                    "h" + home,
                    forecast(0, 2),
                    chance(0.6) ? forecast(0, 3) : null,
                    chance(0.85) ? battery : null,
                    chance(0.5) ? tank() : null,
                    false));
        }
        return new PlanningCase(
                new TimeGrid(Instant.parse("2026-01-05T00:00:00Z"), (int) (60 * hours), steps),
                chance(0.35) ? PlanningCase.Boundary.CYCLIC : PlanningCase.Boundary.MEASURED,
                market(count),
                chance(0.7) ? new Budget(hours * steps * oneOf(0, 0.3, 0.5, 1, 2), between(0, 1), between(0, 1)) : null,
                chance(0.2) ? forecast(-count, 2 * count) : null,
                homes);
    }

    private Market market(int homes) {
        double lowest = oneOf(0.02, 0.02, -0.1, -0.4);
        Series central = chance(0.1)
                ? Series.constant(steps, oneOf(0, -0.1, 0.1))
                : Series.generate(steps, step -> chance(0.1) ? 0 : between(lowest, 0.4));
        Series swing = series(0, oneOf(0, 0.02, 0.15));
        Market.Prices prices = new Market.Prices(
                central,
                Series.generate(steps, step -> central.get(step) - swing.get(step)),
                Series.generate(steps, step -> central.get(step) + swing.get(step)),
                new TreeSet<>());
        return new Market(
                prices,
                homes * (strained ? oneOf(0.8, 1.5, 2.5, 50) : oneOf(2.8, 4, 50)),
                homes * (strained ? oneOf(0, 0.5, 1.5, 50) : oneOf(2.8, 4, 50)),
                series(0, oneOf(0, 0.2, 0.4)),
                chance(0.5) ? new Market.Imbalance(series(0, 0.1), series(0, 0.1)) : null,
                chance(0.3) ? series(-hours * homes, 2 * hours * homes).slice(0, random.nextInt(steps + 1)) : null);
    }

    private PlanningCase.BatteryStore battery() {
        double capacity = between(2, 10) * hours;
        double min = capacity * oneOf(0, 0.1, 0.2);
        double max = capacity * oneOf(1, 1, 0.9);
        Ageing ageing = new Ageing(
                capacity * oneOf(0, 100, 300, 600), 5000, oneOf(0.5, 0.8, 1, 1.759, 2.5), (int) oneOf(1, 3, 5));
        Battery battery = new Battery(
                capacity, min, max, between(1, 5), between(1, 5), oneOf(1, 0.95, 0.85), oneOf(1, 0.95, 0.9), ageing);
        double start = strained
                ? oneOf(between(0, capacity), between(min, max), min / 2, capacity)
                : oneOf(between(min, max), between(min, max), min, max);
        return new PlanningCase.BatteryStore(
                battery, start, strained ? between(0, capacity) : oneOf(start, min), chance(0.25));
    }

    private PlanningCase.TankStore tank() {
        double min = oneOf(0, 3);
        double max = min + between(2, 6);
        double start = strained ? between(min - 1, max + 1) : between(min + 0.5, max);
        return new PlanningCase.TankStore(
                new Tank(between(1.5, 3), min, max, oneOf(568, 100), between(0.1, 0.4)),
                start,
                strained ? between(min, max) : between(min, start),
                forecast(0, strained ? oneOf(1, 3) : 0.6),
                chance(0.3)
                        ? Series.generate(
                                steps + 1,
                                level -> level > 1 && chance(0.3) ? between(min, strained ? max : min + 0.7) : min)
                        : null,
                chance(0.2)
                        ? Series.generate(
                                steps + 1,
                                level ->
                                        level > 1 && chance(0.3) ? between(strained ? min + 0.5 : start, max + 1) : max)
                        : null);
    }

    private Quantiles forecast(double low, double high) {
        Series median = series(low, high);
        return Quantiles.of(
                median.map(kw -> kw - between(0, 0.3) * Math.abs(kw)), median, median.map(kw -> kw + between(0, 0.3)));
    }

    private Series series(double low, double high) {
        return Series.generate(steps, step -> between(low, high));
    }

    private double between(double low, double high) {
        return low + (high - low) * random.nextDouble();
    }

    private double oneOf(double... values) {
        return values[random.nextInt(values.length)];
    }

    private boolean chance(double probability) {
        return random.nextDouble() < probability;
    }
}
