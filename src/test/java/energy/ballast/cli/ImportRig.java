package energy.ballast.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.model.History;
import energy.ballast.model.Timeline;
import energy.ballast.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A site of two homes to import into, and a user who runs the commands that a refusal prints. */
abstract class ImportRig {
    static final String HOMES = "homes: [{id: h01}, {id: h02}]\n";

    @TempDir
    Path dir;

    @BeforeEach
    void writeSite() throws IOException {
        site(HOMES);
    }

    void site(String rest) throws IOException {
        write(
                "site.yaml",
                "site: {id: a, timezone: Europe/Berlin, latitude: 50, longitude: 10}\ndata_dir: data\n" + rest);
    }

    Path write(String name, String text) throws IOException {
        Files.createDirectories(dir.resolve(name).getParent());
        return Files.writeString(dir.resolve(name), text);
    }

    Run load(Path file, String... options) {
        return Run.of(
                ImportCommand.class,
                Stream.concat(
                                Stream.of(
                                        "import",
                                        file.toString(),
                                        "--config",
                                        dir.resolve("site.yaml").toString()),
                                Stream.of(options))
                        .toArray(String[]::new));
    }

    static List<String> commands(Run refused) {
        assertThat(refused.exitCode()).as(refused.out() + refused.err()).isEqualTo(2);
        return refused.err()
                .lines()
                .filter(line -> line.startsWith("  ballast "))
                .toList();
    }

    /** Runs one of the printed commands, as a shell splits it into words. */
    static Run follow(Run refused, int choice) throws IOException {
        assertThat(commands(refused)).as(refused.err()).hasSizeGreaterThan(choice);
        Process shell = new ProcessBuilder("sh").start();
        try (var script = shell.getOutputStream()) {
            script.write(commands(refused)
                    .get(choice)
                    .replaceFirst("ballast", "printf '%s\\\\n'")
                    .getBytes(UTF_8));
        }
        String[] words =
                new String(shell.getInputStream().readAllBytes(), UTF_8).lines().toArray(String[]::new);
        Run run = Run.of(words[0].equals("prices") ? PricesCommand.class : ImportCommand.class, words);
        assertThat(run.exitCode()).as(run.err()).isZero();
        return run;
    }

    Run imported(String name, String text) throws IOException {
        return follow(load(write(name, text)), 0);
    }

    History.Home stored(String home) throws IOException {
        try (Store store = Store.openExisting(dir.resolve("data"))) {
            return store.history(Instant.MIN, Instant.MAX).home(home);
        }
    }

    /** Steps of equal length; NaN leaves one out. */
    static Timeline steps(String start, int minutes, double... values) {
        Instant first = Instant.parse(start + ":00Z");
        return Timeline.of(IntStream.range(0, values.length)
                .filter(at -> !Double.isNaN(values[at]))
                .mapToObj(at -> new Timeline.Interval(
                        first.plusSeconds(60L * minutes * at), first.plusSeconds(60L * minutes * (at + 1)), values[at]))
                .toList());
    }

    void assertStored(Timeline loadKw, Timeline pvKw) throws IOException {
        assertThat(stored("h01")).isEqualTo(new History.Home(loadKw, pvKw, Timeline.EMPTY));
    }
}
