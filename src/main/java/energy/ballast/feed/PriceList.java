package energy.ballast.feed;

import energy.ballast.format.BadInputException;
import energy.ballast.format.Range;
import energy.ballast.model.Timeline;
import energy.ballast.table.Sample;
import energy.ballast.table.Stamped;
import energy.ballast.table.TableSamples;
import energy.ballast.table.TextRow;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects the prices of a service's document, which may come in any order and more than once. */
final class PriceList {
    /** Far above any price in any currency, and far below what would overflow a plan's arithmetic. */
    static final double MAX_PER_KWH = 100_000;

    private final String source;
    private final List<Sample> prices = new ArrayList<>();

    PriceList(String source) {
        this.source = source;
    }

    /** A price of NaN is a gap. Without an {@code end}, the spacing of the starts tells it. */
    void add(int line, Instant start, @Nullable Instant end, double price, PriceUnit unit) {
        if (end != null && !end.isAfter(start)) {
            throw BadInputException.at(source, line, "the end, " + end + ", is not after the start");
        }
        if (prices.size() == TextRow.MAX_ROWS) {
            throw BadInputException.at(source, line, "past the limit of " + TextRow.MAX_ROWS + " prices");
        }
        double perKwh = Double.isNaN(price) ? price : unit.perKwh(price);
        if (Math.abs(perKwh) > MAX_PER_KWH) {
            throw BadInputException.at(source, line, Range.show(price) + " is beyond any market's prices");
        }
        prices.add(new Sample(line, start, end, new double[] {perKwh}));
    }

    Timeline timeline() {
        return new TableSamples(source, prices, Stamped.START).timeline(0, (price, length, line) -> price);
    }
}
