package energy.ballast.device.modbus;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.device.modbus.Worker.Urgency;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class WorkerTest {
    @Test
    void theUrgentGoFirstOnOneThread() {
        List<Runnable> threads = new ArrayList<>();
        List<Urgency> order = new ArrayList<>();
        Worker worker = new Worker(threads::add, () -> {});
        for (Urgency urgency : List.of(Urgency.DOUBTFUL, Urgency.READ, Urgency.WRITE, Urgency.RELEASE)) {
            worker.submit(urgency, () -> order.add(urgency));
        }

        assertThat(threads).singleElement().satisfies(Runnable::run);
        assertThat(order).containsExactly(Urgency.RELEASE, Urgency.WRITE, Urgency.READ, Urgency.DOUBTFUL);
    }
}
