package energy.ballast.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.model.Ageing;
import energy.ballast.model.Battery;
import energy.ballast.model.Draw;
import energy.ballast.model.Price;
import energy.ballast.model.Rainflow;
import energy.ballast.model.Series;
import energy.ballast.model.Tank;
import energy.ballast.model.WaterHeater;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class PolicyPropertiesTest {
    private static final Instant START = Instant.parse("2026-03-02T00:00:00Z");
    private static final double NONE = Double.POSITIVE_INFINITY;

    private static Battery battery(Random random) {
        return new Battery(
                10,
                random.nextDouble(3),
                random.nextDouble(8, 10),
                random.nextDouble(1, 9),
                random.nextDouble(1, 9),
                0.95,
                0.9,
                Ageing.paper(random.nextDouble(6000)),
                new Battery.Rules(
                        random.nextInt(4) > 0, random.nextInt(4) > 0, random.nextInt(4) == 0 ? 4.0 : null, null));
    }

    private static Prospect step(int index, Terms terms, double... netKw) {
        Series net = Series.of(netKw);
        return new Prospect(START.plusSeconds(900L * index), 15, terms, net, net.map(kw -> Math.max(0, -kw)), 0);
    }

    @Property(tries = 300, seed = "21")
    void theTiersCountWearAsRainflowDoesOnClosedLoopsOfTheirOwnSizes(@ForAll long seed) {
        Random random = new Random(seed);
        Battery battery = new Battery(18, 0, 18, 5, 5, 1, 1, Ageing.paper(5000));
        Tiers tiers = new Tiers(battery);
        Rainflow rainflow = new Rainflow(battery.ageing());
        // A deep cycle, with ripples of the shallowest tier's size at any level of it.
        List<Double> levels = new ArrayList<>(List.of(0.0));
        random.doubles(random.nextInt(5), 3, 18).sorted().forEach(top -> levels.addAll(List.of(top, top - 3)));
        levels.addAll(List.of(18.0, 0.0));
        double[] fills = new double[Tiers.COUNT];
        double wear = 0;
        for (double level : levels) {
            wear += tiers.move(fills, level - Tiers.level(fills));
            rainflow.add(level / 18);
        }
        assertThat(wear).isCloseTo(rainflow.cost(), within(1e-9));
    }

    @Property(tries = 150, seed = "22")
    void noMoveBreaksARatingABandOrTheContractOrExportsForNothing(@ForAll long seed) {
        Random random = new Random(seed);
        Battery battery = battery(random);
        List<Prospect> ahead = IntStream.range(0, 12)
                .mapToObj(index -> step(
                        index,
                        Terms.of(
                                new Price(random.nextDouble(-0.2, 0.6), random.nextDouble(-0.2, 0.4)),
                                6,
                                random.nextInt(3) * 3,
                                random.nextBoolean()),
                        random.doubles(3, -7, 7).sorted().toArray()))
                .toList();
        HomePolicy policy = HomePolicy.of(battery, null, ahead, Instant.MAX);
        for (Prospect step : ahead) {
            double levelKwh = random.nextDouble(battery.minKwh(), battery.maxKwh());
            double netKw = random.nextDouble(-7, 7);
            double powerKw = policy.choice(step.start(), 0, Series.of(levelKwh), step.terms())
                    .bestKw(netKw, Math.max(0, -netKw));

            assertThat(powerKw).isBetween(-battery.dischargeKw() - 1e-9, battery.chargeKw() + 1e-9);
            assertThat(levelKwh + battery.storedKw(powerKw) / 4)
                    .isBetween(battery.minKwh() - 1e-9, battery.maxKwh() + 1e-9);
            if (powerKw > 0) {
                assertThat(netKw + powerKw).isLessThan((battery.rules().mayChargeFromGrid() ? 6 : 0) + 1e-9);
            } else if (powerKw < 0) {
                boolean sells =
                        battery.rules().mayExport() && step.terms().price().sell() > 0;
                assertThat(-netKw - powerKw).isLessThan((sells ? step.terms().exportLimitKw() : 0) + 1e-9);
            }
        }
    }

    @Property(tries = 60, seed = "23")
    void withTheFutureKnownThePolicyCostsNoMoreThanSelfConsumption(@ForAll long seed) {
        Random random = new Random(seed);
        Battery battery = Battery.paper(10, 5).withAgeing(new Ageing(random.nextDouble(3000), 5000, 1, 5));
        List<Prospect> ahead = new ArrayList<>();
        while (ahead.size() < 48) {
            double sell = random.nextDouble(0.2);
            // The last hours are dear enough to empty any battery, so that both end alike.
            ahead.add(
                    ahead.size() < 36
                            ? step(
                                    ahead.size(),
                                    Terms.of(new Price(sell + random.nextDouble(0.3), sell), NONE, NONE, false),
                                    random.nextDouble(-4, 4))
                            : step(ahead.size(), Terms.of(new Price(1, 0), NONE, NONE, false), 5));
        }
        HomePolicy policy = HomePolicy.of(battery, null, ahead, Instant.MAX);

        double ours = cost(
                battery,
                ahead,
                (step, levelKwh) -> policy.choice(step.start(), 0, Series.of(levelKwh), step.terms())
                        .bestKw(step.netKw().get(0), step.pvKw().get(0)));

        assertThat(ours)
                .isLessThan(
                        cost(battery, ahead, (step, levelKwh) -> -step.netKw().get(0)));
    }

    private static double cost(Battery battery, List<Prospect> steps, ToDoubleBiFunction<Prospect, Double> wantedKw) {
        double levelKwh = 5;
        double cost = 0;
        for (Prospect step : steps) {
            double laterKwh =
                    Math.max(1, Math.min(10, levelKwh + battery.storedKw(wantedKw.applyAsDouble(step, levelKwh)) / 4));
            cost += step.terms().price().cost(step.netKw().get(0) / 4 + battery.terminalKw(laterKwh - levelKwh))
                    + battery.ageing().exactCost(Math.abs(laterKwh - levelKwh) / 10) / 2;
            levelKwh = laterKwh;
        }
        return cost;
    }

    @Test
    void moreComfortKeepsMoreHotWaterAndNoDrawsKeepNone() {
        List<Draw> baths = List.of(new Draw(0.9, 0), new Draw(0.07, 2), new Draw(0.03, 6));
        List<Double> reserves = Arrays.stream(WaterHeater.Comfort.values())
                .map(comfort -> reserveKwh(comfort, baths))
                .toList();

        assertThat(reserves).isSorted();
        assertThat(reserves.get(2)).isGreaterThan(reserves.get(0)).isGreaterThan(6);
        assertThat(reserveKwh(WaterHeater.Comfort.HIGH, List.of(new Draw(1, 0))))
                .isLessThan(2);
    }

    private static double reserveKwh(WaterHeater.Comfort comfort, List<Draw> draws) {
        WaterHeater heater = new WaterHeater(
                Tank.ofLitres(300, 2, 45, 60, 568),
                WaterHeater.Kind.RELAY,
                60,
                Duration.ZERO,
                Duration.ZERO,
                null,
                new WaterHeater.Setup(70, null, comfort));
        return TankPolicy.of(
                        heater,
                        IntStream.range(0, 24)
                                .mapToObj(hour ->
                                        new TankPolicy.Step(START.plusSeconds(3600L * hour), 60, Series.of(1), draws))
                                .toList(),
                        1)
                .reserveKwh(0);
    }
}
