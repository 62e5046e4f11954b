package energy.ballast;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Another program that a test runs, with its output in a file. It is ended by {@link #close()}. */
public final class Program implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private final Process process;
    private final Path log;

    public Program(Path folder, List<String> command) throws IOException {
        log = Files.createTempFile(folder, "output", ".log");
        process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    /** Runs a command, whose words hold no spaces, to its successful end, and returns what it printed. */
    public static String run(Path folder, String command) throws IOException, InterruptedException {
        try (Program program = new Program(folder, List.of(command.split(" ", -1)))) {
            assertThat(program.process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                    .as(command)
                    .isTrue();
            assertThat(program.process.exitValue())
                    .as("%s: %s", command, program.output())
                    .isZero();
            return program.output();
        }
    }

    public String output() throws IOException {
        return new String(Files.readAllBytes(log), UTF_8);
    }

    public void awaitOutput(String text) {
        await().pollInterval(Duration.ofMillis(20))
                .atMost(PATIENCE)
                .untilAsserted(() -> assertThat(output()).contains(text));
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
