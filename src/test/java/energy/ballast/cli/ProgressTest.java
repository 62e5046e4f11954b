package energy.ballast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ProgressTest {
    @Test
    void speaksEveryFewSecondsWithTheTimeLeft() {
        StringWriter err = new StringWriter();
        AtomicLong seconds = new AtomicLong();
        Progress progress = new Progress(new PrintWriter(err), "days", 9, () -> seconds.get() * 1_000_000_000);

        for (int day = 1; day <= 9; day++) {
            seconds.incrementAndGet();
            progress.advance();
        }

        assertThat(err.toString().lines())
                .containsExactly("3 of 9 days, about 6 s left", "6 of 9 days, about 3 s left");
    }
}
