package energy.ballast.device.modbus;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/**
 * Spaces the requests on a link, in real time. Some devices need a pause between requests although their profile
 * names none: when requests that follow a reply closely keep failing, the pause is widened.
 */
final class RequestSpacing {
    private static final long FIRST_PAUSE_NANOS = Duration.ofMillis(30).toNanos();
    private static final long LONGEST_PAUSE_NANOS = 8 * FIRST_PAUSE_NANOS;
    private static final int FAILURES_TO_WIDEN = 3;
    private static final int SUCCESSES_TO_SETTLE = 20;

    private long quietSinceNanos = System.nanoTime() - LONGEST_PAUSE_NANOS;
    private long restNanos;
    private long learntNanos;
    private int lastAnswered = -1;
    private int overdueUnit = -1;
    private long overdueNanos;
    private boolean hasty;
    private int hastyFailures;
    private int hastySuccesses;

    /** Waits until the next request may go out. */
    void await(int unit, Duration betweenRequests) {
        long pauseNanos = Math.max(
                Math.max(restNanos, learntNanos),
                Math.max(betweenRequests.toNanos(), unit == overdueUnit ? overdueNanos : 0));
        while (System.nanoTime() - quietSinceNanos < pauseNanos) {
            LockSupport.parkNanos(quietSinceNanos + pauseNanos - System.nanoTime());
        }
        // Only a unit that has just answered tells haste from silence.
        hasty = unit == lastAnswered && System.nanoTime() - quietSinceNanos < pauseNanos + FIRST_PAUSE_NANOS / 2;
    }

    /** Keeps the link quiet for at least this long from now. */
    void rest(Duration time) {
        quietSinceNanos = System.nanoTime();
        restNanos = time.toNanos();
    }

    /** Leaves time for a unit's late reply to pass before that unit is asked again. */
    void overdue(int unit, Duration time) {
        overdueUnit = unit;
        overdueNanos = time.toNanos();
        quietSinceNanos = System.nanoTime();
    }

    void answered(int unit, Duration thenRest) {
        overdueUnit = -1;
        if (hasty) {
            hastyFailures = 0;
            hastySuccesses = Math.min(SUCCESSES_TO_SETTLE, hastySuccesses + 1);
        }
        lastAnswered = unit;
        rest(thenRest);
    }

    /** Returns whether haste may be the cause, in which case the request is worth repeating after a pause. */
    boolean failed() {
        lastAnswered = -1;
        if (!hasty || hastySuccesses == SUCCESSES_TO_SETTLE) {
            return false;
        }
        long widerNanos = Math.min(LONGEST_PAUSE_NANOS, Math.max(FIRST_PAUSE_NANOS, 2 * learntNanos));
        if (++hastyFailures == FAILURES_TO_WIDEN) {
            learntNanos = widerNanos;
            hastyFailures = 0;
            hastySuccesses = 0;
        }
        rest(Duration.ofNanos(widerNanos));
        return true;
    }
}
