package energy.ballast.feed;

import energy.ballast.model.Timeline;
import java.time.Duration;
import java.time.LocalTime;

/** How one web service is asked for prices, and when. Times of day are Central European. */
interface PriceApi {
    /** Stands for what is asked, and reveals no secret. */
    String subject();

    String lacks(MarketDay day);

    default Pacer.Pace pace() {
        return new Pacer.Pace(Duration.ofMinutes(10), Duration.ofMinutes(2));
    }

    /** When to begin asking for tomorrow. The coupled auction's results come out shortly before 13:00. */
    default LocalTime published() {
        return LocalTime.of(13, 0);
    }

    /** When their lack is a fault. OMIE, the slowest of the markets, has 95 % of its files out by a quarter past seven. */
    default LocalTime overdue() {
        return LocalTime.of(20, 0);
    }

    /** Whether a request brings only one day. */
    boolean isByDay();

    /** What is published of these days, which are one and the same if {@link #isByDay}. */
    Timeline fetch(MarketDay first, MarketDay last) throws FetchException, InterruptedException;
}
