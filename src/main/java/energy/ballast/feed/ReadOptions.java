package energy.ballast.feed;

import java.time.ZoneId;
import java.util.function.Consumer;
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
        Consumer<String> notes) {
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

    /** These options, with a publisher's date order where the user gave none. */
    ReadOptions orDates(DateOrder usual) {
        return new ReadOptions(timeZone, biddingZone, dates != null ? dates : usual, decimal, priceUnit, notes);
    }
}
