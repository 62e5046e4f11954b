package energy.ballast.model;

import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * What control must remember of a home across a restart. It is stored in the same transaction as the cycles, so none is
 * counted twice.
 *
 * @param turn the battery's last turning point, or null before its first reading
 * @param hygieneDoneAt when the last hygiene cycle was confirmed
 * @param hygieneDueAt when the next must be complete
 * @param hotSince when the tank's present unbroken time at the hygiene temperature began
 * @param hotSeenAt the last reading of that time
 * @param swingsPercent the turning points before {@code turn} whose loops have not closed, oldest first
 * @param fullAt when the battery was last seen full or, if never, first seen
 * @param metered what the meter has counted towards the bill, or null before its first reading
 * @param awayUntil when the household comes back, if it has said that it is away
 */
public record HomeMemory(
        @Nullable Turn turn,
        @Nullable Instant hygieneDoneAt,
        @Nullable Instant hygieneDueAt,
        @Nullable Instant hotSince,
        @Nullable Instant hotSeenAt,
        Series swingsPercent,
        @Nullable Instant fullAt,
        @Nullable Metered metered,
        @Nullable Instant awayUntil) {
    public static final HomeMemory EMPTY = new HomeMemory(null, null, null, null, null);

    public HomeMemory(
            @Nullable Turn turn,
            @Nullable Instant hygieneDoneAt,
            @Nullable Instant hygieneDueAt,
            @Nullable Instant hotSince,
            @Nullable Instant hotSeenAt) {
        this(turn, hygieneDoneAt, hygieneDueAt, hotSince, hotSeenAt, Series.of(), null, null, null);
    }

    @Internal
    public HomeMemory withBattery(@Nullable Turn newTurn, Series newSwingsPercent, @Nullable Instant newFullAt) {
        return new HomeMemory(
                newTurn,
                hygieneDoneAt,
                hygieneDueAt,
                hotSince,
                hotSeenAt,
                newSwingsPercent,
                newFullAt,
                metered,
                awayUntil);
    }

    @Internal
    public HomeMemory withHygiene(
            @Nullable Instant doneAt, @Nullable Instant dueAt, @Nullable Instant since, @Nullable Instant seenAt) {
        return new HomeMemory(turn, doneAt, dueAt, since, seenAt, swingsPercent, fullAt, metered, awayUntil);
    }

    @Internal
    public HomeMemory withMetered(Metered other) {
        return new HomeMemory(
                turn, hygieneDoneAt, hygieneDueAt, hotSince, hotSeenAt, swingsPercent, fullAt, other, awayUntil);
    }

    @Internal
    public HomeMemory withAwayUntil(@Nullable Instant other) {
        return new HomeMemory(
                turn, hygieneDoneAt, hygieneDueAt, hotSince, hotSeenAt, swingsPercent, fullAt, metered, other);
    }

    @Internal
    public boolean isAway(Instant time) {
        return awayUntil != null && time.isBefore(awayUntil);
    }

    /** The import that adds nothing to the peak charge of the month that holds a time. */
    @Internal
    public double freeKw(Tariff.Peak peak, Instant time, ZoneId zone) {
        return metered == null ? peak.freeKw() : Math.max(peak.freeKw(), metered.peakKwIn(time, zone));
    }

    /**
     * The meter's count up to {@code time}.
     *
     * @param peakKw the highest finished quarter-hour of import in that month
     * @param quarterImportKwh the import in that quarter-hour
     * @param nettedKwh the exchange in that netting time
     */
    @Internal
    public record Metered(Instant time, double peakKw, double quarterImportKwh, double nettedKwh) {
        /** The peak so far of the month that holds a time. */
        public double peakKwIn(Instant other, ZoneId zone) {
            return YearMonth.from(time.atZone(zone)).equals(YearMonth.from(other.atZone(zone))) ? peakKw : 0;
        }
    }

    /** The lowest state of charge of an open run of discharging, or else the highest since the last one. */
    public record Turn(boolean discharging, double socPercent, Instant time) {
        /** The cycle that has its bottom here. */
        public Cycle cycle(String home, Ageing ageing) {
            double depth = 1 - socPercent / 100;
            return new Cycle(time, home, depth, ageing.cost(depth));
        }
    }
}
