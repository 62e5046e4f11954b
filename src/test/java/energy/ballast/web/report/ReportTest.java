package energy.ballast.web.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Document;
import energy.ballast.format.Node;
import energy.ballast.model.Quantiles;
import energy.ballast.model.Series;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
    private static final String MARKUP = "</script><img src=x onerror=\"alert(1)\"> & <!--";

    @Test
    void everyTextStaysText() {
        Layer points = Layer.points(MARKUP, Ink.BLUE, Series.of(0), Series.of(1), List.of(MARKUP));
        String html = new Report(MARKUP, MARKUP)
                .heading(MARKUP)
                .paragraph(MARKUP)
                .headlines(List.of(new Report.Headline(MARKUP, MARKUP)))
                .table(new Table(MARKUP, List.of(MARKUP), List.of(List.of(MARKUP))))
                .chart(new Chart(MARKUP, MARKUP, new Axis.Categories(MARKUP, List.of(MARKUP)), MARKUP, List.of(points)))
                .html();

        assertThat(html)
                .doesNotContain("<img", "<!--", "onerror=\"")
                .contains("<h1>&lt;/script&gt;&lt;img src=x onerror=&quot;alert(1)&quot;&gt; &amp; &lt;!--</h1>");
        assertThat(chartData(html).get("layers").items().get(0).get("label").text())
                .isEqualTo(MARKUP);
    }

    @Test
    void thePageHoldsItsChartLibraryAndFetchesNothing() {
        assertThat(new Report("Title", "").html())
                .contains("var uPlot=", "Permission is hereby granted", "default-src 'none'")
                .doesNotContain(" src=", " href=", "@import");
    }

    @Test
    void aGapIsNullAndAFanIsSymmetric() {
        Series edges = Series.of(0, 1, 2);
        Series values = Series.of(1.23456789, Double.NaN);
        Quantiles lopsided = new Quantiles(new TreeMap<>(Map.of(10, values, 50, values, 90, values, 95, values)));

        String html = new Report("", "")
                .chart(new Chart(
                        "",
                        "",
                        new Axis.Time(ZoneOffset.ofHours(2)),
                        "",
                        List.of(Layer.fan("f", Ink.BLUE, edges, lopsided))))
                .html();

        assertThat(html).contains("[1.23457,null]", "Time (UTC+02:00)", "\"offsetSeconds\":7200");
        assertThat(chartData(html).get("layers").items().get(0).get("ys").items())
                .hasSize(3);
        assertThatThrownBy(() -> Layer.line("level", Ink.BLUE, edges, values))
                .hasMessageContaining("'level' do not match");
    }

    @Test
    void aTableIsAlignedMarkdown() {
        Table table = new Table(
                "",
                List.of("Plan", "Cost"),
                List.of(
                        List.of("a|b", Table.number(-0.001, 2)),
                        List.of("naive", Table.number(1234.565, 2)),
                        List.of("none", Table.number(Double.NaN, 2))));

        assertThat(table.markdown()).isEqualTo("""
                | Plan  |    Cost |
                | ----- | ------: |
                | a\\|b  |    0.00 |
                | naive | 1234.57 |
                | none  |       - |
                """);
    }

    @Test
    void aPlaceThatCannotTakeTheReportIsRefused(@TempDir Path folder) {
        assertThatThrownBy(() -> Report.checkWritable(folder))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("is a folder");
        assertThatThrownBy(() -> Report.checkWritable(folder.resolve("no/report.html")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("does not exist");
    }

    private static Node chartData(String html) {
        String opening = "application/json\">";
        int start = html.indexOf(opening) + opening.length();
        return Document.json(html.substring(start, html.indexOf("</script>", start)), "chart")
                .root();
    }

    @Test
    void aColumnInWhichNothingIsKnownCanBeLeftOut() {
        Table table = new Table(
                "", List.of("Name", "Never", "Once"), List.of(List.of("a", "-", "-"), List.of("b", "-", "1")));

        assertThat(table.withoutUnknownColumns())
                .isEqualTo(new Table("", List.of("Name", "Once"), List.of(List.of("a", "-"), List.of("b", "1"))));
    }
}
