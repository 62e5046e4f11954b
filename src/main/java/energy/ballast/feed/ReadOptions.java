package energy.ballast.feed;

import energy.ballast.config.PriceSource;
import energy.ballast.model.Internal;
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
        @Internal Tables tables) {
    /**
     * What concerns only some kinds of file.
     *
     * @param stamped null leaves it to the name of the time column
     * @param skipUnclearTimes whether a row that a clock change leaves without a place is a gap, rather than a mistake
     * @param isHome the columns of other names in a history file are not looked at
     * @param series which of the prices in a supplier's reply; null for those that its customers pay
     */
    @Internal
    public record Tables(
            @Nullable Stamped stamped,
            boolean skipUnclearTimes,
            Predicate<String> isHome,
            @Nullable String series) {
        private static final Tables USUAL = new Tables(null, false, name -> true, null);
    }

    public ReadOptions(
            @Nullable ZoneId timeZone,
            @Nullable String biddingZone,
            @Nullable DateOrder dates,
            @Nullable DecimalMark decimal,
            @Nullable PriceUnit priceUnit,
            Consumer<String> notes) {
        this(timeZone, biddingZone, dates, decimal, priceUnit, notes, Tables.USUAL);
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
        return of(timeZone, source.zone()).orPriceUnit(PriceUnit.of(source));
    }

    /** These options, with a publisher's date order where the user gave none. */
    ReadOptions orDates(@Nullable DateOrder usual) {
        return new ReadOptions(timeZone, biddingZone, dates != null ? dates : usual, decimal, priceUnit, notes, tables);
    }

    ReadOptions orDecimal(@Nullable DecimalMark usual) {
        return new ReadOptions(
                timeZone, biddingZone, dates, decimal != null ? decimal : usual, priceUnit, notes, tables);
    }

    ReadOptions orPriceUnit(@Nullable PriceUnit usual) {
        return new ReadOptions(
                timeZone, biddingZone, dates, decimal, priceUnit != null ? priceUnit : usual, notes, tables);
    }

    ReadOptions noting(Consumer<String> listener) {
        return new ReadOptions(timeZone, biddingZone, dates, decimal, priceUnit, listener, tables);
    }

    /** For a publisher whose convention is known. */
    ReadOptions stamped(Stamped stamped) {
        return new ReadOptions(
                timeZone,
                biddingZone,
                dates,
                decimal,
                priceUnit,
                notes,
                new Tables(stamped, tables.skipUnclearTimes(), tables.isHome(), tables.series()));
    }

    ReadOptions inSeries(@Nullable String series) {
        return new ReadOptions(
                timeZone,
                biddingZone,
                dates,
                decimal,
                priceUnit,
                notes,
                new Tables(tables.stamped(), tables.skipUnclearTimes(), tables.isHome(), series));
    }
}
