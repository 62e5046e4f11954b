package energy.ballast.device.modbus;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Stands between a Modbus TCP client and a server on loopback, and spoils replies: those that a test names, or a seeded
 * share. The request always reaches the server, so a write may take effect although its reply is lost.
 */
public final class FaultyProxy implements AutoCloseable {
    /** What happens to a reply. Only the last two make the client wait for its timeout. */
    public enum Fault {
        NONE,
        /** The connection is closed instead. */
        DROPPED,
        /** Half of it arrives before the connection is closed. */
        TRUNCATED,
        /** A bit of its transaction id, protocol, unit or function is flipped. */
        GARBLED_HEADER,
        /** Random bytes come in its place. */
        NOISE,
        /** It is well formed, but one register short. */
        SHORT,
        /** It is replaced by exception 4. */
        DEVICE_FAILURE,
        /** The reply before it comes again in its place. */
        REPEATED,
        /** It is held back until the client sends its next request on the same connection. */
        LATE,
        LOST
    }

    private static final int HEADER = 6;

    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final int serverPort;
    private final Random random;
    private final Queue<Fault> script = new ConcurrentLinkedQueue<>();
    private final Set<Socket> clients = ConcurrentHashMap.newKeySet();
    private final Set<Integer> silentUnits = ConcurrentHashMap.newKeySet();
    private final AtomicInteger connections = new AtomicInteger();
    private final AtomicLong faults = new AtomicLong();
    private volatile double share;
    private volatile double slowShare;

    public FaultyProxy(int serverPort, long seed) throws IOException {
        this.serverPort = serverPort;
        random = new Random(seed);
        start(this::accept);
    }

    public int port() {
        return listener.getLocalPort();
    }

    /** Spoils a share of the replies in ways that show at once, and a further share by delaying or losing them. */
    public FaultyProxy spoil(double share, double slowShare) {
        this.share = share;
        this.slowShare = slowShare;
        return this;
    }

    /** Decides the fate of the next replies. */
    public void next(Fault... fates) {
        script.addAll(List.of(fates));
    }

    /** A silent unit hears nothing and answers nothing. */
    public void silence(int unit, boolean silent) {
        if (silent) {
            silentUnits.add(unit);
        } else {
            silentUnits.remove(unit);
        }
    }

    public void dropConnections() {
        clients.forEach(FaultyProxy::close);
    }

    /** How many connections have been accepted. */
    public int connections() {
        return connections.get();
    }

    /** How many replies have been spoilt. */
    public long faults() {
        return faults.get();
    }

    private static void start(Runnable work) {
        Thread thread = new Thread(work, "faulty-proxy");
        thread.setDaemon(true);
        thread.start();
    }

    private void accept() {
        try {
            while (true) {
                Socket client = listener.accept();
                connections.incrementAndGet();
                clients.add(client);
                start(() -> relay(client));
            }
        } catch (IOException closed) {
            dropConnections();
        }
    }

    private void relay(Socket client) {
        try (client;
                Socket server = new Socket(InetAddress.getLoopbackAddress(), serverPort)) {
            client.setTcpNoDelay(true);
            server.setTcpNoDelay(true);
            DataInputStream requests = new DataInputStream(new java.io.BufferedInputStream(client.getInputStream()));
            DataInputStream replies = new DataInputStream(new java.io.BufferedInputStream(server.getInputStream()));
            byte[] previous = new byte[0];
            Fault fault = Fault.NONE;
            while (fault != Fault.DROPPED && fault != Fault.TRUNCATED && fault != Fault.NOISE) {
                byte[] request = frame(requests);
                if (fault == Fault.LATE) {
                    client.getOutputStream().write(previous);
                }
                fault = Fault.NONE;
                if (!silentUnits.contains(request[HEADER] & 0xFF)) {
                    server.getOutputStream().write(request);
                    byte[] reply = frame(replies);
                    fault = fate(previous.length > 0);
                    client.getOutputStream().write(spoilt(reply, previous, fault));
                    previous = reply;
                }
            }
        } catch (IOException ended) {
            // Either side may hang up at any time.
        } finally {
            clients.remove(client);
        }
    }

    private static byte[] frame(DataInputStream in) throws IOException {
        byte[] header = new byte[HEADER];
        in.readFully(header);
        byte[] frame = Arrays.copyOf(
                header, HEADER + Short.toUnsignedInt(ByteBuffer.wrap(header).getShort(4)));
        in.readFully(frame, HEADER, frame.length - HEADER);
        return frame;
    }

    private Fault fate(boolean canRepeat) {
        Fault fault = script.poll();
        if (fault == null) {
            double draw = random.nextDouble();
            List<Fault> kinds = draw < slowShare
                    ? List.of(Fault.LATE, Fault.LOST)
                    : List.copyOf(EnumSet.range(Fault.DROPPED, Fault.REPEATED));
            fault = draw < slowShare + share ? kinds.get(random.nextInt(kinds.size())) : Fault.NONE;
        }
        if (fault != Fault.NONE) {
            faults.incrementAndGet();
        }
        return fault == Fault.REPEATED && !canRepeat ? Fault.DROPPED : fault;
    }

    private byte[] spoilt(byte[] reply, byte[] previous, Fault fault) {
        return switch (fault) {
            case NONE -> reply;
            case DROPPED, LATE, LOST -> new byte[0];
            case TRUNCATED -> Arrays.copyOf(reply, reply.length / 2);
            case REPEATED -> previous;
            case GARBLED_HEADER -> {
                byte[] garbled = reply.clone();
                garbled[new int[] {0, 1, 2, 3, 6, 7}[random.nextInt(6)]] ^= (byte) (1 << random.nextInt(7));
                yield garbled;
            }
            case NOISE -> {
                byte[] noise = new byte[reply.length];
                random.nextBytes(noise);
                yield noise;
            }
            case SHORT -> {
                ByteBuffer cut = resized(reply, reply.length - 2);
                boolean read = reply[7] == 3 || reply[7] == 4;
                yield (read ? cut.put(8, (byte) (reply[8] - 2)) : cut).array();
            }
            case DEVICE_FAILURE ->
                resized(reply, HEADER + 3)
                        .put(7, (byte) (reply[7] | 0x80))
                        .put(8, (byte) 4)
                        .array();
        };
    }

    private static ByteBuffer resized(byte[] frame, int length) {
        return ByteBuffer.wrap(Arrays.copyOf(frame, length)).putShort(4, (short) (length - HEADER));
    }

    @Override
    public void close() {
        close(listener);
        dropConnections();
    }

    private static void close(Closeable socket) {
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
