package energy.ballast.feed;

import energy.ballast.config.BiddingZone;
import energy.ballast.format.BadInputException;
import energy.ballast.format.Spelling;
import energy.ballast.model.Timeline;
import energy.ballast.table.Header;
import energy.ballast.table.TableOptions;
import energy.ballast.table.TableSamples;
import energy.ballast.table.TextTable;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Prices in a table: a plain one, ENTSO-E's two web exports, or SMARD's. */
final class PriceTable {
    private static final Pattern AREA_PREFIX = Pattern.compile("^BZN\\|");

    /** Without the signs of cents, which would change the unit. */
    private static final Pattern CURRENCY =
            Pattern.compile("[\\p{Sc}&&[^¢]]|EUR|GBP|CHF|[DNS][EOK]K|PLN|CZK|RON|kr\\.?|zł|Kč");

    /** Above every European market's price cap, so a larger number is in another unit. */
    private static final double MAX_EUR_PER_KWH = 20;

    private PriceTable() {}

    static Timeline read(TextTable whole, ReadOptions options) {
        TextTable table = firstAuction(inArea(whole, options.biddingZone()));
        int column = priceColumn(table, options.biddingZone());
        String name = table.header().name(column);
        PriceUnit unit = PriceUnit.in(name)
                .or(() -> Optional.ofNullable(options.priceUnit()))
                .orElseThrow(() -> new BadInputException(table.source() + ": the column " + Spelling.quote(name)
                                + " has no unit; name it 'price_per_kwh' or 'eur_per_mwh', or "
                                + PriceUnit.HOW_TO_STATE)
                        .with(PriceUnit.REMEDIES));
        TableOptions dated = table.header().find(List.of("mtu")) >= 0
                ? options.forTable().orDates(TableOptions.Dates.DMY)
                : options.forTable();
        String currency = currency(table, column);
        boolean euros = (name + currency).contains("€")
                || Spelling.words(name + " " + currency).contains("eur");
        TextTable bare = table.map(row -> row.with(column, without(currency, row.cell(column))));
        return TableSamples.read(bare, List.of(column), dated).timeline(0, (price, length, line) -> {
            double perKwh = unit.perKwh(price);
            if (Math.abs(perKwh) > (euros ? MAX_EUR_PER_KWH : PriceList.MAX_PER_KWH)) {
                throw BadInputException.at(
                        table.source(),
                        line,
                        price + " is beyond any market's prices in the unit of " + Spelling.quote(name)
                                + "; correct the value or the unit");
            }
            return perKwh;
        });
    }

    /**
     * Whether a table's names show it to be one of prices. Beside columns that look like a home's, only a price with its unit
     * does: a cost is none, and neither is "Import/export (kWh)".
     */
    static boolean namesPrices(TextTable table, boolean besideHistory) {
        return table.header().names().stream()
                .anyMatch(name -> besideHistory
                        ? PriceUnit.in(name).isPresent() && PriceUnit.namesMoney(name)
                        : PriceUnit.isMoney(name) || namesZone(name, null));
    }

    /** The first that stands beside a price. Any other is then refused, because currencies are never converted. */
    private static String currency(TextTable table, int column) {
        return table.stream()
                .flatMap(row -> CURRENCY.matcher(row.cell(column)).results())
                .map(MatchResult::group)
                .findFirst()
                .orElse("");
    }

    /** Takes it from either end of the number, or from after its sign. */
    private static String without(String currency, String cell) {
        int at = currency.isEmpty() ? -1 : cell.indexOf(currency);
        if (at < 0) {
            return cell;
        }
        String before = cell.substring(0, at).strip();
        String after = cell.substring(at + currency.length()).strip();
        return after.isEmpty() || before.isEmpty() || before.equals("-") ? before + after : cell;
    }

    private static TextTable inArea(TextTable table, @Nullable String zone) {
        List<String> inHeader = table.header().names().stream()
                .filter(AREA_PREFIX.asPredicate())
                .map(PriceTable::area)
                .toList();
        if (!inHeader.isEmpty()) {
            Zones.choose(table.source(), inHeader, zone);
        }
        int column = table.header().find(List.of("area", "zone", "bidding zone"));
        List<String> areas = column < 0
                ? List.of()
                : table.stream()
                        .map(row -> area(row.cell(column)))
                        .filter(area -> !area.isEmpty())
                        .distinct()
                        .toList();
        if (areas.isEmpty()) {
            return table;
        }
        BiddingZone chosen = BiddingZone.of(Zones.choose(table.source(), areas, zone));
        return table.where(
                row -> row.cell(column).isEmpty() || areas.size() == 1 || chosen.isCalled(area(row.cell(column))));
    }

    private static String area(String cell) {
        return AREA_PREFIX.matcher(cell).replaceFirst("");
    }

    /** Germany and Austria list a second auction, which is not the coupled market's. */
    private static TextTable firstAuction(TextTable table) {
        int column = table.header().find(List.of("sequence"));
        return column < 0 || table.header().find(List.of("mtu")) < 0
                ? table
                : table.where(row -> !row.cell(column).matches("(?i)(sequence ){0,2}[2-9]"));
    }

    private static int priceColumn(TextTable table, @Nullable String zone) {
        Header header = table.header();
        List<String> all = header.valueColumns().stream()
                .map(header::name)
                .filter(name -> !Spelling.words(name).contains("intraday"))
                .toList();
        List<String> prices = Stream.<Predicate<String>>of(
                        name -> PriceUnit.in(name).isPresent(),
                        PriceUnit::isMoney,
                        name -> all.size() == 1 || namesZone(name, zone))
                .map(test -> all.stream().filter(test).toList())
                .filter(names -> !names.isEmpty())
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        table.source() + ": no column of prices; add one named 'price_per_kwh' or 'eur_per_mwh'"));
        if (Set.copyOf(prices).size() < prices.size()) {
            throw new BadInputException(
                    table.source() + ": two columns of prices have the same name; keep one of them");
        }
        boolean forAnyZone = prices.size() == 1
                && BiddingZone.of(Zones.label(prices.get(0))).eic().isEmpty();
        return header.names()
                .indexOf(forAnyZone ? prices.get(0) : Zones.choose(table.source(), prices, zone, PriceTable::isFor));
    }

    private static boolean namesZone(String name, @Nullable String wanted) {
        return BiddingZone.of(Zones.label(name)).eic().isPresent()
                || (wanted != null && isFor(BiddingZone.of(wanted), name));
    }

    private static boolean isFor(BiddingZone zone, String name) {
        return zone.isCalled(name) || zone.isCalled(Zones.label(name)) || zone.isCalled(name.split("[ _(]", 2)[0]);
    }
}
