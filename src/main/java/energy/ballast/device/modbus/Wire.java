package energy.ballast.device.modbus;

import com.ghgande.j2mod.modbus.Modbus;
import com.ghgande.j2mod.modbus.ModbusIOException;
import com.ghgande.j2mod.modbus.io.AbstractModbusTransport;
import com.ghgande.j2mod.modbus.io.ModbusTCPTransport;
import com.ghgande.j2mod.modbus.msg.ModbusRequest;
import com.ghgande.j2mod.modbus.msg.ModbusResponse;
import com.ghgande.j2mod.modbus.net.SerialConnection;
import com.ghgande.j2mod.modbus.util.SerialParameters;
import energy.ballast.config.ModbusDevice;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/**
 * An open socket or serial port. It uses j2mod's transports without its masters, which retry unasked, share one
 * transaction counter and can take a late reply for the answer to the next request.
 */
final class Wire {
    private final AbstractModbusTransport transport;
    private final Closeable resource;
    private final boolean numbered;
    private int transaction;
    private int timeoutMillis;

    /** The other end has closed the connection. */
    static final class Closed extends IOException {
        Closed(Throwable cause) {
            super("the device closed the connection", cause);
        }
    }

    private Wire(AbstractModbusTransport transport, Closeable resource, boolean numbered) {
        this.transport = transport;
        this.resource = resource;
        this.numbered = numbered;
    }

    /** Opens a link whose port or baud rate is filled in. A host name is looked up anew each time. */
    static Wire open(ModbusDevice.Link link, Duration timeout) throws IOException {
        return link instanceof ModbusDevice.Tcp tcp ? connect(tcp, timeout) : openPort((ModbusDevice.Serial) link);
    }

    private static Wire connect(ModbusDevice.Tcp tcp, Duration timeout) throws IOException {
        Socket socket = new Socket();
        try {
            socket.setTcpNoDelay(true);
            socket.connect(
                    new InetSocketAddress(tcp.host(), Objects.requireNonNull(tcp.port())), (int) timeout.toMillis());
            return new Wire(new ModbusTCPTransport(socket), socket, true);
        } catch (IOException e) {
            socket.close();
            throw new IOException(
                    "cannot connect: " + (e instanceof UnknownHostException ? "unknown host" : e.getMessage()), e);
        }
    }

    private static Wire openPort(ModbusDevice.Serial line) throws IOException {
        if (line.device().startsWith("/") && !Files.isWritable(Path.of(line.device()))) {
            throw new IOException(
                    Files.exists(Path.of(line.device()))
                            ? "no permission to open the port; is the user in the group dialout?"
                            : "no such port");
        }
        SerialParameters parameters = new SerialParameters();
        parameters.setPortName(line.device());
        parameters.setBaudRate(Objects.requireNonNull(line.baud()));
        parameters.setParity(line.parity().name().toLowerCase(Locale.ROOT));
        parameters.setStopbits(Integer.toString(line.stopBits()));
        parameters.setEncoding(Modbus.SERIAL_ENCODING_RTU);
        // Leaves a UART's RS-485 mode as the system has set it.
        parameters.disableRs485Control();
        try {
            SerialConnection port = new SerialConnection(parameters);
            port.open();
            return new Wire(port.getModbusTransport(), port::close, false);
        } catch (IOException | RuntimeException | LinkageError e) {
            throw new IOException("cannot open the port: " + e.getMessage(), e);
        }
    }

    /** Sends one request, once. After any failure the wire must be closed. */
    ModbusResponse exchange(ModbusRequest request, Duration timeout) throws IOException {
        transaction = transaction % Short.MAX_VALUE + 1;
        request.setTransactionID(transaction);
        if (timeoutMillis != timeout.toMillis()) {
            timeoutMillis = (int) timeout.toMillis();
            transport.setTimeout(timeoutMillis);
        }
        ModbusResponse reply;
        try {
            transport.writeRequest(request);
            reply = transport.readResponse();
        } catch (ModbusIOException | RuntimeException e) {
            throw explain(e);
        }
        if ((numbered && (reply.getTransactionID() != transaction || reply.getProtocolID() != 0))
                || reply.getUnitID() != request.getUnitID()
                || (reply.getFunctionCode() & ~Modbus.EXCEPTION_OFFSET) != request.getFunctionCode()) {
            throw new IOException("a reply that does not belong to the request");
        }
        return reply;
    }

    private IOException explain(Exception failure) {
        // j2mod keeps no cause, only its words.
        String message = String.valueOf(failure.getMessage());
        if (!numbered) {
            return new IOException("no valid reply within " + timeoutMillis + " ms", failure);
        }
        if (message.startsWith("Socket timeout")) {
            return new IOException("no reply within " + timeoutMillis + " ms", failure);
        }
        boolean closed = Stream.of("end of stream", "Connection reset", "failed to write")
                .anyMatch(message::contains);
        return closed ? new Closed(failure) : new IOException("a garbled reply", failure);
    }

    /** May be called from any thread, and ends an exchange that is waiting. */
    void close() {
        try {
            resource.close();
        } catch (IOException e) {
            LoggerFactory.getLogger(Wire.class).debug("Could not close a Modbus connection", e);
        }
    }
}
