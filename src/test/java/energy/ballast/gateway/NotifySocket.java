package energy.ballast.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Stands in for systemd's notification socket. The kernel may queue as few as ten messages, so drain it often. */
public final class NotifySocket implements AutoCloseable {
    private final Libc libc;
    private final int socket;
    private final String name;

    private interface Libc extends Library {
        int socket(int domain, int type, int protocol);

        int bind(int socket, byte[] address, int length);

        NativeLong recv(int socket, byte[] buffer, NativeLong length, int flags);

        int close(int socket);
    }

    /** Listens at a path, or at an abstract name that starts with '@'. Skips the test on other systems than Linux. */
    public NotifySocket(String name) {
        assumeTrue(Platform.isLinux(), "systemd is for Linux");
        this.name = name;
        libc = Native.load(Platform.C_LIBRARY_NAME, Libc.class);
        socket = libc.socket(1, 2, 0);
        byte[] address = SystemdNotifier.address(name);
        assertThat(libc.bind(socket, address, address.length)).isZero();
    }

    public Map<String, String> environment() {
        return Map.of("NOTIFY_SOCKET", name);
    }

    /** The messages that came since the last call. */
    public List<String> drain() {
        List<String> messages = new ArrayList<>();
        byte[] buffer = new byte[4096];
        int length;
        while ((length = libc.recv(socket, buffer, new NativeLong(buffer.length), 0x40)
                        .intValue())
                >= 0) {
            messages.add(new String(buffer, 0, length, UTF_8));
        }
        return messages;
    }

    @Override
    public void close() {
        libc.close(socket);
    }
}
