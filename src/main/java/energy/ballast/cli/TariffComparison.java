package energy.ballast.cli;

import energy.ballast.format.Json;
import energy.ballast.simulation.Comparison;
import energy.ballast.simulation.Strategy;
import energy.ballast.web.report.Table;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What one history would cost on each of several tariffs, with and without a gateway. Costs are the bill plus wear. */
record TariffComparison(List<Row> rows, int days, @Nullable String currency) {
    /** {@code own} marks the site file's tariff. */
    record Row(String name, boolean own, double without, double with) {
        static Row of(String name, boolean own, Comparison result) {
            return new Row(
                    name,
                    own,
                    Objects.requireNonNull(result.rival()).totalByRainflow(),
                    result.of(Strategy.ROBUST_WITH_REPLANNING).orElseThrow().totalByRainflow());
        }
    }

    String answer() {
        Row best = Collections.min(rows, Comparator.comparingDouble(Row::with));
        Row bestAlone = Collections.min(rows, Comparator.comparingDouble(Row::without));
        Optional<Row> own =
                rows.stream().filter(row -> row.own() && !row.equals(best)).findFirst();
        return "Over these " + days + " days, " + best.name() + " is cheapest with Ballast, at " + money(best.with())
                + own.map(row -> ", which is " + money(row.with() - best.with()) + " less than " + row.name())
                        .orElse("")
                + "; without Ballast " + (bestAlone.equals(best) ? "it is cheapest too" : bestAlone.name() + " is")
                + ", at " + money(bestAlone.without()) + ".";
    }

    Table table() {
        return new Table(
                "The bill plus battery wear on each tariff, without standing charges",
                List.of("Tariff", "Without Ballast", "With Ballast", "Saving"),
                rows.stream()
                        .sorted(Comparator.comparingDouble(Row::with))
                        .map(row -> List.of(
                                row.name(),
                                Table.number(row.without(), 2),
                                Table.number(row.with(), 2),
                                Table.number(row.without() - row.with(), 2)))
                        .toList());
    }

    void write(Json json) {
        json.put("answer", answer())
                .objects(
                        "tariffs",
                        rows,
                        (out, row) -> out.put("name", row.name())
                                .put("without_ballast", row.without())
                                .put("with_ballast", row.with()));
    }

    private String money(double amount) {
        return Table.number(amount, 2) + (currency == null ? "" : " " + currency);
    }
}
