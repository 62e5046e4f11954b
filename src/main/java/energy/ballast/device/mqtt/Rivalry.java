package energy.ballast.device.mqtt;

import java.time.Duration;

/**
 * Notices a second client with this one's id. A broker tells the client that it drops nothing, so the sign is a run of
 * connections that it accepts at once and soon ends.
 */
final class Rivalry {
    private static final int LOSSES = 5;

    /** Well past the longest time for which a rival waits before it connects again. */
    private static final long SOON_NANOS = Duration.ofSeconds(30).toNanos();

    private int losses;
    private long lostAtNanos;

    /** An attempt that failed was connected for no time. It speaks for a broken broker, but a rival can cause it too. */
    synchronized void ended(long connectedNanos, long nowNanos) {
        losses = connectedNanos >= SOON_NANOS
                ? 0
                : Math.max(0, Math.min(2 * LOSSES, losses + (connectedNanos > 0 ? 1 : -1)));
        lostAtNanos = nowNanos;
    }

    synchronized boolean isLikely(long nowNanos) {
        return losses >= LOSSES && nowNanos - lostAtNanos < SOON_NANOS;
    }
}
