package energy.ballast.control;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.forecast.DrawOdds;
import energy.ballast.model.DrawOutlook;
import energy.ballast.model.Layers;
import energy.ballast.model.Reading;
import energy.ballast.model.Tank;
import energy.ballast.model.Usage;
import energy.ballast.model.WaterHeater;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The estimate against a synthetic tank that is not the one it assumes: smaller, leakier, cooler, and read to half a degree. */
class HotWaterGaugeTest {
    private static final Tank STATED = Tank.ofLitres(200, 2, 45, 62, 568);
    private static final Tank REAL = Tank.ofLitres(190, 2, 45, 60, 450);
    private static final double TICK_HOURS = 1 / 60.0;

    private final Layers water = Layers.uniform(REAL, 60);
    private final List<Usage> learnt = new ArrayList<>();
    private final DrawOutlook habits = DrawOdds.unknown(ZoneOffset.UTC);
    private final SplittableRandom random = new SplittableRandom(3);
    private HotWaterGauge gauge;
    private WaterHeater.Setup setup;
    private DoubleUnaryOperator probeReads = celsius -> Math.rint(2 * celsius) / 2;
    private boolean metered = true;
    private boolean calling;
    private int minute;
    private double drawnKwh;
    private HotWater estimate;

    private void fit(double probePercent, @Nullable Double secondPercent) {
        setup = new WaterHeater.Setup(probePercent, secondPercent, WaterHeater.Comfort.NORMAL);
        gauge = new HotWaterGauge(
                "h", new WaterHeater(STATED, WaterHeater.Kind.RELAY, 62, Duration.ZERO, Duration.ZERO, null, setup));
    }

    private void tick(boolean supplied, double drawKwh) {
        water.stand(TICK_HOURS);
        drawnKwh += drawKwh - water.draw(drawKwh);
        calling = water.temperatureC(Layers.THERMOSTAT) < (calling ? 60 : 56);
        double powerKw = supplied && calling ? 2 : 0;
        water.heat(powerKw * TICK_HOURS);
        Double secondC =
                setup.secondProbePercent() == null ? null : water.temperatureC(Layers.at(setup.secondProbePercent()));
        Reading.OfHeater reading = new Reading.OfHeater(
                Duration.ofMinutes(++minute),
                probeReads.applyAsDouble(water.temperatureC(Layers.at(setup.probePercent()))),
                null,
                null,
                secondC);
        estimate = gauge.observe(
                Bench.START.plusSeconds(60L * minute),
                TICK_HOURS,
                reading,
                new HotWaterGauge.Element(supplied, metered || !supplied ? powerKw : null, 62),
                habits,
                learnt::add);
    }

    /** Days with heating from 00:00 to 05:00 and three showers or so, and the mean error of the usable heat. */
    private double live(int days) {
        double errorKwh = 0;
        int showering = 0;
        for (int tick = 0; tick < days * 1440; tick++) {
            showering =
                    tick % 1440 > 420 && random.nextInt(340) == 0 ? random.nextInt(3, 9) : Math.max(0, showering - 1);
            tick(tick % 1440 < 300, showering > 0 ? 0.28 : 0);
            errorKwh += Math.abs(estimate.usableKwh() - water.usableKwh()) / (days * 1440);
            assertThat(estimate.trust()).as("at minute %d", tick).isNotEqualTo(HotWater.Trust.DOUBTED);
        }
        return errorKwh;
    }

    @ParameterizedTest
    @CsvSource({
        "15, , true, 0.6, 1.3",
        "50, , true, 1.1, 1.3",
        "70, , true, 1, 1.3",
        "70, 20, true, 0.4, 1.3",
        "70, , false, 1.2, 2",
        "15, , false, 0.7, 1.4"
    })
    void followsTheHotWaterFromAProbeAtAnyHeight(
            double probePercent,
            @Nullable Double secondPercent,
            boolean isMetered,
            double mostErrorKwh,
            double mostLearntShare) {
        fit(probePercent, secondPercent);
        metered = isMetered;

        assertThat(live(14)).isLessThan(mostErrorKwh);
        // The tank's higher losses pass for draws, and without a meter so do those that are only feared. Both err to
        // the safe side.
        assertThat(learnt.stream().mapToDouble(usage -> usage.hotWaterKw() / 4).sum() / drawnKwh)
                .isBetween(0.85, mostLearntShare);
    }

    @Test
    void aProbeThatFallsOffPassesForAnEmptyTankUntilHeatingFailsToMoveIt() {
        fit(70, null);
        live(1);
        probeReads = celsius -> 21;

        tick(false, 0);
        assertThat(estimate.usableKwh()).isLessThan(water.usableKwh() / 3);
        for (int tick = 0; tick < 180; tick++) {
            tick(true, 0);
        }
        assertThat(estimate.trust()).isEqualTo(HotWater.Trust.DOUBTED);
    }

    @ParameterizedTest
    @CsvSource({"2, SOUND", "12, SOUND", "60, DOUBTED"})
    void anElementMayRunOnBrieflyAfterItsSetpointIsLowered(int minutes, HotWater.Trust trust) {
        Tank large = Tank.ofLitres(400, 2, 45, 70, 568);
        Layers layers = Layers.uniform(large, 60);
        gauge = new HotWaterGauge(
                "h", new WaterHeater(large, WaterHeater.Kind.THERMOSTAT, 60, Duration.ZERO, Duration.ZERO, null));
        for (int tick = 0; tick < 90; tick++) {
            double powerKw = tick < 21 + minutes ? 2 : 0;
            layers.heat(powerKw * TICK_HOURS);
            estimate = gauge.observe(
                    Bench.START.plusSeconds(60L * tick),
                    TICK_HOURS,
                    new Reading.OfHeater(Duration.ofMinutes(tick), Math.rint(10 * layers.meanC()) / 10, powerKw, null),
                    new HotWaterGauge.Element(true, powerKw, tick < 21 ? 67 : 45),
                    habits,
                    learnt::add);
        }

        assertThat(estimate.trust()).isEqualTo(trust);
    }

    @Test
    void aShowerBetweenTwoReportsJustAfterACutOutIsAShower() {
        fit(15, null);
        double[][] reports = {{60, 2}, {61, 2}, {62, 0}, {27, 2}};
        for (int tick = 0; tick <= 90; tick++) {
            double[] report = reports[tick / 30];
            Reading.OfHeater reading =
                    new Reading.OfHeater(Duration.ofMinutes(5L * (tick / 30)), report[0], report[1], true);
            estimate = gauge.observe(
                    Bench.START.plusSeconds(10L * tick),
                    1 / 360.0,
                    reading,
                    new HotWaterGauge.Element(true, report[1], 62),
                    habits,
                    learnt::add);
        }

        assertThat(estimate.trust()).isEqualTo(HotWater.Trust.SOUND);
        assertThat(estimate.topC()).isGreaterThan(58);
    }

    @Test
    void aProbeThatSticksAtAHotValueIsDoubtedWithinADay() {
        fit(70, null);
        probeReads = celsius -> 60;
        metered = false;

        while (minute == 0 || estimate.trust() != HotWater.Trust.DOUBTED) {
            assertThat(minute).isLessThan(16 * 60);
            tick(false, 0);
        }
    }

    @Test
    void aHighProbeConfirmsNothingOfTheWaterBelowItUntilTheTankHasBeenFilled() {
        fit(70, null);
        tick(false, 0);
        for (int tick = 0; tick < 6; tick++) {
            tick(false, 0.4);
        }
        assertThat(water.temperatureC(Layers.at(70))).isGreaterThan(59);
        assertThat(estimate.bottomC()).isLessThan(40);

        for (int tick = 0; tick < 120; tick++) {
            tick(true, 0);
            assertThat(estimate.bottomC()).isLessThan(water.temperatureC(Layers.THERMOSTAT) + 1);
        }
        assertThat(estimate.bottomC()).isGreaterThan(59);
    }
}
