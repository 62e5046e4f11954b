package energy.ballast.device.heater;

import energy.ballast.device.AsyncLedger;
import energy.ballast.device.HeaterCondition.Trip;
import energy.ballast.device.HeaterReports;
import energy.ballast.device.Ledger;
import energy.ballast.format.Json;
import energy.ballast.model.TimeSource;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Whether a relay's own protection has switched it off. That holds, also after it has cooled and across restarts, until
 * something other than the gateway switches it on: a terminal that overheated once will do so again. Thread-safe.
 */
final class CutOut {
    /** A relay that gives no cause is switched on once more, in case it was a slip of someone's finger. */
    private static final Duration TWICE_WITHIN = Duration.ofHours(1);

    /** What the relay last confirmed. */
    enum Told {
        ON,
        OFF,
        NOTHING
    }

    private final HeaterReports reports;
    private final AsyncLedger ledger;
    private final TimeSource clock;
    private CompletableFuture<?> storing = CompletableFuture.completedFuture(null);
    private @Nullable Trip latched;
    private Told told = Told.NOTHING;
    private long drops;
    private @Nullable Duration droppedAt;

    CutOut(HeaterReports reports, AsyncLedger ledger, TimeSource clock) {
        this.reports = reports;
        this.ledger = ledger;
        this.clock = clock;
        latched = Arrays.stream(Trip.values())
                .filter(trip -> ledger.isSaved(note(trip)))
                .findFirst()
                .orElse(null);
    }

    /** Call before each switching. */
    synchronized void switching() {
        told = Told.NOTHING;
        drops = reports.drops();
    }

    synchronized void switched(Told state) {
        told = state;
        if (state == Told.OFF) {
            drops = reports.drops();
        }
    }

    /** Why the relay must not be switched now, if so. */
    synchronized Optional<Trip> cause() {
        Trip active = reports.condition().trip();
        long dropsNow = reports.drops();
        Boolean on = reports.on();
        if (active != null) {
            // While the gateway holds it off the protection has switched nothing, and the relay is owed its "on".
            if (told != Told.OFF || dropsNow != drops) {
                latched = active;
            }
        } else if (Objects.equals(on, true)) {
            latched = null;
        } else if (latched == null && told == Told.ON && dropsNow != drops && on != null) {
            dropped();
        }
        if (told == Told.ON) {
            drops = dropsNow;
        }
        store();
        return Optional.ofNullable(active != null ? active : latched);
    }

    /** Whether it stays off until a person has seen to it. */
    synchronized boolean latched() {
        return latched != null;
    }

    private void dropped() {
        if (!reports.condition().timed()) {
            Duration now = clock.uptime();
            if (droppedAt != null && now.minus(droppedAt).compareTo(TWICE_WITHIN) <= 0) {
                latched = Trip.UNEXPLAINED;
            }
            droppedAt = now;
        }
    }

    /** One change at a time. One that fails is tried again at the next call. */
    private void store() {
        for (Trip trip : Trip.values()) {
            if (storing.isDone() && ledger.isSaved(note(trip)) != (trip == latched)) {
                storing = trip == latched ? ledger.save(note(trip), 1) : ledger.forget(note(trip));
            }
        }
    }

    private static String note(Trip trip) {
        return Ledger.NOTE + Json.name(trip);
    }
}
