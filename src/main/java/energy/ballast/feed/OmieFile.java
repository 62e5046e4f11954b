package energy.ballast.feed;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Spelling;
import energy.ballast.model.Timeline;
import energy.ballast.table.Numerals;
import energy.ballast.table.Stamps;
import energy.ballast.table.TextRow;
import energy.ballast.table.TextTable;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** OMIE's daily file: {@code year;month;day;period;Portugal;Spain}. Several may be joined end to end. */
final class OmieFile {
    private static final Pattern TITLE = Pattern.compile("(?im)^[ \"]*MARGINALPDBC");
    private static final int PORTUGAL = 4;
    private static final int SPAIN = 5;

    private OmieFile() {}

    static boolean isOne(String text) {
        return TITLE.matcher(text).region(0, Math.min(text.length(), 1000)).find();
    }

    static Timeline read(String source, String text, @Nullable String zone) {
        Map<MarketDay, List<TextRow>> days = new LinkedHashMap<>();
        for (TextRow row : rows(source, text)) {
            days.computeIfAbsent(day(source, row), day -> new ArrayList<>()).add(row);
        }
        Timeline portugal = prices(source, days, PORTUGAL);
        Timeline spain = prices(source, days, SPAIN);
        if (zone == null && portugal.equals(spain)) {
            return portugal;
        }
        return Zones.choose(source, List.of("PT", "ES"), zone).equals("PT") ? portugal : spain;
    }

    private static List<TextRow> rows(String source, String text) {
        TextRow.checkLines(source, text);
        // A spreadsheet may have saved the file with its own separator.
        char separator = text.contains(";") ? ';' : text.contains("\t") ? '\t' : ',';
        List<TextRow> rows = new ArrayList<>();
        boolean inside = false;
        for (TextRow row : TextRow.split(source, text, separator)) {
            if (TITLE.matcher(row.cell(0)).lookingAt()) {
                inside = true;
            } else if (row.cell(0).equals("*")) {
                inside = false;
            } else if (inside || TextTable.startsWithNumber(row.cell(0))) {
                rows.add(row);
            }
        }
        if (inside) {
            throw new BadInputException(source + ": the closing line '*' is missing, so the file was cut short");
        }
        return rows;
    }

    private static MarketDay day(String source, TextRow row) {
        String date = row.cell(0) + "-" + row.cell(1) + "-" + row.cell(2);
        try {
            if (row.cells().stream().skip(SPAIN + 1).anyMatch(TextTable::startsWithNumber)
                    || row.cell(0).length() != 4) {
                throw row.fault(source, "the row is not year;month;day;period;price for PT;price for ES");
            }
            return new MarketDay(Stamps.day(date));
        } catch (DateTimeException cause) {
            throw row.fault(source, Spelling.quote(date) + " is not a year, month and day");
        }
    }

    private static Timeline prices(String source, Map<MarketDay, List<TextRow>> days, int column) {
        PriceList prices = new PriceList(source);
        days.forEach((day, rows) -> {
            long step = stepSeconds(source, day, rows);
            for (TextRow row : rows) {
                Instant end = day.start().plusSeconds(period(source, row) * step);
                prices.add(row.line(), end.minusSeconds(step), end, price(source, row, column), PriceUnit.MWH);
            }
        });
        return prices.timeline();
    }

    /** The file does not state its resolution, but its last period ends the day. */
    private static long stepSeconds(String source, MarketDay day, List<TextRow> rows) {
        long hours = Duration.between(day.start(), day.end()).toHours();
        long last = rows.stream().mapToLong(row -> period(source, row)).max().orElseThrow();
        if (last != hours && last != 4 * hours) {
            throw rows.get(rows.size() - 1)
                    .fault(
                            source,
                            day.date() + " ends with period " + last + ", but has " + hours + " hours or " + 4 * hours
                                    + " quarter-hours");
        }
        return hours * 3600 / last;
    }

    private static long period(String source, TextRow row) {
        if (!row.cell(3).matches("0?[1-9]\\d{0,2}")) {
            throw row.fault(source, Spelling.quote(row.cell(3)) + " is not a period's number");
        }
        return Long.parseLong(row.cell(3));
    }

    /** OMIE writes at most two decimals and no thousands, so either mark is the decimal one. */
    private static double price(String source, TextRow row, int column) {
        String cell = row.cell(column);
        double price = cell.matches(".*[.,]\\d{3}") ? Double.NaN : Numerals.POINT.parse(cell.replace(',', '.'));
        if (column >= row.cells().size() || (Double.isNaN(price) && !Numerals.isNoValue(cell))) {
            throw row.fault(source, Spelling.quote(cell) + " is not a price such as 97.03");
        }
        return price;
    }
}
