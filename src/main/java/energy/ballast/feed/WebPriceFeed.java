package energy.ballast.feed;

import energy.ballast.model.TimeSource;
import energy.ballast.model.Timeline;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Prices from a web service: tomorrow's once they are due, the past week's for the fallback, and corrections. */
final class WebPriceFeed implements PriceFeed {
    /** A week, and a day more because a local day east of Central Europe starts in the market day before. */
    private static final int PAST_DAYS = 8;

    private static final Logger LOG = LoggerFactory.getLogger(WebPriceFeed.class);

    /** Services correct prices that they have published. */
    private static final Duration REFRESH = Duration.ofHours(6);

    private final PriceApi api;
    private final TimeSource time;
    private final Pacer pacer;
    private Instant refreshed = Instant.EPOCH;

    WebPriceFeed(PriceApi api, TimeSource time, Path paceFile) {
        this.api = api;
        this.time = time;
        pacer = new Pacer(paceFile, api.subject(), api.pace(), time);
    }

    @Override
    public Timeline poll(Timeline known) throws InterruptedException {
        ZonedDateTime now = time.now().atZone(MarketDay.ZONE);
        MarketDay today = new MarketDay(now.toLocalDate());
        // By the wall clock, so that a clock which is set right after the start also gets its past week.
        boolean refresh = Duration.between(refreshed, now.toInstant()).abs().compareTo(REFRESH) >= 0;
        // A fault is looked into again, so that its alarm ends even if the prices have come by an import.
        List<MarketDay> coming = daysFrom(now, api.published())
                .filter(day -> refresh || fault().isPresent() || !day.isCoveredBy(known))
                .toList();
        if (coming.isEmpty() || !pacer.takeTurn()) {
            return Timeline.EMPTY;
        }
        List<MarketDay> past = IntStream.rangeClosed(1, refresh ? PAST_DAYS : 0)
                .mapToObj(back -> today.plus(-back))
                .filter(day -> !day.isCoveredBy(known))
                .toList();
        List<Timeline> replies = new ArrayList<>();
        try {
            fetch(coming, past, replies);
            Timeline all = replies.stream().reduce(known, Timeline::updatedBy);
            pacer.answered(daysFrom(now, api.overdue())
                    .filter(day -> !day.isCoveredBy(all))
                    .findFirst()
                    .map(api::lacks)
                    .orElse(null));
            refreshed = refresh ? now.toInstant() : refreshed;
        } catch (FetchException failure) {
            pacer.failed(failure);
        }
        return Changes.between(known, replies.stream().reduce(Timeline.EMPTY, Timeline::updatedBy));
    }

    @Override
    public Optional<String> fault() {
        return pacer.fault();
    }

    /** Today, and from a time of day on also tomorrow. */
    private static Stream<MarketDay> daysFrom(ZonedDateTime now, LocalTime tomorrowFrom) {
        return Stream.iterate(new MarketDay(now.toLocalDate()), day -> day.plus(1))
                .limit(now.toLocalTime().isBefore(tomorrowFrom) ? 1 : 2);
    }

    /** Adds to {@code replies} as it goes, so that a failure loses nothing that came before it. {@code past} runs backwards. */
    private void fetch(List<MarketDay> coming, List<MarketDay> past, List<Timeline> replies)
            throws FetchException, InterruptedException {
        if (!api.isByDay()) {
            replies.add(api.fetch(
                    past.isEmpty() ? coming.get(0) : past.get(past.size() - 1), coming.get(coming.size() - 1)));
            return;
        }
        FetchException first = null;
        for (MarketDay day : Stream.concat(coming.stream(), past.stream()).toList()) {
            try {
                replies.add(api.fetch(day, day));
            } catch (FetchException failure) {
                if (!failure.concernsOneReply()) {
                    throw failure;
                }
                if (first == null && coming.contains(day)) {
                    first = failure;
                } else {
                    LOG.info("Left out the prices of {}: {}", day.date(), failure.getMessage());
                }
            }
        }
        if (first != null) {
            throw first;
        }
    }
}
