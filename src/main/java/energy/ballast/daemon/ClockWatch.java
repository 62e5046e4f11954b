package energy.ballast.daemon;

import energy.ballast.model.Internal;
import energy.ballast.store.Store;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether the wall clock can be believed. A board without a real-time clock boots into the past, and a plan
 * followed at the wrong hour does harm. The tick's thread drives it.
 */
@Internal
public final class ClockWatch {
    /** No real clock that shows a time before this program existed is right. */
    private static final Instant EARLIEST_REAL_TIME = Instant.parse("2025-01-01T00:00:00Z");
    /** A smaller step is ordinary correction. */
    private static final Duration TOLERANCE = Duration.ofMinutes(2);

    private static final Duration SETTLING = Duration.ofMinutes(1);
    /** If a clock stays behind the record this long, it was the record that was wrong. */
    private static final Duration PATIENCE = Duration.ofDays(1);

    private final Instant earliest;
    private final BooleanSupplier synchronised;
    private final BooleanSupplier awaited;
    private Instant floor;
    private @Nullable Instant origin;
    private @Nullable Instant originBeforeStep;
    private Instant floorBeforeStep;
    private Duration settledAt = Duration.ZERO;
    private @Nullable Duration behindSince;
    private boolean trusted;

    /**
     * Starts from the last time on record.
     *
     * @param earliest no time before it is ever believed
     * @param synchronised whether the operating system vouches for its clock
     * @param awaited whether a time service is about to set it
     */
    ClockWatch(
            Instant earliest, Optional<Instant> lastRecorded, BooleanSupplier synchronised, BooleanSupplier awaited) {
        this.awaited = awaited;
        this.earliest = earliest;
        this.synchronised = synchronised;
        floor = lastRecorded.filter(earliest::isBefore).orElse(earliest);
        floorBeforeStep = floor;
    }

    /** The watch for the system's clock, for which a time service can vouch. */
    static ClockWatch system(Optional<Instant> lastRecorded) {
        TimeService service = TimeService.system();
        return new ClockWatch(EARLIEST_REAL_TIME, lastRecorded, service::synchronised, service::awaited);
    }

    /** Returns why the clock cannot be trusted, if it cannot. */
    public Optional<String> doubt(Instant now, Duration uptime) {
        Instant seenOrigin = now.minus(uptime);
        if (origin == null || differ(origin, seenOrigin)) {
            judgeAfresh(now, uptime, seenOrigin);
        }
        origin = seenOrigin;
        // A clock that was seen behind stays suspect when it merely runs past the record: it has lost the same time.
        if (behindSince != null
                && now.isAfter(earliest)
                && (synchronised.getAsBoolean() || uptime.minus(behindSince).compareTo(PATIENCE) >= 0)) {
            behindSince = null;
        }
        boolean unset = awaited.getAsBoolean();
        trusted = !unset && behindSince == null && uptime.compareTo(settledAt) >= 0;
        if (trusted) {
            floor = now;
            return Optional.empty();
        }
        if (unset) {
            return Optional.of(
                    "The machine has just booted, and its time service has yet to set the clock. It has until "
                            + TimeService.PATIENCE.toMinutes() + " minutes after the boot.");
        }
        return Optional.of(
                behindSince == null
                        ? "The clock has just been set."
                        : "The clock was behind " + floor.truncatedTo(ChronoUnit.SECONDS)
                                + ", a time that has already passed. Check time synchronisation.");
    }

    private void judgeAfresh(Instant now, Duration uptime, Instant seenOrigin) {
        if (originBeforeStep != null && !differ(originBeforeStep, seenOrigin)) {
            // It is back where it was, so the times in between were the wrong ones.
            floor = floorBeforeStep;
            originBeforeStep = null;
        } else if (trusted) {
            originBeforeStep = origin;
            floorBeforeStep = floor;
        }
        settledAt = origin == null ? uptime : uptime.plus(SETTLING);
        behindSince = now.plus(TOLERANCE).isBefore(floor) ? uptime : null;
    }

    private static boolean differ(Instant one, Instant other) {
        return Duration.between(one, other).abs().compareTo(TOLERANCE) > 0;
    }

    /** A simulation's clock is right by definition. */
    public static ClockWatch of(boolean simulated, Store store) {
        Optional<Instant> lastRecorded =
                Records.read("the last sample's time", store::lastSampleTime, Optional.empty());
        return simulated ? new ClockWatch(Instant.EPOCH, lastRecorded, () -> false, () -> false) : system(lastRecorded);
    }
}
