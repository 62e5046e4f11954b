package energy.ballast.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class RainflowTest {
    /** A full cycle costs the square of its swing. */
    private static double cost(double... levels) {
        Rainflow rainflow = new Rainflow(new Ageing(1, 1, 2, 5));
        Arrays.stream(levels).forEach(rainflow::add);
        return rainflow.cost();
    }

    @Test
    void aSmallLoopInsideALargeOneCostsItsOwnSwing() {
        assertThat(cost(1, 0.2, 0.3, 0.1, 1)).isCloseTo(0.9 * 0.9 + 0.1 * 0.1, within(1e-12));
    }

    @Test
    void restsAndPointsOnTheWayAreNoTurns() {
        assertThat(cost(0.5, 0.5, 0.7, 0.7, 1, 1, 0.8, 0.5)).isCloseTo(0.25, within(1e-12));
        assertThat(cost(0.4, 0.4)).isZero();
    }

    @Test
    void swingsThatNoLoopClosesAreHalfCycles() {
        // Halves of 0.3, 0.4, 0.8, 0.9, 0.8 and 0.6, and one whole loop of 0.4.
        assertThat(cost(0.2, 0.5, 0.1, 0.9, 0.3, 0.7, 0, 0.8, 0.2))
                .isCloseTo((0.09 + 0.16 + 0.64 + 0.81 + 0.64 + 0.36) / 2 + 0.16, within(1e-12));
    }
}
