package energy.ballast.device.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RivalryTest {
    private static final long SECOND_NANOS = 1_000_000_000L;

    private final Rivalry rivalry = new Rivalry();
    private long nowNanos;

    private boolean after(int... connectedSeconds) {
        for (int seconds : connectedSeconds) {
            nowNanos += (seconds + 1) * SECOND_NANOS;
            rivalry.ended(seconds * SECOND_NANOS, nowNanos);
        }
        return rivalry.isLikely(nowNanos);
    }

    @Test
    void aBrokerThatRestartsOrALinkThatDropsNowAndThenIsNoRival() {
        assertThat(after(3, 0, 3, 0, 3, 0, 3, 0, 3, 0, 3)).isFalse();
        assertThat(after(600, 600, 600, 600, 600, 600)).isFalse();
    }

    @Test
    void theSuspicionEndsWithAConnectionThatLasts() {
        assertThat(after(1, 5, 2, 6)).isFalse();
        assertThat(after(5)).isTrue();
        assertThat(after(5, 0)).as("knocked off while it was subscribing").isTrue();
        assertThat(rivalry.isLikely(nowNanos + 6 * SECOND_NANOS)).isTrue();
        assertThat(rivalry.isLikely(nowNanos + 30 * SECOND_NANOS)).isFalse();
    }
}
