package energy.ballast.cli;

import energy.ballast.format.Range;
import energy.ballast.model.Price;
import energy.ballast.model.Quotes;
import energy.ballast.model.Rate;
import energy.ballast.model.Series;
import energy.ballast.model.Site;
import energy.ballast.model.Tariff;
import energy.ballast.model.TimeGrid;
import energy.ballast.model.Timeline;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** One local day's buy and sell prices under each of a site's tariffs, to hold against the contract. */
final class PriceSheet {
    private static final double EXAMPLE_PER_KWH = 0.10;
    private static final int HOMES_NAMED = 3;
    private static final DateTimeFormatter DAY = DateTimeFormatter.ofPattern("EEEE uuuu-MM-dd", Locale.ENGLISH);

    private final ZoneId zone;
    private final LocalDate day;
    private final TimeGrid minutes;
    private final Quotes known;
    private final DateTimeFormatter clock;

    /** Amounts as they are shown; {@code spot} is NaN where it does not count or is not known. */
    private record Row(double buy, double sell, double spot, boolean published) {
        String text() {
            return cells(amount(buy), amount(sell), Double.isNaN(spot) ? "" : amount(spot)) + (published ? "" : " *");
        }
    }

    PriceSheet(ZoneId zone, LocalDate day, Quotes known) {
        this.zone = zone;
        this.day = day;
        this.known = known;
        minutes = TimeGrid.day(day, zone, 1);
        // On the day that the clocks change, a time alone may be ambiguous.
        clock = DateTimeFormatter.ofPattern(minutes.steps() == 24 * 60 ? "HH:mm" : "HH:mmxxx", Locale.ROOT)
                .withZone(zone);
    }

    /** The ids of the homes that pay each tariff; nothing where the site pays for all its homes together. */
    static Map<Tariff, List<String>> homesByTariff(Site site) {
        Map<Tariff, List<String>> homes = new LinkedHashMap<>();
        for (Site.Home home : site.homes()) {
            Tariff tariff = site.tariffOf(home);
            if (tariff != null) {
                homes.computeIfAbsent(tariff, first -> new ArrayList<>()).add(home.id());
            }
        }
        return homes;
    }

    void print(Tariff tariff, List<String> homes, PrintWriter out) {
        out.println();
        out.println("Prices per kWh" + (tariff.currency() == null ? "" : " in " + tariff.currency()) + " on "
                + DAY.format(day) + (tariff.holidays().contains(day) ? ", a holiday," : "") + " for "
                + String.join(", ", homes.subList(0, Math.min(HOMES_NAMED, homes.size())))
                + (homes.size() > HOMES_NAMED ? " and " + (homes.size() - HOMES_NAMED) + " more" : "") + ":");
        out.println(line("From", "To", "") + cells("Buy", "Sell", tariff.needsSpot() ? "Day-ahead" : ""));
        Quotes filled = withExamples(tariff);
        boolean examples = false;
        int first = 0;
        Row row = row(tariff, minutes.start(), filled);
        for (int minute = 1; row != null; minute++) {
            Row next = minute == minutes.steps() ? null : row(tariff, minutes.startOf(minute), filled);
            if (!row.equals(next)) {
                String to = clock.format(minutes.startOf(minute));
                out.println(line(
                        clock.format(minutes.startOf(first)),
                        next == null ? to.replaceFirst("^00", "24") : to,
                        row.text()));
                examples |= !row.published();
                first = minute;
                row = next;
            }
        }
        if (examples) {
            out.println("  * No published price for this time is in a price file or the database, so "
                    + String.format(Locale.ROOT, "%.2f", EXAMPLE_PER_KWH) + " stands in as an example.");
        }
        printRules(tariff, out);
    }

    private static void printRules(Tariff tariff, PrintWriter out) {
        printAtNegativeSpot("buy", tariff.buy(), out);
        printAtNegativeSpot("sell", tariff.sell(), out);
        if (tariff.nettingMinutes() > 0) {
            out.println("  Export is set against import within each " + tariff.nettingMinutes() + " minutes.");
        }
        Tariff.Peak peak = tariff.peak();
        if (peak != null) {
            out.println("  The month's highest quarter-hour of import costs " + Range.show(peak.perKwMonth())
                    + " for each kW" + (peak.freeKw() > 0 ? " above " + Range.show(peak.freeKw()) : "") + ".");
        }
    }

    private static void printAtNegativeSpot(String direction, Rate rate, PrintWriter out) {
        List<Double> prices =
                rate.allTerms().map(Rate.Terms::atNegativeSpot).distinct().toList();
        Double price = prices.get(0);
        if (prices.size() == 1 && price != null) {
            out.println("  While the day-ahead price is below zero, " + direction + " is " + Range.show(price) + ".");
        }
    }

    private Row row(Tariff tariff, Instant time, Quotes filled) {
        Optional<Price> published = tariff.at(time, zone, known);
        Price price = published.or(() -> tariff.at(time, zone, filled)).orElseThrow();
        double spot = tariff.needsSpot()
                ? (published.isPresent() ? known : filled).spot().at(time).orElse(Double.NaN)
                : Double.NaN;
        return new Row(rounded(price.buy()), rounded(price.sell()), rounded(spot), published.isPresent());
    }

    private Quotes withExamples(Tariff tariff) {
        Map<String, Timeline> suppliers = new HashMap<>();
        tariff.allTerms()
                .map(Rate.Terms::supplier)
                .filter(Objects::nonNull)
                .forEach(name -> suppliers.put(name, known.series(name)));
        Timeline example = Timeline.of(new TimeGrid(minutes.start(), minutes.steps(), 1), Series.of(EXAMPLE_PER_KWH));
        return new Quotes(known.spot(), suppliers).map(series -> example.updatedBy(series.since(minutes.start())));
    }

    private String line(String from, String to, String cells) {
        String column = "%-" + (clock.format(minutes.start()).length() + 2) + "s";
        return String.format(Locale.ROOT, "  " + column + column + "%s", from, to, cells);
    }

    private static String cells(String buy, String sell, String spot) {
        return String.format(Locale.ROOT, "%8s %9s %10s", buy, sell, spot).stripTrailing();
    }

    private static String amount(double perKwh) {
        return String.format(Locale.ROOT, "%.4f", perKwh);
    }

    /** Adding zero turns -0.0 into 0.0. */
    private static double rounded(double perKwh) {
        return Math.rint(perKwh * 1e4) / 1e4 + 0.0;
    }
}
