package energy.ballast;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Debian's Mosquitto on a free loopback port. */
public final class Mosquitto implements AutoCloseable {
    private final Path folder;
    private final Path settings;
    private final int port = Loopback.freeTcpPort();
    private Program broker;

    /** Starts a broker that lets anyone in or, given {@code lines} for its configuration file, one that follows those. */
    public Mosquitto(Path folder, String... lines) throws IOException {
        this.folder = folder;
        settings = Files.createTempFile(folder, "mosquitto", ".conf");
        // Started as root it would change to a user who cannot read the test's files.
        Files.writeString(
                settings,
                "user " + System.getProperty("user.name") + "\nlistener " + port + " 127.0.0.1\n"
                        + (lines.length == 0 ? "allow_anonymous true" : String.join("\n", lines)) + "\n");
        resume();
    }

    public int port() {
        return port;
    }

    public URI url() {
        return URI.create("tcp://127.0.0.1:" + port);
    }

    /** Starts again on the same port, with no memory of what was retained. */
    public void resume() throws IOException {
        broker = new Program(folder, List.of("/usr/sbin/mosquitto", "-c", settings.toString()));
        broker.awaitOutput(" running");
    }

    /** Runs {@code mosquitto_sub} until it has one message, which may be a retained one, and returns it. */
    public String firstMessage(String topic) throws IOException, InterruptedException {
        return Program.run(folder, "mosquitto_sub -h 127.0.0.1 -p " + port + " -C 1 -t " + topic)
                .strip();
    }

    /** A way to the broker that a test can cut. */
    public Line line() throws IOException {
        return new Line();
    }

    /** It is socat, which ends its connections when it is stopped. */
    public final class Line implements AutoCloseable {
        private final int own = Loopback.freeTcpPort();
        private Process relay;

        private Line() throws IOException {
            cut(false);
        }

        public URI url() {
            return URI.create("tcp://127.0.0.1:" + own);
        }

        public void cut(boolean cut) throws IOException {
            if (relay != null) {
                List<ProcessHandle> connections = relay.descendants().toList();
                relay.destroyForcibly().onExit().join();
                connections.forEach(ProcessHandle::destroyForcibly);
            }
            relay = cut
                    ? null
                    : new ProcessBuilder(
                                    "socat",
                                    "TCP-LISTEN:" + own + ",bind=127.0.0.1,fork,reuseaddr,nodelay",
                                    "TCP:127.0.0.1:" + port + ",nodelay")
                            .redirectError(ProcessBuilder.Redirect.DISCARD)
                            .start();
        }

        @Override
        public void close() throws IOException {
            cut(true);
        }
    }

    public void stop() {
        broker.close();
    }

    @Override
    public void close() {
        stop();
    }
}
