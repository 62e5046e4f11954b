package energy.ballast.gateway;

import energy.ballast.daemon.Records;
import energy.ballast.forecast.DrawOdds;
import energy.ballast.model.History;
import energy.ballast.model.TimeGrid;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Optional;

/** The history that plans learn from. It is read whole once a day and after an import, and else only its last hours are. */
final class KnownHistory {
    /** Draws are learnt from the longest history. */
    static final int DAYS = DrawOdds.DAYS_LEARNT;

    /** The newest hours were unfinished when they were read, or their samples were still waiting to be stored. */
    private static final Duration READ_AGAIN = Duration.ofHours(2);

    /** Hourly means between two times. */
    interface Source {
        History read(Instant from, Instant to) throws IOException;
    }

    private final Source source;
    private final Records.Use<Long> imports;
    private long importsSeen;
    private final ZoneId zone;
    private History history = History.EMPTY;
    private Instant start = Instant.MIN;
    private Instant readAt = Instant.MIN;

    KnownHistory(Source source, Records.Use<Long> imports, ZoneId zone) {
        this.imports = imports;
        this.source = source;
        this.zone = zone;
    }

    /** If the database fails, what was read before stands, and the next call tries again. */
    synchronized History at(Instant now) {
        Instant first = LocalDate.ofInstant(now, zone)
                .minusDays(DAYS)
                .atStartOfDay(zone)
                .toInstant();
        long imported = Records.read("the count of imports", imports, importsSeen);
        boolean whole = imported != importsSeen || !first.equals(start) || now.isBefore(readAt);
        Instant from = whole ? first : TimeGrid.stepStart(readAt.minus(READ_AGAIN), zone, 60);
        Records.read("the history", () -> Optional.of(source.read(from, now)), Optional.<History>empty())
                .ifPresent(read -> {
                    history = whole ? read : history.before(from).followedBy(read.since(from));
                    start = first;
                    importsSeen = imported;
                    readAt = now;
                });
        return history;
    }
}
