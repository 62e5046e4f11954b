package energy.ballast.device.modbus;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.Damage;
import energy.ballast.config.ModbusDevice;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;

/** A device that answers once, with a spoilt frame, and hangs up; so no input waits for a timeout. */
class ReplyPropertiesTest {
    private static final int UNIT = 7;
    private static final int ADDRESS = 100;
    private static final int REQUEST_BYTES = 12;
    private static final Duration HANG_GUARD = Duration.ofSeconds(30);

    private ServerSocket server;
    private Thread device;
    private volatile byte[] reply = {};

    @BeforeProperty
    void listen() throws IOException {
        server = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
        device = new Thread(this::serve, "spoilt device");
        device.start();
    }

    @AfterProperty
    void stop() throws IOException, InterruptedException {
        server.close();
        device.join();
    }

    private void serve() {
        while (!server.isClosed()) {
            try (Socket client = server.accept()) {
                client.getInputStream().readNBytes(REQUEST_BYTES);
                client.getOutputStream().write(reply);
            } catch (IOException closed) {
                // The test has ended, or the driver has hung up first.
            }
        }
    }

    @Property(tries = 900, seed = "502")
    void aReadGivesTheWordsOfAFrameThatFitsOrFails(@ForAll long seed) {
        byte[] sound = {0, 1, 0, 0, 0, 7, UNIT, 3, 4, 0x12, 0x34, (byte) 0xFF, (byte) 0xFE};
        exchange(sound, seed, unit -> {
            int[] words = unit.read(Unit.Table.HOLDING, ADDRESS, 2);
            ByteBuffer frame = ByteBuffer.wrap(reply);
            assertThat(Arrays.copyOf(reply, 9))
                    .as("the head of a frame that was taken")
                    .isEqualTo(Arrays.copyOf(sound, 9));
            assertThat(words).containsExactly(frame.getChar(9), frame.getChar(11));
        });
    }

    @Property(tries = 300, seed = "503")
    void aWriteCountsOnlyIfItsAddressIsEchoed(@ForAll long seed) {
        byte[] sound = {0, 1, 0, 0, 0, 6, UNIT, 6, 0, ADDRESS, 0, 55};
        exchange(sound, seed, unit -> {
            unit.write(ADDRESS, 55);
            assertThat(Arrays.copyOf(reply, 10))
                    .as("the head of a frame that was taken")
                    .isEqualTo(Arrays.copyOf(sound, 10));
        });
    }

    private interface Request {
        void send(Unit unit) throws IOException;
    }

    private void exchange(byte[] sound, long seed, Request request) {
        reply = spoilt(sound, Damage.random(seed));
        Profile.Pace pace = new Profile.Pace(Duration.ZERO, Duration.ZERO, Duration.ZERO, HANG_GUARD);
        Damage.readOrRefused("", reply.length, () -> {
            try (Bus bus = new Bus(new ModbusDevice.Tcp("127.0.0.1", server.getLocalPort()))) {
                request.send(
                        new RemoteUnit(bus, UNIT, new Profile.Connection(0, 0, UNIT, UNIT, true, pace), HANG_GUARD));
            } catch (IOException failure) {
                assertThat(Arrays.equals(reply, sound))
                        .as("a sound frame failed")
                        .isFalse();
                assertThat(failure.getMessage()).isNotBlank().doesNotContain("Exception", "null");
            }
        });
    }

    private static byte[] spoilt(byte[] sound, Random random) {
        byte[] frame = Arrays.copyOf(sound, random.nextInt(4) == 0 ? random.nextInt(sound.length + 8) : sound.length);
        for (int edits = frame.length == 0 ? 0 : random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(frame.length);
            frame[at] = (byte)
                    (random.nextBoolean()
                            ? random.nextInt()
                            : random.nextBoolean() ? frame[at] ^ 0x80 : frame[at] + random.nextInt(5) - 2);
        }
        return frame;
    }
}
