package energy.ballast.device.modbus;

import java.io.IOException;

/** One unit's registers, as 16-bit words at wire addresses. Calls block, and come from one thread at a time. */
public interface Unit {
    /** Holding registers are read by function 3 and can be written; input registers are read by function 4. */
    enum Table {
        HOLDING,
        INPUT
    }

    /** Reads in one request. A {@link Refusal} means that the unit answered with an exception. */
    int[] read(Table table, int address, int count) throws IOException;

    /** Writes holding registers in one request. */
    void write(int address, int... words) throws IOException;
}
