package energy.ballast.emulator;

import energy.ballast.device.modbus.Unit;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;

/** A test's own units behind a Modbus TCP port on loopback. */
public final class ServedUnits implements AutoCloseable {
    private final ModbusServer server;

    public ServedUnits(Map<Integer, Unit> units) throws IOException {
        server = new ModbusServer(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), units);
    }

    public int port() {
        return server.port();
    }

    @Override
    public void close() {
        server.close();
    }
}
