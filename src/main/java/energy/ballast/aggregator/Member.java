package energy.ballast.aggregator;

import energy.ballast.fleet.Answer;
import energy.ballast.fleet.GatewayState;
import energy.ballast.fleet.Offer;
import energy.ballast.model.FleetStatus;
import energy.ballast.model.Release;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** What an aggregator has heard from one gateway. Its roster's lock guards it. */
final class Member {
    /** A gateway reports each minute. */
    private static final Duration SILENT_AFTER = Duration.ofSeconds(200);

    /** A simulation's clock outruns the network, so a report that is overdue is given this much real time to arrive. */
    private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(10);

    final String id;

    /** The last one that made sense. */
    @Nullable
    Offer offer;

    /** Why a later one was set aside. */
    @Nullable
    String setAside;

    @Nullable
    GatewayState state;

    @Nullable
    Answer answer;

    Instant heardAt;
    boolean online;

    /** Null until a gateway that was heard is first missed. */
    private @Nullable Long graceEndsNanos = System.nanoTime();

    Member(String id, Instant firstKnown) {
        this.id = id;
        heardAt = firstKnown;
    }

    boolean isSilent(Instant now) {
        if (!online || !heardAt.plus(SILENT_AFTER).isBefore(now)) {
            return !online;
        }
        if (graceEndsNanos == null) {
            graceEndsNanos = System.nanoTime() + GRACE_NANOS;
        }
        return System.nanoTime() - graceEndsNanos >= 0;
    }

    void heardNow(Instant now) {
        heardAt = now;
        graceEndsNanos = null;
    }

    boolean isRefusing() {
        return answer != null && !answer.accepted();
    }

    FleetStatus.Gateway status(Instant now) {
        boolean silent = isSilent(now);
        GatewayState said = Objects.requireNonNullElseGet(
                state,
                () -> new GatewayState(GatewayState.Status.OFFLINE, null, null, false, null, null, null, List.of()));
        FleetStatus.Condition condition = silent
                ? FleetStatus.Condition.SILENT
                : isRefusing()
                        ? FleetStatus.Condition.REFUSING
                        : setAside != null
                                ? FleetStatus.Condition.OFFER_SET_ASIDE
                                : said.following() ? FleetStatus.Condition.FOLLOWING : FleetStatus.Condition.ALONE;
        return new FleetStatus.Gateway(
                id,
                condition,
                answer != null && !answer.accepted() ? answer.message() : setAside,
                said.release(),
                said.release() != null && Release.isOlder(said.release(), Release.version()),
                heardAt,
                silent ? null : said.gridKw(),
                silent ? null : said.storedKwh(),
                said.alarms().size());
    }
}
