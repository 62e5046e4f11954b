package energy.ballast.web.report;

import static org.assertj.core.api.Assertions.assertThat;

import energy.ballast.Program;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import energy.ballast.model.TimeGrid;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens a report in headless Chromium, points at the middle of each chart, and reads what is drawn and said. */
class ReportIT {
    private static final String MARKUP = "<b>h1</b>";
    private static final String READER = """
            <script>
            addEventListener("load", () => setTimeout(() => {
              const found = [...document.querySelectorAll("figure")].map((figure) => {
                const over = figure.querySelector(".u-over");
                const box = over.getBoundingClientRect();
                const middle = { clientX: box.left + box.width / 2, clientY: box.top + box.height / 2 };
                ["mouseenter", "mousemove"].forEach((type) => over.dispatchEvent(new MouseEvent(type, middle)));
                const canvas = figure.querySelector("canvas");
                const pixels = new Uint32Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer);
                return (pixels.includes(0xffb27200) ? "blue; " : "blank; ") + figure.querySelector(".readout").textContent.replaceAll("\\n", "; ");
              });
              document.body.textContent = found.join("\\n") + "\\nEND";
            }));
            </script>
            """;

    @Test
    void everyKindOfLayerIsDrawnAndCanBeRead(@TempDir Path folder) throws IOException {
        Series edges = Axis.Time.edges(new TimeGrid(Instant.parse("2025-10-26T00:00:00Z"), 60, 3));
        Series values = Series.of(1, 2, 3);
        Axis numbers = new Axis.Numbers("x");
        Report report = new Report("Layers", "")
                .chart(chart(
                        new Axis.Time(ZoneId.of("Europe/Berlin")),
                        Layer.fan(
                                MARKUP,
                                Ink.BLUE,
                                edges,
                                Quantiles.of(values.map(kw -> -kw), values, values.map(kw -> 2 * kw)))))
                .chart(chart(new Axis.Categories("Plan", List.of("a", "b", "c")), Layer.bars("cost", Ink.BLUE, values)))
                .chart(chart(
                        numbers, Layer.points("budget", Ink.BLUE, values, values, List.of("first", "second", "third"))))
                .chart(chart(numbers, Layer.histogram("depth", Ink.BLUE, Series.of(0, 1, 2, 3), values)))
                .chart(chart(numbers, Layer.line("flat", Ink.BLUE, values, Series.constant(3, 0.5))))
                .chart(chart(numbers, Layer.steps("unknown", Ink.BLUE, values, Series.constant(2, Double.NaN))));
        Path page = Files.writeString(folder.resolve("report.html"), report.html() + READER);

        try (Program chromium = new Program(folder, command(folder, page))) {
            chromium.awaitOutput("END</body>");

            assertThat(chromium.output())
                    .doesNotContain("CONSOLE")
                    .containsPattern("blue; 26 Oct 2025, 02:(29|30); &lt;b&gt;h1&lt;/b&gt;: 2 \\(\u22122 to 4\\)\n")
                    .containsSubsequence(
                            "blue; b; cost: 2\n",
                            "blue; ",
                            "budget: second\n",
                            "blue; ",
                            "depth: 2\n",
                            "blue; ",
                            "flat: 0.5\n",
                            "blank; \n");
        }
    }

    private static Chart chart(Axis x, Layer layer) {
        return new Chart("Title", "Caption", x, "y", List.of(layer));
    }

    private static List<String> command(Path folder, Path page) {
        List<String> command = new ArrayList<>(List.of(
                ("chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
                                + " --disable-component-update --disable-sync --enable-logging=stderr --virtual-time-budget=5000 --dump-dom")
                        .split(" ", -1)));
        if (System.getProperty("user.name").equals("root")) {
            command.add("--no-sandbox");
        }
        command.addAll(List.of(
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--user-data-dir=" + folder.resolve("profile"),
                page.toUri().toString()));
        return command;
    }
}
