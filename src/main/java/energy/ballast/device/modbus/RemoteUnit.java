package energy.ballast.device.modbus;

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
import energy.ballast.web.report.Table;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** A unit at the other end of a bus. A reply counts only if it fits its request. */
final class RemoteUnit implements Unit {
    private final Bus bus;
    private final int id;
    private final Profile.Pace pace;
    private boolean singleWrites;

    RemoteUnit(Bus bus, int id, Profile.Connection connection, Duration ioTimeout) {
        this.bus = bus;
        this.id = id;
        singleWrites = connection.singleWrites();
        Profile.Pace own = connection.pace();
        pace = new Profile.Pace(
                own.betweenRequests(),
                own.afterWrite(),
                own.afterConnect(),
                Collections.max(List.of(own.replyTimeout(), ioTimeout)));
    }

    @Override
    public int[] read(Table table, int address, int count) throws IOException {
        ModbusResponse reply = send(
                table == Table.INPUT
                        ? new ReadInputRegistersRequest(address, count)
                        : new ReadMultipleRegistersRequest(address, count),
                address,
                Duration.ZERO);
        // j2mod rounds an odd count of bytes down.
        InputRegister[] words = reply instanceof ReadInputRegistersResponse input && input.getByteCount() == 2 * count
                ? input.getRegisters()
                : reply instanceof ReadMultipleRegistersResponse holding && holding.getByteCount() == 2 * count
                        ? holding.getRegisters()
                        : new InputRegister[0];
        require(words != null && words.length == count);
        return Arrays.stream(words).mapToInt(InputRegister::toUnsignedShort).toArray();
    }

    /** One word can go by either function, and small devices know only one of them. */
    @Override
    public void write(int address, int... words) throws IOException {
        try {
            write(singleWrites && words.length == 1, address, words);
        } catch (Refusal e) {
            if (e.code() != Refusal.ILLEGAL_FUNCTION || words.length > 1) {
                throw e;
            }
            write(!singleWrites, address, words);
            singleWrites = !singleWrites;
        }
    }

    private void write(boolean byFunction6, int address, int[] words) throws IOException {
        if (byFunction6) {
            ModbusResponse reply = send(
                    new WriteSingleRegisterRequest(address, new SimpleRegister(words[0])), address, pace.afterWrite());
            require(reply instanceof WriteSingleRegisterResponse echo && echo.getReference() == address);
        } else {
            SimpleRegister[] registers =
                    Arrays.stream(words).mapToObj(SimpleRegister::new).toArray(SimpleRegister[]::new);
            ModbusResponse reply =
                    send(new WriteMultipleRegistersRequest(address, registers), address, pace.afterWrite());
            require(reply instanceof WriteMultipleRegistersResponse echo
                    && echo.getReference() == address
                    && echo.getWordCount() == words.length);
        }
    }

    private ModbusResponse send(ModbusRequest request, int address, Duration thenRest) throws IOException {
        request.setUnitID(id);
        return bus.exchange(request, address, pace, thenRest);
    }

    private void require(boolean fits) throws IOException {
        if (!fits) {
            bus.drop();
            throw new IOException("a garbled reply");
        }
    }

    @Override
    public String toString() {
        return bus + " unit " + id;
    }
}
