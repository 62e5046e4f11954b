package energy.ballast.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SystemdNotifierTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"", "@"})
    void speaksToAPathOrAnAbstractName(String prefix) {
        try (NotifySocket systemd = new NotifySocket(prefix + folder.resolve("notify"))) {
            SystemdNotifier notifier = SystemdNotifier.fromEnvironment(systemd.environment());
            notifier.ready();
            notifier.watchdog();
            notifier.status("Évora\nSTOPPING=1");
            notifier.stopping();
            assertThat(systemd.drain())
                    .containsExactly("READY=1", "WATCHDOG=1", "STATUS=Évora STOPPING=1", "STOPPING=1");
        }
    }

    @Test
    void outlivesASocketThatIsMissingOrFull() {
        String name = folder.resolve("notify").toString();
        SystemdNotifier notifier = SystemdNotifier.fromEnvironment(Map.of("NOTIFY_SOCKET", name));
        notifier.ready();
        try (NotifySocket systemd = new NotifySocket(name)) {
            IntStream.range(0, 2000).forEach(tick -> notifier.watchdog());
            assertThat(systemd.drain()).containsOnly("WATCHDOG=1");
            SystemdNotifier.fromEnvironment(Map.of()).ready();
            notifier.stopping();
            assertThat(systemd.drain()).containsExactly("STOPPING=1");
        }
    }
}
