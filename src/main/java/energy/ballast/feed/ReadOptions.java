package energy.ballast.feed;

import energy.ballast.config.PriceSource;
import energy.ballast.model.Internal;
import energy.ballast.table.Numerals;
import energy.ballast.table.Stamped;
import energy.ballast.table.TableOptions;
import java.time.ZoneId;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * What a user may have to say about a file that does not say it itself. Null leaves it to the file.
 *
 * @param timeZone the zone of times that have no offset
 * @param biddingZone whose prices to take
 * @param notes hears what a reader assumed or left out
 */
public record ReadOptions(
        @Nullable ZoneId timeZone,
        @Nullable String biddingZone,
        @Nullable DateOrder dates,
        @Nullable DecimalMark decimal,
        @Nullable PriceUnit priceUnit,
        Consumer<String> notes,
        @Internal Extras extras) {
    /**
     * What concerns only some kinds of file.
     *
     * @param stamped null leaves it to the name of the time column
     * @param skipUnclearTimes whether a row that a clock change leaves without a place is a gap, rather than a mistake
     * @param isHome the columns of other names in a history file are not looked at
     * @param series which of the prices in a supplier's reply; null for the usual ones
     * @param dayAhead whether tariffs will add their fees to the prices, so that a supplier's must not hold any
     * @param use what a tariff does with a supplier's reply
     */
    @Internal
    public record Extras(
            @Nullable Stamped stamped,
            boolean skipUnclearTimes,
            Predicate<String> isHome,
            @Nullable String series,
            boolean dayAhead,
            PriceSource.Use use) {
        private static final Extras USUAL = new Extras(null, false, name -> true, null, false, PriceSource.Use.PLAIN);
    }

    public ReadOptions(
            @Nullable ZoneId timeZone,
            @Nullable String biddingZone,
            @Nullable DateOrder dates,
            @Nullable DecimalMark decimal,
            @Nullable PriceUnit priceUnit,
            Consumer<String> notes) {
        this(timeZone, biddingZone, dates, decimal, priceUnit, notes, Extras.USUAL);
    }

    /** With the notes going to the log. */
    public static ReadOptions of(@Nullable ZoneId timeZone, @Nullable String biddingZone) {
        return new ReadOptions(
                timeZone,
                biddingZone,
                null,
                null,
                null,
                note -> LoggerFactory.getLogger(ReadOptions.class).info("{}", note));
    }

    /** For the file or the topic that a site file names. */
    static ReadOptions forSource(PriceSource source, ZoneId timeZone) {
        return of(timeZone, source.zone()).orAsIn(source);
    }

    /** With the source's use, and its unit and series where these options have none. */
    ReadOptions orAsIn(PriceSource source) {
        return orPriceUnit(PriceUnit.of(source))
                .with(extras.series() != null ? extras.series() : source.series(), extras.dayAhead(), source.use());
    }

    ReadOptions orPriceUnit(@Nullable PriceUnit usual) {
        return new ReadOptions(
                timeZone, biddingZone, dates, decimal, priceUnit != null ? priceUnit : usual, notes, extras);
    }

    TableOptions forTable() {
        return new TableOptions(
                timeZone,
                dates == null ? null : TableOptions.Dates.valueOf(dates.name()),
                decimal == null ? null : Numerals.valueOf(decimal.name()),
                extras.stamped(),
                extras.skipUnclearTimes(),
                notes);
    }

    ReadOptions inSeries(@Nullable String series) {
        return with(series, extras.dayAhead(), extras.use());
    }

    ReadOptions asDayAhead() {
        return with(extras.series(), true, extras.use());
    }

    private ReadOptions with(@Nullable String series, boolean dayAhead, PriceSource.Use use) {
        return new ReadOptions(
                timeZone,
                biddingZone,
                dates,
                decimal,
                priceUnit,
                notes,
                new Extras(extras.stamped(), extras.skipUnclearTimes(), extras.isHome(), series, dayAhead, use));
    }
}
