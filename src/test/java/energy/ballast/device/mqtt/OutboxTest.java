package energy.ballast.device.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class OutboxTest {
    private static final String REFUSED = "plan";

    private static void add(Outbox outbox, String topic, boolean retained) {
        outbox.add(new Outbox.Letter(topic, () -> new byte[0], retained));
    }

    /** One connection to a broker that hangs up on one topic. Returns the topics that were sent. */
    private static List<String> connect(Outbox outbox) throws InterruptedException {
        List<String> sent = new ArrayList<>();
        add(outbox, "last", true);
        while (!sent.contains("last") && !sent.contains(REFUSED)) {
            Outbox.Letter letter = outbox.take(() -> false);
            sent.add(letter.topic());
            if (!letter.topic().equals(REFUSED)) {
                outbox.done(letter);
            }
        }
        outbox.restoreUnacknowledged();
        return sent;
    }

    @Test
    void anEventThatMakesTheBrokerHangUpStopsBlockingTheRest() throws InterruptedException {
        Outbox outbox = new Outbox(Duration.ofHours(1));
        add(outbox, REFUSED, false);
        for (int attempt = 0; attempt < 3; attempt++) {
            assertThat(connect(outbox)).containsExactly(REFUSED);
        }
        assertThat(connect(outbox)).containsExactly("last");

        add(outbox, REFUSED, true);
        assertThat(connect(outbox)).as("when it is published anew").containsExactly("last");
    }

    @Test
    void whatWasHeldBackIsTriedAgainAfterItsTerm() throws InterruptedException {
        Outbox outbox = new Outbox(Duration.ZERO);
        add(outbox, REFUSED, false);
        for (int attempt = 0; attempt < 3; attempt++) {
            connect(outbox);
        }
        assertThat(connect(outbox)).containsExactly("last");
        assertThat(connect(outbox)).containsExactly(REFUSED);
        assertThat(connect(outbox)).containsExactly("last");
    }
}
