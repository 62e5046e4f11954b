package energy.ballast.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class BaseLoadTest {
    @Test
    void anOldMeterReadingIsHeldAgainstThePowersOfItsOwnTime() {
        RecentPowers heater = new RecentPowers();
        heater.add(Duration.ofSeconds(10), 0);
        heater.add(Duration.ofSeconds(20), 1.5);
        BaseLoad base = new BaseLoad();

        base.observe(0.4, heater.share(Duration.ofSeconds(10)));

        assertThat(base.baseKw()).isEqualTo(0.4);
        assertThat(base.settled()).isFalse();
    }
}
