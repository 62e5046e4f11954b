package energy.ballast.web.report;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Json;
import energy.ballast.model.Internal;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** Builds one HTML page that needs no network. Every text that it is given stays text. */
public final class Report {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
    private static final String KIT = "/energy/ballast/web/page/chart";

    /** A figure for the top of the page. */
    public record Headline(String value, String label) {}

    private final String title;
    private final StringBuilder body = new StringBuilder();
    private int figures;
    private int tables;

    public Report(String title, String subtitle) {
        this.title = title;
        element("h1", title);
        body.append("<p class=\"subtitle\">").append(escape(subtitle)).append("</p>\n");
    }

    /** Refuses a place that cannot take a report. Call it first, so that a long run is not lost at its end. */
    public static void checkWritable(Path file, Path... inputs) {
        for (Path input : inputs) {
            if (input.toAbsolutePath().normalize().equals(file.toAbsolutePath().normalize())) {
                throw new BadInputException(file + ": is read by this command, and the report would replace it");
            }
        }
        Path folder = file.toAbsolutePath().getParent();
        if (folder == null || Files.isDirectory(file)) {
            throw new BadInputException(file + ": is a folder; name a file for the report, such as report.html");
        }
        if (!Files.isDirectory(folder)) {
            throw new BadInputException(file + ": the folder " + folder + " does not exist");
        }
        if (!Files.isWritable(Files.exists(file) ? file : folder)) {
            throw new BadInputException(file + ": no permission to write the report there");
        }
    }

    public Report heading(String text) {
        return element("h2", text);
    }

    /** The answer that a reader came for. */
    @Internal
    public Report lead(String text) {
        body.append("<p class=\"lead\">").append(escape(text)).append("</p>\n");
        return this;
    }

    public Report paragraph(String text) {
        return element("p", text);
    }

    public Report headlines(List<Headline> headlines) {
        body.append("<dl>\n");
        for (Headline headline : headlines) {
            body.append("<div>");
            element("dt", headline.label()).element("dd", headline.value());
            body.append("</div>\n");
        }
        body.append("</dl>\n");
        return this;
    }

    public Report table(Table table) {
        body.append("<div class=\"table\"><table>\n");
        element("caption", "Table " + ++tables + ". " + table.title());
        body.append("<thead>");
        row("th", table.header());
        body.append("</thead>\n<tbody>\n");
        table.rows().forEach(cells -> row("td", cells));
        body.append("</tbody></table></div>\n");
        return this;
    }

    public Report chart(Chart chart) {
        // Inside a script element only "<" can end the data, and JSON has another spelling for it.
        String data = Json.text(chart::write).replace("<", "\\u003c");
        body.append(
                """
                <figure><script type="application/json">%s</script>
                <div class="legend"></div><div class="chart" role="img" aria-label="%s"></div>
                <figcaption><b>Figure %s. %s.</b> %s</figcaption></figure>
                """.formatted(data, escape(chart.title()), ++figures, escape(chart.title()), escape(chart.caption())));
        return this;
    }

    public String html() {
        return """
                <!DOCTYPE html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
                <title>%s</title>
                <style>%s
                %s</style>
                </head>
                <body>
                <main>
                %s<noscript>The charts need JavaScript.</noscript>
                </main>
                <script>
                // Charts are drawn at twice the screen's resolution at least, so that they print sharply.
                window.devicePixelRatio = Math.max(2, window.devicePixelRatio);
                /* uPlot. %s*/
                %s
                </script>
                <script type="module">%s</script>
                </body>
                </html>
                """.formatted(
                        escape(title),
                        resource(UPLOT + "dist/uPlot.min.css"),
                        resource(KIT + ".css") + resource("report.css"),
                        body,
                        resource(UPLOT + "LICENSE"),
                        resource(UPLOT + "dist/uPlot.iife.min.js"),
                        resource(KIT + ".js") + resource("report.js"));
    }

    public void write(Path file) throws IOException {
        Files.write(file, html().getBytes(StandardCharsets.UTF_8));
    }

    private void row(String tag, List<String> cells) {
        body.append("<tr>");
        cells.forEach(cell -> element(tag, cell));
        body.append("</tr>\n");
    }

    private Report element(String tag, String text) {
        body.append('<')
                .append(tag)
                .append('>')
                .append(escape(text))
                .append("</")
                .append(tag)
                .append('>');
        return this;
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    private static String resource(String name) {
        try (InputStream in = Objects.requireNonNull(Report.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
