package energy.ballast.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScoreCommandTest {
    @TempDir
    private Path folder;

    @BeforeEach
    void writeTenDaysOfASteadyLoadThatDoublesOnTheLast() throws IOException {
        Files.writeString(folder.resolve("site.yaml"), """
                site: {id: one, timezone: UTC, latitude: 50, longitude: 0, grid: {import_limit_kw: 10, export_limit_kw: 10}}
                prices: {source: file, path: prices.csv}
                homes: [{id: h}]
                """);
        Instant start = Instant.parse("2025-01-01T00:00:00Z");
        Files.writeString(
                folder.resolve("load_kw.csv"),
                IntStream.range(0, 240)
                        .mapToObj(hour -> start.plusSeconds(3600L * hour) + "," + (hour < 216 ? 1 : 2) + "\n")
                        .collect(Collectors.joining("", "start,h\n", "")));
    }

    @Test
    void aJumpOnTheDayIsMissedByForecastAndBaselineAlike() {
        // Every decile of the baseline is 1 kW short, and the deciles' mean weight is a half.
        assertThat(score("--from", "2025-01-10").out())
                .contains("from 2025-01-10 to 2025-01-10")
                .containsPattern("Load, per home +\\| +24 \\| +0\\.[45]\\d+ \\| +0\\.5000 \\|");
        assertThat(score("--from", "2025-01-10", "--to", "2030-01-01", "--notice", "evening")
                        .out())
                .containsPattern("Load, per home +\\| +24 \\| +0\\.[45]");
    }

    @Test
    void tooShortAHistoryIsExplained() {
        Run run = score();

        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains("has load from 2025-01-01 to 2025-01-10", "--from");
    }

    private Run score(String... more) {
        return Run.of(
                ScoreCommand.class,
                Stream.concat(
                                Stream.of(
                                        "score",
                                        "--config",
                                        folder.resolve("site.yaml").toString(),
                                        "--history",
                                        folder.toString()),
                                Stream.of(more))
                        .toArray(String[]::new));
    }
}
