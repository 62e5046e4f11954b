package energy.ballast.policy;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.Draw;
import energy.ballast.model.Series;
import energy.ballast.model.Tank;
import energy.ballast.model.WaterHeater;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class TankPolicyTest {
    private static double worthOfHeat(double probePercent, @Nullable Double secondPercent) {
        WaterHeater heater = new WaterHeater(
                Tank.ofLitres(200, 2, 45, 60, 568),
                WaterHeater.Kind.RELAY,
                60,
                Duration.ZERO,
                Duration.ZERO,
                null,
                new WaterHeater.Setup(probePercent, secondPercent, WaterHeater.Comfort.NORMAL));
        TankPolicy.Step bath =
                new TankPolicy.Step(Instant.EPOCH, 15, Series.of(0.3), List.of(new Draw(0.9, 0), new Draw(0.1, 8)));
        return TankPolicy.of(heater, List.of(bath), 0.3).worthPerKwh(0, List.of(new Heat(1, 5, 9)));
    }

    @Test
    void aTankThatCannotBeSeenRunningOutValuesItsHeatMore() {
        assertThat(worthOfHeat(15, null)).isGreaterThan(worthOfHeat(70, null));
        assertThat(worthOfHeat(15, 70.0)).isEqualTo(worthOfHeat(70, null));
    }
}
