package energy.ballast.policy;

import energy.ballast.model.Battery;
import energy.ballast.model.Durations;
import energy.ballast.model.Internal;
import energy.ballast.model.Price;
import energy.ballast.model.Series;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What one home faces in the coming steps, and what the energy in its battery is worth at the end of each. */
@Internal
public final class HomePolicy {
    /** Keeps the margins where energy is free. */
    private static final double LEAST_USUAL_PRICE = 0.01;

    /** No battery takes longer to fill. */
    private static final Duration FULL_CHARGE = Duration.ofHours(4);

    private final List<Prospect> steps;
    private final @Nullable Tiers tiers;
    private final float[][] costToGo;
    private final double usualPrice;
    private final Instant fullAt;
    private final @Nullable TankPolicy tank;

    private HomePolicy(
            List<Prospect> steps,
            @Nullable Tiers tiers,
            float[][] costToGo,
            double usualPrice,
            Instant fullAt,
            @Nullable TankPolicy tank) {
        this.tank = tank;
        this.steps = List.copyOf(steps);
        this.tiers = tiers;
        this.costToGo = costToGo;
        this.usualPrice = usualPrice;
        this.fullAt = fullAt;
    }

    /** Looks through all of {@code ahead}, and keeps what the steps that begin before {@code until} need. */
    public static HomePolicy of(
            @Nullable Battery battery, @Nullable TankPolicy tank, List<Prospect> ahead, Instant until) {
        int kept = (int)
                ahead.stream().filter(step -> step.start().isBefore(until)).count();
        double usualPrice = usualPrice(ahead);
        float[][] costToGo = new float[kept][];
        Tiers tiers = battery == null ? null : new Tiers(battery);
        Instant fullAt = Instant.MAX;
        if (tiers != null) {
            double dearestPrice = ahead.stream()
                    .mapToDouble(step -> Math.max(
                            step.terms().price().buy(), step.terms().price().sell()))
                    .reduce(usualPrice, Math::max);
            CostToGo programme = new CostToGo(tiers);
            // The horizon ends a day after the last decision that matters, so a rough worth will do there.
            float[] cost = programme.atEnd(Math.max(0, mean(ahead, price -> (price.buy() + price.sell()) / 2)));
            for (int index = ahead.size() - 1; index >= 0; index--) {
                Prospect step = ahead.get(index);
                if (step.floorKwh() > tiers.battery().minKwh()) {
                    programme.require(cost, step.floorKwh(), dearestPrice);
                    fullAt = step.floorKwh() >= tiers.battery().maxKwh() ? step.end() : fullAt;
                }
                if (index < kept) {
                    costToGo[index] = cost;
                }
                cost = programme.before(step, cost);
            }
        }
        return new HomePolicy(
                ahead.subList(0, kept), tiers, costToGo, usualPrice, fullAt, tank == null ? null : tank.first(kept));
    }

    public static double usualPrice(List<Prospect> ahead) {
        return Math.max(LEAST_USUAL_PRICE, mean(ahead, price -> Math.abs(price.buy())));
    }

    /** What a kWh of heating is worth at a time for which there is a step; null if the policy knows no tank. */
    public @Nullable Double heatWorth(Instant time, List<Heat> states, double topC) {
        return tank == null
                ? null
                : Math.max(tank.worthPerKwh(indexAt(time), states), tank.worthBeforeItCools(time, states, topC));
    }

    /** The step that holds a time, or none once the policy has run out. */
    public Optional<Prospect> at(Instant time) {
        int index = indexAt(time);
        return index < 0 ? Optional.empty() : Optional.of(steps.get(index));
    }

    /**
     * The battery's moves from a time for which there is a step.
     *
     * @param shortestHours how long a move lasts at least
     * @param levelsKwh the turning points whose loops are open, and last the present level
     * @param terms the step's, with what the meter has counted so far
     */
    public Choice choice(Instant time, double shortestHours, Series levelsKwh, Terms terms) {
        int index = indexAt(time);
        Tiers own = Objects.requireNonNull(tiers);
        double hours = Durations.hours(time, steps.get(index).end());
        return new Choice(
                own, own.fills(levelsKwh), costToGo[index], terms, Math.max(shortestHours, hours), usualPrice);
    }

    /** Whether the battery is soon to be full, whatever that costs. */
    public boolean fillsUp(Instant time) {
        return time.isBefore(fullAt) && time.plus(FULL_CHARGE).isAfter(fullAt);
    }

    /** Where the battery ends the last step that was kept, if each brings its median load. */
    public double endKwh(double startKwh) {
        return Objects.requireNonNull(tiers).levelKwh(follow(startKwh, choice -> {}));
    }

    /**
     * What a kWh of one more load would cost in each step and for each of its net loads, once the battery has answered it. So a
     * surplus that the battery would store costs what it is worth there.
     *
     * @param includedKw the part of each step's net load that stands for that load already
     * @param startKwh the battery's level, or null to leave it out
     */
    public List<Series> pricesOfMore(double moreKw, Series includedKw, @Nullable Double startKwh) {
        List<Choice> choices = new ArrayList<>();
        if (tiers != null && startKwh != null) {
            follow(startKwh, choices::add);
        }
        return IntStream.range(0, steps.size())
                .mapToObj(index -> {
                    Prospect step = steps.get(index);
                    return Series.generate(step.netKw().size(), outcome -> {
                        double netKw = step.netKw().get(outcome) - includedKw.get(index);
                        double pvKw = step.pvKw().get(outcome);
                        return choices.isEmpty()
                                ? step.terms().priceOfMore(moreKw, netKw, pvKw, step.hours())
                                : choices.get(index).priceOfMore(moreKw, netKw, pvKw);
                    });
                })
                .toList();
    }

    /** Takes the battery through the steps on their median loads, and returns its fills at the end. */
    private double[] follow(double startKwh, Consumer<Choice> choices) {
        Tiers own = Objects.requireNonNull(tiers);
        double[] fills = own.fills(Series.of(startKwh));
        for (int index = 0; index < steps.size(); index++) {
            Prospect step = steps.get(index);
            int median = step.netKw().size() / 2;
            Choice choice = new Choice(own, fills.clone(), costToGo[index], step.terms(), step.hours(), usualPrice);
            choices.accept(choice);
            own.move(
                    fills,
                    own.cells(
                            choice.bestKw(step.netKw().get(median), step.pvKw().get(median)), step.hours()));
        }
        return fills;
    }

    private int indexAt(Instant time) {
        for (int index = 0; index < steps.size(); index++) {
            if (time.isBefore(steps.get(index).end())) {
                return time.isBefore(steps.get(index).start()) ? -1 : index;
            }
        }
        return -1;
    }

    private static double mean(List<Prospect> steps, ToDoubleFunction<Price> value) {
        double sum = 0;
        double hours = 0;
        for (Prospect step : steps) {
            sum += step.hours() * value.applyAsDouble(step.terms().price());
            hours += step.hours();
        }
        return sum / hours;
    }
}
