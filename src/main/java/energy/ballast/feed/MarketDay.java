package energy.ballast.feed;

import energy.ballast.model.Timeline;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;

/** The day-ahead market's delivery day, which is the Central European day in every zone. */
record MarketDay(LocalDate date) {
    static final ZoneId ZONE = ZoneId.of("Europe/Brussels");

    static final MarketDay FIRST_IN_QUARTER_HOURS = new MarketDay(LocalDate.of(2025, 10, 1));

    static MarketDay at(Instant time) {
        return new MarketDay(LocalDate.ofInstant(time, ZONE));
    }

    MarketDay plus(int days) {
        return new MarketDay(date.plusDays(days));
    }

    Instant start() {
        return date.atStartOfDay(ZONE).toInstant();
    }

    boolean isCoveredBy(Timeline prices) {
        return prices.mean(start(), end()).isPresent();
    }

    Instant end() {
        return plus(1).start();
    }
}
