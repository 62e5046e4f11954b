package energy.ballast.device.modbus;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.config.ModbusDevice;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small devices know only one of the two functions that write. */
class WriteFunctionTest {
    @ParameterizedTest
    @CsvSource({"sunspec, 16, 6", "huawei-luna2000, 6, 16"})
    void theOtherFunctionIsTriedAndThenKept(String driver, int lacking, int known) throws IOException {
        List<Integer> functions = new CopyOnWriteArrayList<>();
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Bus bus = new Bus(
                        new ModbusDevice.Tcp(server.getInetAddress().getHostAddress(), server.getLocalPort()))) {
            new Thread(() -> serve(server, known, functions)).start();
            Unit unit = new RemoteUnit(bus, 1, Profiles.shipped().named(driver).connection(), Duration.ofSeconds(30));
            unit.write(40348, 3);
            unit.write(40348, 0);
        }
        assertThat(functions).containsExactly(lacking, known, known);
    }

    private static void serve(ServerSocket server, int known, List<Integer> functions) {
        try (Socket client = server.accept()) {
            for (byte[] header = client.getInputStream().readNBytes(7);
                    header.length == 7;
                    header = client.getInputStream().readNBytes(7)) {
                byte[] request = client.getInputStream().readNBytes(header[5] - 1);
                functions.add((int) request[0]);
                byte[] reply =
                        request[0] == known ? Arrays.copyOf(request, 5) : new byte[] {(byte) (request[0] | 0x80), 1};
                header[5] = (byte) (reply.length + 1);
                client.getOutputStream()
                        .write(ByteBuffer.allocate(7 + reply.length)
                                .put(header)
                                .put(reply)
                                .array());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
