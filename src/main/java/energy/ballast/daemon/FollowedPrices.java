package energy.ballast.daemon;

import energy.ballast.feed.PriceFeed;
import energy.ballast.model.Timeline;
import java.time.Instant;
import java.util.Optional;

/** One series of prices and its feed. One thread changes it, and any may read what is known. */
final class FollowedPrices {
    private final PriceFeed feed;
    private volatile Timeline known = Timeline.EMPTY;
    private Timeline unstored = Timeline.EMPTY;

    FollowedPrices(PriceFeed feed) {
        this.feed = feed;
    }

    Timeline known() {
        return known;
    }

    /** What the feed brought and the database has yet to take. */
    Timeline unstored() {
        return unstored;
    }

    void markStored() {
        unstored = Timeline.EMPTY;
    }

    void reload(Timeline stored, Instant from) {
        known = stored.since(from).updatedBy(unstored.since(from));
    }

    /** Asks the feed, and returns its news. */
    Timeline poll() throws InterruptedException {
        Timeline news = feed.poll(known);
        if (!news.isEmpty()) {
            known = known.updatedBy(news);
            unstored = unstored.updatedBy(news);
        }
        return news;
    }

    Optional<String> fault() {
        return feed.fault();
    }
}
