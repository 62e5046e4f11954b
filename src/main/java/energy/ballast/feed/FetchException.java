package energy.ballast.feed;

import java.time.Duration;

/** A request that brought nothing usable. The message is fit for an alarm: it holds no URL and no secret. */
final class FetchException extends Exception {
    private final Duration retryAfter;
    private final boolean concernsOneReply;

    /** The service failed. {@code retryAfter} is the least time to leave it alone; zero leaves that to the back-off. */
    FetchException(String message, Duration retryAfter) {
        this(message, retryAfter, false);
    }

    private FetchException(String message, Duration retryAfter, boolean concernsOneReply) {
        super(message);
        this.retryAfter = retryAfter;
        this.concernsOneReply = concernsOneReply;
    }

    /** The service answered, but this reply cannot be read. Its other replies may be sound. */
    static FetchException unreadable(String message) {
        return new FetchException(message, Duration.ZERO, true);
    }

    Duration retryAfter() {
        return retryAfter;
    }

    boolean concernsOneReply() {
        return concernsOneReply;
    }
}
