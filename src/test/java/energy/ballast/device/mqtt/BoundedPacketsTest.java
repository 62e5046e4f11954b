package energy.ballast.device.mqtt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class BoundedPacketsTest {
    private static byte[] packet(int length) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(0x30);
        int rest = length;
        do {
            out.write(rest % 128 + (rest >= 128 ? 128 : 0));
            rest /= 128;
        } while (rest > 0);
        IntStream.range(0, length).forEach(out::write);
        return out.toByteArray();
    }

    @Property(seed = "1883", tries = 100)
    void cutsLongPacketsAndKeepsTheStreamInStep(
            @ForAll @net.jqwik.api.constraints.Size(max = 5) List<@IntRange(max = 20_000) Integer> lengths,
            @ForAll @IntRange(min = 1, max = 20_000) int limit)
            throws IOException {
        ByteArrayOutputStream sent = new ByteArrayOutputStream();
        ByteArrayOutputStream expected = new ByteArrayOutputStream();
        for (int length : lengths) {
            sent.writeBytes(packet(length));
            expected.writeBytes(packet(Math.min(length, limit)));
        }
        assertThat(new BoundedPackets(new ByteArrayInputStream(sent.toByteArray()), limit).readAllBytes())
                .isEqualTo(expected.toByteArray());
    }

    @Test
    void refusesALengthThatNeverEnds() {
        InputStream in = new BoundedPackets(new ByteArrayInputStream(new byte[] {0x30, -1, -1, -1, -1, -1}), 10);
        assertThatThrownBy(in::read).hasMessageContaining("does not speak MQTT");
    }
}
