package energy.ballast.feed;

import energy.ballast.format.BadInputException;
import energy.ballast.model.TimeSource;
import energy.ballast.model.Timeline;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Prices that someone else delivers, in a file or a message. */
final class LocalPriceFeed implements PriceFeed {
    static final int MAX_WAITING = 8;
    private static final Logger LOG = LoggerFactory.getLogger(LocalPriceFeed.class);

    /** Where deliveries wait. */
    interface Inbox {
        /**
         * The next delivery, or empty if there is none.
         *
         * @throws BadInputException once for a delivery that cannot be read
         */
        Optional<Timeline> next();
    }

    private final Inbox inbox;
    private final TimeSource time;
    private Timeline delivered = Timeline.EMPTY;
    private volatile @Nullable String fault;

    LocalPriceFeed(Inbox inbox, TimeSource time) {
        this.inbox = inbox;
        this.time = time;
    }

    @Override
    public Timeline poll(Timeline known) {
        Timeline fresh = collect();
        MarketDay today = MarketDay.at(time.now());
        delivered = (fresh.isEmpty() ? delivered : delivered.updatedBy(fresh))
                .since(today.plus(-7).start());
        // What plans need is offered until it is known, in case the database could not take it the first time.
        return Changes.between(
                known, fresh.updatedBy(delivered.before(today.plus(2).end())));
    }

    @Override
    public Optional<String> fault() {
        return Optional.ofNullable(fault);
    }

    private Timeline collect() {
        Timeline fresh = Timeline.EMPTY;
        for (int taken = 0; taken < MAX_WAITING; taken++) {
            try {
                Optional<Timeline> next = inbox.next();
                if (next.isEmpty()) {
                    break;
                }
                fresh = fresh.updatedBy(next.get());
                fault = null;
            } catch (BadInputException bad) {
                String message = bad.firstLine();
                if (!message.equals(fault)) {
                    LOG.warn("{}", message);
                }
                fault = message;
            }
        }
        return fresh;
    }
}
