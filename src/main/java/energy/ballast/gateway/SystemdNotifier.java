package energy.ballast.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells systemd how the daemon is doing, by the protocol of sd_notify(3). Outside systemd it does nothing and loads no
 * native code. No call blocks or throws, so the tick can make them. Thread-safe.
 */
public final class SystemdNotifier {
    private static final Logger LOG = LoggerFactory.getLogger(SystemdNotifier.class);
    private static final int AF_UNIX = 1;
    private static final int SOCK_DGRAM = 2;
    private static final int MSG_DONTWAIT = 0x40;
    private static final int MAX_STATUS_CHARS = 500;

    private final @Nullable Libc libc;
    private final byte[] address;
    private final AtomicBoolean failing = new AtomicBoolean();

    /** The JDK has Unix sockets for streams only, and systemd wants datagrams. */
    private interface Libc extends Library {
        int socket(int domain, int type, int protocol) throws LastErrorException;

        NativeLong sendto(int socket, byte[] message, NativeLong length, int flags, byte[] address, int addressLength)
                throws LastErrorException;

        int close(int socket);
    }

    private SystemdNotifier(@Nullable Libc libc, byte[] address) {
        this.libc = libc;
        this.address = address;
    }

    /** The notifier for the socket that {@code NOTIFY_SOCKET} names, if it is set. */
    public static SystemdNotifier fromEnvironment(Map<String, String> environment) {
        String socket = environment.getOrDefault("NOTIFY_SOCKET", "");
        if (socket.startsWith("/") || socket.startsWith("@")) {
            try {
                return new SystemdNotifier(Native.load(Platform.C_LIBRARY_NAME, Libc.class), address(socket));
            } catch (LinkageError e) {
                LOG.error(
                        "Cannot notify systemd; java.io.tmpdir must be writable and allow execution: {}", e.toString());
            }
        }
        return new SystemdNotifier(null, new byte[0]);
    }

    /** A {@code sockaddr_un}. An abstract name has a zero byte in the place of its '@'. */
    static byte[] address(String socket) {
        byte[] path = socket.replaceFirst("^@", "\0").getBytes(UTF_8);
        return ByteBuffer.allocate(Short.BYTES + path.length)
                .order(ByteOrder.nativeOrder())
                .putShort((short) AF_UNIX)
                .put(path)
                .array();
    }

    /** Start-up is over, and the watchdog's time begins to run. */
    public void ready() {
        send("READY=1");
    }

    /** Only the tick may call this, so that a stalled tick gets the daemon restarted. */
    public void watchdog() {
        send("WATCHDOG=1");
    }

    /** One line for {@code systemctl status}. */
    public void status(String line) {
        // A line end would start another assignment.
        send("STATUS="
                + line.substring(0, Math.min(line.length(), MAX_STATUS_CHARS)).replaceAll("\\p{Cntrl}", " "));
    }

    public void stopping() {
        send("STOPPING=1");
    }

    private void send(String message) {
        if (libc == null) {
            return;
        }
        byte[] bytes = message.getBytes(UTF_8);
        try {
            int socket = libc.socket(AF_UNIX, SOCK_DGRAM, 0);
            try {
                libc.sendto(socket, bytes, new NativeLong(bytes.length), MSG_DONTWAIT, address, address.length);
            } finally {
                libc.close(socket);
            }
            failing.set(false);
        } catch (LastErrorException e) {
            if (!failing.getAndSet(true)) {
                LOG.warn("Cannot notify systemd: {}", e.getMessage());
            }
        }
    }
}
