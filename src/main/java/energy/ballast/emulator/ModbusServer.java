package energy.ballast.emulator;

import com.ghgande.j2mod.modbus.ModbusIOException;
import com.ghgande.j2mod.modbus.io.ModbusTCPTransport;
import com.ghgande.j2mod.modbus.msg.ModbusRequest;
import com.ghgande.j2mod.modbus.msg.ModbusResponse;
import com.ghgande.j2mod.modbus.msg.ReadInputRegistersRequest;
import com.ghgande.j2mod.modbus.msg.ReadInputRegistersResponse;
import com.ghgande.j2mod.modbus.msg.ReadMultipleRegistersRequest;
import com.ghgande.j2mod.modbus.msg.ReadMultipleRegistersResponse;
import com.ghgande.j2mod.modbus.msg.WriteMultipleRegistersRequest;
import com.ghgande.j2mod.modbus.msg.WriteMultipleRegistersResponse;
import com.ghgande.j2mod.modbus.msg.WriteSingleRegisterRequest;
import com.ghgande.j2mod.modbus.msg.WriteSingleRegisterResponse;
import com.ghgande.j2mod.modbus.procimg.InputRegister;
import com.ghgande.j2mod.modbus.procimg.SimpleRegister;
import energy.ballast.device.modbus.Refusal;
import energy.ballast.device.modbus.Unit;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Serves units on one TCP port. It uses j2mod's framing without its slaves, which keep a fixed pool of threads each,
 * share a global registry, and cannot refuse a write as a whole.
 */
final class ModbusServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ModbusServer.class);
    private static final int MOST_CLIENTS = 32;
    private static final int MOST_WORDS = 125;
    private static final long STACK_BYTES = 256 * 1024;

    private final ServerSocket listener = new ServerSocket();
    private final Map<Integer, Unit> units;
    private final Set<Socket> clients = ConcurrentHashMap.newKeySet();
    private final Thread acceptor;

    ModbusServer(InetSocketAddress address, Map<Integer, Unit> units) throws IOException {
        this.units = Map.copyOf(units);
        try {
            listener.setReuseAddress(true);
            listener.bind(address);
        } catch (IOException e) {
            listener.close();
            throw new IOException(
                    "cannot serve Modbus on " + address.getHostString() + ":" + address.getPort() + ": "
                            + e.getMessage(),
                    e);
        }
        acceptor = start(this::accept);
    }

    int port() {
        return listener.getLocalPort();
    }

    private static Thread start(Runnable work) {
        Thread thread = new Thread(null, work, "modbus-server", STACK_BYTES);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    private void accept() {
        try {
            while (true) {
                Socket client = listener.accept();
                if (clients.size() < MOST_CLIENTS) {
                    clients.add(client);
                    start(() -> serve(client));
                } else {
                    close(client);
                }
            }
        } catch (IOException e) {
            if (!listener.isClosed()) {
                LOG.warn("The simulated devices on port {} take no more connections: {}", port(), e.getMessage());
            }
        }
    }

    private void serve(Socket client) {
        try (client) {
            client.setTcpNoDelay(true);
            ModbusTCPTransport transport = new ModbusTCPTransport(client);
            transport.setTimeout(0);
            while (true) {
                ModbusRequest request = transport.readRequest(null);
                ModbusResponse reply = answer(request);
                reply.setTransactionID(request.getTransactionID());
                reply.setUnitID(request.getUnitID());
                transport.writeResponse(reply);
            }
        } catch (IOException | ModbusIOException | RuntimeException e) {
            LOG.debug("A Modbus client has gone", e);
        } finally {
            clients.remove(client);
        }
    }

    private ModbusResponse answer(ModbusRequest request) throws IOException {
        Unit unit = units.get(request.getUnitID());
        try {
            if (unit == null) {
                return request.createExceptionResponse(Refusal.NO_PATH);
            }
            if (request instanceof ReadMultipleRegistersRequest read) {
                return new ReadMultipleRegistersResponse(
                        read(unit, Unit.Table.HOLDING, read.getReference(), read.getWordCount()));
            }
            if (request instanceof ReadInputRegistersRequest read) {
                return new ReadInputRegistersResponse(
                        read(unit, Unit.Table.INPUT, read.getReference(), read.getWordCount()));
            }
            if (request instanceof WriteSingleRegisterRequest write) {
                unit.write(write.getReference(), write.getRegister().toUnsignedShort());
                return new WriteSingleRegisterResponse(
                        write.getReference(), write.getRegister().toUnsignedShort());
            }
            if (request instanceof WriteMultipleRegistersRequest write) {
                unit.write(
                        write.getReference(),
                        Arrays.stream(write.getRegisters())
                                .mapToInt(InputRegister::toUnsignedShort)
                                .toArray());
                return new WriteMultipleRegistersResponse(write.getReference(), write.getWordCount());
            }
            return request.createExceptionResponse(Refusal.ILLEGAL_FUNCTION);
        } catch (Refusal e) {
            return request.createExceptionResponse(e.code());
        }
    }

    private static SimpleRegister[] read(Unit unit, Unit.Table table, int address, int count) throws IOException {
        if (count < 1 || count > MOST_WORDS) {
            throw new Refusal(Refusal.ILLEGAL_VALUE, address);
        }
        return Arrays.stream(unit.read(table, address, count))
                .mapToObj(SimpleRegister::new)
                .toArray(SimpleRegister[]::new);
    }

    /** The port is free again when this returns. */
    @Override
    public void close() {
        close(listener);
        try {
            acceptor.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        clients.forEach(ModbusServer::close);
    }

    private static void close(Closeable socket) {
        try {
            socket.close();
        } catch (IOException e) {
            LOG.debug("Could not close a socket", e);
        }
    }
}
