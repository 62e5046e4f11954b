package energy.ballast.device.mqtt;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/**
 * A stream of MQTT packets in which one that is too long is cut short. Paho allocates whatever length a packet states,
 * up to 256 MB, so one retained message could otherwise exhaust the heap at every start.
 */
final class BoundedPackets extends InputStream {
    private static final int MAX_LENGTH_BYTES = 4;
    private final DataInputStream in;
    private final int maxBodyBytes;
    private final ByteBuffer header = ByteBuffer.allocate(1 + MAX_LENGTH_BYTES).limit(0);
    private int bodyLeft;
    private int excess;

    BoundedPackets(InputStream in, int maxBodyBytes) {
        this.in = new DataInputStream(in);
        this.maxBodyBytes = maxBodyBytes;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        if (length == 0) {
            return 0;
        }
        if (!header.hasRemaining() && bodyLeft == 0 && !nextPacket()) {
            return -1;
        }
        if (header.hasRemaining()) {
            into[offset] = header.get();
            return 1;
        }
        int count = in.read(into, offset, Math.min(length, bodyLeft));
        bodyLeft -= Math.max(0, count);
        return count;
    }

    private boolean nextPacket() throws IOException {
        in.skipNBytes(excess);
        excess = 0;
        int type = in.read();
        if (type < 0) {
            return false;
        }
        int stated = readLength();
        bodyLeft = Math.min(stated, maxBodyBytes);
        excess = stated - bodyLeft;
        header.clear().put((byte) type);
        int rest = bodyLeft;
        for (; rest > 0x7F; rest >>= 7) {
            header.put((byte) (rest | 0x80));
        }
        header.put((byte) rest).flip();
        return true;
    }

    private int readLength() throws IOException {
        int length = 0;
        for (int index = 0; index < MAX_LENGTH_BYTES; index++) {
            int digit = in.readUnsignedByte();
            length |= (digit & 0x7F) << (7 * index);
            if (digit <= 0x7F) {
                return length;
            }
        }
        throw new IOException("the server does not speak MQTT");
    }
}
