package energy.ballast.feed;

import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * What a user may have to say about a file that does not say it itself. Null leaves it to the file.
 *
 * @param timeZone the zone of times that have no offset
 * @param biddingZone whose prices to take
 */
public record ReadOptions(
        @Nullable ZoneId timeZone,
        @Nullable String biddingZone,
        @Nullable DateOrder dates,
        @Nullable DecimalMark decimal,
        @Nullable PriceUnit priceUnit) {
    public static final ReadOptions NONE = of(null, null);

    public static ReadOptions of(@Nullable ZoneId timeZone, @Nullable String biddingZone) {
        return new ReadOptions(timeZone, biddingZone, null, null, null);
    }
}
