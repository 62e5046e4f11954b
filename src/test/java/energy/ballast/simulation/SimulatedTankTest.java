package energy.ballast.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import energy.ballast.model.Series;
import energy.ballast.model.Tank;
import energy.ballast.model.Timeline;
import energy.ballast.model.WaterHeater;
import energy.ballast.replay.Bursts;
import energy.ballast.replay.SimulatedTank;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulatedTankTest {
    private static final WaterHeater HEATER = new WaterHeater(
            Tank.ofLitres(200, 2, 45, 60, 568), WaterHeater.Kind.RELAY, 60, Duration.ZERO, Duration.ZERO, null);

    /** Three synthetic days with one very large bath. The figures are those of the reference model of a layered tank. */
    @ParameterizedTest
    @CsvSource({"96, 32.0, 0.0617", "20, 17.067, 0.2380"})
    void agreesWithTheReferenceModel(int suppliedQuarters, double heatedKwh, double unmetShare) {
        SimulatedTank tank = new SimulatedTank(HEATER);
        double takenKwh = 0;
        double drawnKwh = 0;
        for (int quarter = 0; quarter < 3 * 96; quarter++) {
            boolean bath = quarter / 96 == 1;
            double drawKw = switch (quarter % 96) {
                case 28 -> 12;
                case 29 -> 6;
                case 52 -> 1;
                case 80 -> bath ? 32 : 8;
                case 81 -> bath ? 16 : 0;
                default -> 0;
            };
            tank.supply(quarter % 96 < suppliedQuarters);
            tank.advance(0.25, drawKw);
            takenKwh += tank.powerKw() / 4;
            drawnKwh += drawKw / 4;
        }
        assertThat(takenKwh).isCloseTo(heatedKwh, within(0.05));
        // The reference counts a minute as served even if it asks for more than the top layer holds.
        assertThat(tank.unmetKwh() / drawnKwh).isBetween(unmetShare - 0.001, unmetShare + 0.02);
    }

    @Property(tries = 200, seed = "5")
    void anHoursHotWaterComesWholeInAFewMinutes(
            @ForAll @DoubleRange(min = 0.01, max = 30) double kwh, @ForAll @IntRange(max = 9000) int hour) {
        Instant start = Instant.EPOCH.plusSeconds(3600L * hour);
        Timeline.Interval interval = new Timeline.Interval(start, start.plusSeconds(3600), kwh);
        Series slotsKw = Series.generate(12, slot -> Bursts.kw("h", interval, start.plusSeconds(300L * slot)));

        assertThat(slotsKw.mean()).isCloseTo(kwh, within(1e-9));
        assertThat(Arrays.stream(slotsKw.toArray()).filter(kw -> kw > 0).count())
                .isEqualTo((long) Math.min(12, Math.ceil(12 * kwh / 17)));
    }
}
