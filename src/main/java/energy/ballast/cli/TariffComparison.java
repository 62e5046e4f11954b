package energy.ballast.cli;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Json;
import energy.ballast.model.Site;
import energy.ballast.simulation.Backtest;
import energy.ballast.simulation.Comparison;
import energy.ballast.simulation.Strategy;
import energy.ballast.web.report.Table;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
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

    /** The history, ready to be replayed on a file's tariff. */
    record Other(Path file, @Nullable String currency, Backtest backtest) {
        private String stem() {
            return String.valueOf(file.getFileName()).replaceFirst("\\.ya?ml$", "");
        }
    }

    static void checkCurrencies(List<Other> others) {
        List<Other> stated =
                others.stream().filter(other -> other.currency() != null).toList();
        for (Other other : stated) {
            String first = String.valueOf(stated.get(0).currency());
            if (!first.equalsIgnoreCase(other.currency())) {
                throw new BadInputException(other.file() + ": is in " + other.currency() + " and "
                        + stated.get(0).file() + " in " + first + ", and nothing is converted");
            }
        }
    }

    /** Replays the others, and tells {@code err} how it goes. */
    static TariffComparison run(
            Site site, Comparison own, List<Other> others, Backtest.Options options, PrintWriter err)
            throws InterruptedException {
        List<Row> rows = new ArrayList<>();
        if (site.billedByHome() && own.of(Strategy.ROBUST_WITH_REPLANNING).isPresent()) {
            rows.add(Row.of("the present tariff", true, own));
        }
        String currency = site.currency();
        for (Other other : others) {
            String name = rows.stream().map(Row::name).anyMatch(other.stem()::equals)
                    ? other.file().toString()
                    : other.stem();
            err.println("Replaying on " + name);
            Comparison result = other.backtest().run(new Progress(err, "weeks", options.weeks())::advance);
            result.gaps()
                    .filter(gaps -> !own.gaps().equals(result.gaps()))
                    .ifPresent(gaps -> err.println("warning: " + gaps));
            rows.add(Row.of(name, false, result));
            currency = currency != null ? currency : other.currency();
        }
        TariffComparison compared = new TariffComparison(rows, options.days().size(), currency);
        err.print(compared.table().markdown());
        err.println(compared.answer());
        return compared;
    }

    String answer() {
        Row best = Collections.min(rows, Comparator.comparingDouble(Row::with));
        Row bestAlone = Collections.min(rows, Comparator.comparingDouble(Row::without));
        Optional<Row> own =
                rows.stream().filter(row -> row.own() && !row.equals(best)).findFirst();
        return (days == 1 ? "On this day, " : "Over these " + days + " days, ") + best.name()
                + " is cheapest with Ballast, at " + money(best.with())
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
