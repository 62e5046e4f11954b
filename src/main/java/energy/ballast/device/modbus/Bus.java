package energy.ballast.device.modbus;

import com.ghgande.j2mod.modbus.msg.ExceptionResponse;
import com.ghgande.j2mod.modbus.msg.ModbusRequest;
import com.ghgande.j2mod.modbus.msg.ModbusResponse;
import energy.ballast.config.ModbusDevice;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The one connection of a link: opened on demand, dropped after any failure, and used by one thread at a time. */
final class Bus implements AutoCloseable {
    /** Three and a half characters of eleven bits end an RTU frame. */
    private static final double SILENT_BITS = 38.5;

    private final ModbusDevice.Link link;
    private final RequestSpacing spacing = new RequestSpacing();
    private volatile @Nullable Wire wire;
    private volatile boolean closed;
    private @Nullable String unreachable;

    Bus(ModbusDevice.Link link) {
        this.link = link;
    }

    /** Sends a request about the given register, and returns a reply that is not an exception. */
    ModbusResponse exchange(ModbusRequest request, int address, Profile.Pace pace, Duration thenRest)
            throws IOException {
        for (boolean first = true; ; first = false) {
            boolean reused = wire != null;
            Wire open = connect(pace);
            spacing.await(request.getUnitID(), pace.betweenRequests());
            ModbusResponse reply;
            try {
                reply = open.exchange(request, pace.replyTimeout());
            } catch (IOException e) {
                drop();
                // Devices close idle connections, which shows only at the next request.
                boolean again = spacing.failed() || (reused && e instanceof Wire.Closed);
                if (link instanceof ModbusDevice.Serial) {
                    // RTU frames have no numbers, so only another unit's id would give a late reply away.
                    spacing.overdue(request.getUnitID(), pace.replyTimeout());
                }
                if (first && again) {
                    continue;
                }
                throw e;
            }
            int code = reply instanceof ExceptionResponse refusal ? refusal.getExceptionCode() & 0xFF : -1;
            if (code == Refusal.BUSY && spacing.failed() && first) {
                continue;
            }
            spacing.answered(request.getUnitID(), thenRest.plus(frameGap()));
            if (code >= 0) {
                throw new Refusal(code, address);
            }
            return reply;
        }
    }

    private Duration frameGap() {
        return link instanceof ModbusDevice.Serial line
                ? Duration.ofMillis(2 + (long) (1000 * SILENT_BITS / Objects.requireNonNull(line.baud())))
                : Duration.ZERO;
    }

    private Wire connect(Profile.Pace pace) throws IOException {
        Wire open = wire;
        if (open == null && !closed) {
            if (unreachable != null) {
                throw new IOException(unreachable);
            }
            try {
                open = Wire.open(link, pace.replyTimeout());
            } catch (IOException e) {
                unreachable = e.getMessage();
                throw e;
            }
            wire = open;
            if (!pace.afterConnect().isZero()) {
                spacing.rest(pace.afterConnect());
            }
        }
        if (open == null || closed) {
            drop();
            throw new IOException("the driver is closed");
        }
        return open;
    }

    /** Allows another attempt to connect. Until then one failure stands for every unit, which spares their waits. */
    void retryConnecting() {
        unreachable = null;
    }

    boolean unreachable() {
        return unreachable != null;
    }

    void drop() {
        Wire open = wire;
        wire = null;
        if (open != null) {
            open.close();
        }
    }

    @Override
    public void close() {
        closed = true;
        drop();
    }

    @Override
    public String toString() {
        return link instanceof ModbusDevice.Tcp tcp
                ? tcp.host() + ":" + tcp.port()
                : ((ModbusDevice.Serial) link).device();
    }
}
