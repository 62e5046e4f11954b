package energy.ballast.device;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BackoffTest {
    @Test
    void theWaitGrowsToItsLongestAndStaysThereHoweverLongTheOutage() {
        Backoff.Waits waits = new Backoff.Waits(Duration.ofSeconds(5), 2, Duration.ofMinutes(1));

        assertThat(IntStream.of(0, 1, 2, 4, 5, Integer.MAX_VALUE)
                        .mapToObj(failures -> waits.after(failures).toSeconds()))
                .containsExactly(0L, 5L, 10L, 40L, 60L, 60L);
    }
}
